// A matrix product as ordinary nests. Two pack the factors in the order in which they are read, which is also where
// their producers fuse. The third sums a tile of the result in registers: a few rows, by a few vectors of columns.

import type { Node } from '../graph/node.js';
import { type Affine, along, fixed, flatten, scale, sum } from '../nest/affine.js';
import { blocksOf } from '../nest/blocks.js';
import type { Axis, Exprs, Place } from '../nest/expr.js';
import type { Nest, Write } from '../nest/nest.js';
import { fused, SEQUENTIAL, TILED } from '../nest/order.js';
import { substituting } from '../nest/rewrite.js';
import { isAtMost, isLess, pinned } from '../sizes/guards.js';
import { productOf, type Sizes } from '../sizes/shapes.js';
import { add, ceilDiv, floorDiv, mod, mul, type Size, sub } from '../sizes/size.js';
import type { Target } from '../target.js';
import {
  CACHE_BYTES,
  FUSED_PRODUCT,
  SUM_BLOCK,
  THIN_BYTES,
  THIN_DEPTH,
  THIN_ROWS,
  TILE_ROWS,
  tileColumns,
} from '../tuning.js';
import { placeOf, readElement, writeElement } from './elements.js';
import { type Context, Values } from './values.js';

interface Tile {
  readonly height: number;
  readonly width: number;
  /** Set if the product uses this target's fused multiply-add. */
  readonly target: Target | undefined;
}

/** The largest tile that the registers hold, unless its last strips would mostly repeat those before. */
function tileFor({ targets }: Context, { shape, dtype, sources }: Node): Tile {
  const [rows, columns] = shape.slice(-2);
  const isLarge = isAtMost(FUSED_PRODUCT, productOf([...shape, sources[0].shape.at(-1) as Size]));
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
  return { height, width, target: isLarge && target.hasFma && dtype.kind === 'f' ? target : undefined };
}

/** Evenly spaced strips of `width` rows or columns, and where they start among all strips and in the matrix. */
interface Strips {
  readonly counter: Axis;
  readonly strip: Affine;
  readonly start: Affine;
}

/** A last strip overlaps the one before it, so that no tile needs a loop for the rest. */
function stripsOf(exprs: Exprs, extent: Size, width: number): Strips[] {
  const whole = floorDiv(extent, width);
  const [counter, last] = [exprs.freshAxis(whole), exprs.freshAxis(1)];
  const strips: Strips[] = [{ counter, strip: along(counter), start: along(counter, width) }];
  if (isLess(0, mod(extent, width)))
    strips.push({
      counter: last,
      strip: sum(fixed(whole), along(last)),
      start: sum(fixed(sub(extent, width)), along(last, width)),
    });
  return strips;
}

/** A factor as `[matrix, strip, k, place in the strip]`. */
class Packed {
  readonly nests: Nest[] = [];
  private readonly buffer: number;
  private readonly shape: Sizes;

  /** `axis` is the one that strips cut: -2 for the left factor and -1 for the right. */
  constructor(
    context: Context,
    private readonly factor: Node,
    axis: -2 | -1,
    width: number,
  ) {
    const { exprs, buffers } = context;
    const { dtype, shape } = factor;
    const [rows, columns] = shape.slice(-2);
    const [extent, depth] = axis === -2 ? [rows, columns] : [columns, rows];
    const batch = shape.slice(0, -2);
    this.shape = [...batch, ceilDiv(extent, width), depth, width];
    this.buffer = buffers.temporary(mul(productOf(this.shape), dtype.itemsize));
    const whole = floorDiv(extent, width);
    const parts: { first: Size; count: Size; start: Size }[] = [{ first: 0, count: whole, start: 0 }];
    if (isLess(0, mod(extent, width))) parts.push({ first: whole, count: 1, start: sub(extent, width) });
    for (const { first, count, start } of parts) {
      const values = new Values(context);
      const nests = values.cover([...batch, count, depth, width], [], ({ axes, indices }): Nest => {
        const [strip, k, within] = indices.slice(-3);
        const across = sum(fixed(start), scale(strip, width), within);
        const value = values.at(
          factor,
          flatten([...indices.slice(0, -3), ...(axis === -2 ? [across, k] : [k, across])], shape),
        );
        const place = this.placeAt(indices.slice(0, -3), sum(strip, fixed(first)), k, within);
        return { kind: 'nest', axes, ordered: [], writes: [writeElement(exprs, dtype, place, value)] };
      });
      this.nests.push(...nests);
    }
  }

