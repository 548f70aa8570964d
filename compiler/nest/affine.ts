import { abs, isEqual, isLess } from '../sizes/guards.js';
import { coalesced, type Sizes, stridesOf } from '../sizes/shapes.js';
import { add, floorDiv, hintOf, isMultiple, mul, type Size, splitBy, sub } from '../sizes/size.js';
import { SHORT_AXIS } from '../tuning.js';
import type { Axis, Expr } from './expr.js';

/** A multiple of a loop counter, or of an index read from an array. Either lies in `0..extent-1`. */
export interface Summand {
  readonly atom: Axis | Expr;
  readonly extent: Size;
  readonly coefficient: Size;
}

/** An index or an address: a constant plus summands, sorted by atom. This is all that views cost. */
export interface Affine {
  readonly constant: Size;
  readonly summands: readonly Summand[];
}

export const fixed = (constant: Size): Affine => ({ constant, summands: [] });

export function multiple(atom: Axis | Expr, extent: Size, coefficient: Size): Affine {
  return { constant: 0, summands: coefficient === 0 ? [] : [{ atom, extent, coefficient }] };
}

export const along = (axis: Axis, coefficient: Size = 1): Affine => multiple(axis, axis.extent, coefficient);

export function sum(...parts: Affine[]): Affine {
  let constant: Size = 0;
  const summands: Summand[] = [];
  for (const part of parts) {
    constant = add(constant, part.constant);
    for (const summand of part.summands) {
      const at = summands.findIndex(({ atom }) => atom.id >= summand.atom.id);
      if (at < 0) summands.push(summand);
      else if (summands[at].atom !== summand.atom) summands.splice(at, 0, summand);
      else {
        const coefficient = add(summands[at].coefficient, summand.coefficient);
        summands.splice(at, 1, ...multiple(summand.atom, summand.extent, coefficient).summands);
      }
    }
  }
  return { constant, summands };
}

function mapSizes({ constant, summands }: Affine, change: (value: Size) => Size): Affine {
  return {
    constant: change(constant),
    summands: summands.map(({ atom, extent, coefficient }) => ({ atom, extent, coefficient: change(coefficient) })),
  };
}

export const scale = (affine: Affine, factor: Size): Affine =>
  factor === 0 ? fixed(0) : factor === 1 ? affine : mapSizes(affine, (value) => mul(value, factor));

export const isMultipleOf = ({ constant, summands }: Affine, unit: number): boolean =>
  isMultiple(constant, unit) && summands.every(({ coefficient }) => isMultiple(coefficient, unit));

export const divide = (affine: Affine, unit: number): Affine => mapSizes(affine, (value) => floorDiv(value, unit));

export const coefficientOf = (affine: Affine, axis: Axis): Size =>
  affine.summands.find(({ atom }) => atom === axis)?.coefficient ?? 0;

/** How far one step of `axis` moves, in either direction. */
export const strideOf = (affine: Affine, axis: Axis): Size => abs(coefficientOf(affine, axis));

/** The least and greatest values. */
export function rangeOf({ constant, summands }: Affine): [Size, Size] {
  let [least, greatest] = [constant, constant];
  for (const { coefficient, extent } of summands) {
    if (isLess(coefficient, 0)) least = add(least, mul(coefficient, sub(extent, 1)));
    else greatest = add(greatest, mul(coefficient, sub(extent, 1)));
  }
  return [least, greatest];
}

export function spanOf(affine: Affine): Size {
  const [least, greatest] = rangeOf(affine);
  return sub(greatest, least);
}

export const keyOf = ({ constant, summands }: Affine): string =>
  summands.reduce((key, { atom, coefficient }) => `${key}+${coefficient}*${atom.id}`, `${constant}`);

/** The position in C order of the element at `indices`. */
export function flatten(indices: readonly Affine[], shape: Sizes): Affine {
  const strides = stridesOf(shape, 1);
  return sum(...indices.map((index, axis) => scale(index, strides[axis])));
}

/** Digits whose products with `strides` add up to `value` in every run. The last stride is 1. */
function digitsOf(value: Size, strides: Sizes): Size[] {
  let left = value;
  return strides.map((stride) => {
    const [whole, rest] = splitBy(left, stride);
    // A small digit is taken to be the same in every run. The caller's check of the range guards that.
    const guess = Math.floor(hintOf(rest) / hintOf(stride));
    const digit = add(whole, Math.abs(guess) <= SHORT_AXIS ? guess : floorDiv(rest, stride));
    left = sub(left, mul(digit, stride));
    return hintOf(digit) === 0 && isEqual(digit, 0) ? 0 : digit;
  });
}

/**
 * The index on each axis of the element at position `flat`. There is no answer where a summand carries from one
 * axis into the next, as after a reshape: that would take a division per element.
 */
export function unflatten(flat: Affine, shape: Sizes): Affine[] | undefined {
  if (shape.length <= 1) return shape.map(() => flat);
  const strides = stridesOf(shape, 1);
  const indices = digitsOf(rangeOf(flat)[0], strides).map((constant) => ({ constant, summands: [] as Summand[] }));
  for (const { atom, extent, coefficient } of flat.summands) {
    const isFalling = isLess(coefficient, 0);
    for (const [axis, step] of digitsOf(abs(coefficient), strides).entries()) {
      if (step === 0) continue;
      if (isFalling) indices[axis].constant = add(indices[axis].constant, mul(step, sub(extent, 1)));
      indices[axis].summands.push({ atom, extent, coefficient: isFalling ? mul(step, -1) : step });
    }
  }
  const fits = indices.every((index, axis) => {
    const [least, greatest] = rangeOf(index);
    return !isLess(least, 0) && isLess(greatest, shape[axis]);
  });
  return fits ? indices : undefined;
}

/** Where `strides` put the element at position `flat` of `shape`. */
export function restride(flat: Affine, shape: Sizes, strides: Sizes): Affine | undefined {
  const walk = coalesced(shape, strides);
  const indices = unflatten(flat, walk.shape);
  return indices && sum(...indices.map((index, axis) => scale(index, walk.strides[axis])));
}
