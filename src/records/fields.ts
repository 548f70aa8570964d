// Fields are strided views, so whatever reads one reads the packed bytes.

import { refuse } from '../../compiler/errors.js';
import { denseStrides, showShape } from '../../compiler/graph/shape.js';
import { recordType } from '../../compiler/types/composite.js';
import { type DType, type Field, fieldsOf, type Records } from '../../compiler/types/dtype.js';
import type { Layout } from '../../runtime/graph/layout.js';
import { describe, isPlainObject } from '../arguments/describe.js';
import { checkShape } from '../arguments/integers.js';
import { fromNode, viewAs } from '../array/make.js';
import { Masked } from '../array/masked.js';
import { NDArray } from '../array/ndarray.js';
import type { ArrayLike, DataOf, Made } from '../array/types.js';
import { dataNode } from '../creation/convert.js';
import { partNode, recordsOf } from '../kinds/parts.js';
import { showNames } from '../values/write.js';

/** A view of what lies `offset` bytes into each element of `a`. A subarray dtype adds its axes. */
export function partView(a: NDArray, dtype: DType, offset: number): Made {
  const { base, shape: inner } = dtype;
  const within = (layout: Layout): Layout => ({
    dtype: base,
    shape: checkShape([...layout.shape, ...inner]),
    strides: [...layout.strides, ...denseStrides(inner, base.itemsize)],
    offset: layout.offset + offset,
  });
  if (!a.masked) return viewAs(a, within(a.placed.layout));
  // A field of `t[mask]` is `field[mask]`, which needs no copy of the records, until something asks for their memory.
  return a.adopt(new NDArray(new Masked(partNode(a.masked.data, dtype, offset), a.masked.mask)), within);
}

/** The field with this name or title. */
function fieldIn(dtype: DType, key: unknown): Field {
  const fields = fieldsOf(dtype) ?? refuse('IndexError', `an array of ${dtype} has no fields; only records do`);
  if (typeof key !== 'string')
    refuse('TypeError', `a field is named by a string, or several by a list of them, not by ${describe(key)}`);
  return (
    fields.find(({ name, title }) => name === key || title === key) ??
    refuse('ValueError', `there is no field ${describe(key)}; the fields are ${showNames(dtype)}`)
  );
}

/** `a['x']`, or `a[['x', 'y']]`: records of the same size that show only those fields. */
export function fieldView(a: NDArray, key: unknown): Made {
  const { dtype } = a;
  if (Array.isArray(key))
    return partView(
      a,
      recordType(
        key.map((each) => fieldIn(dtype, each)),
        { itemsize: dtype.itemsize, aligned: dtype.isalignedstruct },
      ),
      0,
    );
  const field = fieldIn(dtype, key);
  return partView(a, field.dtype, field.offset);
}

/** The fields of `a` by name, as views. */
export function toColumns(a: NDArray): Record<string, NDArray> {
  const names = a.dtype.names ?? refuse('TypeError', `an array of ${a.dtype} has no columns; only records do`);
  return Object.fromEntries(names.map((name) => [name, fieldView(a, name)]));
}

/** A vector of packed records with a field for each column. A column's further axes make it a subarray. */
export function from_columns<const Columns extends Readonly<Record<string, ArrayLike>>>(
  columns: Columns,
): NDArray<Records<{ -readonly [Name in keyof Columns]: DataOf<Columns[Name]> }>>;
export function from_columns(columns: ReadonlyMap<string, ArrayLike>): NDArray<Records>;
export function from_columns(columns: unknown): NDArray {
  const entries =
    columns instanceof Map
      ? [...columns]
      : isPlainObject(columns)
        ? Object.entries(columns)
        : refuse('TypeError', `from_columns takes an object or a Map of columns, not ${describe(columns)}`);
  if (entries.length === 0) refuse('ValueError', 'from_columns needs at least one column');
  const nodes = entries.map(([, column]) => dataNode(column));
  const odd = nodes.findIndex(({ shape }) => shape.length === 0 || shape[0] !== nodes[0].shape[0]);
  if (odd >= 0) {
    refuse(
      'ValueError',
      `columns must have one length, but ${describe(entries[0][0])} has shape ${showShape(nodes[0].shape)} and ${describe(entries[odd][0])} has ${showShape(nodes[odd].shape)}`,
    );
  }
  return fromNode(
    recordsOf(
      entries.map(([name]) => String(name)),
      nodes,
      nodes[0].shape.slice(0, 1),
    ),
  );
}
