// Fields are strided views, so whatever reads one reads the packed bytes.

import { refuse } from '../../compiler/errors.js';
import { recordType } from '../../compiler/types/composite.js';
import { type DType, type Field, fieldsOf } from '../../compiler/types/dtype.js';
import { isNumeric } from '../../compiler/types/promotion.js';
import { denseStrides } from '../../compiler/types/shape.js';
import type { Layout } from '../../runtime/graph/layout.js';
import { describe } from './arguments/describe.js';
import { checkShape } from './arguments/integers.js';
import { arrayOfSelection, layoutOf, selectionIn } from './core.js';
import { viewAs } from './make.js';
import type { NDArray } from './ndarray.js';
import { partNode } from './nodes/parts.js';
import { Selection } from './selection.js';
import type { Made } from './types.js';
import { showNames } from './values/write.js';

/** A view of what lies `offset` bytes into each element of `a`. A subarray dtype adds its axes. */
export function partView(a: NDArray, dtype: DType, offset: number): Made {
  const { base, shape: inner } = dtype;
  const within = (layout: Layout): Layout => ({
    dtype: base,
    shape: checkShape([...layout.shape, ...inner]),
    strides: [...layout.strides, ...denseStrides(inner, base.itemsize)],
    offset: layout.offset + offset,
  });
  const selection = selectionIn(a);
  if (!selection) return viewAs(a, within(layoutOf(a)));
  // A field of `t[mask]` is `field[mask]`, which needs no copy of the records, until something asks for their memory.
  const field = new Selection(partNode(selection.data, dtype, offset), selection.mask);
  const part: Made = arrayOfSelection(field);
  field.whole = a;
  selection.parts.push([part, within]);
  return part;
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

export const ticksArray = (a: NDArray): NDArray => partView(a, a.dtype.word, 0);

/** The fields of `dtype`, if all are numbers. */
export function numericFields(name: string, dtype: DType): readonly Field[] {
  const fields = fieldsOf(dtype) ?? [];
  const odd = fields.find(({ dtype: { base } }) => !isNumeric(base) && !base.names);
  if (odd)
    refuse(
      'TypeError',
      `${name} works on records whose fields are all numbers, but ${describe(odd.name)} is ${odd.dtype}; choose fields with field([…])`,
    );
  return fields;
}
