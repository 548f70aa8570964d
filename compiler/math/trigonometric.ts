import type { HostFunction, Term } from '../ufuncs/term.js';
import { SIN, TAN } from './coefficients.js';
import { flip, hasSignBit, layout, pick, shiftUp } from './float.js';
import { polynomial, subtractMultiple } from './polynomial.js';

/** Pi in as few parts as serve nearly every argument. All are positive, so that a reduction keeps -0. */
const PI_PARTS = {
  f32: [3.140625, 0.0009675025939941406, 1.5099579909783765e-7],
  f64: [3.1415926218032837, 3.178650954705639e-8],
};

/** Pi to 157 bits, enough for the f64 nearest to any multiple of pi/2 below `HUGE`. */
const PI_PARTS_LONG = [
  3.1415926218032837, 3.1786509424591713e-8, 1.2246467864107189e-16, 1.2736634110450565e-24, 2.165713347843828e-32,
];

/** Beyond this, the multiples of the 26-bit parts of pi are no longer exact. */
const HUGE = 1e8;

/** A function that repeats, or changes sign, at steps of `step` pi. */
interface Periodic {
  readonly name: HostFunction;
  readonly step: number;
  /** The argument is split into (k - phase) steps and a rest r, with k whole. */
  readonly phase: number;
  /** How many times its last product r must be, for the short reduction to be accurate enough in f64. */
  readonly margin: number;
  /** The result from r and `parity`, which is -0 for odd k and 0 for even k. */
  readonly finish: (r: Term, parity: Term) => Term;
}

/** As `subtractMultiple` on five parts, but what the third step rounds away joins the fourth. */
function reducePrecisely(x: Term, multiple: Term, parts: readonly number[]): Term {
  const exact = subtractMultiple(x, multiple, parts.slice(0, 2));
  const [third, fourth, fifth] = parts.slice(2).map((part) => multiple.mul(part));
  const rounded = exact.sub(third);
  const lost = exact.sub(rounded).sub(third);
  return rounded.add(lost.sub(fourth)).sub(fifth);
}

function periodic(x: Term, f: Periodic): Term {
  const { rounder, width } = layout(x);
  const steps = x.mul(1 / (Math.PI * f.step));
  const sum = (f.phase === 0 ? steps : steps.add(f.phase)).add(rounder);
  const k = sum.sub(rounder);
  const multiple = f.phase === 0 ? k : k.sub(f.phase);
  const parity = shiftUp(sum, width - 1);
  const scaled = (parts: readonly number[]): number[] => parts.map((part) => part * f.step);

  const parts = scaled(pick(x, PI_PARTS));
  const r = subtractMultiple(x, multiple, parts);
  // Only the last product is rounded, which matters once r is smaller than it. The same test catches arguments too
  // large for the other products to be exact, since the bound then exceeds every r: in f32, thanks to a second factor.
  const last = parts[parts.length - 1];
  const bound = x.type === 'f32' ? multiple.mul(last).mul(multiple) : multiple.mul(last * f.margin).abs();
  return f.finish(r, parity).unless(r.abs().lt(bound), () => {
    if (x.type === 'f32') return periodic(x.to('f64'), f).to('f32');
    const precise = f.finish(reducePrecisely(x, multiple, scaled(PI_PARTS_LONG)), parity);
    return precise.unless(x.abs().gt(HUGE), () => x.host(f.name));
  });
}

/** One polynomial over half a period costs less than two over a quarter and a choice between them. */
function finishSine(r: Term, parity: Term): Term {
  const [first, ...rest] = pick(r, SIN);
  const z = r.mul(r);
  // A negative term plus a positive one is +0 at 0, which keeps the sign of r = -0.
  const series = z.mul(first).add(z.mul(z).mul(polynomial(z, rest)));
  return flip(r.add(r.mul(series)), parity);
}

/** tan(r) is r + top / bottom. An odd number of quarter turns wants -1 / tan(r), and one division serves both. */
function finishTangent(r: Term, parity: Term): Term {
  const { p, q } = pick(r, TAN);
  const z = r.mul(r);
  const top = r.mul(z).mul(polynomial(z, p));
  const bottom = polynomial(z, q);
  const odd = hasSignBit(parity);
  const quotient = top.except(odd, bottom).div(bottom.except(odd, r.mul(bottom).add(top)));
  return flip(r.except(odd, 0).add(quotient), parity);
}

export const sin = (x: Term): Term => periodic(x, { name: 'sin', step: 1, phase: 0, margin: 1, finish: finishSine });
export const cos = (x: Term): Term => periodic(x, { name: 'cos', step: 1, phase: 0.5, margin: 1, finish: finishSine });
export const tan = (x: Term): Term =>
  periodic(x, { name: 'tan', step: 0.5, phase: 0, margin: 8, finish: finishTangent });
