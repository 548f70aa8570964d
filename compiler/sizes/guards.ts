// Questions about sizes. Each is answered for the run at hand, and the answer becomes a guard: the plan is used again
// only by runs that give the same answer.

import { type Bounds, hintOf, mul, type Polynomial, type Size, type Symbols, sub } from './size.js';

/** `least <= size <= most` */
export interface Guard extends Readonly<Bounds> {
  readonly size: Polynomial;
}

const gcd = (x: number, y: number): number => (y === 0 ? Math.abs(x) : gcd(y, x % y));

/** Notes that `least <= size <= most`. All that is assumed of multiples of one polynomial joins into one guard. */
export function assume(size: Size, least: number, most: number): void {
  if (typeof size === 'number' || size.symbols.isFinished) return;
  const { symbols, constant, monomials } = size;
  const unit = Math.sign(monomials[0].coefficient) * monomials.reduce((x, each) => gcd(x, each.coefficient), 0);
  const reduced = symbols.polynomial(
    0,
    unit === 1
      ? monomials
      : monomials.map(({ factors, key, coefficient }) => ({ factors, key, coefficient: coefficient / unit })),
  ) as Polynomial;
  const [low, high] = [(least - constant) / unit, (most - constant) / unit];
  const bounds = symbols.assumed.get(reduced) ?? { least: -Infinity, most: Infinity };
  bounds.least = Math.max(bounds.least, Math.ceil(Math.min(low, high)));
  bounds.most = Math.min(bounds.most, Math.floor(Math.max(low, high)));
  symbols.assumed.set(reduced, bounds);
}

export function isLess(a: Size, b: Size): boolean {
  const holds = hintOf(a) < hintOf(b);
  // Comparing with a number is the usual case, and needs no new polynomial.
  if (typeof b === 'number') assume(a, holds ? -Infinity : Math.ceil(b), holds ? Math.ceil(b) - 1 : Infinity);
  else if (typeof a === 'number') assume(b, holds ? Math.floor(a) + 1 : -Infinity, holds ? Infinity : Math.floor(a));
  else assume(sub(a, b), holds ? -Infinity : 0, holds ? -1 : Infinity);
  return holds;
}

export const isAtMost = (a: Size, b: Size): boolean => !isLess(b, a);

export const isEqual = (a: Size, b: Size): boolean =>
  a === b || (hintOf(a) < hintOf(b) ? !isLess(a, b) : !isLess(b, a) && !isLess(a, b));

export const min = (a: Size, b: Size): Size => (isLess(b, a) ? b : a);
export const max = (a: Size, b: Size): Size => (isLess(a, b) ? b : a);
export const abs = (a: Size): Size => (isLess(a, 0) ? mul(a, -1) : a);

/** The value itself, which the plan then holds for alone. */
export function pinned(size: Size): number {
  assume(size, hintOf(size), hintOf(size));
  return hintOf(size);
}

/** For `sort`. */
export const compare = (a: Size, b: Size): number => (isLess(a, b) ? -1 : isLess(b, a) ? 1 : 0);

/** The least power of two that is at least `size`, within `least..most`, which are powers of two themselves. */
export function powerOfTwo(size: Size, least: number, most: number): number {
  let power = least;
  while (power < most && isLess(power, size)) power *= 2;
  return power;
}

/** Ends the planning, and gives its guards, without those that the bounds of single variables imply. */
export function finishGuards(symbols: Symbols): Guard[] {
  symbols.isFinished = true;
  const guards = [...symbols.assumed].map(([size, { least, most }]) => ({ size, least, most }));
  const isSingle = ({ size: { monomials } }: Guard): boolean =>
    monomials.length === 1 && monomials[0].factors.length === 1;
  const singles = new Map(guards.filter(isSingle).map((guard) => [guard.size.monomials[0].factors[0], guard]));
  function isImplied({ size, least, most }: Guard): boolean {
    let [low, high] = [0, 0];
    for (const { factors, coefficient } of size.monomials) {
      const bounds = factors.map((each) => singles.get(each));
      if (!bounds.every((each) => each !== undefined && each.least > 0)) return false;
      const [x, y] = (['least', 'most'] as const).map((end) =>
        bounds.reduce((product, each) => product * (each as Guard)[end], coefficient),
      );
      low += Math.min(x, y);
      high += Math.max(x, y);
    }
    return least <= low && high <= most;
  }
  return guards.filter((guard) => isSingle(guard) || !isImplied(guard));
}
