// What each kind of dtype looks like as text. A new kind needs an entry here and nothing in the layout.

import { refuse } from '../../compiler/errors.js';
import { formatFloat, formatFloats } from './floats.js';
import type { PrintOptions } from './options.js';
import type { Printable, PrintableDType, Value } from './printable.js';

interface Style {
  scalar(value: Value, dtype: PrintableDType): string;
  /** Takes the elements together, because they share a width and a notation. */
  elements(values: readonly Value[], array: Printable, options: PrintOptions): string[];
}

function formatBoolean(value: Value): string {
  return value ? 'True' : 'False';
}

function formatIntegers(values: readonly Value[], sign: PrintOptions['sign']): string[] {
  const negative = (value: Value): boolean => Number(value) < 0;
  const plus = sign === '+' || (sign === ' ' && !values.some(negative)) ? sign : '';
  const texts = values.map((value) => (negative(value) ? '' : plus) + String(value));
  const width = texts.reduce((most, text) => Math.max(most, text.length), 0);
  return texts.map((text) => text.padStart(width));
}

const BOOLEAN: Style = {
  scalar: formatBoolean,
  // Columns are as wide as False even if it never occurs.
  elements: (values, { shape }) => values.map((value) => formatBoolean(value).padStart(shape.length > 0 ? 5 : 0)),
};

const INTEGER: Style = {
  scalar: (value) => String(value),
  elements: (values, _array, { sign }) => formatIntegers(values, sign),
};

const FLOAT: Style = {
  scalar: (value, { itemsize }) => formatFloat(Number(value), itemsize),
  elements: (values, { dtype }, options) => formatFloats(values.map(Number), dtype.itemsize, options),
};

const STYLES: Readonly<Record<string, Style | undefined>> = { b: BOOLEAN, i: INTEGER, u: INTEGER, f: FLOAT };

function styleOf({ kind, name }: PrintableDType): Style {
  return STYLES[kind] ?? refuse('TypeError', `dtype ${name} cannot be printed; read its values with tolist()`);
}

/** Python's `str` of a NumPy scalar, as `str(np.float32(x))`. Print options do not affect it. */
export function formatScalar(value: Value, dtype: PrintableDType): string {
  return styleOf(dtype).scalar(value, dtype);
}

/** The text of each of the `values` that `array` shows, padded to form columns. */
export function formatElements(values: readonly Value[], array: Printable, options: PrintOptions): string[] {
  return styleOf(array.dtype).elements(values, array, options);
}
