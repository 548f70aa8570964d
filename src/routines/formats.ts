// Numbers and arrays as text.

import { refuse } from '../../compiler/errors.js';
import type { IntegerLike } from '../array/arguments/integers.js';
import { countOf, integerOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { oneOf, signature } from '../array/arguments/keywords.js';
import { NDArray } from '../array/ndarray.js';
import { positional, scientific } from '../array/printing/decimal.js';
import { floatType, formatFloat } from '../array/printing/floats.js';
import { get_printoptions, set_printoptions } from '../array/printing/options.js';
import { formatBody } from '../array/printing/print.js';
import { scope } from '../array/scope.js';
import { printable } from '../array/text.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { floatFor } from '../operations/operands.js';

const WIDTH = signature<{ width?: IntegerLike | null }>()(['width']);
const BASE = signature<{ base?: IntegerLike; padding?: IntegerLike }>()(['base', 'padding']);

const wholeOf = (value: IntegerLike): bigint =>
  BigInt(
    value instanceof NDArray
      ? (value.item({ bigint: true }) as bigint)
      : typeof value === 'bigint'
        ? value
        : integerOf('the number', value),
  );

/** An integer in binary. With `width`, a negative one is in two's complement. */
export function binary_repr(num: IntegerLike, ...rest: Rest<typeof WIDTH>): string {
  const [value, { width = null }] = [wholeOf(num), WIDTH('binary_repr', rest)];
  if (width === null) return value.toString(2);
  const bits = countOf('width', width);
  if ((value < 0n ? BigInt.asIntN : BigInt.asUintN)(bits, value) !== value || bits === 0)
    refuse('ValueError', `${value} does not fit ${bits} bits`);
  return BigInt.asUintN(bits, value).toString(2).padStart(bits, '0');
}

/** An integer in a `base` from 2 to 36, after `padding` zeros. */
export function base_repr(number: IntegerLike, ...rest: Rest<typeof BASE>): string {
  const [value, { base = 2, padding = 0 }] = [wholeOf(number), BASE('base_repr', rest)];
  const radix = integerOf('base', base);
  if (radix < 2 || radix > 36) refuse('ValueError', `base must lie in 2..36, not ${radix}`);
  const digits = value === 0n ? '' : (value < 0n ? -value : value).toString(radix).toUpperCase();
  return (value < 0n ? '-' : '') + '0'.repeat(countOf('padding', padding)) + digits || '0';
}

/** Calls `fn` with these print options, and then goes back to the earlier ones. */
export function printoptions<T>(options: Parameters<typeof set_printoptions>[0], fn: () => T): T {
  const earlier = get_printoptions();
  set_printoptions(options);
  try {
    return fn();
  } finally {
    set_printoptions(earlier);
  }
}

interface Shown {
  max_line_width?: number | null;
  precision?: number | null;
  suppress_small?: boolean | null;
  /** `' '` or `', '`. */
  separator?: string;
  threshold?: number | null;
  edgeitems?: number | null;
}
const SHOWN = signature<Shown>()(
  ['max_line_width', 'precision', 'suppress_small', 'separator'],
  ['threshold', 'edgeitems'],
);

/** An array as text, with print options for this call alone. */
export function array2string(a: ArrayLike, ...rest: Rest<typeof SHOWN>): string {
  const {
    max_line_width: linewidth,
    suppress_small: suppress,
    separator = ' ',
    ...others
  } = SHOWN('array2string', rest);
  const comma = oneOf('separator', separator, [' ', ', ']).trim();
  return printoptions({ linewidth, suppress, ...others }, () =>
    scope(() => {
      const options = get_printoptions();
      return formatBody(printable(toArray(a)), options, { comma, left: 0, right: options.linewidth });
    }),
  );
}

/** As `String(a)`, with print options for this call alone. */
export function array_str(a: ArrayLike, ...rest: Rest<typeof SHOWN>): string {
  return scope(() => (toArray(a).ndim === 0 ? String(toArray(a)) : array2string(a, ...rest)));
}

interface FloatFormat {
  /** The most digits after the point. */
  precision?: number | null;
  /** With `false`, exactly `precision` digits, not just enough to tell the number from its neighbours. */
  unique?: boolean;
  /** `'k'` keeps zeros at the end, `'.'` drops them, `'0'` leaves one digit, and `'-'` drops the point too. */
  trim?: 'k' | '.' | '0' | '-';
  sign?: boolean;
  pad_left?: number | null;
  min_digits?: number | null;
}
const POSITIONAL = signature<FloatFormat & { pad_right?: number | null }>()(
  ['precision', 'unique'],
  ['trim', 'sign', 'pad_left', 'pad_right', 'min_digits'],
);
const SCIENTIFIC = signature<FloatFormat & { exp_digits?: number | null }>()([
  'precision',
  'unique',
  'trim',
  'sign',
  'pad_left',
  'exp_digits',
  'min_digits',
]);

function spelt(
  x: ArrayLike,
  options: FloatFormat,
  notation: typeof positional,
  tail: (exponent: number, after: string) => string,
): string {
  const { precision = null, unique = true, trim = 'k', sign, pad_left, min_digits } = options;
  const [value, itemsize] = scope(() => [Number(toArray(x).item()), floatFor(toArray(x).dtype).itemsize]);
  if (!Number.isFinite(value)) return formatFloat(value, 8);
  if (!unique && precision === null) refuse('TypeError', 'without unique, precision is needed');
  const most = precision === null ? Infinity : countOf('precision', precision);
  const { whole, fraction, exponent } = notation(Math.abs(value), floatType(itemsize), {
    least: unique ? countOf('min_digits', min_digits ?? 0) : most,
    most,
  });
  const digits = oneOf('trim', trim, ['k', '.', '0', '-']) === 'k' ? fraction : fraction.replace(/0+$/, '');
  const head = (value < 0 || Object.is(value, -0) ? '-' : sign ? '+' : '') + whole;
  return (
    head.padStart(pad_left ?? 0) +
    tail(exponent, digits === '' && trim === '-' ? '' : `.${digits || (trim === '0' ? '0' : '')}`)
  );
}

/** A float without an exponent. */
export function format_float_positional(x: ArrayLike, ...rest: Rest<typeof POSITIONAL>): string {
  const options = POSITIONAL('format_float_positional', rest);
  return spelt(x, options, positional, (_, after) => after.padEnd((options.pad_right ?? -1) + 1));
}

/** A float with an exponent. */
export function format_float_scientific(x: ArrayLike, ...rest: Rest<typeof SCIENTIFIC>): string {
  const options = SCIENTIFIC('format_float_scientific', rest);
  return spelt(
    x,
    options,
    scientific,
    (exponent, after) =>
      `${after}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(options.exp_digits ?? 2, '0')}`,
  );
}
