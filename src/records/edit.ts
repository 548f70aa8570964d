// Records with fields dropped, renamed, repacked or matched by name.

import '../ma/methods.js';
import { refuse } from '../../compiler/errors.js';
import { recordType } from '../../compiler/types/composite.js';
import { DType, type DTypeName, fieldsOf, type Records } from '../../compiler/types/dtype.js';
import type { Lazy } from '../../runtime/graph/lazy.js';
import { describe, isPlainObject } from '../array/arguments/describe.js';
import { NO_OPTIONS, type Rest, signature } from '../array/arguments/keywords.js';
import type { DTypeLike, NameOf } from '../array/dtypes/names.js';
import { dtypeOf } from '../array/dtypes/spelling.js';
import { fieldView } from '../array/fields.js';
import { fromNode, viewAs } from '../array/make.js';
import { NDArray } from '../array/ndarray.js';
import { ownNode } from '../array/nodes/cast.js';
import { packNode } from '../array/nodes/parts.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Of } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import type { MaskedLike } from '../ma/creation.js';
import { MaskedArray } from '../ma/masked-array.js';
import type { OutputOptions } from './columns.js';
import { fieldsFor, namesIn } from './formats.js';
import { asRecarray, keptLike, type RecArray } from './recarray.js';

const DROP = signature<OutputOptions>()(['usemask', 'asrecarray']);
const REPACK = signature<{ align?: boolean; recurse?: boolean }>()(['align', 'recurse']);
const ASSIGN = signature<{ zero_unassigned?: boolean }>()(['zero_unassigned']);

type Edited<A> = A extends MaskedArray ? MaskedArray<Records> : NDArray<Records>;

/** `edit` of an array, or of both the data and the mask of a masked one. */
function edited(a: MaskedLike, edit: (records: NDArray) => NDArray): NDArray | MaskedArray {
  return scope(() => (a instanceof MaskedArray ? new MaskedArray(edit(a.data), edit(a.mask)) : edit(toArray(a))));
}

/** Nested records that lose all their fields go too. */
function without(dtype: DType, names: ReadonlySet<string>): DType {
  const kept = (fieldsOf(dtype) ?? [])
    .filter(({ name }) => !names.has(name))
    .map(({ name, dtype: part }) => ({ name, dtype: part.names ? without(part, names) : part }));
  return recordType(kept.filter((field) => field.dtype.names?.length !== 0));
}

/** A packed copy without the fields of these names, at any depth. It is masked only if `base` is. */
export function drop_fields(
  base: ArrayLike,
  drop_names: string | readonly string[],
  options: OutputOptions & { asrecarray: true },
): RecArray;
export function drop_fields<A extends MaskedLike>(
  base: A,
  drop_names: string | readonly string[],
  ...rest: Rest<typeof DROP>
): Edited<A>;
export function drop_fields(base: MaskedLike, drop_names: unknown, ...rest: unknown[]): unknown {
  const { usemask = true, asrecarray } = DROP('drop_fields', rest);
  const names = new Set(namesIn('drop_names', drop_names));
  return scope(() =>
    edited(base instanceof MaskedArray && !usemask ? base.filled() : base, (records) => {
      fieldsFor('drop_fields', records.dtype);
      const left = require_fields(records, without(records.dtype, names));
      return asrecarray ? asRecarray(left) : left;
    }),
  );
}

/** A view in which the fields that `namemapper` lists have new names, at any depth. */
export function rename_fields<A extends MaskedLike>(base: A, namemapper: Readonly<Record<string, string>>): Edited<A>;
export function rename_fields(base: MaskedLike, namemapper: unknown, ...rest: unknown[]): unknown {
  NO_OPTIONS('rename_fields', rest);
  if (!isPlainObject(namemapper))
    refuse('TypeError', `rename_fields takes an object from old names to new ones, not ${describe(namemapper)}`);
  const names = new Map(Object.entries(namemapper).map(([old, name]) => [old, namesIn('namemapper', [name])[0]]));
  const renamed = (dtype: DType): DType =>
    recordType(
      fieldsFor('rename_fields', dtype).map((field) => ({
        ...field,
        name: names.get(field.name) ?? field.name,
        dtype: field.dtype.names ? renamed(field.dtype) : field.dtype,
      })),
      { itemsize: dtype.itemsize, aligned: dtype.isalignedstruct },
    );
  return edited(base, (records) => keptLike(records, viewAs(records, { dtype: renamed(records.dtype) })));
}

