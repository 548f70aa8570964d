// Between records and plain arrays whose last axis runs over the fields.

import { refuse } from '../../compiler/errors.js';
import { recordType, subarrayType } from '../../compiler/types/composite.js';
import { type DType, fieldsOf, type Records } from '../../compiler/types/dtype.js';
import { type Casting, promote } from '../../compiler/types/promotion.js';
import { showShape, sizeOf } from '../../compiler/types/shape.js';
import type { Lazy } from '../../runtime/graph/lazy.js';
import { describe } from '../array/arguments/describe.js';
import { allAxes, checkShape } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import { layoutOf } from '../array/core.js';
import { castingOf, checkCast } from '../array/dtypes/casting.js';
import type { DTypeLike, NameOf } from '../array/dtypes/names.js';
import { optionalDType } from '../array/dtypes/spelling.js';
import { partView } from '../array/fields.js';
import { fromNode, viewAs } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { packNode } from '../array/nodes/parts.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import type { WithDType } from '../operations/creation/copies.js';
import { slice } from '../operations/indexing/entries.js';
import { join } from '../operations/shape/concatenate.js';
import { fieldsFor, namesIn } from './formats.js';

/** Plain elements that follow each other in a record. */
interface Run {
  readonly dtype: DType;
  readonly offset: number;
  readonly count: number;
}

function runsOf({ base, shape }: DType, offset = 0): Run[] {
  const [fields, count] = [fieldsOf(base), sizeOf(shape)];
  if (!fields) return count > 0 ? [{ dtype: base, offset, count }] : [];
  return allAxes(count).flatMap((at) =>
    fields.flatMap((field) => runsOf(field.dtype, offset + at * base.itemsize + field.offset)),
  );
}

/** How many plain elements a `dtype` holds. */
const leavesIn = ({ base, shape }: DType): number =>
  sizeOf(shape) * (fieldsOf(base)?.reduce((count, { dtype }) => count + leavesIn(dtype), 0) ?? 1);

/** The step from each element of `runs` to the next, if it is always the same and all are of `dtype`. */
function evenStep(runs: readonly Run[], dtype: DType): number | undefined {
  const isSpread = runs.length > 1 && runs.every(({ count }) => count === 1);
  const step = isSpread ? runs[1].offset - runs[0].offset : dtype.itemsize;
  const follows = (run: Run, at: number): boolean =>
    run.dtype === dtype && (at === 0 || run.offset === runs[at - 1].offset + runs[at - 1].count * step);
  return !dtype.hasobject && runs.every(follows) ? step : undefined;
}

interface ConversionOptions {
  dtype?: DTypeLike | null;
  /** Gives a copy even where a view would do. */
  copy?: boolean;
  casting?: Casting;
}

const UNSTRUCTURED = signature<ConversionOptions>()(['dtype', 'copy', 'casting']);
const STRUCTURED = signature<ConversionOptions & { names?: readonly string[] | null; align?: boolean }>()([
  'dtype',
  'names',
  'align',
  'copy',
  'casting',
]);

/** The fields along a new last axis, nested ones and subarrays spread out. A view if they are alike and evenly spaced. */
export function structured_to_unstructured(arr: ArrayLike, ...rest: Rest<typeof UNSTRUCTURED>): NDArray {
  const { dtype: spec, copy: copies, casting = 'unsafe' } = UNSTRUCTURED('structured_to_unstructured', rest);
  castingOf(casting);
  return scope(() => {
    const records: NDArray = toArray(arr);
    fieldsFor('structured_to_unstructured', records.dtype);
    const runs = runsOf(records.dtype);
    if (runs.length === 0) refuse('ValueError', `records of ${records.dtype} hold nothing to put in an array`);
    const dtype = optionalDType(spec) ?? promote([...new Set(runs.map((run) => run.dtype))]);
    const step = copies ? undefined : evenStep(runs, dtype);
    if (step === undefined) {
      const parts = runs.map((run) => partView(records, subarrayType(run.dtype, [run.count]), run.offset));
      return join(parts, { axis: -1, dtype, casting });
    }
    const { shape, strides, offset } = layoutOf(records);
    return viewAs(records, {
      dtype,
      shape: checkShape([...shape, leavesIn(records.dtype)]),
      strides: [...strides, step],
      offset: offset + runs[0].offset,
    });
  });
}

/** Elements of `dtype` from the last axis of `plain`. */
function gathered(plain: NDArray, { base, shape: inner }: DType): Lazy {
  const shape = [...plain.shape.slice(0, -1), ...inner];
  const fields = fieldsOf(base);
  if (!fields) return plain.reshape(shape).node();
  const rows = plain.reshape([...shape, leavesIn(base)]);
  let end = 0;
  const columns = fields.map(({ dtype }) => {
    const start = end;
    end += leavesIn(dtype);
    return gathered(rows.at('...', slice(start, end)), dtype);
  });
  return packNode(base, shape, columns);
}

/** Records whose fields take the elements along the last axis. A view if those already lie as the records would. */
export function unstructured_to_structured<const T extends DTypeLike>(
  arr: ArrayLike,
  ...rest: WithDType<T, Omit<ConversionOptions, 'dtype'>>
): NDArray<NameOf<T>>;
export function unstructured_to_structured(arr: ArrayLike, ...rest: Rest<typeof STRUCTURED>): NDArray<Records>;
export function unstructured_to_structured(arr: ArrayLike, ...rest: unknown[]): NDArray {
  const {
    dtype: spec,
    names,
    align,
    copy: copies,
    casting = 'unsafe',
  } = STRUCTURED('unstructured_to_structured', rest);
  castingOf(casting);
  return scope(() => {
    const plain: NDArray = toArray(arr);
    const width =
      plain.shape.at(-1) ||
      refuse('ValueError', `shape ${showShape(plain.shape)} has no last axis to take fields from`);
    if (spec && names) refuse('ValueError', 'give either dtype or names, not both');
    const given = optionalDType(spec);
    if (given && align && !given.isalignedstruct) refuse('ValueError', `align is set, but ${given} is not aligned`);
    const dtype =
      given ??
      recordType(
        (names ? namesIn('names', names) : allAxes(width).map((at) => `f${at}`)).map((name) => ({
          name,
          dtype: plain.dtype,
        })),
        { aligned: Boolean(align) },
      );
    fieldsFor('unstructured_to_structured', dtype);
    if (leavesIn(dtype) !== width)
      refuse('ValueError', `the last axis has ${width} elements, but a record of ${dtype} holds ${leavesIn(dtype)}`);
    const runs = runsOf(dtype);
    for (const run of runs) checkCast('the array', plain.dtype, run.dtype, casting);
    const { itemsize, strides } = plain;
    const isLaidOut = dtype.itemsize === width * itemsize && strides.at(-1) === itemsize;
    return !copies && isLaidOut && evenStep(runs, plain.dtype) === itemsize
      ? viewAs(plain, { dtype, shape: plain.shape.slice(0, -1), strides: strides.slice(0, -1) })
      : fromNode(gathered(plain, dtype));
  });
}

/** `func(values, { axis: -1 })`, with the fields of each record along the last axis: `apply_along_fields(np.mean, t)`. */
export function apply_along_fields<T>(func: (values: NDArray, options: { axis: number }) => T, arr: ArrayLike): T {
  if (typeof func !== 'function') refuse('TypeError', `apply_along_fields takes a function, not ${describe(func)}`);
  return func(structured_to_unstructured(arr), { axis: -1 });
}
