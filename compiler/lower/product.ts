// A matrix product as ordinary nests. They sum a tile of the result in registers: a few rows, by a few vectors of columns.

import type { Node, OpOf } from '../graph/node.js';
import { type Affine, along, fixed, flatten, scale, sum } from '../nest/affine.js';
import { tilesOf } from '../nest/blocks.js';
import type { Axis } from '../nest/expr.js';
import type { Nest, Write } from '../nest/nest.js';
import { fused, SEQUENTIAL, TILED } from '../nest/order.js';
import { substituting } from '../nest/rewrite.js';
import { isAtMost, isLess, pinned } from '../sizes/guards.js';
import { productOf } from '../sizes/shapes.js';
import { add, ceilDiv, floorDiv, mod, mul, type Size, sub } from '../sizes/size.js';
import type { Target } from '../target.js';
import {
  CACHE_BYTES,
  FUSED_PRODUCT,
  SMALL_PRODUCT,
  SUM_BLOCK,
  SYMMETRIC_DEPTH,
  THIN_BYTES,
  THIN_DEPTH,
  THIN_ROWS,
  TILE_ROWS,
  tileColumns,
} from '../tuning.js';
import { placeOf, readElement } from './elements.js';
import { type Factor, leftFactor, rightFactor, type Strips, stripsOf, unpacked } from './factors.js';
import type { Context } from './values.js';

interface Tile {
  readonly height: number;
  readonly width: number;
  /** Set if the product uses this target's fused multiply-add. */
  readonly target: Target | undefined;
}

/** The largest tile that the registers hold, unless its last strips would mostly repeat those before. */
function tileFor({ targets }: Context, { shape, dtype, sources }: Node): Tile {
  const [rows, columns] = shape.slice(-2);
  const work = productOf([...shape, sources[0].shape.at(-1) as Size]);
  const isLarge = isAtMost(FUSED_PRODUCT, work);
  const target = isLarge ? targets.best() : targets.likely();
  const fits = (extent: Size, size: number): boolean =>
    isAtMost(4 * size, extent) ||
    (isAtMost(size, extent) && isAtMost(mul(ceilDiv(extent, size), 4 * size), mul(extent, 5)));
  const isWide = target.backend === 'native';
  let width = (target.registers / 8) * (target.vectorBytes / dtype.itemsize);
  while (width > tileColumns(dtype) && !fits(columns, width)) width /= 2;
  const height =
    (isWide &&
      [width * dtype.itemsize * 8 < target.registers * target.vectorBytes ? 8 : 6, 6].find((each) =>
        fits(rows, each),
      )) ||
    TILE_ROWS;
  // The strips that are left over have nests of their own, which a small product does not repay.
  const lanes = target.vectorBytes / dtype.itemsize;
  const divides = (down: number, across: number): boolean =>
    !isLess(0, mod(rows, down)) && !isLess(0, mod(columns, across));
  if (
    isLess(work, SMALL_PRODUCT) &&
    lanes < width &&
    !divides(height, width) &&
    divides(TILE_ROWS, Math.max(lanes, tileColumns(dtype)))
  )
    return { height: TILE_ROWS, width: Math.max(lanes, tileColumns(dtype)), target: undefined };
  return { height, width, target: isLarge && target.hasFma && dtype.kind === 'f' ? target : undefined };
}

/** Whether a few rows meet a large matrix, which would take longer to pack than to multiply. */
function isThin({ shape, dtype, sources: [, right] }: Node): boolean {
  const [depth, length] = right.shape;
  return (
    shape.length === 2 &&
    isLess(8 * CACHE_BYTES, productOf([depth, length, dtype.itemsize])) &&
    isAtMost(shape[0], THIN_ROWS) &&
    isAtMost(2 * THIN_DEPTH, depth) &&
    isAtMost(depth, SUM_BLOCK * THIN_DEPTH)
  );
}

