// The arithmetic of `types/shape.ts`, on symbolic sizes. An extent of 0 or 1 is always a plain number.

import { isEqual } from './guards.js';
import { mul, type Size } from './size.js';

export type Sizes = readonly Size[];

export const productOf = (shape: Sizes): Size => shape.reduce(mul, 1);

export const areEqual = (a: Sizes, b: Sizes): boolean =>
  a === b || (a.length === b.length && a.every((size, axis) => isEqual(size, b[axis])));

/** The strides of `shape` laid out in C order, with `unit` between neighbours on the last axis. */
export function stridesOf(shape: Sizes, unit: Size): Size[] {
  const strides = shape.slice();
  for (let axis = shape.length - 1, stride = unit; axis >= 0; axis--) {
    strides[axis] = stride;
    if (axis > 0) stride = mul(stride, shape[axis] || 1);
  }
  return strides;
}

/** The same walk with the fewest axes: those of extent 1 dropped, and neighbours joined where no gap ever lies between. */
export function coalesced(shape: Sizes, strides: Sizes): { shape: Size[]; strides: Size[] } {
  const joined = { shape: [] as Size[], strides: [] as Size[] };
  shape.forEach((extent, axis) => {
    if (extent === 1) return;
    const last = joined.shape.length - 1;
    if (last >= 0 && joined.strides[last] === mul(strides[axis], extent)) {
      joined.shape[last] = mul(joined.shape[last], extent);
      joined.strides[last] = strides[axis];
    } else {
      joined.shape.push(extent);
      joined.strides.push(strides[axis]);
    }
  });
  return joined;
}
