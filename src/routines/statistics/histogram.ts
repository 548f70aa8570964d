import { refuse } from '../../../compiler/errors.js';
import { float64, int64, type NumberName, uint8 } from '../../../compiler/types/dtype.js';
import { promote } from '../../../compiler/types/promotion.js';
import { type Shape, showShape, sizeOf } from '../../../compiler/types/shape.js';
import { describe } from '../../array/arguments/describe.js';
import { checkShape, MAX_DIMENSIONS } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { made } from '../../array/make.js';
import { NDArray } from '../../array/ndarray.js';
import { atHand } from '../../array/partial.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { byPart, real } from '../../operations/complex.js';
import { floatFor, laidAlong, matching, realNumbers } from '../../operations/operands.js';
import { groupCounts, groupSums } from '../../operations/reductions/scatter.js';
import { atleast_2d } from '../../operations/shape/stack.js';
import { iscomplexobj } from '../math/complex.js';
import { diff } from '../math/differences.js';
import { type BinRange, type Bins, binsOf, slotsOf } from './bins.js';
import { type BinEstimator, estimateBins } from './estimators.js';

/** The keywords of `histogram`. */
export interface HistogramOptions {
  /** A number of even bins (10 by default), their edges, or a rule that chooses the number. */
  bins?: ArrayLike | BinEstimator;
  /** The ends of even bins; by default those of the data. */
  range?: BinRange | null;
  /** Scales the result so that its integral is 1. */
  density?: boolean | null;
  /** What each value counts for. */
  weights?: ArrayLike | null;
}

/** The keywords of `histogram2d` and `histogramdd`. */
export interface JointHistogramOptions extends Pick<HistogramOptions, 'density' | 'weights'> {
  /** One number of bins, or for each dimension a number or the edges. */
  bins?: ArrayLike;
  range?: readonly (BinRange | null)[] | NDArray | null;
}

const HISTOGRAM = signature<HistogramOptions>()(['bins', 'range', 'density', 'weights']);
const EDGES = signature<Omit<HistogramOptions, 'density'>>()(['bins', 'range', 'weights']);
const JOINT = signature<JointHistogramOptions>()(['bins', 'range', 'density', 'weights']);

interface Binned {
  readonly data: NDArray;
  readonly weights: NDArray | undefined;
  readonly bins: Bins;
}

const weightsOf = (weights: unknown, shape: Shape): NDArray =>
  matching('the weights', realNumbers('the weights', weights), shape);

function binned(a: unknown, { bins = 10, range, weights = null }: HistogramOptions): Binned {
  const given: NDArray = toArray(a);
  const data = atHand((given.dtype.kind === 'b' ? given.astype(uint8) : given).reshape(-1));
  if (typeof bins === 'string' && weights !== null)
    refuse('TypeError', `the rule ${describe(bins)} cannot weigh the data; give the number of bins or their edges`);
  const chosen = typeof bins === 'string' ? estimateBins(bins, data, range) : bins;
  return {
    data,
    weights: weights === null ? undefined : weightsOf(weights, given.shape).reshape(-1),
    bins: binsOf(
      data,
      chosen,
      range,
      floatFor(range instanceof NDArray ? promote([data.dtype, range.dtype]) : data.dtype),
    ),
  };
}

/** The edges that `histogram` would use. */
export function histogram_bin_edges(a: ArrayLike, ...rest: Rest<typeof EDGES>): NDArray<NumberName> {
  return scope(() => made(binned(a, EDGES('histogram_bin_edges', rest)).bins.edges));
}

/** How many of `a` fall in each bin, and the bins' edges. A bin includes its left edge, and the last its right too. */
export function histogram(
  a: ArrayLike,
  ...rest: Rest<typeof HISTOGRAM>
): [hist: NDArray<NumberName>, bin_edges: NDArray<NumberName>] {
  const options = HISTOGRAM('histogram', rest);
  return scope(() => {
    if (options.weights && iscomplexobj(options.weights) && !options.density) {
      const totals = byPart(toArray(options.weights), (weights) => histogram(a, { ...options, weights })[0]);
      return [made(totals), histogram(a, { ...options, weights: real(options.weights) })[1]];
    }
    const { data, weights, bins } = binned(a, options);
    const [slots, size] = [slotsOf(data, bins), bins.edges.size + 1];
    const totals: NDArray = weights
      ? groupSums(slots, weights, size, weights.dtype.kind === 'f' ? float64 : int64)
      : groupCounts(slots, size);
    const hist = totals.at('1:-1').astype(weights?.dtype.native ?? int64);
    return [
      made(options.density ? hist.div(diff(bins.edges).astype(float64)).div(hist.sum()) : hist),
      made(bins.edges),
    ];
  });
}

