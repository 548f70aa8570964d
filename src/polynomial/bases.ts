// The families of polynomials. All that is done with a series follows from this table.

import { float64 } from '../../compiler/types/dtype.js';
import { allAxes } from '../array/arguments/integers.js';
import type { NDArray } from '../array/ndarray.js';
import { array } from '../operations/creation/copies.js';
import { zeros } from '../operations/creation/filled.js';
import { slice } from '../operations/indexing/entries.js';
import { laidAlong } from '../operations/operands.js';
import { exp, sqrt } from '../operations/ufuncs/ufuncs.js';

/** Weights of the polynomials `k + 1`, `k` and `k - 1`. */
type Rule = (k: number) => readonly [up: number, same: number, down: number];

export interface Basis {
  /** `x` times the polynomial `k`. */
  readonly timesX: Rule;
  /** An integral of the polynomial `k`. */
  readonly integral: Rule;
  readonly domain: readonly [number, number];
  /** The function under which the family is orthogonal, and its integral. */
  readonly weight?: { readonly at: (x: NDArray) => NDArray; readonly mass: number };
}

const UNIT = [-1, 1] as const;

export const POWERS: Basis = { timesX: () => [1, 0, 0], integral: (k) => [1 / (k + 1), 0, 0], domain: UNIT };

export const CHEBYSHEV: Basis = {
  timesX: (k) => (k === 0 ? [1, 0, 0] : [0.5, 0, 0.5]),
  integral: (k) => [k === 0 ? 1 : 1 / (2 * k + 2), 0, k < 2 ? 0 : -1 / (2 * k - 2)],
  domain: UNIT,
  weight: {
    at: (x) =>
      sqrt(x.add(1))
        .mul(sqrt(x.rsub(1)))
        .rdiv(1),
    mass: Math.PI,
  },
};

export const LEGENDRE: Basis = {
  timesX: (k) => [(k + 1) / (2 * k + 1), 0, k / (2 * k + 1)],
  integral: (k) => [1 / (2 * k + 1), 0, k === 0 ? 0 : -1 / (2 * k + 1)],
  domain: UNIT,
  weight: { at: (x) => x.mul(0).add(1), mass: 2 },
};

export const LAGUERRE: Basis = {
  timesX: (k) => [-k - 1, 2 * k + 1, -k],
  integral: () => [-1, 1, 0],
  domain: [0, 1],
  weight: { at: (x) => exp(x.neg()), mass: 1 },
};

export const HERMITE: Basis = {
  timesX: (k) => [0.5, 0, k],
  integral: (k) => [1 / (2 * k + 2), 0, 0],
  domain: UNIT,
  weight: { at: (x) => exp(x.mul(x).neg()), mass: Math.sqrt(Math.PI) },
};

export const HERMITE_E: Basis = {
  timesX: (k) => [1, 0, k],
  integral: POWERS.integral,
  domain: UNIT,
  weight: { at: (x) => exp(x.mul(x).mul(-0.5)), mass: Math.sqrt(2 * Math.PI) },
};

/** The series, along the first axis, in which each polynomial of `c` is replaced as `rule` says. */
export function applyRule(rule: Rule, c: NDArray): NDArray {
  const result = zeros(c.shape.with(0, c.length + 1), c.dtype);
  const rows = allAxes(c.length).map(rule);
  for (const [at, shift] of [1, 0, -1].entries()) {
    if (rows.every((row) => row[at] === 0)) continue;
    const terms = c.mul(
      laidAlong(
        array(
          rows.map((row) => row[at]),
          c.dtype.kind === 'O' ? float64 : c.dtype,
        ),
        0,
        c.ndim,
      ),
    );
    result.at(slice(Math.max(0, shift), c.length + shift)).iadd(shift < 0 ? terms.at('1:') : terms);
  }
  return result;
}

/** What stands for `x` and for 1 in a series: numbers, or other series. */
export interface Algebra {
  timesX(value: NDArray): NDArray;
  add(a: NDArray, b: NDArray): NDArray;
  /** A coefficient as a value. */
  lift(coefficient: NDArray): NDArray;
}

/** Sums the series `c` by Clenshaw's recurrence. */
export function summed({ timesX: rule }: Basis, c: NDArray, { timesX, add, lift }: Algebra): NDArray {
  let [next, after]: (NDArray | undefined)[] = [lift(c.at(-1))];
  for (let k = c.length - 2; k >= 0; k--) {
    const [[up, same], [nextUp, , down]] = [rule(k), rule(k + 1)];
    const current = next as NDArray;
    let step = same === 0 ? timesX(current) : add(timesX(current), current.mul(-same));
    if (up !== 1) step = step.div(up);
    if (after && down !== 0) step = add(step, after.mul(-down / nextUp));
    [next, after] = [add(step, lift(c.at(k))), current];
  }
  return next as NDArray;
}
