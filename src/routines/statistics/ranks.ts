// Where a quantile lies among `n` sorted values, counted from 0. The first nine are those of Hyndman and Fan (1996).

import { oneOf } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { ceil, floor, rint } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';

export interface Method {
  readonly rank: (n: NDArray, q: NDArray) => NDArray;
  /** How much of the next value goes into the result, if not the fraction of the rank. */
  readonly share?: (fraction: NDArray) => NDArray;
  /** Whether the rank is always whole, so that the result is one of the values. */
  readonly picks?: boolean;
  /** Whether an integer `q` picks a value, which keeps its dtype. */
  readonly isWholeAtEnds?: boolean;
}

const plotting = (alpha: number, beta: number): Method => ({
  isWholeAtEnds: alpha === 0,
  rank: (n, q) =>
    n
      .mul(q)
      .add(q.mul(1 - alpha - beta).add(alpha))
      .sub(1),
});

const linear = (n: NDArray, q: NDArray): NDArray => n.sub(1).mul(q);

const METHODS = {
  inverted_cdf: { rank: (n, q) => ceil(n.mul(q).sub(1)), picks: true },
  averaged_inverted_cdf: {
    rank: (n, q) => n.mul(q).sub(1),
    share: (fraction) => where(fraction.eq(0), 0.5, 1),
    isWholeAtEnds: true,
  },
  closest_observation: { rank: (n, q) => rint(n.mul(q)).sub(1), picks: true },
  interpolated_inverted_cdf: plotting(0, 1),
  hazen: plotting(1 / 2, 1 / 2),
  weibull: plotting(0, 0),
  linear: { rank: linear, isWholeAtEnds: true },
  median_unbiased: plotting(1 / 3, 1 / 3),
  normal_unbiased: plotting(3 / 8, 3 / 8),
  lower: { rank: (n, q) => floor(linear(n, q)), picks: true },
  higher: { rank: (n, q) => ceil(linear(n, q)), picks: true },
  midpoint: {
    rank: (n, q) =>
      floor(linear(n, q))
        .add(ceil(linear(n, q)))
        .div(2),
  },
  nearest: { rank: (n, q) => rint(linear(n, q)), picks: true },
} satisfies Record<string, Method>;

/** How a quantile that lies between two values is estimated. */
export type QuantileMethod = keyof typeof METHODS;

export const methodOf = (name: unknown): Method =>
  METHODS[oneOf('method', name, Object.keys(METHODS) as QuantileMethod[])];

/** Every position that some method reads for the quantile `q` of `n` values. */
export const ranksNear = (n: number, q: number): number[] =>
  [-2, -1, 0, 1, 2].map((step) => Math.floor(n * q) + step).filter((rank) => rank >= 0 && rank < n);
