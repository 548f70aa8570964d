import { refuse } from '../../../compiler/errors.js';
import { type DType, float64, int64, isTime, type NumberName } from '../../../compiler/types/dtype.js';
import { promote } from '../../../compiler/types/promotion.js';
import { showShape } from '../../../compiler/types/shape.js';
import type { Naming } from '../../array/arguments/keywords.js';
import { byPosition, namesArgument, type Rest, signature } from '../../array/arguments/keywords.js';
import { isBare } from '../../array/arguments/scalars.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { array } from '../../operations/creation/copies.js';
import { filledWith } from '../../operations/creation/filled.js';
import { floatFor, hasMissing, realNumbers, toFloats } from '../../operations/operands.js';
import { broadcast_to } from '../../operations/shape/broadcast.js';
import { argsort, partition, sort } from '../../operations/sorting/sort.js';
import { floor, isfinite, isnan, maximum } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import { weightsFor } from './average.js';
import type { MedianOptions } from './median.js';
import { type Method, methodOf, type QuantileMethod, ranksNear } from './ranks.js';
import { delivered, pickInRows, rowsOf, spreadNaN } from './rows.js';

/** The keywords of `quantile` and `percentile`. */
export interface QuantileOptions extends MedianOptions {
  /** `'linear'` by default. */
  method?: QuantileMethod;
  /** What each value counts for. Only with the method `'inverted_cdf'`. */
  weights?: ArrayLike | null;
}

type Fractions = ArrayLike | Naming<'q'>;

const QUANTILE = signature<QuantileOptions>()(['axis', 'out', 'overwrite_input', 'method', 'keepdims'], ['weights']);

/** For more quantiles than this, a sort is as quick as a partition. */
const MAX_PARTITIONED = 16;

/** The fractions that `q` asks for, as numbers. */
function fractionsOf(q: NDArray, whole: number): number[] {
  if (q.ndim > 2) refuse('ValueError', `q must be a number or a vector, not shape ${showShape(q.shape)}`);
  return Array.from(q.astype(float64).toTypedArray(), (each) =>
    each >= 0 && each <= whole ? each / whole : refuse('ValueError', `q must lie in 0..${whole}, but one is ${each}`),
  );
}

/** The values on the line between those that `pick` gives on both sides of `ranks`. It is exact at both ends. */
function interpolated(pick: (ranks: NDArray) => NDArray, ranks: NDArray, method: Method, dtype: DType): NDArray {
  const below = floor(ranks);
  const [low, high] = [pick(below), pick(below.add(1))];
  if (low.dtype.kind === 'b')
    refuse('TypeError', "bools have no values between them; cast them to numbers, or use method: 'nearest'");
  const share = method.share?.(ranks.sub(below)) ?? ranks.sub(below);
  const gap = (isTime(high.dtype) ? high : toFloats(high)).sub(low);
  const part = (fraction: NDArray): NDArray => gap.mul(fraction.astype(dtype));
  return where(share.lt(0.5), low.add(part(share)), high.sub(part(share.neg().add(1))));
}

/** For each of the column `q`, the first value of each row at which the running share of the weights reaches it. */
function weighted(rows: NDArray, weights: NDArray, q: NDArray, skipsNaN: boolean): NDArray {
  const order = argsort(rows).T;
  const [ordered, masses] = [rows, weights].map((each) => pickInRows(each, order).T);
  const running = (skipsNaN ? where(isnan(ordered), 0, masses) : masses).cumsum(1, float64);
  const totals = running.at(':, -1:');
  const isUsable = isfinite(totals)
    .and(totals.gt(0))
    .or(isnan(ordered.at(':, :1')).and(skipsNaN));
  if (weights.lt(0).any().item() || !isUsable.all().item())
    refuse('ValueError', 'weights must be finite and not negative, and not all zero');
  // Values without weight at the start are passed over, even for the quantile 0.
  const shares = where(running.eq(0), -1, running.div(totals)).compute();
  let position: NDArray = filledWith(0, [q.length, rows.length], int64);
  for (let left = rows.shape[1]; left > 1; left -= Math.floor(left / 2)) {
    const step = Math.floor(left / 2);
    position = position
      .add(
        pickInRows(shares, position.add(step - 1))
          .lt(q)
          .mul(step),
      )
      .compute();
  }
  const result = pickInRows(ordered, position);
  return skipsNaN ? result : spreadNaN(ordered, result);
}

