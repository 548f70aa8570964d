// Recarrays from columns, from rows and from bytes.

import { refuse } from '../../compiler/errors.js';
import type { Records } from '../../compiler/types/dtype.js';
import { sameShape, showShape, sizeOf } from '../../compiler/types/shape.js';
import { describe, isPlainObject } from '../array/arguments/describe.js';
import { allAxes, countOf, type ShapeLike, shapeOf } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import type { DTypeLike, NameOf } from '../array/dtypes/names.js';
import { fieldView } from '../array/fields.js';
import { fromNode } from '../array/make.js';
import { NDArray } from '../array/ndarray.js';
import { packNode } from '../array/nodes/parts.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { dataNode, toArray } from '../array/values/convert.js';
import { frombuffer, view } from '../operations/bytes.js';
import { array, type WithDType } from '../operations/creation/copies.js';
import { zeros } from '../operations/creation/filled.js';
import { moveaxis } from '../operations/shape/axes.js';
import type { Sequence } from '../operations/shape/concatenate.js';
import { type FormatOptions, fieldsFor, namedType, requiredType, spelledType } from './formats.js';
import { asRecarray, type RecArray } from './recarray.js';

/** The keywords of `rec.fromarrays` and `rec.fromrecords`. */
export interface RecOptions extends FormatOptions {
  shape?: ShapeLike | null;
}

interface RecArrayOptions extends RecOptions {
  /** The bytes to skip. */
  offset?: number;
  strides?: null;
  /** With `false`, the result shares the memory of an array or of bytes. */
  copy?: boolean;
}

const FORMAT = ['formats', 'names', 'titles', 'aligned', 'byteorder'] as const;
const FROM = signature<RecOptions>()(['dtype', 'shape', ...FORMAT]);
const ARRAY = signature<RecArrayOptions>()(['dtype', 'shape', 'offset', 'strides', ...FORMAT, 'copy']);

const shapeIn = ({ shape }: RecOptions): number[] | undefined =>
  shape === undefined || shape === null ? undefined : shapeOf(shape);

function ofColumns(list: unknown, options: RecOptions): NDArray {
  const columns: unknown[] =
    Array.isArray(list) || list instanceof NDArray
      ? Array.from(list as Iterable<unknown>)
      : refuse('TypeError', `fromarrays takes a list of arrays, not ${describe(list)}`);
  if (columns.length === 0) refuse('ValueError', 'fromarrays needs at least one array');
  const spelled = spelledType(options);
  const wanted = spelled && fieldsFor('fromarrays', spelled);
  if (wanted && wanted.length !== columns.length)
    refuse('ValueError', `there are ${wanted.length} fields but ${columns.length} arrays; give one for each`);
  const nodes = columns.map((column, at) => dataNode(column, wanted?.[at].dtype.base));
  const dtype =
    spelled ??
    namedType(
      nodes.map((node) => node.dtype),
      options,
    );
  const fields = fieldsFor('fromarrays', dtype);
  const shape = shapeIn(options) ?? nodes[0].shape.slice(0, nodes[0].shape.length - fields[0].dtype.shape.length);
  for (const [at, field] of fields.entries()) {
    const needed = [...shape, ...field.dtype.shape];
    if (!sameShape(nodes[at].shape, needed))
      refuse(
        'ValueError',
        `the field ${describe(field.name)} needs shape ${showShape(needed)}, but its array has ${showShape(nodes[at].shape)}`,
      );
  }
  return fromNode(packNode(dtype, shape, nodes));
}

/** The columns of a table whose rows are the innermost lists. */
function columnsOfRows(rows: unknown): NDArray[] {
  const cells: NDArray = array(rows, 'O');
  if (cells.ndim < 2)
    refuse('ValueError', 'fromrecords takes rows of one length, and needs dtype or formats if there are none');
  return allAxes(cells.shape[cells.ndim - 1]).map((at) => toArray(cells.at('...', at).tolist()));
}

