// Python's `%` formatting.

import { refuse } from '../../../compiler/errors.js';
import { flexibleType } from '../../../compiler/types/composite.js';
import { describe } from '../../array/arguments/describe.js';
import { weakOf } from '../../array/arguments/scalars.js';
import { type BinaryFormat, type Decimal, positional, scientific } from '../../array/printing/decimal.js';
import { textOf } from '../../array/values/write.js';
import { lengthOfText, refuseAtPlace } from './cells.js';

/** A value to format. Integers are bigints. Its texts are made only if they are asked for. */
export interface PercentArgument {
  readonly value: unknown;
  str(): string;
  repr(): string;
}

interface Conversion {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly type: string;
}

const CONVERSION = /%([-+ #0]*)(\d*)(?:\.(\d*))?[hlL]?(.?)/gs;
const MAX_WIDTH = 10_000;
/** The most digits that `toFixed` and `toExponential` give. */
const NATIVE_DIGITS = 100;
const DOUBLE: BinaryFormat = { bits: 53, tiniest: -1074 };

/** Whether `x` lies halfway between two numbers with `places` decimals. JavaScript rounds those up, Python to even. */
const isTie = (x: number, places: number): boolean => (x * 2 ** (places + 1)) % 2 === 1;

function fixedDigits(x: number, places: number): Decimal {
  if (places > NATIVE_DIGITS || x >= 1e21 || isTie(x, places))
    return positional(x, DOUBLE, { least: places, most: places, nearest: true });
  const [whole, fraction = ''] = x.toFixed(places).split('.');
  return { whole, fraction, exponent: 0 };
}

function scientificDigits(x: number, places: number): Decimal {
  if (places <= NATIVE_DIGITS) {
    const text = x.toExponential(places);
    const end = text.indexOf('e');
    const exponent = Number(text.slice(end + 1));
    if (exponent <= places && !isTie(x, places - exponent))
      return { whole: text[0], fraction: text.slice(2, Math.max(2, end)), exponent };
  }
  return scientific(x, DOUBLE, { least: places, most: places, nearest: true });
}

function floatText(x: number, { type, flags, precision = 6 }: Conversion): string {
  if (!Number.isFinite(x)) return Number.isNaN(x) ? 'nan' : 'inf';
  const [style, keepsPoint] = [type.toLowerCase(), flags.includes('#')];
  const places = style === 'g' ? Math.max(precision - 1, 0) : precision;
  let digits = style === 'f' ? fixedDigits(x, places) : scientificDigits(x, places);
  const { exponent } = digits;
  const isFixed = style === 'f' || (style === 'g' && exponent >= -4 && exponent <= places);
  if (style === 'g' && isFixed) digits = fixedDigits(x, places - exponent);
  const fraction = style === 'g' && !keepsPoint ? digits.fraction.replace(/0+$/, '') : digits.fraction;
  const suffix = isFixed ? '' : `e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
  return `${digits.whole}${fraction || keepsPoint ? '.' : ''}${fraction}${suffix}`;
}

function padded(lead: string, body: string, { flags, width }: Conversion, takesZeros: boolean): string {
  const missing = width === 0 ? 0 : width - lead.length - lengthOfText(body);
  if (missing <= 0) return lead + body;
  if (flags.includes('-')) return lead + body + ' '.repeat(missing);
  return takesZeros && flags.includes('0') ? lead + '0'.repeat(missing) + body : ' '.repeat(missing) + lead + body;
}

const refuseArgument = (argument: PercentArgument, { type }: Conversion): never =>
  refuse(
    'TypeError',
    `%${type} cannot format ${describe(argument.str())}; choose a format that suits the dtype, such as '%s'`,
  );

function numberText(argument: PercentArgument, conversion: Conversion): string {
  const [{ value }, { type, flags, precision = 0 }] = [argument, conversion];
  if (typeof value !== 'number' && typeof value !== 'bigint' && typeof value !== 'boolean')
    return refuseArgument(argument, conversion);
  const number = Number(value);
  let [isNegative, prefix, body] = [number < 0 || Object.is(number, -0), '', ''];
  if ('eEfFgG'.includes(type)) body = floatText(Math.abs(number), conversion);
  else {
    const radix = 'diu'.includes(type) ? 10 : type === 'o' ? 8 : 16;
    if (radix !== 10 && typeof value !== 'bigint') refuseArgument(argument, conversion);
    if (typeof value === 'number' && !Number.isFinite(value))
      refuse(Number.isNaN(value) ? 'ValueError' : 'OverflowError', `%${type} cannot format ${value}; use '%.0f'`);
    const whole = typeof value === 'bigint' ? value : BigInt(Math.trunc(number));
    isNegative = whole < 0n;
    body = (isNegative ? -whole : whole).toString(radix).padStart(precision, '0');
    if (radix !== 10 && flags.includes('#')) prefix = `0${type}`;
  }
  const sign = isNegative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  return padded(sign + prefix, type < 'a' ? body.toUpperCase() : body, conversion, true);
}

function escaped(character: string): string {
  const digits = (character.codePointAt(0) as number).toString(16);
  if (digits.length <= 2) return `\\x${digits.padStart(2, '0')}`;
  return digits.length <= 4 ? `\\u${digits.padStart(4, '0')}` : `\\U${digits.padStart(8, '0')}`;
}

export const asciiOnly = (text: string): string => text.replace(/[^\0-\x7f]/gu, escaped);

/** Python's `repr` of a string. */
export function pythonQuoted(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const inner = text
    .replace(/[\\\t\n\r]/g, (each) => JSON.stringify(each).slice(1, -1))
    .replace(/(?! )[\p{C}\p{Z}]/gu, escaped);
  return quote + inner.replaceAll(quote, `\\${quote}`) + quote;
}

function converted(argument: PercentArgument, conversion: Conversion): string {
  const [{ value }, { type, precision }] = [argument, conversion];
  if (type === 'c') {
    const text =
      typeof value === 'bigint' && value >= 0n && value <= 0x10ffffn ? String.fromCodePoint(Number(value)) : value;
    return typeof text === 'string' && lengthOfText(text) === 1
      ? padded('', text, conversion, false)
      : refuseArgument(argument, conversion);
  }
  if (!'sra'.includes(type)) return numberText(argument, conversion);
  const text = type === 's' ? argument.str() : type === 'r' ? argument.repr() : asciiOnly(argument.repr());
  return padded('', precision === undefined ? text : [...text].slice(0, precision).join(''), conversion, false);
}

/** A JavaScript value as the Python value that it stands for. */
export function plainArgument(given: unknown): PercentArgument {
  const value = typeof given === 'number' && weakOf(given) === 'integer' ? BigInt(given) : given;
  const str = (): string => textOf(value, flexibleType('U', 0));
  return { value, str, repr: () => (typeof value === 'string' ? pythonQuoted(value) : str()) };
}

export class PercentFormat {
  private readonly conversions: Conversion[] = [];
  /** The text before each conversion, and after the last. */
  private readonly texts = [''];

  constructor(template: string) {
    let end = 0;
    for (const match of template.matchAll(CONVERSION)) {
      const [whole, flags, width, precision, type] = match;
      this.texts[this.count] += template.slice(end, match.index) + (whole === '%%' ? '%' : '');
      end = match.index + whole.length;
      if (whole === '%%') continue;
      if (!/[diuoxXeEfFgGcsra]/.test(type))
        refuse('ValueError', `${describe(whole)} is not a format; use one such as '%d', '%.3f', '%g' or '%s'`);
      if (Math.max(Number(width), Number(precision ?? 0)) > MAX_WIDTH)
        refuse('ValueError', `${describe(whole)} is too wide; a width or precision is at most ${MAX_WIDTH}`);
      this.conversions.push({
        flags,
        width: Number(width),
        precision: precision === undefined ? undefined : Number(precision),
        type,
      });
      this.texts.push('');
    }
    this.texts[this.count] += template.slice(end);
  }

  /** How many values it takes. */
  get count(): number {
    return this.conversions.length;
  }

  /** With `placeOf`, a refusal starts with the place of its value. */
  apply(values: readonly PercentArgument[], placeOf?: (at: number) => string): string {
    let text = this.texts[0];
    for (let at = 0; at < values.length; at++) {
      try {
        text += converted(values[at], this.conversions[at]) + this.texts[at + 1];
      } catch (error) {
        if (!placeOf) throw error;
        refuseAtPlace(placeOf(at), error);
      }
    }
    return text;
  }
}