  /** `batch` has an index for each leading axis of the product, to which this factor's broadcast. */
  placeAt(batch: readonly Affine[], strip: Affine, k: Affine, within: Affine): Place {
    const { dtype } = this.factor;
    const own = this.shape
      .slice(0, -3)
      .map((extent, at, all) => (extent === 1 ? fixed(0) : batch[batch.length - all.length + at]));
    return placeOf(dtype.native, this.buffer, scale(flatten([...own, strip, k, within], this.shape), dtype.itemsize));
  }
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
  const [values, right] = [new Values(context), sources[1]];
  // The shapes alone choose this way, since it adds in an order of its own. So a factor that does not suit it is copied.
  const isInPlace = right.op.kind === 'input' && right.op.strides[1] === dtype.itemsize;
  if (!isInPlace) context.storage.store(right);
  const left = new Packed(context, sources[0], -2, tileRows);
  const column = exprs.freshAxis(width);

  /** `count` bands of `size` rows from `start` on. */
  function bands(rows: Strips, skipped: number, columns: Strips, start: Size, size: Size, count: Size): Nest {
    const [band, step] = [exprs.freshAxis(count), exprs.freshAxis(size)];
    const k = sum(fixed(start), along(band, size), along(step));
    const place = sum(columns.start, along(column));
    const at = sum(scale(k, length), place);
    const across = exprs.load(
      right.op.kind === 'input' && isInPlace
        ? placeOf(right.dtype, right.op.slot, sum(scale(k, right.op.strides[0]), scale(place, dtype.itemsize)))
        : values.storedAt(right, at),
    );
    const writes = Array.from({ length: tileRows - skipped }, (_, at): Write => {
      const down = exprs.load(left.placeAt([], rows.strip, k, fixed(skipped + at)));
      const [share] = exprs.fold({ reducer: 'add', axes: [step], order }, [
        exprs.apply('multiply', dtype.scalar, down, across),
      ]);
      const index = flatten([sum(rows.start, fixed(skipped + at)), place], shape);
      const total = placeOf(dtype, buffers.of(node), scale(index, dtype.itemsize));
      const value =
        start === 0 ? share : exprs.apply('add', dtype.scalar, readElement(exprs, dtype, total, true), share);
      return { place: total, value };
    });
    const group = blocksOf(exprs, columns.counter, THIN_BYTES / (width * dtype.itemsize));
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

export function lowerProduct(context: Context, node: Node): Nest[] {
  const tile = tileFor(context, node);
  if (isThin(node)) return lowerThin(context, node, tile);
  const { exprs, buffers } = context;
  const { dtype, shape, sources } = node;
  const { height: tileRows, width, target } = tile;
  const order = target ? fused(TILED) : TILED;
  const [left, right] = [new Packed(context, sources[0], -2, tileRows), new Packed(context, sources[1], -1, width)];
  const depth = sources[0].shape.at(-1) as Size;
  const batch = shape.slice(0, -2).map((extent) => exprs.freshAxis(extent));
  const matrix = batch.map((axis) => along(axis));
  const [k, column] = [exprs.freshAxis(depth), exprs.freshAxis(width)];

  function tiles(rows: Strips, columns: Strips): Nest {
    const across = exprs.load(right.placeAt(matrix, columns.strip, along(k), along(column)));
    const writes = Array.from({ length: tileRows }, (_, row): Write => {
      const down = exprs.load(left.placeAt(matrix, rows.strip, along(k), fixed(row)));
      const [value] = exprs.fold({ reducer: 'add', axes: [k], order }, [
        exprs.apply('multiply', dtype.scalar, down, across),
      ]);
      const index = flatten([...matrix, sum(rows.start, fixed(row)), sum(columns.start, along(column))], shape);
      return { place: placeOf(dtype, buffers.of(node), scale(index, dtype.itemsize)), value };
    });
    // A group of column strips stays in cache while all rows pass it.
    const group = blocksOf(exprs, columns.counter, ceilDiv((2 * CACHE_BYTES) / (width * dtype.itemsize), depth));
    const axes = [...batch, group.outer, rows.counter, group.inner, column];
    return {
      kind: 'nest',
      axes,
      ordered: [],
      lanes: width,
      target,
      writes: writes.map(substituting(exprs, columns.counter, group.index).write),
    };
  }

  const [height, length] = shape.slice(-2);
  return [
    ...left.nests,
    ...right.nests,
    ...stripsOf(exprs, height, tileRows).flatMap((rows) =>
      stripsOf(exprs, length, width).map((columns) => tiles(rows, columns)),
    ),
  ];
}
