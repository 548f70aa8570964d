import { refuse } from '../../../compiler/errors.js';
import { type DType, float32, float64, isHalf, isReal, type NumberName } from '../../../compiler/types/dtype.js';
import { sameShape, showShape } from '../../../compiler/types/shape.js';
import { isSmall } from '../../../runtime/evaluate/work.js';
import type { Lazy } from '../../../runtime/graph/lazy.js';
import { numberOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { constantNode } from '../../array/arguments/scalars.js';
import { selectionIn } from '../../array/core.js';
import { optionalDType } from '../../array/dtypes/spelling.js';
import { fromNode } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { castNode, ownNode } from '../../array/nodes/cast.js';
import { reshapeNode } from '../../array/nodes/views.js';
import { overridden } from '../../array/override.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Averaged, Made, Of, Plain } from '../../array/types.js';
import { dataNode, toArray, unboxedNode } from '../../array/values/convert.js';
import { byPart, imag, real } from '../complex.js';
import { ones } from '../creation/filled.js';
import { buildUfunc } from '../ufuncs/build.js';
import { callUfunc } from '../ufuncs/call.js';
import { into } from '../ufuncs/deliver.js';
import { buildQuickly } from '../ufuncs/plain.js';
import { byField, forField, refuseKind } from './composite.js';
import {
  countNode,
  type Domain,
  domainOf,
  finish,
  isComposite,
  lengthOf,
  type ReduceOptions,
  reduce,
  totalNode,
} from './reduce.js';

/** The keywords of `mean`. */
export type MeanOptions = Omit<ReduceOptions, 'initial'>;

/** The keywords of `var` and `std`. */
export interface VarianceOptions extends MeanOptions {
  /** The divisor is the number of elements minus this: 1 for a sample's variance. */
  ddof?: number;
  /** Another name for `ddof`. */
  correction?: number;
  /** The mean, if it is known already, with the reduced axes kept. */
  mean?: ArrayLike;
}

export const MEAN = signature<MeanOptions>()(['axis', 'dtype', 'out', 'keepdims'], ['where']);
export const VARIANCE = signature<VarianceOptions>()(
  ['axis', 'dtype', 'out', 'ddof', 'keepdims'],
  ['where', 'mean', 'correction'],
);

const averagedDType = (input: DType, asked: unknown): DType =>
  optionalDType(asked)?.native ?? (input.kind === 'f' ? input.native : float64);

/** The sum over the domain, divided by its count less `lost`. Halves are summed in float32. */
function average(domain: Domain, dtype: DType, lost = 0): Lazy {
  const total = totalNode('add', domain, isHalf(dtype) ? float32 : dtype);
  const count = domain.mask
    ? buildUfunc('maximum', [
        buildUfunc('subtract', [castNode(countNode(domain), float64), constantNode(lost, float64)]),
        constantNode(0, float64),
      ])
    : constantNode(Math.max(0, lengthOf(domain) - lost), float64);
  return castNode(buildQuickly('divide', total, count), dtype);
}

/** A variance reads its data three times, so a selection from a small array is better made first. */
function isWorthResolving(a: NDArray): boolean {
  const selection = selectionIn(a);
  return selection !== undefined && isSmall(selection.data) && isSmall(selection.mask);
}

function varianceOf(name: 'var' | 'std', a: unknown, rest: readonly unknown[]): Made {
  const options = VARIANCE(name, rest);
  if (options.ddof !== undefined && options.correction !== undefined)
    refuse('ValueError', `${name} takes ddof or correction, not both`);
  const other = overridden(name, a, options);
  if (other) return other;
  const asked = optionalDType(options.dtype);
  if (asked?.kind === 'c')
    return scope(() => {
      const spread = varianceOf(name, a, [
        { ...options, out: null, dtype: toArray(a).dtype.kind === 'c' ? undefined : asked.word },
      ]);
      return into((spread as NDArray).astype(asked), options.out);
    });
  const source = toArray(a);
  if (isComposite(source, options))
    return statisticOfComposite(name, source, options, (each, given) => varianceOf(name, each, [given]));
  const domain = domainOf(source, options, options.mean === undefined && !isWorthResolving(source));
  const { data, axes } = domain;
  const dtype = averagedDType(source.dtype, options.dtype);
  const kept = data.shape.map((extent, axis) => (axes.includes(axis) ? 1 : extent));
  const own = options.mean === undefined ? average(domain, dtype) : undefined;
  const centre = !own ? dataNode(options.mean) : own.shape.length === 0 ? own : reshapeNode(own, kept);
  const squares = buildQuickly('square', buildQuickly('subtract', data, centre), undefined);
  if (!sameShape(squares.shape, data.shape))
    refuse('ValueError', `a mean of shape ${showShape(centre.shape)} does not fit shape ${showShape(data.shape)}`);
  const spread = average(
    { ...domain, data: squares },
    dtype,
    numberOf('ddof', options.ddof ?? options.correction ?? 0),
  );
  return finish(
    name === 'std' ? castNode(buildQuickly('sqrt', spread, undefined), dtype) : spread,
    domain,
    options.out,
  );
}

/** The mean over `axis`, or of all elements. Integers give float64. */
export function mean<A extends ArrayLike>(a: A, ...rest: Plain<MeanOptions>): NDArray<Averaged<Of<A>>>;
export function mean(a: ArrayLike, ...rest: Rest<typeof MEAN>): NDArray<NumberName>;
export function mean(a: ArrayLike, ...rest: unknown[]): NDArray {
  const options = MEAN('mean', rest);
  const other = overridden('mean', a, options);
  if (other) return other;
  const source = toArray(a);
  if (isComposite(source, options))
    return statisticOfComposite('mean', source, options, (each, given) => mean(each, given));
  const domain = domainOf(source, options);
  return finish(average(domain, averagedDType(source.dtype, options.dtype)), domain, options.out);
}

/** The variance over `axis`, with `n - ddof` as the divisor. It takes the mean first, so a large offset does no harm. */
export function variance<A extends ArrayLike>(a: A, ...rest: Plain<VarianceOptions>): NDArray<Averaged<Of<A>>>;
export function variance(a: ArrayLike, ...rest: Rest<typeof VARIANCE>): NDArray<NumberName>;
export function variance(a: ArrayLike, ...rest: unknown[]): NDArray {
  return varianceOf('var', a, rest);
}

/** The standard deviation over `axis`, with `n - ddof` as the divisor. */
export function std<A extends ArrayLike>(a: A, ...rest: Plain<VarianceOptions>): NDArray<Averaged<Of<A>>>;
export function std(a: ArrayLike, ...rest: Rest<typeof VARIANCE>): NDArray<NumberName>;
export function std(a: ArrayLike, ...rest: unknown[]): NDArray {
  return varianceOf('std', a, rest);
}

/** `mean`, `var` or `std`, given the same for real numbers. */
function statisticOfComposite(
  name: 'mean' | 'var' | 'std',
  given: NDArray,
  { out, dtype, ...options }: VarianceOptions,
  ofReal: (a: NDArray, options: VarianceOptions) => NDArray,
): Made {
  return scope(() => {
    if (given.dtype.names)
      return into(
        byField(name, given, (field) => ofReal(field, forField(given, field, { ...options, dtype }))),
        out,
      );
    const plain = given.dtype.kind === 'O' ? fromNode(ownNode(unboxedNode(given.node()))) : given;
    const a = dtype && (name === 'mean' || optionalDType(dtype)?.kind === 'c') ? plain.astype(dtype) : plain;
    if (isReal(a.dtype)) return into(ofReal(a, options), out);
    if (name === 'mean' && a.dtype.kind === 'm')
      return into(reduce('add', a, options).div(reduce('add', ones(a.shape, 'int64'), options)), out);
    if (a.dtype.kind !== 'c') refuseKind(name, a.dtype);
    if (name === 'mean')
      return into(
        byPart(a, (part) => ofReal(part, options)),
        out,
      );
    const [x, y] = [real, imag].map((part) =>
      variance(part(a), { ...options, mean: options.mean === undefined ? undefined : part(options.mean) }),
    );
    return into(name === 'var' ? x.add(y) : callUfunc('sqrt', [x.add(y)]), out);
  });
}