function quantileOf(name: string, a: unknown, q: unknown, rest: readonly unknown[]): Made {
  const { axis, out, method = 'linear', keepdims, weights = null } = QUANTILE(name, rest);
  const estimate = methodOf(method);
  if (weights !== null && method !== 'inverted_cdf')
    refuse('ValueError', `the method '${method}' takes no weights; use method: 'inverted_cdf'`);
  const whole = name.endsWith('percentile') ? 100 : 1;
  return scope(() => {
    const [source, asked]: NDArray[] = [toArray(a), realNumbers('q', q)];
    if (source.dtype.kind === 'c') realNumbers(`the elements of ${name}`, source);
    const skipsNaN = name.startsWith('nan') && hasMissing(source.dtype);
    const fractions = fractionsOf(asked, whole);
    const column = array(fractions).reshape(fractions.length, 1);
    const { rows, shape } = rowsOf(source, axis, keepdims);
    const length = rows.shape[1];
    const finished = (result: NDArray): Made => delivered(result, [...asked.shape, ...shape], out);
    if (length === 0) {
      if (name.startsWith('nan')) return delivered(rows.mean(1), shape, out);
      refuse('IndexError', `${name} of no elements has no value, and the shape is ${showShape(source.shape)}`);
    }
    if (weights !== null) {
      const spread = broadcast_to(weightsFor(source, realNumbers('the weights', weights), axis), source.shape);
      return finished(weighted(rows, rowsOf(spread, axis).rows, column, skipsNaN));
    }

    const ordered =
      skipsNaN || fractions.length > MAX_PARTITIONED
        ? sort(rows)
        : partition(rows, [...fractions.flatMap((each) => ranksNear(length, each)), -1]);
    const counts = skipsNaN ? maximum(rows.eq(rows).sum(1), 1) : toArray(length);
    const ranks = estimate.rank(counts, column);
    const pick = (positions: NDArray): NDArray => pickInRows(ordered, positions.clip(0, counts.sub(1)));
    const isExtreme = estimate.isWholeAtEnds && whole === 1 && asked.dtype.kind !== 'f';
    const dtype = promote([floatFor(source.dtype), isBare(q) ? 'float' : floatFor(asked.dtype)]);
    const result = estimate.picks || isExtreme ? pick(ranks) : interpolated(pick, ranks, estimate, dtype);
    return finished(skipsNaN ? result : spreadNaN(ordered, result));
  });
}

/** The values below which the fractions `q` of the elements lie. The axes of `q` come first. NaN if any element is. */
export const quantile = (a: ArrayLike, q: Fractions, ...rest: Rest<typeof QUANTILE>): NDArray<NumberName> =>
  namesArgument(q, 'q') ? byPosition(quantile, [a], q, 'q') : quantileOf('quantile', a, q, rest);

/** `quantile`, with `q` from 0 to 100. */
export const percentile = (a: ArrayLike, q: Fractions, ...rest: Rest<typeof QUANTILE>): NDArray<NumberName> =>
  namesArgument(q, 'q') ? byPosition(percentile, [a], q, 'q') : quantileOf('percentile', a, q, rest);

/** The quantiles of the elements that are not NaN. */
export const nanquantile = (a: ArrayLike, q: Fractions, ...rest: Rest<typeof QUANTILE>): NDArray<NumberName> =>
  namesArgument(q, 'q') ? byPosition(nanquantile, [a], q, 'q') : quantileOf('nanquantile', a, q, rest);

/** The percentiles of the elements that are not NaN. */
export const nanpercentile = (a: ArrayLike, q: Fractions, ...rest: Rest<typeof QUANTILE>): NDArray<NumberName> =>
  namesArgument(q, 'q') ? byPosition(nanpercentile, [a], q, 'q') : quantileOf('nanpercentile', a, q, rest);
