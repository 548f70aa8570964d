import { allAxes } from '../../array/arguments/integers.js';
import { oneOf } from '../../array/arguments/keywords.js';
import { layoutOf, rearrange } from '../../array/core.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import type { Made, Order } from '../../array/types.js';
import { permuted } from './axes.js';

const orderOf = (order: unknown): Order => oneOf('order', order, ['C', 'F', 'A', 'K']);

/** Whether `a` lies in memory as `order` asks. */
export function hasOrder(a: NDArray, order: Order | null | undefined): boolean {
  if (!order || orderOf(order) === 'K') return true;
  const { c_contiguous, f_contiguous } = a.flags;
  return (order !== 'F' && c_contiguous) || (order !== 'C' && f_contiguous);
}

/** The axes of `a` from the slowest to the fastest in `order`. */
export function axesInOrder(a: NDArray, order: Order): number[] {
  const axes = allAxes(a.ndim);
  if (orderOf(order) === 'C') return axes;
  if (order === 'K') {
    const { strides } = a;
    return axes.sort((x, y) => Math.abs(strides[y]) - Math.abs(strides[x]));
  }
  return order === 'F' || (a.flags.f_contiguous && !a.flags.c_contiguous) ? axes.reverse() : axes;
}

/** What `make` gives for `a`, laid out in `order`. `make` gets the axes in that order, and gives a new C-ordered array. */
export function inOrder(a: NDArray, order: Order, make: (arranged: NDArray) => NDArray): Made {
  const axes = axesInOrder(a, order);
  if (axes.every((axis, at) => axis === at)) return made(make(a));
  const arranged = permuted(a, axes);
  const result = make(arranged);
  arranged.dispose();
  const layout = layoutOf(result);
  const back = (values: readonly number[]): number[] => axes.map((_, axis) => values[axes.indexOf(axis)]);
  rearrange(result, { ...layout, shape: back(layout.shape), strides: back(layout.strides) });
  return made(result);
}