/** Reads the right factor where it lies, a few rows abreast, and adds each band's share to the result. */
function lowerThin(context: Context, node: Node, { height: tileRows, width, target }: Tile): Nest[] {
  const { exprs, buffers } = context;
  const { dtype, shape, sources } = node;
  const [[height, length], [depth]] = [shape, sources[1].shape];
  const order = target ? fused(SEQUENTIAL) : SEQUENTIAL;
  // The shapes alone choose this way, since it adds in an order of its own. So a factor that does not suit it is copied.
  const [left, right] = [leftFactor(context, sources[0], tileRows), unpacked(context, sources[1], -1)];
  const column = exprs.freshAxis(width);

  /** `count` bands of `size` rows from `start` on. */
  function bands(rows: Strips, skipped: number, columns: Strips, start: Size, size: Size, count: Size): Nest {
    const [band, step] = [exprs.freshAxis(count), exprs.freshAxis(size)];
    const k = sum(fixed(start), along(band, size), along(step));
    const place = sum(columns.start, along(column));
    const across = exprs.load(right.placeAt([], columns, k, along(column)));
    const writes = Array.from({ length: tileRows - skipped }, (_, at): Write => {
      const down = exprs.load(left.placeAt([], rows, k, fixed(skipped + at)));
      const [share] = exprs.fold({ reducer: 'add', axes: [step], order }, [
        exprs.apply('multiply', dtype.scalar, down, across),
      ]);
      const index = flatten([sum(rows.start, fixed(skipped + at)), place], shape);
      const total = placeOf(dtype, buffers.of(node), scale(index, dtype.itemsize));
      const value =
        start === 0 ? share : exprs.apply('add', dtype.scalar, readElement(exprs, dtype, total, true), share);
      return { place: total, value };
    });
    const group = tilesOf(exprs, columns.counter, THIN_BYTES / (width * dtype.itemsize));
    return {
      kind: 'nest',
      axes: [group.outer, band, rows.counter, group.inner, column],
      ordered: count === 1 ? [] : [band],
      lanes: width,
      target,
      writes: writes.map(substituting(exprs, columns.counter, group.index).write),
    };
  }

  const first = add(THIN_DEPTH, mod(depth, THIN_DEPTH));
  const [whole, rest] = stripsOf(exprs, length, width);
  // Strips that overlap must not add twice: the last of rows skips those done, and the last of columns starts afresh.
  const tiles = stripsOf(exprs, height, tileRows).flatMap((rows, isLast) => {
    const skipped = isLast ? tileRows - pinned(mod(height, tileRows)) : 0;
    return [
      bands(rows, skipped, whole, 0, first, 1),
      bands(rows, skipped, whole, first, THIN_DEPTH, sub(floorDiv(depth, THIN_DEPTH), 1)),
      ...(rest ? [bands(rows, skipped, rest, 0, depth, 1)] : []),
    ];
  });
  return [...left.nests, ...tiles];
}

/** One write for each row of a tile, which starts `skipped` rows into its strip. */
function writesOfTile(
  { exprs, buffers }: Context,
  node: Node,
  { height, target }: Tile,
  { batch, column }: { batch: readonly Axis[]; column: Axis },
  [left, rows]: [Factor, Strips],
  [right, columns]: [Factor, Strips],
  skipped: Affine = fixed(0),
): Write[] {
  const { dtype, shape, sources } = node;
  const order = target ? fused(TILED) : TILED;
  const matrix = batch.map((axis) => along(axis));
  const k = exprs.freshAxis(sources[0].shape.at(-1) as Size);
  const across = exprs.load(right.placeAt(matrix, columns, along(k), along(column)));
  return Array.from({ length: height }, (_, at): Write => {
    const row = sum(skipped, fixed(at));
    const down = exprs.load(left.placeAt(matrix, rows, along(k), row));
    const [value] = exprs.fold({ reducer: 'add', axes: [k], order }, [
      exprs.apply('multiply', dtype.scalar, down, across),
    ]);
    const index = flatten([...matrix, sum(rows.start, row), sum(columns.start, along(column))], shape);
    return { place: placeOf(dtype, buffers.of(node), scale(index, dtype.itemsize)), value };
  });
}

