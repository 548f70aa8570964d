import type { Term } from '../ufuncs/term.js';

/** From the constant term up. */
export type Coefficients = readonly number[];

export interface Ratio {
  readonly p: Coefficients;
  readonly q: Coefficients;
}

/** From this many coefficients, halving the chain of dependent operations is worth one more multiplication. */
const LONG = 5;

const times = (x: Term, factor: number): Term => (factor === 1 ? x : x.mul(factor));

/** A polynomial of at least two coefficients: Horner's rule, over pairs of terms if it is long. */
export function polynomial(x: Term, c: Coefficients): Term {
  if (c.length === 2) return times(x, c[1]).add(c[0]);
  if (c.length < LONG) return x.mul(polynomial(x, c.slice(1))).add(c[0]);
  const square = x.mul(x);
  const pairs = (rest: Coefficients): Term => {
    const pair = polynomial(x, rest.slice(0, 2));
    if (rest.length === 2) return pair;
    return pair.add(rest.length === 3 ? times(square, rest[2]) : square.mul(pairs(rest.slice(2))));
  };
  return pairs(c);
}

/** r + r z p(z) / q(z) for z = r^2. The first term is exact, so the roundings of the rest count for little. */
export function oddRatio(r: Term, z: Term, { p, q }: Ratio): Term {
  const top = r.mul(z).mul(polynomial(z, p));
  return r.add(q.length === 1 ? top : top.div(polynomial(z, q)));
}

/** x - k (parts[0] + parts[1] + ...). All parts but the last are short, so their products with k are exact. */
export const subtractMultiple = (x: Term, k: Term, parts: readonly number[]): Term =>
  parts.reduce((rest, part) => rest.sub(k.mul(part)), x);
