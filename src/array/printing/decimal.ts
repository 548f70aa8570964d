// Exact binary-to-decimal conversion. JavaScript's own will not do: it knows only float64's shortest digits, and
// toFixed and toExponential round ties away from zero and stop at 100 places.

/** An IEEE 754 format. */
export interface BinaryFormat {
  /** Significand bits, the implicit one included. */
  readonly bits: number;
  /** The smallest subnormal is 2 to this power. */
  readonly tiniest: number;
}

/** Bounds on the digits after the point. Between them, the fewest that identify the float are used. */
export interface Places {
  readonly least: number;
  readonly most: number;
  /** Takes the nearest decimal even where only a farther one would read back as the same float. */
  readonly nearest?: boolean;
}

/** A magnitude's digits on each side of the point; `exponent` is 0 in positional notation. */
export interface Decimal {
  readonly whole: string;
  readonly fraction: string;
  readonly exponent: number;
}

/** A float and the distances to the ends of the interval that rounds to it, over one denominator. */
interface Interval {
  readonly value: bigint;
  readonly below: bigint;
  readonly above: bigint;
  readonly denominator: bigint;
  /** Ties round to an even significand, which therefore owns both ends. */
  readonly closed: boolean;
}

export const SHORTEST: Places = { least: 0, most: Infinity };

function intervalOf(magnitude: number, { bits, tiniest }: BinaryFormat): Interval {
  // Math.log2 may be off by one beside a power of two.
  let top = Math.floor(Math.log2(magnitude)) + 1;
  while (2 ** top > magnitude) top--;
  const ulp = Math.max(top - bits + 1, tiniest);
  const significand = magnitude / 2 ** ulp;
  // Floats are twice as dense below a power of two, so the interval is measured in quarters of an ulp.
  const lopsided = significand === 2 ** (bits - 1) && ulp > tiniest;
  const quarter = 1n << BigInt(Math.max(ulp, 0));
  return {
    value: 4n * BigInt(significand) * quarter,
    below: lopsided ? quarter : 2n * quarter,
    above: 2n * quarter,
    denominator: 4n << BigInt(Math.max(-ulp, 0)),
    closed: significand % 2 === 0,
  };
}

/** The same interval, counted in units of `10 ** power`. */
function inUnits(interval: Interval, power: number): Interval {
  const factor = 10n ** BigInt(Math.abs(power));
  const { value, below, above, denominator, closed } = interval;
  return power >= 0
    ? { value, below, above, denominator: denominator * factor, closed }
    : { value: value * factor, below: below * factor, above: above * factor, denominator, closed };
}

/** The power of ten of the first significant digit. */
function leadingPower(magnitude: number, interval: Interval): number {
  for (let power = Math.floor(Math.log10(magnitude)) + 1; ; power--) {
    const { value, denominator } = inUnits(interval, power);
    if (value >= denominator) return power;
  }
}

/** Rounds to `count * 10 ** power`, with the point after the digit for `10 ** origin`. */
function round(interval: Interval, origin: number, places: Places): { count: bigint; power: number } {
  for (let power = origin - places.least; ; power--) {
    const { value, below, above, denominator, closed } = inUnits(interval, power);
    const floor = value / denominator;
    const down = value % denominator;
    const up = denominator - down;
    const floorFits = down < below || (closed && down === below);
    const ceilingFits = up < above || (closed && up === above);
    if (floorFits !== ceilingFits && !places.nearest) return { count: floorFits ? floor : floor + 1n, power };
    if (floorFits || power <= origin - places.most) {
      const floorWins = down < up || (down === up && floor % 2n === 0n);
      return { count: floorWins ? floor : floor + 1n, power };
    }
  }
}

function fit(fraction: string, places: Places): string {
  return fraction.replace(/0+$/, '').padEnd(places.least, '0');
}

/** The digits of a finite magnitude without an exponent. */
export function positional(magnitude: number, format: BinaryFormat, places: Places): Decimal {
  if (magnitude === 0) return { whole: '0', fraction: fit('', places), exponent: 0 };
  const { count, power } = round(intervalOf(magnitude, format), 0, places);
  const digits = String(count).padStart(1 - power, '0');
  const point = digits.length + power;
  return { whole: digits.slice(0, point), fraction: fit(digits.slice(point), places), exponent: 0 };
}

/** The digits of a finite magnitude with one before the point. */
export function scientific(magnitude: number, format: BinaryFormat, places: Places): Decimal {
  if (magnitude === 0) return positional(0, format, places);
  const interval = intervalOf(magnitude, format);
  const { count, power } = round(interval, leadingPower(magnitude, interval), places);
  const digits = String(count);
  return { whole: digits[0], fraction: fit(digits.slice(1), places), exponent: power + digits.length - 1 };
}
