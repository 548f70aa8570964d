// Equations whose unknowns have several axes.

import { refuse } from '../../compiler/errors.js';
import { showShape, sizeOf } from '../../compiler/types/shape.js';
import { type Axes, axesOf, integerOf } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { permuted } from '../operations/shape/axes.js';
import { axesBesides, shaped } from '../routines/products/operands.js';
import { inv, solve } from './solve.js';
import type { Factored, Solved } from './stacks.js';

const TENSORSOLVE = signature<{ axes?: Axes }>()(['axes']);
const TENSORINV = signature<{ ind?: number }>()(['ind']);

/** `a` as the square matrix whose rows are its first `split` axes. */
function asSquare(name: string, a: NDArray, split: number): NDArray {
  const [rows, columns] = [a.shape.slice(0, split), a.shape.slice(split)];
  if (sizeOf(rows) !== sizeOf(columns))
    refuse(
      'LinAlgError',
      `${name} needs as many equations as unknowns, but their shapes are ${showShape(rows)} and ${showShape(columns)}`,
    );
  return a.reshape(sizeOf(rows), sizeOf(columns));
}

/** The `x` with `tensordot(a, x, x.ndim) = b`. The `axes` of `a` are moved to its end first. */
export function tensorsolve<A extends ArrayLike, B extends ArrayLike>(
  a: A,
  b: B,
  ...rest: Rest<typeof TENSORSOLVE>
): NDArray<Solved<A, B>> {
  const { axes } = TENSORSOLVE('tensorsolve', rest);
  return scope(() => {
    const [source, sides] = [toArray(a), toArray(b)];
    const moved = axesOf(axes ?? [], source.ndim);
    const arranged = permuted(source, [...axesBesides(source, moved), ...moved]);
    return shaped(
      solve(asSquare('tensorsolve', arranged, sides.ndim), sides.ravel()),
      arranged.shape.slice(sides.ndim),
    );
  });
}

/** The inverse of `a` under `tensordot(·, a, ind)`. */
export function tensorinv<A extends ArrayLike>(a: A, ...rest: Rest<typeof TENSORINV>): NDArray<Factored<A>> {
  const split = integerOf('ind', TENSORINV('tensorinv', rest).ind ?? 2);
  if (split < 1) refuse('ValueError', `ind must be at least 1, not ${split}`);
  return scope(() => {
    const source = toArray(a);
    return shaped(inv(asSquare('tensorinv', source, split)), [
      ...source.shape.slice(split),
      ...source.shape.slice(0, split),
    ]);
  });
}
