// Reductions and scans of the dtypes that are not real numbers, in terms of those that are.

import { refuse } from '../../compiler/errors.js';
import { sizeOf } from '../../compiler/graph/shape.js';
import { bool, type DType, isReal, isText, isTime } from '../../compiler/types/dtype.js';
import { identityOf } from '../../compiler/ufuncs/table.js';
import { isTracing } from '../../runtime/tracing.js';
import { allAxes, axesOf, axisOf } from '../arguments/integers.js';
import { fromNode, ownNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { Made } from '../array/types.js';
import { dataNode, toArray } from '../creation/convert.js';
import { ones, zeros } from '../creation/filled.js';
import { optionalDType } from '../dtypes/spelling.js';
import { buildUfunc } from '../elementwise/build.js';
import { callUfunc } from '../elementwise/call.js';
import { into } from '../elementwise/deliver.js';
import { where as choose } from '../elementwise/routines.js';
import { slice } from '../indexing/entries.js';
import { take } from '../indexing/take.js';
import { fieldView, partView } from '../records/fields.js';
import { argmax, argmin } from '../reductions/positions.js';
import { type ReduceOptions, reduce } from '../reductions/reduce.js';
import { accumulate, type ScanOptions } from '../reductions/scans.js';
import { type VarianceOptions, variance } from '../reductions/statistics.js';
import { moveaxis, permuted } from '../shape/axes.js';
import { broadcast_to } from '../shape/broadcast.js';
import { concatenate } from '../shape/concatenate.js';
import { sort } from '../sorting/sort.js';
import { NAT } from '../values/dates.js';
import { complexNode } from './complex.js';
import { imag, real } from './functions.js';
import { plainNode } from './objects.js';
import { recordsOf, zerosNode } from './parts.js';
import { Real } from './real.js';
import { numericFields } from './records.js';

/** Records of what `each` gives for every field of `a`. The results have `rank` axes, and then those of a subarray. */
function byField(name: string, a: NDArray, each: (field: NDArray) => NDArray): NDArray {
  const fields = numericFields(name, a.dtype);
  if (fields.length === 0) refuse('TypeError', `${name} needs records with at least one field`);
  const columns = fields.map((field) => each(fieldView(a, field.name)).node());
  const shape = columns[0].shape.slice(0, columns[0].shape.length - fields[0].dtype.shape.length);
  return fromNode(recordsOf(a.dtype.names as string[], columns, shape));
}

/** The complex array of what `each` gives for the real and the imaginary part of `z`. */
export function byPart(z: NDArray, each: (part: NDArray) => NDArray): NDArray {
  const [re, im] = [real(z), imag(z)].map((part) => new Real(each(part).node()));
  return fromNode(complexNode({ re, im }, z.dtype.native));
}

/** The options for a field of `a`, whose subarray axes must be left alone. */
function forField<Options extends ReduceOptions>(a: NDArray, field: NDArray, options: Options): Options {
  const where =
    options.where === undefined
      ? undefined
      : toArray(options.where).at('...', ...field.shape.slice(a.ndim).map(() => null));
  return { ...options, axis: axesOf(options.axis, a.ndim), where };
}

export const ticksArray = (a: NDArray): NDArray => partView(a, a.dtype.word, 0);

/** Combines neighbours until one is left, so the ufunc must not care how its operands are grouped. */
function byHalves(name: string, rows: NDArray): NDArray {
  let left = rows;
  while (left.length > 1) {
    const pairs = callUfunc(name, [left.at(':-1:2'), left.at('1::2')]);
    left = left.length % 2 === 0 ? pairs : concatenate([pairs, left.at('-1:')]);
  }
  return left.at(0, '...').copy();
}

const ASSOCIATIVE = ['add', 'multiply', 'maximum', 'minimum', 'fmax', 'fmin'];

function refuseKind(name: string, dtype: DType): never {
  return refuse('TypeError', `${name} is not defined for ${dtype}; cast with astype first`);
}

function inGeneral(name: string, a: NDArray, { axis, keepdims, where, initial }: ReduceOptions): NDArray {
  if (!ASSOCIATIVE.includes(name) || isText(a.dtype)) refuseKind(`${name}.reduce`, a.dtype);
  // Refuses what the ufunc does, also where there is nothing to combine.
  if (a.dtype.kind !== 'O') buildUfunc(name, [zerosNode(a.dtype, []), zerosNode(a.dtype, [])]);
  const axes = axesOf(axis, a.ndim).sort((x, y) => x - y);
  const kept = allAxes(a.ndim).filter((each) => !axes.includes(each));
  const [length, shape] = [sizeOf(axes.map((each) => a.shape[each])), kept.map((each) => a.shape[each])];
  const filler = identityOf(name) ?? initial ?? undefined;
  if (filler === undefined && (length === 0 || where !== undefined))
    refuse('ValueError', `${name} has no identity, so no elements, or a where, need an initial value`);
  const start = (): NDArray => fromNode(ownNode(dataNode(filler, a.dtype.native)));
  const data = where === undefined ? a : choose(where, a, start());
  const total =
    length === 0
      ? broadcast_to(start(), shape).copy()
      : byHalves(name, permuted(data, [...axes, ...kept]).reshape(length, ...shape));
  return keepdims ? total.reshape(a.shape.map((extent, each) => (axes.includes(each) ? 1 : extent))) : total;
}

/** NaT is the least tick, and one step down makes it the greatest. */
function reduceTime(name: string, a: NDArray, options: ReduceOptions): NDArray | undefined {
  const ticks = ticksArray(a);
  const asTime = (result: NDArray): NDArray => result.astype(a.dtype.native);
  if (name === 'add' && a.dtype.kind === 'm')
    return asTime(choose(reduce('logical_or', ticks.eq(NAT), options), NAT, reduce(name, ticks, options)));
  if (options.where !== undefined || (ticks.masked === undefined && ticks.size === 0)) return undefined;
  if (name === 'minimum' || name === 'fmax') return asTime(reduce(name, ticks, options));
  return name === 'maximum' || name === 'fmin' ? asTime(reduce(name, ticks.sub(1), options).add(1)) : undefined;
}

export function reduceComposite(name: string, given: NDArray, { out, dtype, ...options }: ReduceOptions): Made {
  return scope(() => {
    if (given.dtype.names)
      return into(
        byField(name, given, (field) => reduce(name, field, forField(given, field, { ...options, dtype }))),
        out,
      );
    const asked = name.startsWith('logical_') ? bool : optionalDType(dtype);
    const a = asked ? given.astype(asked) : given;
    if (isReal(a.dtype)) return into(reduce(name, a, { ...options, dtype }), out);
    const { initial, ...plain } = options;
    const direct = isTime(a.dtype)
      ? reduceTime(name, a, plain)
      : a.dtype.kind === 'c' && name === 'add'
        ? byPart(a, (part) => reduce(name, part, plain))
        : undefined;
    const total = direct ?? inGeneral(name, a, options);
    return into(
      initial === undefined || initial === null
        ? total
        : callUfunc(name, [fromNode(ownNode(dataNode(initial, total.dtype))), total]),
      out,
    );
  });
}

/** Each round combines every element with the one twice as far back. */
function byDoubling(name: string, rows: NDArray): NDArray {
  let totals = rows.copy();
  for (let reach = 1; reach < rows.length; reach *= 2) {
    totals = concatenate([
      totals.at(slice(reach)),
      callUfunc(name, [totals.at(slice(-reach)), totals.at(slice(reach, null))]),
    ]);
    if (!isTracing()) totals.compute();
  }
  return totals;
}

export function scanComposite(name: string, given: NDArray, { axis, dtype, out }: ScanOptions): Made {
  return scope(() => {
    const along = axisOf(axis, given.ndim);
    const running = (a: NDArray, by = name): NDArray => accumulate(by, a, { axis: along });
    if (given.dtype.names)
      return into(
        byField(name, given, (field) => accumulate(name, field, { axis: along, dtype })),
        out,
      );
    const a = dtype ? given.astype(dtype) : given;
    if (isReal(a.dtype)) return into(accumulate(name, a, { axis: along, dtype }), out);
    if (name === 'add' && a.dtype.kind === 'c')
      return into(
        byPart(a, (part) => running(part)),
        out,
      );
    if (name === 'add' && a.dtype.kind === 'm')
      return into(
        choose(running(ticksArray(a).eq(NAT), 'logical_or'), NAT, running(ticksArray(a))).astype(a.dtype.native),
        out,
      );
    if (!ASSOCIATIVE.includes(name) || isText(a.dtype)) refuseKind(`${name}.accumulate`, a.dtype);
    return into(moveaxis(byDoubling(name, moveaxis(a, along, 0)), 0, along).copy(), out);
  });
}

/** `argmin` or `argmax`. NaN and NaT win. */
export function positionInComposite(
  name: 'argmin' | 'argmax',
  a: NDArray,
  axis: number | null,
  keepdims: boolean | undefined,
): NDArray {
  if (a.dtype.names) refuseKind(name, a.dtype);
  const find = name === 'argmin' ? argmin : argmax;
  if (isTime(a.dtype)) return find(ticksArray(a).sub(name === 'argmin' ? 0 : 1), { axis, keepdims });
  if (a.size === 0) return find(zeros(a.shape), { axis, keepdims });
  const best = take(sort(a, axis), [name === 'argmin' ? 0 : -1], axis);
  const marks = a.eq(best).astype('uint8');
  return argmax(a.dtype.kind === 'c' ? marks.add(a.ne(a).astype('uint8').mul(2)) : marks, { axis, keepdims });
}

/** `mean`, `var` or `std`, given the same for real numbers. */
export function statisticOfComposite(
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
    const plain = given.dtype.kind === 'O' ? fromNode(ownNode(plainNode(given.node()))) : given;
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
