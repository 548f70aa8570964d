// What each mode of `pad` puts beyond one end of an axis.

import { int64, isInteger } from '../../../compiler/types/dtype.js';
import { countOf } from '../../array/arguments/integers.js';
import type { NDArray } from '../../array/ndarray.js';
import { zeros } from '../../operations/creation/filled.js';
import { iota, linspace } from '../../operations/creation/ranges.js';
import { slice } from '../../operations/indexing/entries.js';
import { rint } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import { lineShape } from '../axis.js';
import { median } from '../statistics/median.js';

/** One end of an axis. */
export interface End {
  /** The array with that axis first, running from this end inwards. */
  readonly inward: NDArray;
  readonly width: number;
  /** This end's entry of `constant_values`, `end_values` or `stat_length`, if that was given. */
  readonly setting: NDArray | undefined;
  readonly isOdd: boolean;
}

/** The new elements, running outwards along the first axis. They may still need a broadcast and a cast. */
type Border = (end: End) => NDArray;

const edge: Border = ({ inward }) => inward.at(':1');
/** Text is padded with the number 0, written out. */
const constant: Border = ({ inward: { dtype }, setting }) =>
  setting ?? zeros([], 'SU'.includes(dtype.kind) ? int64 : dtype);

const linear_ramp: Border = ({ inward, width, setting }) =>
  linspace(setting ?? zeros([], int64), inward.at(0), width, false, { dtype: inward.dtype }).at('::-1');

function wrap({ inward, width }: End): NDArray {
  const fromFarEnd = inward.at('::-1');
  return width <= inward.length ? fromFarEnd.at(slice(width)) : fromFarEnd.at(iota([width]).mod(inward.length));
}

/** Walks to and fro over the axis. `skipped` is 1 where the elements at the turns are not repeated. */
function mirrored(end: End, skipped: 0 | 1): NDArray {
  const { inward, width, isOdd } = end;
  const run = inward.length - skipped;
  if (inward.length === 1) return edge(end);
  const inverted = (values: NDArray): NDArray => edge(end).mul(2).sub(values);
  if (width <= run) {
    const values = inward.at(slice(skipped, skipped + width));
    return isOdd ? inverted(values) : values;
  }
  const steps = iota(lineShape(width, 0, inward.ndim));
  const isGoingIn = steps.mod(2 * run).lt(run);
  const positions = where(isGoingIn, steps.mod(run).add(skipped), steps.not().mod(run));
  const values = inward.at(positions.reshape(-1));
  if (!isOdd) return values;
  // Each turn at the far end moves an odd reflection on by twice the difference between the ends.
  const rise = inverted(inward.at('-1:').mul(2));
  const farTurns = steps.add(run).floordiv(2 * run);
  const level = where(isGoingIn, inverted(values), values);
  return where(farTurns.eq(0), level, level.add(rise.mul(farTurns.astype(rise.dtype))));
}

function statistic({ inward, setting }: End, reduceFirstAxis: (near: NDArray) => NDArray): NDArray {
  const length = setting ? countOf('stat_length', rint(setting)) : null;
  const value = reduceFirstAxis(inward.at(slice(length)));
  return isInteger(inward.dtype) && value.dtype.kind === 'f' ? rint(value) : value;
}

export const BORDERS = {
  constant,
  empty: constant,
  edge,
  linear_ramp,
  wrap,
  reflect: (end) => mirrored(end, 1),
  symmetric: (end) => mirrored(end, 0),
  maximum: (end) => statistic(end, (near) => near.max(0)),
  minimum: (end) => statistic(end, (near) => near.min(0)),
  mean: (end) => statistic(end, (near) => near.mean(0)),
  median: (end) => statistic(end, (near) => median(near, 0)),
} as const satisfies Record<string, Border>;
