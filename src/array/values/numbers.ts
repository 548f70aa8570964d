// Numbers from text and as text, as Python reads and writes them.
import { isPlainObject } from '../arguments/describe.js';
import { formatFloat } from '../printing/floats.js';

/** A complex number. */
export interface Complex {
  re: number;
  im: number;
}

export function isComplex(value: unknown): value is Complex {
  return (
    isPlainObject(value) &&
    typeof value.re === 'number' &&
    typeof value.im === 'number' &&
    Object.keys(value).length === 2
  );
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const withoutSeparators = (text: string): string => text.trim().replace(/(?<=\d)_(?=\d)/g, '');

export function tryParseFloat(given: string): number | undefined {
  const text = withoutSeparators(given);
  if (DECIMAL.test(text)) return Number(text);
  if (/^[+-]?inf(inity)?$/i.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  return /^[+-]?nan$/i.test(text) ? NaN : undefined;
}

export function tryParseInteger(given: string): bigint | undefined {
  const text = withoutSeparators(given);
  return /^[+-]?\d{1,400}$/.test(text) ? BigInt(text) : undefined;
}

export function tryParseComplex(given: string): Complex | undefined {
  const text = given
    .trim()
    .replace(/^\((.*)\)$/s, '$1')
    .trim();
  const seam = /j$/i.test(text) ? Math.max(0, text.search(/(?<!e)[+-](?:[^+-]|(?<=e)[+-])*$/i)) : text.length;
  const re = seam === 0 && text !== '' ? 0 : tryParseFloat(text.slice(0, seam));
  const im = seam === text.length ? 0 : tryParseFloat(text.slice(seam, -1).replace(/^[+-]?$/, '$&1'));
  return re === undefined || im === undefined ? undefined : { re, im };
}

/** As Python's `str` of a complex number whose parts have `bytes` each. */
export function formatComplex({ re, im }: Complex, bytes: number): string {
  const [real, imaginary] = [re, im].map((part) => formatFloat(part, bytes).replace(/\.0$/, ''));
  return Object.is(re, 0) ? `${imaginary}j` : `(${real}${imaginary.startsWith('-') ? '' : '+'}${imaginary}j)`;
}
