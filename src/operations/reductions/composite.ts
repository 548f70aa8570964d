// Reductions and scans of the dtypes that are not real numbers: by field, by the rule of their kind, or by their ufunc.

import { refuse } from '../../../compiler/errors.js';
import { bool, type DType, isReal, isText } from '../../../compiler/types/dtype.js';
import { sizeOf } from '../../../compiler/types/shape.js';
import { identityOf } from '../../../compiler/ufuncs/table.js';
import { allAxes, axesOf, axisOf } from '../../array/arguments/integers.js';
import { optionalDType } from '../../array/dtypes/spelling.js';
import { fieldView, numericFields } from '../../array/fields.js';
import { rulesFor } from '../../array/kinds.js';
import { fromNode } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { ownNode } from '../../array/nodes/cast.js';
import { recordsOf, zerosNode } from '../../array/nodes/parts.js';
import { scope } from '../../array/scope.js';
import type { Made } from '../../array/types.js';
import { dataNode, toArray } from '../../array/values/convert.js';
import { slice } from '../indexing/entries.js';
import { moveaxis, permuted } from '../shape/axes.js';
import { broadcast_to } from '../shape/broadcast.js';
import { concatenate } from '../shape/concatenate.js';
import { buildUfunc } from '../ufuncs/build.js';
import { callUfunc } from '../ufuncs/call.js';
import { into } from '../ufuncs/deliver.js';
import { where as choose } from '../ufuncs/where.js';
import type { ReduceOptions } from './reduce.js';
import type { ScanOptions } from './scans.js';

/** Records of what `each` gives for every field of `a`. The results have `rank` axes, and then those of a subarray. */
export function byField(name: string, a: NDArray, each: (field: NDArray) => NDArray): NDArray {
  const fields = numericFields(name, a.dtype);
  if (fields.length === 0) refuse('TypeError', `${name} needs records with at least one field`);
  const columns = fields.map((field) => each(fieldView(a, field.name)).node());
  const shape = columns[0].shape.slice(0, columns[0].shape.length - fields[0].dtype.shape.length);
  return fromNode(recordsOf(a.dtype.names as string[], columns, shape));
}

/** The options for a field of `a`, whose subarray axes must be left alone. */
export function forField<Options extends ReduceOptions>(a: NDArray, field: NDArray, options: Options): Options {
  const where =
    options.where === undefined
      ? undefined
      : toArray(options.where).at('...', ...field.shape.slice(a.ndim).map(() => null));
  return { ...options, axis: axesOf(options.axis, a.ndim), where };
}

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

export function refuseKind(name: string, dtype: DType): never {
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

/** `reduce` serves the parts that are real numbers. */
export function reduceComposite(
  name: string,
  given: NDArray,
  { out, dtype, ...options }: ReduceOptions,
  reduce: (name: string, a: NDArray, options: ReduceOptions) => NDArray,
): Made {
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
    const total = rulesFor(a.dtype).reduce?.(name, a, plain) ?? inGeneral(name, a, options);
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
    totals.compute();
  }
  return totals;
}

export function scanComposite(
  name: string,
  given: NDArray,
  { axis, dtype, out }: ScanOptions,
  accumulate: (name: string, a: NDArray, options: ScanOptions) => NDArray,
): Made {
  return scope(() => {
    const along = axisOf(axis, given.ndim);
    if (given.dtype.names)
      return into(
        byField(name, given, (field) => accumulate(name, field, { axis: along, dtype })),
        out,
      );
    const a = dtype ? given.astype(dtype) : given;
    if (isReal(a.dtype)) return into(accumulate(name, a, { axis: along, dtype }), out);
    const direct = rulesFor(a.dtype).accumulate?.(name, a, along);
    if (direct) return into(direct, out);
    if (!ASSOCIATIVE.includes(name) || isText(a.dtype)) refuseKind(`${name}.accumulate`, a.dtype);
    return into(moveaxis(byDoubling(name, moveaxis(a, along, 0)), 0, along).copy(), out);
  });
}
