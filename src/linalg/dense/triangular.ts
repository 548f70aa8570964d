import { substituteInHeap } from '../../../runtime/run/matrices.js';
import { divideRow, subtractRow } from './elementary.js';
import type { Matrix } from './matrix.js';
import { addProduct, halfOf } from './products.js';
import { workspace } from './workspace.js';

/** Up to this many multiplications, a system is solved here, and up to this order by one kernel. */
const PANEL_WORK = 256;
const PANEL = 16;

export type Triangle = 'lower' | 'upper' | 'unit lower' | 'unit upper';

/** Replaces `b` by the solution of `t x = b`, and reads only that triangle of `t`. */
export function substitute(t: Matrix, triangle: Triangle, b: Matrix): void {
  const order = b.rows;
  const isLower = triangle === 'lower' || triangle === 'unit lower';
  // The right-hand sides run in lanes, so many of them are solved in a copy with dense rows.
  if (b.across !== 1 && order >= 4 && b.columns >= 8) {
    const { top } = workspace;
    const copy = b.T.copy().T;
    substitute(t, triangle, copy);
    b.assign(copy);
    workspace.release(top);
    return;
  }
  const isUnit = triangle === 'unit lower' || triangle === 'unit upper';
  const isTiny = order <= 1 || order * order * b.columns * (b.isComplex ? 4 : 1) <= 2 * PANEL_WORK;
  if (!isTiny && order <= PANEL && b.across === 1 && t.store.isResident && b.store.isResident) {
    const sides = t.isComplex || !b.isComplex ? [b] : [b.plane(0), b.plane(1)];
    for (const each of sides) substituteInHeap(t.block(0, 0, order, order), each, isLower, isUnit);
    return;
  }
  if (!isTiny) {
    const half = halfOf(order);
    const [first, second] = isLower ? [0, half] : [half, 0];
    const count = isLower ? half : order - half;
    const [solved, rest] = [b.block(first, 0, count, b.columns), b.block(second, 0, order - count, b.columns)];
    substitute(t.from(first, first), triangle, solved);
    addProduct(rest, t.block(second, first, order - count, count), solved, -1);
    substitute(t.from(second, second), triangle, rest);
    return;
  }
  const step = isLower ? 1 : -1;
  for (let k = isLower ? 0 : order - 1; k >= 0 && k < order; k += step) {
    if (!isUnit) divideRow(b, k, 0, t.re(k, k), t.im(k, k));
    for (let i = k + step; i >= 0 && i < order; i += step) subtractRow(b, i, k, 0, t.re(i, k), t.im(i, k));
  }
}
