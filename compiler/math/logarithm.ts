import type { Term } from '../ufuncs/term.js';
import { LOG, LOG_SHORT } from './coefficients.js';
import { layout, outside, pattern, pick, raw, shiftDown, signed, word } from './float.js';
import { type Coefficients, polynomial } from './polynomial.js';

/** log10(2) as a short part and the rest, which makes powers of ten come out whole. */
const LOG10_2_PARTS = {
  f32: [0.301025390625, 4.605038981195214e-6],
  f64: [0.3010299955494702, 1.1451100898021838e-10],
};

/** A number as m 2^k, with m between sqrt(1/2) and sqrt(2). */
export interface Decomposed {
  readonly m: Term;
  readonly k: Term;
}

/** For positive normal numbers. Anything else gives finite garbage. */
export function decompose(x: Term): Decomposed {
  const { fraction, bias } = layout(x);
  const least = pattern(x, Math.SQRT1_2);
  const fractionOf = (bits: Term): Term =>
    bits
      .and(word(x, (1n << BigInt(fraction)) - 1n))
      .add(word(x, least))
      .bits(x.type);
  if (x.type === 'f32') {
    const moved = raw(x).sub(word(x, least));
    return { m: fractionOf(moved), k: moved.bits('i32').shr(fraction).to('f32') };
  }
  // 64-bit lanes have neither a fast signed shift nor a fast conversion.
  const moved = raw(x).add(word(x, pattern(x, 1) - least));
  return { m: fractionOf(moved), k: shiftDown(moved.bits(x.type), fraction).sub(2 ** fraction + bias) };
}

export function decomposeSubnormal(x: Term): Decomposed {
  const { fraction } = layout(x);
  const { m, k } = decompose(x.mul(2 ** fraction));
  return { m, k: k.sub(fraction) };
}

/** ln(1 + f) = 2 atanh(s), for s = f / (2 + f). Starting from the exact f damps the rounding of s. */
function logNearOne(f: Term, twoPlusF: Term, table: Coefficients): Term {
  const s = f.div(twoPlusF);
  const z = s.mul(s);
  return f.sub(s.mul(f.sub(z.mul(polynomial(z, table)))));
}

/** Any logarithm of a value that is not positive and finite. */
const logOfSpecial = (x: Term): Term => x.except(x.lt(0), NaN).except(x.eq(0), -Infinity);

/** A logarithm over the whole range. `combine` makes it from k and ln(m). */
function logarithm(x: Term, table: Coefficients, combine: (k: Term, logM: Term) => Term): Term {
  const of = ({ m, k }: Decomposed): Term => combine(k, logNearOne(m.sub(1), m.add(1), table));
  return of(decompose(x)).unless(outside(x, layout(x).leastNormal, Infinity), () =>
    logOfSpecial(x).unless(x.gt(0).and(x.lt(layout(x).leastNormal)), () => of(decomposeSubnormal(x))),
  );
}

export function log(x: Term): Term {
  // A shorter table would be accurate enough in f64 too, but would miss log(e) = 1.
  return logarithm(x, pick(x, { ...LOG, ...LOG_SHORT }), (k, logM) => k.mul(Math.LN2).add(logM));
}

export function log2(x: Term): Term {
  return logarithm(x, pick(x, LOG), (k, logM) => k.add(logM.mul(Math.LOG2E)));
}

export function log10(x: Term): Term {
  const [high, low] = pick(x, LOG10_2_PARTS);
  return logarithm(x, pick(x, LOG), (k, logM) => k.mul(high).add(k.mul(low).add(logM.mul(Math.LOG10E))));
}

/** ln(1 + x), for x above -1 and two binades short of overflow. NaN stays NaN; -0 becomes 0. */
export function ordinaryLog1p(x: Term): Term {
  const sum = x.add(1);
  const { m, k } = decompose(sum);
  const inverseScale = raw(m)
    .sub(raw(sum))
    .add(word(x, pattern(x, 1)))
    .bits(x.type);
  // What the sum rounded away goes back in at the scale of m, which spares a division.
  const f = m.sub(1).add(x.sub(sum.sub(1)).mul(inverseScale));
  return k.mul(Math.LN2).add(logNearOne(f, m.add(1), pick(x, LOG)));
}

export function log1p(x: Term): Term {
  const { leastNormal } = layout(x);
  const sum = x.add(1);
  return signed(ordinaryLog1p(x), x).unless(outside(sum, leastNormal, 1 / leastNormal), () =>
    logOfSpecial(sum).unless(sum.ge(1 / leastNormal), () => log(sum)),
  );
}