/** Copies the upper triangle of each matrix to the lower one. */
function mirror({ exprs, buffers }: Context, node: Node): Nest {
  const { dtype, shape } = node;
  const axes = shape.slice(0, -1).map((extent) => exprs.freshAxis(extent));
  const row = along(axes[axes.length - 1]);
  const column = exprs.freshAxis(shape[shape.length - 1], 1, row);
  const batch = axes.slice(0, -1).map((axis) => along(axis));
  const [lower, upper] = [
    [row, along(column)],
    [along(column), row],
  ].map((place) => placeOf(dtype, buffers.of(node), scale(flatten([...batch, ...place], shape), dtype.itemsize)));
  const writes = [{ place: lower, value: readElement(exprs, dtype, upper, true) }];
  return { kind: 'nest', axes: [...axes, column], ordered: [], lanes: 1, writes };
}

/** The tiles that reach the upper triangle. The right factor serves as the left one too, so only it is packed. */
function lowerSymmetric(context: Context, node: Node, tile: Tile): Nest[] {
  const { exprs } = context;
  const { shape, sources, dtype } = node;
  const [depth, length] = sources[1].shape.slice(-2);
  // Half as wide and twice as high, if a strip would not stay in the cache.
  const isDeep =
    tile.width >= 16 &&
    tile.target?.registers === 32 &&
    isLess(4 * CACHE_BYTES, mul(depth, tile.width * dtype.itemsize));
  const [height, width] = isDeep ? [2 * TILE_ROWS, tile.width / 2] : [TILE_ROWS, tile.width];
  const right = rightFactor(context, sources[1], width);
  const batch = shape.slice(0, -2).map((extent) => exprs.freshAxis(extent));
  const [part, column] = [exprs.freshAxis(width / height), exprs.freshAxis(width)];
  const [[whole, last], [, lastRows]] = [stripsOf(exprs, length, width), stripsOf(exprs, length, width)];

  function tiles(rows: Strips, columns: Strips): Nest {
    const writes = writesOfTile(
      context,
      node,
      { ...tile, height, width },
      { batch, column },
      [right, rows],
      [right, columns],
      along(part, height),
    );
    return {
      kind: 'nest',
      axes: [...batch, columns.counter, rows.counter, part, column],
      ordered: [],
      lanes: width,
      target: tile.target,
      writes,
    };
  }
  const rowsUpTo = (limit?: Affine): Strips => {
    const counter = exprs.freshAxis(whole.counter.extent, 1, limit);
    return { counter, strip: along(counter), start: along(counter, width) };
  };
  return [
    ...right.nests,
    tiles(rowsUpTo(sum(whole.strip, fixed(1))), whole),
    ...(last ? [tiles(rowsUpTo(), last), tiles(lastRows, last)] : []),
    mirror(context, node),
  ];
}

export function lowerProduct(context: Context, node: Node, { isSymmetric }: OpOf<'product'>): Nest[] {
  const tile = tileFor(context, node);
  if (isThin(node)) return lowerThin(context, node, tile);
  if (isSymmetric && isAtMost(SYMMETRIC_DEPTH, node.sources[0].shape.at(-1) as Size))
    return lowerSymmetric(context, node, tile);
  const { exprs } = context;
  const { dtype, shape, sources } = node;
  const { height: tileRows, width, target } = tile;
  const [left, right] = [leftFactor(context, sources[0], tileRows), rightFactor(context, sources[1], width)];
  const depth = sources[0].shape.at(-1) as Size;
  const batch = shape.slice(0, -2).map((extent) => exprs.freshAxis(extent));
  const column = exprs.freshAxis(width);
  const [height, length] = shape.slice(-2);

  function tiles(rows: Strips, columns: Strips): Nest {
    const writes = writesOfTile(context, node, tile, { batch, column }, [left, rows], [right, columns]);
    // A group of column strips stays in cache while all rows pass it.
    const group = tilesOf(exprs, columns.counter, ceilDiv((2 * CACHE_BYTES) / (width * dtype.itemsize), depth));
    return {
      kind: 'nest',
      ordered: [],
      lanes: width,
      target,
      axes: [...batch, group.outer, rows.counter, group.inner, column],
      writes: writes.map(substituting(exprs, columns.counter, group.index).write),
    };
  }

  return [
    ...left.nests,
    ...right.nests,
    ...stripsOf(exprs, height, tileRows).flatMap((rows) =>
      stripsOf(exprs, length, width).map((columns) => tiles(rows, columns)),
    ),
  ];
}
