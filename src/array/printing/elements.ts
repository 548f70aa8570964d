// What each kind of dtype looks like as text. A new kind needs an entry here and nothing in the layout.

import { quoted } from '../../../compiler/types/description.js';
import type { DType, Kind } from '../../../compiler/types/dtype.js';
import { formatDate, formatDuration, NAT } from '../values/dates.js';
import { type Complex, formatComplex } from '../values/numbers.js';
import { formatFloat, formatFloats } from './floats.js';
import type { PrintOptions } from './options.js';
import type { Printable, Value } from './printable.js';

interface Style {
  scalar(value: Value, dtype: DType): string;
  /** Takes the elements together, because they share a width and a notation. */
  elements(values: readonly Value[], array: Printable, options: PrintOptions): string[];
}

function formatBoolean(value: Value): string {
  return value ? 'True' : 'False';
}

function formatIntegers(values: readonly Value[], sign: PrintOptions['sign']): string[] {
  const negative = (value: Value): boolean => Number(value) < 0;
  const plus = sign === '+' || (sign === ' ' && !values.some(negative)) ? sign : '';
  return alignRight(values.map((value) => (negative(value) ? '' : plus) + String(value)));
}

function alignRight(texts: readonly string[]): string[] {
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

const COMPLEX: Style = {
  scalar: (value, { itemsize }) => formatComplex(value as Complex, itemsize / 2),
  elements(values, { dtype }, options) {
    const column = (part: keyof Complex, sign: PrintOptions['sign']): string[] =>
      formatFloats(
        values.map((value) => (value as Complex)[part]),
        dtype.itemsize / 2,
        { ...options, sign },
      );
    const imaginary = column('im', '+');
    return column('re', options.sign).map((real, at) => real + imaginary[at].replace(/ *$/, 'j$&'));
  },
};

const DATE: Style = {
  scalar: (value, { makeup }) => formatDate(value as bigint, makeup?.tick),
  elements: (values, { dtype }) => alignRight(values.map((value) => `'${DATE.scalar(value, dtype)}'`)),
};

const DURATION: Style = {
  scalar: (value, { makeup }) => formatDuration(value as bigint, makeup?.tick),
  elements: (values) => alignRight(values.map((value) => (value === NAT ? "'NaT'" : String(value)))),
};

/** For elements that are not padded to form columns. */
const ragged = (element: (text: string) => string, scalar = element): Style => ({
  scalar: (value) => scalar(String(value)),
  elements: (values) => values.map((value) => element(String(value))),
});

const hex = (byte: string): string => byte.charCodeAt(0).toString(16).padStart(2, '0');

const STYLES: Readonly<Record<Kind, Style>> = {
  b: BOOLEAN,
  i: INTEGER,
  u: INTEGER,
  f: FLOAT,
  c: COMPLEX,
  M: DATE,
  m: DURATION,
  U: ragged((text) => quoted(text), String),
  S: ragged((text) => `b${quoted(text).replace(/[\x80-\xff]/g, (byte) => `\\x${hex(byte)}`)}`),
  V: ragged((text) => `b'${text.replace(/./gs, (byte) => `\\x${hex(byte).toUpperCase()}`)}'`),
  O: ragged(String),
};

/** Python's `str` of a NumPy scalar, as `str(np.float32(x))`. Print options do not affect it. */
export function formatScalar(value: Value, dtype: DType): string {
  return STYLES[dtype.kind].scalar(value, dtype);
}

/** The text of each of the `values` that `array` shows, padded to form columns. */
export function formatElements(values: readonly Value[], array: Printable, options: PrintOptions): string[] {
  return STYLES[array.dtype.kind].elements(values, array, options);
}