/** One entry of `value` for each of `count` dimensions. */
function perDimension(what: string, value: unknown, count: number): unknown[] {
  const isList = Array.isArray(value) || ArrayBuffer.isView(value) || (value instanceof NDArray && value.ndim > 0);
  if (!isList) return new Array(count).fill(value);
  const { length } = value as unknown[];
  if (length !== count) refuse('ValueError', `${what} has ${length} entries, but the sample has ${count} dimensions`);
  return [...(value as unknown[])];
}

function jointHistogram(columns: readonly NDArray[], options: JointHistogramOptions): [Made, Made[]] {
  const { bins = 10, range, density, weights = null } = options;
  const [counts, ranges] = [perDimension('bins', bins, columns.length), perDimension('range', range, columns.length)];
  const axes = columns.map((column, at) => {
    const isOwn = (ranges[at] ?? null) === null;
    return binsOf(atHand(column), counts[at], ranges[at], isOwn ? floatFor(column.dtype) : float64);
  });
  const shape = checkShape(axes.map(({ edges }) => edges.size + 1));
  const slots = axes.reduce<NDArray>(
    (outer, each, at) => outer.mul(shape[at]).add(slotsOf(columns[at], each).astype(int64)),
    toArray(0),
  );
  const totals: NDArray =
    weights === null
      ? groupCounts(slots, sizeOf(shape))
      : groupSums(slots, weightsOf(weights, slots.shape), sizeOf(shape), float64);
  const hist = totals
    .reshape(shape)
    .at(...shape.map(() => '1:-1'))
    .astype(float64);
  const edges = axes.map((each) => made(each.edges));
  if (!density) return [made(hist), edges];
  const perVolume = edges.reduce<NDArray>((part, each, at) => part.div(laidAlong(diff(each), at, shape.length)), hist);
  return [made(perVolume.div(hist.sum())), edges];
}

/** The histogram of points, and its edges in each dimension. An array has a point in each row; a list has one coordinate in each entry. */
export function histogramdd(
  sample: ArrayLike,
  ...rest: Rest<typeof JOINT>
): [H: NDArray<'float64'>, edges: NDArray<NumberName>[]] {
  const options = JOINT('histogramdd', rest);
  return scope(() => {
    const given: NDArray = toArray(sample);
    const coordinates = sample instanceof NDArray && given.ndim === 2 ? given.T : atleast_2d(given);
    if (coordinates.ndim !== 2 || coordinates.length === 0 || coordinates.length > MAX_DIMENSIONS)
      refuse(
        'ValueError',
        `a sample has shape (points, 1 to ${MAX_DIMENSIONS} dimensions), not ${showShape(given.shape)}`,
      );
    return jointHistogram([...coordinates], options);
  });
}

/** The histogram of the points `(x, y)`, with `x` along its first axis, and the edges of both axes. */
export function histogram2d(
  x: ArrayLike,
  y: ArrayLike,
  ...rest: Rest<typeof JOINT>
): [H: NDArray<'float64'>, xedges: NDArray<NumberName>, yedges: NDArray<NumberName>] {
  const { bins = 10, ...options } = JOINT('histogram2d', rest);
  return scope(() => {
    const xs: NDArray = toArray(x);
    if (xs.ndim !== 1) refuse('ValueError', `x must be a vector, not shape ${showShape(xs.shape)}`);
    const ys = matching('y', y, xs.shape);
    const columns = [xs, ys].map((each) => each.astype(promote([xs.dtype, ys.dtype]), { copy: false }));
    const isPair = Array.isArray(bins) && bins.length === 2;
    const areEdges = !isPair && toArray(bins).ndim === 1 && toArray(bins).length > 2;
    const [hist, edges] = jointHistogram(columns, { ...options, bins: areEdges ? [bins, bins] : bins });
    return [hist, edges[0], edges[1]];
  });
}
