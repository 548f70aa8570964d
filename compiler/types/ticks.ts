// The units of dates and durations.

/** Lengths in attoseconds, the shortest unit. */
export const SECOND = 10n ** 18n;
export const DAY = 86400n * SECOND;

/** Years and months count months, which have no fixed length. All others count attoseconds. */
const LENGTHS = {
  Y: 12n,
  M: 1n,
  W: 7n * DAY,
  D: DAY,
  h: 3600n * SECOND,
  m: 60n * SECOND,
  s: SECOND,
  ms: 10n ** 15n,
  us: 10n ** 12n,
  ns: 10n ** 9n,
  ps: 10n ** 6n,
  fs: 1000n,
  as: 1n,
} as const;

export type TimeUnit = keyof typeof LENGTHS;
/** From the longest to the shortest. */
export const TIME_UNITS = Object.keys(LENGTHS) as readonly TimeUnit[];

/** What one step of a date or a duration is. A dtype without one takes that of whatever it meets. */
export interface Tick {
  readonly unit: TimeUnit;
  readonly count: number;
}

export const tickOf = (unit: TimeUnit): Tick => ({ unit, count: 1 });
export const countsMonths = ({ unit }: Tick): boolean => unit === 'Y' || unit === 'M';
export const tickLength = ({ unit, count }: Tick): bigint => LENGTHS[unit] * BigInt(count);
export const showTick = (tick: Tick | undefined): string =>
  tick ? `[${tick.count === 1 ? '' : tick.count}${tick.unit}]` : '';

const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? a : gcd(b, a % b));

/** A month of a duration, where it must be given in days: the mean over the 400 years of the calendar's cycle. */
const MEAN_MONTH = (146097n * DAY) / 4800n;

/** How many of `to` one of `from` is, as a fraction in lowest terms. */
export function tickRatio(from: Tick, to: Tick): [numerator: bigint, denominator: bigint] {
  const [a, b] = [from, to].map((tick) => tickLength(tick) * (countsMonths(tick) ? MEAN_MONTH : 1n));
  return [a / gcd(a, b), b / gcd(a, b)];
}

/** The longest tick that divides both. Months give way to any fixed length. */
export function commonTick(a: Tick, b: Tick): Tick {
  if (countsMonths(a) !== countsMonths(b)) return countsMonths(a) ? b : a;
  const unit = LENGTHS[a.unit] < LENGTHS[b.unit] ? a.unit : b.unit;
  return { unit, count: Number(gcd(tickLength(a), tickLength(b)) / LENGTHS[unit]) };
}
