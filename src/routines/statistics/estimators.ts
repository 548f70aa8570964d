// Rules that choose the width of a histogram's bins from its data.

import { float64 } from '../../../compiler/types/dtype.js';
import { oneOf } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import { groupCounts } from '../../operations/reductions/scatter.js';
import { ptp } from '../../operations/reductions/totals.js';
import { binsOf, outerEdges, slotsOf } from './bins.js';
import { quantile } from './quantile.js';

type Rule = (data: NDArray, spread: number, range: readonly [number, number]) => number;

const sturges: Rule = ({ size }, spread) => spread / (Math.log2(size) + 1);
const squareRoot: Rule = ({ size }, spread) => spread / Math.sqrt(size);

const freedmanDiaconis: Rule = (data) => {
  const quartiles = quantile(data, [0.25, 0.75]);
  return 2 * (quartiles.item(1) - quartiles.item(0)) * data.size ** (-1 / 3);
};

const doane: Rule = (data, spread) => {
  const n = data.size;
  const deviation = data.std().item();
  if (n <= 2 || deviation === 0) return 0;
  const skewness = data.sub(data.mean()).div(deviation).pow(3).mean().item();
  const error = Math.sqrt((6 * (n - 2)) / ((n + 1) * (n + 3)));
  return spread / (1 + Math.log2(n) + Math.log2(1 + Math.abs(skewness) / error));
};

/** The width with the least leave-one-out estimate of the squared error. */
const stone: Rule = (data, spread, range) => {
  const n = data.size;
  if (n <= 1 || spread === 0) return 0;
  const risks = Array.from({ length: Math.max(100, Math.floor(Math.sqrt(n))) }, (_, at) =>
    scope(() => {
      const slots = slotsOf(data, binsOf(data, at + 1, range, float64));
      const shares = groupCounts(slots, at + 3)
        .at('1:-1')
        .div(n);
      return (2 - (n + 1) * shares.mul(shares).sum().item()) / (spread / (at + 1));
    }),
  );
  return spread / (risks.indexOf(Math.min(...risks)) + 1);
};

const RULES = {
  auto: (...given) => Math.min(Math.max(freedmanDiaconis(...given), squareRoot(...given) / 2), sturges(...given)),
  doane,
  fd: freedmanDiaconis,
  rice: ({ size }, spread) => spread / (2 * size ** (1 / 3)),
  scott: (data) => ((24 * Math.sqrt(Math.PI)) / data.size) ** (1 / 3) * data.std().item(),
  sqrt: squareRoot,
  stone,
  sturges,
} satisfies Record<string, Rule>;

/** The name of a rule that chooses the number of bins. */
export type BinEstimator = keyof typeof RULES;

/** The number of even bins that the rule `name` gives a vector. */
export function estimateBins(name: string, data: NDArray, range: unknown): number {
  const rule: Rule = RULES[oneOf('bins', name, Object.keys(RULES) as BinEstimator[])];
  const [first, last] = outerEdges(data, range);
  const inside = data.at(data.ge(first).and(data.le(last))).astype(float64);
  if (inside.size === 0) return 1;
  const width = rule(inside, ptp(inside).item(), [first, last]);
  if (!width) return 1;
  return Math.ceil((last - first) / (data.dtype.kind === 'f' ? width : Math.max(1, width)));
}