function ofRows(rows: unknown, options: RecOptions): NDArray {
  const dtype = spelledType(options);
  if (dtype) {
    const records: NDArray = array(rows, dtype);
    return options.shape === undefined || options.shape === null ? records : records.reshape(options.shape);
  }
  if (!(rows instanceof NDArray ? rows.dtype.names : Array.isArray(rows) && isPlainObject(rows[0])))
    return ofColumns(rows instanceof NDArray && rows.ndim > 0 ? moveaxis(rows, -1, 0) : columnsOfRows(rows), options);
  const records: NDArray = toArray(rows);
  const names = fieldsFor('fromrecords', records.dtype).map(({ name }) => name);
  return ofColumns(
    names.map((name) => fieldView(records, name)),
    { names, ...options },
  );
}

function ofBytes(bytes: ArrayBufferLike | ArrayBufferView, options: RecArrayOptions): NDArray {
  const dtype = requiredType('rec.array', options);
  const offset = countOf('the offset', options.offset ?? 0);
  const shape = shapeIn(options) ?? [Math.max(0, Math.floor((bytes.byteLength - offset) / (dtype.itemsize || 1)))];
  return frombuffer(bytes, dtype, sizeOf(shape), offset).reshape(shape);
}

const isBytes = (value: unknown): value is ArrayBuffer | ArrayBufferView =>
  /^\[object (Uint8Array|DataView|(Shared)?ArrayBuffer)\]$/.test(Object.prototype.toString.call(value));

function ofAnything(obj: unknown, options: RecArrayOptions): NDArray {
  if (obj === null)
    return zeros(
      shapeIn(options) ?? refuse('ValueError', 'rec.array needs a shape when it has no data'),
      requiredType('rec.array', options),
    );
  if (Array.isArray(obj))
    return (obj.length === 0 || Array.isArray(obj[0]) || isPlainObject(obj[0]) ? ofRows : ofColumns)(obj, options);
  if (!isBytes(obj) && !ArrayBuffer.isView(obj) && !(obj instanceof NDArray))
    refuse('ValueError', `rec.array takes rows, arrays, an array or bytes, not ${describe(obj)}`);
  const shared = isBytes(obj) ? ofBytes(obj, options) : view(toArray(obj), spelledType(options));
  return options.copy === false ? shared : shared.copy();
}

/** Records with a field for each array. */
export function fromarrays<const T extends DTypeLike>(
  arrayList: Sequence,
  ...rest: WithDType<T, RecOptions>
): RecArray<NameOf<T>>;
export function fromarrays(arrayList: Sequence, ...rest: Rest<typeof FROM>): RecArray;
export function fromarrays(arrayList: Sequence, ...rest: unknown[]): unknown {
  return scope(() => asRecarray(ofColumns(arrayList, FROM('fromarrays', rest))));
}

/** Records from rows, as lists or objects. Without `dtype` or `formats`, each field's is found from its values. */
export function fromrecords<const T extends DTypeLike>(
  recList: ArrayLike,
  ...rest: WithDType<T, RecOptions>
): RecArray<NameOf<T>>;
export function fromrecords(recList: ArrayLike, ...rest: Rest<typeof FROM>): RecArray;
export function fromrecords(recList: ArrayLike, ...rest: unknown[]): unknown {
  return scope(() => asRecarray(ofRows(recList, FROM('fromrecords', rest))));
}

type RecSource = ArrayLike | ArrayBufferLike | DataView | null;

/** A recarray from a list of rows, a list of arrays, an array or bytes; zeros for `null`. A list of lists is rows. */
export function recArray<Name extends Records>(obj: NDArray<Name>, options?: { copy?: boolean }): RecArray<Name>;
export function recArray<const T extends DTypeLike>(
  obj: RecSource,
  ...rest: WithDType<T, RecArrayOptions>
): RecArray<NameOf<T>>;
export function recArray(obj: RecSource, ...rest: Rest<typeof ARRAY>): RecArray;
export function recArray(obj: RecSource, ...rest: unknown[]): unknown {
  const options = ARRAY('rec.array', rest);
  if (options.strides) refuse('ValueError', 'rec.array takes no strides; slice its result instead');
  return scope(() => asRecarray(ofAnything(obj, options)));
}
