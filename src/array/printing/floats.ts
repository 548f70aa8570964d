import { invariant } from '../../../compiler/errors.js';
import { type BinaryFormat, type Decimal, type Places, positional, SHORTEST, scientific } from './decimal.js';
import type { PrintOptions } from './options.js';

/** A float type, with the points at which NumPy turns to scientific notation for it. */
interface FloatType extends BinaryFormat {
  /** A lone value this large is scientific. */
  readonly hugeScalar: number;
  /** So is an array with a value this large, */
  readonly huge: number;
  /** or with a nonzero value below this, */
  readonly tiny: number;
  /** or whose nonzero values differ by more than this factor. */
  readonly spread: number;
}

// NumPy tests 1e-4 and 1000 in the array's own type, so the narrow types allow for its rounding.
const FLOAT_TYPES: Readonly<Record<number, FloatType | undefined>> = {
  2: { bits: 11, tiniest: -24, hugeScalar: 1e3, huge: 1e3, tiny: 1e-4, spread: 1000 + 2 ** -2 },
  4: { bits: 24, tiniest: -149, hugeScalar: 1e6, huge: 1e6, tiny: Math.fround(1e-4), spread: 1000 + 2 ** -15 },
  8: { bits: 53, tiniest: -1074, hugeScalar: 1e16, huge: 1e8, tiny: 1e-4, spread: 1000 },
};

export function floatType(itemsize: number): FloatType {
  const type = FLOAT_TYPES[itemsize];
  invariant(type, 'a float has 2, 4 or 8 bytes');
  return type;
}

function isNegative(x: number): boolean {
  return x < 0 || Object.is(x, -0);
}

function largest<T>(items: readonly T[], measure: (item: T) => number): number {
  return items.reduce((most, item) => Math.max(most, measure(item)), 0);
}

function exponentText(exponent: number, digits: number): string {
  return `e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(digits, '0')}`;
}

/** A lone float, in the fewest digits that identify it among floats of its size. */
export function formatFloat(x: number, itemsize: number): string {
  if (Number.isNaN(x)) return 'nan';
  const sign = isNegative(x) ? '-' : '';
  const magnitude = Math.abs(x);
  if (magnitude === Infinity) return `${sign}inf`;
  const type = floatType(itemsize);
  if (magnitude === 0 || (magnitude >= 1e-4 && magnitude < type.hugeScalar)) {
    const { whole, fraction } = positional(magnitude, type, SHORTEST);
    return `${sign}${whole}.${fraction || '0'}`;
  }
  const { whole, fraction, exponent } = scientific(magnitude, type, SHORTEST);
  return `${sign}${whole}${fraction && '.'}${fraction}${exponentText(exponent, 2)}`;
}

function needsExponents(magnitudes: readonly number[], type: FloatType, suppress: boolean): boolean {
  const high = largest(magnitudes, (x) => x);
  const low = magnitudes.reduce((least, x) => (x > 0 && x < least ? x : least), Infinity);
  return high >= type.huge || (!suppress && (low < type.tiny || high / low > type.spread));
}

/** Each magnitude's digits, as many as `floatmode` asks for. */
function digitsOf(
  magnitudes: readonly number[],
  type: FloatType,
  exponents: boolean,
  options: PrintOptions,
): Decimal[] {
  const { floatmode, precision } = options;
  const convert = (places: Places): Decimal[] =>
    magnitudes.map((x) => (exponents ? scientific : positional)(x, type, places));
  if (floatmode === 'fixed') return convert({ least: precision, most: precision, nearest: true });
  const shortest = convert(floatmode === 'unique' ? SHORTEST : { least: 0, most: precision });
  if (!exponents && floatmode !== 'maxprec_equal') return shortest;
  // Shorter elements are filled out with their true digits, which need not be zeros.
  const longest = largest(shortest, ({ fraction }) => fraction.length);
  return convert({ least: longest, most: longest });
}

/** Finite floats in one notation, padded so that their points line up. */
function alignFinite(values: readonly number[], type: FloatType, options: PrintOptions): string[] {
  const magnitudes = values.map(Math.abs);
  const exponents = needsExponents(magnitudes, type, options.suppress);
  const decimals = digitsOf(magnitudes, type, exponents, options);
  const plus = options.sign === '+' || (options.sign === ' ' && !values.some(isNegative)) ? options.sign : '';
  const exponentDigits = decimals.some(({ exponent }) => Math.abs(exponent) >= 100) ? 3 : 2;
  const heads = decimals.map(({ whole }, i) => (isNegative(values[i]) ? '-' : plus) + whole);
  const tails = decimals.map(({ fraction, exponent }) =>
    exponents ? fraction + exponentText(exponent, exponentDigits) : fraction,
  );
  const headWidth = largest(heads, (head) => head.length);
  const tailWidth = largest(tails, (tail) => tail.length);
  return heads.map((head, i) => `${head.padStart(headWidth)}.${tails[i].padEnd(tailWidth)}`);
}

/** The floats of one array, all equally wide. */
export function formatFloats(values: readonly number[], itemsize: number, options: PrintOptions): string[] {
  const finite = alignFinite(values.filter(Number.isFinite), floatType(itemsize), options);
  if (finite.length === values.length) return finite;

  const { nanstr, infstr, sign } = options;
  const plus = sign === '+' ? '+' : '';
  const signRoom = sign !== '-' || values.includes(-Infinity) ? 1 : 0;
  // NumPy leaves room for both words if either occurs, and for a point if no number does.
  const numberWidth = finite[0]?.length ?? (sign === ' ' ? 2 : 1);
  const width = Math.max(numberWidth, nanstr.length, infstr.length + signRoom);
  let next = 0;
  const textOf = (x: number): string => {
    if (Number.isFinite(x)) return finite[next++];
    return Number.isNaN(x) ? plus + nanstr : (x < 0 ? '-' : plus) + infstr;
  };
  return values.map((x) => textOf(x).padStart(width));
}