/** Records, or their dtype, with the fields in order and without gaps, or with those of C if `align`. */
export function repack_fields<Name extends DTypeName>(a: DType<Name>, ...rest: Rest<typeof REPACK>): DType<Name>;
export function repack_fields<A extends ArrayLike>(a: A, ...rest: Rest<typeof REPACK>): NDArray<Of<A>>;
export function repack_fields(a: unknown, ...rest: unknown[]): unknown {
  const { align, recurse } = REPACK('repack_fields', rest);
  const repacked = (dtype: DType): DType => {
    const fields = fieldsOf(dtype)?.map(({ name, title, dtype: part }) => ({
      name,
      title,
      dtype: recurse ? repacked(part) : part,
    }));
    return fields ? recordType(fields, { aligned: Boolean(align) }) : dtype;
  };
  if (a instanceof DType) return repacked(a);
  return scope(() => {
    const records: NDArray = toArray(a);
    return records.astype(repacked(records.dtype), { copy: false });
  });
}

function assignByName(target: NDArray, source: NDArray, zeroes: boolean): void {
  if (!target.dtype.names) {
    target.set('...', source);
    return;
  }
  const offered = new Set(fieldsFor('matching fields by name', source.dtype).map(({ name }) => name));
  for (const name of target.dtype.names) {
    const field: NDArray = fieldView(target, name);
    if (offered.has(name)) assignByName(field, fieldView(source, name), zeroes);
    else if (zeroes) field.set('...', toArray(0));
  }
}

/** A copy with `required_dtype`, whose fields come from those of the same name. The others are zeros. */
export function require_fields<const T extends DTypeLike>(array: ArrayLike, required_dtype: T): NDArray<NameOf<T>>;
export function require_fields(array: ArrayLike, required_dtype: unknown, ...rest: unknown[]): NDArray {
  NO_OPTIONS('require_fields', rest);
  const byName = (source: NDArray, dtype: DType): Lazy => {
    const fields = fieldsOf(dtype);
    if (!fields) return source.node();
    const offered = new Set(fieldsFor('require_fields', source.dtype).map(({ name }) => name));
    const columns = fields.map(({ name, dtype: { base } }) =>
      offered.has(name) ? byName(fieldView(source, name), base) : toArray(0).node(),
    );
    return packNode(dtype, source.shape, columns);
  };
  const dtype = dtypeOf(required_dtype);
  return scope(() => fromNode(ownNode(byName(toArray(array), dtype), dtype)));
}

/** Writes each field of `src` to that of the same name in `dst`. The others become zeros, unless `zero_unassigned` is off. */
export function assign_fields_by_name(dst: NDArray, src: ArrayLike, ...rest: Rest<typeof ASSIGN>): void {
  const { zero_unassigned = true } = ASSIGN('assign_fields_by_name', rest);
  if (!(dst instanceof NDArray)) refuse('TypeError', `assign_fields_by_name writes to an array, not ${describe(dst)}`);
  scope(() => {
    // In a copy first, so that a refused field leaves all as they were.
    const draft = dst.copy();
    assignByName(draft, toArray(src), zero_unassigned);
    dst.set('...', draft);
  });
}

type Names = (string | [name: string, nested: Names])[];

/** The names of the fields, with a nested record as `[name, names]`. */
export function get_names(adtype: DTypeLike): Names {
  return fieldsFor('get_names', dtypeOf(adtype)).map(({ name, dtype }) =>
    dtype.names ? [name, get_names(dtype)] : name,
  );
}
