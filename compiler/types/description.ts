// dtypes as lists and as text, in NumPy's forms.

import { refuse } from '../errors.js';
import type { Description, DType, Field } from './dtype.js';
import { showShape } from './shape.js';

const ESCAPES: Readonly<Record<string, string | undefined>> = {
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  ' ': ' ',
};

function escaped(character: string): string {
  const code = character.codePointAt(0) as number;
  const [mark, digits] = code < 0x100 ? ['x', 2] : code < 0x10000 ? ['u', 4] : ['U', 8];
  return ESCAPES[character] ?? `\\${mark}${code.toString(16).padStart(digits, '0')}`;
}

/** As Python's `repr` of a string. */
export function quoted(text: string): string {
  const body = text.replace(/[\\\p{C}\p{Z}]/gu, escaped);
  return text.includes("'") && !text.includes('"') ? `"${body}"` : `'${body.replaceAll("'", "\\'")}'`;
}

export function describeFields(dtype: DType): Description[] {
  const fields = dtype.makeup?.fields;
  if (!fields) return [['', dtype.str]];
  const list: Description[] = [];
  let end = 0;
  const padTo = (offset: number): void => {
    if (offset < end)
      refuse('ValueError', 'fields that overlap or are out of order have no descr; use recfunctions.repack_fields');
    if (offset > end) list.push(['', `|V${offset - end}`]);
  };
  for (const {
    name,
    title,
    dtype: { base, shape, itemsize },
    offset,
  } of fields) {
    padTo(offset);
    const entry: Description = [
      title === undefined ? name : [title, name],
      base.makeup?.fields ? describeFields(base) : base.str,
    ];
    list.push(shape.length > 0 ? [entry[0], entry[1], shape] : entry);
    end = offset + itemsize;
  }
  padTo(dtype.itemsize);
  return list;
}

/** A dtype as it is written within another. */
function showPart(dtype: DType): string {
  if (dtype.makeup?.fields || dtype.makeup?.subarray) return showDType(dtype);
  return `'${dtype.kind === 'b' ? '?' : dtype.str.replace('|', '').replace(/(?<=[SUV])0$/, '')}'`;
}

function showRecord({ itemsize, isalignedstruct }: DType, fields: readonly Field[]): string {
  const isPacked =
    fields.reduce((end, { offset, dtype }) => (offset === end ? end + dtype.itemsize : NaN), 0) === itemsize;
  const each = (show: (field: Field) => string | number): string => `[${fields.map(show).join(', ')}]`;
  if (isPacked && !isalignedstruct) {
    return each(({ name, title, dtype: { base, shape } }) => {
      const key = title === undefined ? quoted(name) : `(${quoted(title)}, ${quoted(name)})`;
      return `(${key}, ${showPart(base)}${shape.length > 0 ? `, ${showShape(shape)}` : ''})`;
    });
  }
  const titles = fields.some(({ title }) => title !== undefined)
    ? `, 'titles': ${each(({ title }) => (title === undefined ? 'None' : quoted(title)))}`
    : '';
  const columns = `'names': ${each(({ name }) => quoted(name))}, 'formats': ${each(({ dtype }) => showPart(dtype))}, 'offsets': ${each(({ offset }) => offset)}`;
  return `{${columns}${titles}, 'itemsize': ${itemsize}${isalignedstruct ? ", 'aligned': True" : ''}}`;
}

export function showDType(dtype: DType): string {
  const { fields, subarray } = dtype.makeup ?? {};
  if (fields) return showRecord(dtype, fields);
  if (subarray) return `(${showPart(subarray[0])}, ${showShape(subarray[1])})`;
  return dtype.isnative && !'SUV'.includes(dtype.kind) ? dtype.name : dtype.str;
}
