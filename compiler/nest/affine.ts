import { coalesce, denseStrides, type Shape } from '../types/shape.js';
import type { Axis, Expr } from './expr.js';

/** A multiple of a loop counter, or of an index read from an array. Either lies in `0..extent-1`. */
export interface Summand {
  readonly atom: Axis | Expr;
  readonly extent: number;
  readonly coefficient: number;
}

/** An index or an address: a constant plus summands, sorted by atom. This is all that views cost. */
export interface Affine {
  readonly constant: number;
  readonly summands: readonly Summand[];
}

export const fixed = (constant: number): Affine => ({ constant, summands: [] });

export function multiple(atom: Axis | Expr, extent: number, coefficient: number): Affine {
  return { constant: 0, summands: coefficient === 0 ? [] : [{ atom, extent, coefficient }] };
}

export const along = (axis: Axis, coefficient = 1): Affine => multiple(axis, axis.extent, coefficient);

export function sum(...parts: Affine[]): Affine {
  let constant = 0;
  const summands: Summand[] = [];
  for (const part of parts) {
    constant += part.constant;
    for (const summand of part.summands) {
      const at = summands.findIndex(({ atom }) => atom === summand.atom);
      if (at < 0) summands.push(summand);
      else summands[at] = { ...summand, coefficient: summands[at].coefficient + summand.coefficient };
    }
  }
  return {
    constant,
    summands: summands.filter(({ coefficient }) => coefficient !== 0).sort((a, b) => a.atom.id - b.atom.id),
  };
}

function mapNumbers({ constant, summands }: Affine, change: (value: number) => number): Affine {
  return {
    constant: change(constant),
    summands: summands.map((each) => ({ ...each, coefficient: change(each.coefficient) })),
  };
}

export const scale = (affine: Affine, factor: number): Affine =>
  factor === 0 ? fixed(0) : mapNumbers(affine, (value) => value * factor);

export const isMultipleOf = ({ constant, summands }: Affine, unit: number): boolean =>
  constant % unit === 0 && summands.every(({ coefficient }) => coefficient % unit === 0);

export const divide = (affine: Affine, unit: number): Affine => mapNumbers(affine, (value) => value / unit);

export const coefficientOf = (affine: Affine, axis: Axis): number =>
  affine.summands.find(({ atom }) => atom === axis)?.coefficient ?? 0;

/** The least and greatest values. */
export function rangeOf({ constant, summands }: Affine): [number, number] {
  let [least, greatest] = [constant, constant];
  for (const { coefficient, extent } of summands) {
    if (coefficient < 0) least += coefficient * (extent - 1);
    else greatest += coefficient * (extent - 1);
  }
  return [least, greatest];
}

export const keyOf = ({ constant, summands }: Affine): string =>
  summands.reduce((key, { atom, coefficient }) => `${key}+${coefficient}*${atom.id}`, `${constant}`);

/** The position in C order of the element at `indices`. */
export function flatten(indices: readonly Affine[], shape: Shape): Affine {
  const strides = denseStrides(shape, 1);
  return sum(...indices.map((index, axis) => scale(index, strides[axis])));
}

/**
 * The index on each axis of the element at position `flat`. There is no answer where a summand carries from one
 * axis into the next, as after a reshape: that would take a division per element.
 */
export function unflatten(flat: Affine, shape: Shape): Affine[] | undefined {
  if (shape.length === 1) return [flat];
  const strides = denseStrides(shape, 1);
  const digit = (value: number, axis: number): number => {
    const whole = Math.floor(value / strides[axis]);
    return axis === 0 ? whole : whole % shape[axis];
  };
  const [least] = rangeOf(flat);
  const indices = shape.map((_, axis) => {
    const index = { constant: digit(least, axis), summands: [] as Summand[] };
    for (const summand of flat.summands) {
      const step = digit(Math.abs(summand.coefficient), axis);
      if (step === 0) continue;
      if (summand.coefficient < 0) index.constant += step * (summand.extent - 1);
      index.summands.push({ ...summand, coefficient: Math.sign(summand.coefficient) * step });
    }
    return index;
  });
  return indices.every((index, axis) => rangeOf(index)[1] < shape[axis]) ? indices : undefined;
}

/** Where `strides` put the element at position `flat` of `shape`. */
export function restride(flat: Affine, shape: Shape, strides: readonly number[]): Affine | undefined {
  const walk = coalesce(shape, strides);
  const indices = unflatten(flat, walk.shape);
  return indices && sum(...indices.map((index, axis) => scale(index, walk.strides[axis])));
}
