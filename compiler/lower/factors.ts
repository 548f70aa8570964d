// How the tiles of a matrix product read its factors: where they lie, or packed in the order in which they are read.

import type { Node } from '../graph/node.js';
import { type Affine, along, fixed, flatten, scale, sum } from '../nest/affine.js';
import type { Axis, Exprs, Place } from '../nest/expr.js';
import type { Nest } from '../nest/nest.js';
import { isAtMost, isLess } from '../sizes/guards.js';
import { productOf } from '../sizes/shapes.js';
import { ceilDiv, floorDiv, mod, mul, type Size, sub } from '../sizes/size.js';
import { CACHE_BYTES } from '../tuning.js';
import { placeOf, writeElement } from './elements.js';
import { type Context, Values } from './values.js';

/** Evenly spaced strips of `width` rows or columns, and where they start among all strips and in the matrix. */
export interface Strips {
  readonly counter: Axis;
  readonly strip: Affine;
  readonly start: Affine;
}

/** A last strip overlaps the one before it, so that no tile needs a loop for the rest. */
export function stripsOf(exprs: Exprs, extent: Size, width: number): Strips[] {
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

export interface Factor {
  /** What must run before it is read. */
  readonly nests: readonly Nest[];
  /** `batch` has an index for each leading axis of the product, and `within` counts from the start of the strip. */
  placeAt(batch: readonly Affine[], strips: Pick<Strips, 'strip' | 'start'>, k: Affine, within: Affine): Place;
}

/** The axis that strips cut: -2 for the left factor and -1 for the right. */
type Side = -2 | -1;

const ordered = <T>(side: Side, across: T, k: T): T[] => (side === -2 ? [across, k] : [k, across]);

/** The indices of the factor's own leading axes, which broadcast to those of the product. */
const ownBatch = ({ shape }: Node, batch: readonly Affine[]): Affine[] =>
  shape.slice(0, -2).map((extent, at, all) => (extent === 1 ? fixed(0) : batch[batch.length - all.length + at]));

const hasDenseRows = ({ op, dtype }: Node): boolean => op.kind !== 'input' || op.strides.at(-1) === dtype.itemsize;

const fitsCache = ({ shape, dtype }: Node): boolean =>
  isAtMost(productOf([...shape.slice(-2), dtype.itemsize]), CACHE_BYTES / 2);

/** An input is read by its strides if `suits`. Anything else is stored first, in C order. */
export function unpacked(context: Context, node: Node, side: Side, suits: boolean = hasDenseRows(node)): Factor {
  const { op, dtype, shape } = node;
  const input = op.kind === 'input' && suits ? op : undefined;
  if (!input) context.storage.store(node);
  return {
    nests: [],
    placeAt(batch, { start }, k, within) {
      const indices = [...ownBatch(node, batch), ...ordered(side, sum(start, within), k)];
      return input
        ? placeOf(dtype, input.slot, sum(...indices.map((index, axis) => scale(index, input.strides[axis]))))
        : new Values(context).storedAt(node, flatten(indices, shape));
    },
  };
}

/** As `[matrix, strip, k, place in the strip]`. What the factor is made by fuses into the packing. */
function packed(context: Context, node: Node, side: Side, width: number): Factor {
  const { exprs, buffers } = context;
  const { dtype, shape } = node;
  const [extent, depth] = ordered(side, shape[shape.length - 2], shape[shape.length - 1]);
  const batch = shape.slice(0, -2);
  const packedShape = [...batch, ceilDiv(extent, width), depth, width];
  const buffer = buffers.temporary(mul(productOf(packedShape), dtype.itemsize));
  const placeAt = (matrix: readonly Affine[], strip: Affine, k: Affine, within: Affine): Place =>
    placeOf(dtype.native, buffer, scale(flatten([...matrix, strip, k, within], packedShape), dtype.itemsize));

  const whole = floorDiv(extent, width);
  const parts: { first: Size; count: Size; start: Size }[] = [{ first: 0, count: whole, start: 0 }];
  if (isLess(0, mod(extent, width))) parts.push({ first: whole, count: 1, start: sub(extent, width) });
  const nests = parts.flatMap(({ first, count, start }) => {
    const values = new Values(context);
    return values.cover([...batch, count, depth, width], [], ({ axes, indices }): Nest => {
      const [matrix, [strip, k, within]] = [indices.slice(0, -3), indices.slice(-3)];
      const across = sum(fixed(start), scale(strip, width), within);
      const value = values.at(node, flatten([...matrix, ...ordered(side, across, k)], shape));
      const place = placeAt(matrix, sum(strip, fixed(first)), k, within);
      return { kind: 'nest', axes, ordered: [], writes: [writeElement(exprs, dtype, place, value)] };
    });
  });
  return { nests, placeAt: (matrix, { strip }, k, within) => placeAt(ownBatch(node, matrix), strip, k, within) };
}

/** A tile takes single elements from the left factor, so its rows need only be cheap to follow. */
export const leftFactor = (context: Context, node: Node, height: number): Factor =>
  hasDenseRows(node) || fitsCache(node) ? unpacked(context, node, -2, true) : packed(context, node, -2, height);

/** It takes vectors from the right one, and the same again for every strip of rows. */
export const rightFactor = (context: Context, node: Node, width: number): Factor =>
  hasDenseRows(node) && fitsCache(node) ? unpacked(context, node, -1) : packed(context, node, -1, width);
