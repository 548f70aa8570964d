// One draw from each of the rarer distributions. They use the stream as NumPy's do.

import { refuse } from '../../compiler/errors.js';
import { gammaVariate } from './continuous.js';
import { factorialExcess, poissonVariate } from './discrete.js';
import type { Variate } from './draw.js';
import type { Source } from './source.js';
import { Twister } from './twister.js';

const chisquare = (source: Source, df: number): number => 2 * gammaVariate(source, df / 2);

export const fVariate: Variate = (source, dfnum, dfden) =>
  (chisquare(source, dfnum) * dfden) / (chisquare(source, dfden) * dfnum);
export const paretoVariate: Variate = (source, a) => Math.expm1(source.exponential() / a);
export const powerVariate: Variate = (source, a) => (-Math.expm1(-source.exponential())) ** (1 / a);
export const rayleighVariate: Variate = (source, scale) => scale * Math.sqrt(2 * source.exponential());
export const standardCauchyVariate: Variate = (source) => source.normal() / source.normal();
export const weibullVariate: Variate = (source, a) => (a === 0 ? 0 : source.exponential() ** (1 / a));

export const gumbelVariate: Variate = (source, loc, scale) => {
  for (;;) {
    const u = 1 - source.uniform();
    if (u < 1) return loc - scale * Math.log(-Math.log(u));
  }
};

export function noncentralChisquareVariate(source: Source, df: number, nonc: number): number {
  if (!(nonc < Infinity)) return nonc;
  if (nonc === 0) return chisquare(source, df);
  return df > 1
    ? chisquare(source, df - 1) + (source.normal() + Math.sqrt(nonc)) ** 2
    : chisquare(source, df + 2 * poissonVariate(source, nonc / 2));
}

export const noncentralFVariate: Variate = (source, dfnum, dfden, nonc) =>
  (noncentralChisquareVariate(source, dfnum, nonc) * dfden) / (chisquare(source, dfden) * dfnum);

export const triangularVariate: Variate = (source, left, mode, right) => {
  if (left > mode || mode > right || left === right)
    refuse('ValueError', `left, mode and right must rise, and span an interval, but are ${left}, ${mode} and ${right}`);
  const [u, width] = [source.uniform(), right - left];
  return u <= (mode - left) / width
    ? left + Math.sqrt(u * (mode - left) * width)
    : right - Math.sqrt((1 - u) * (right - mode) * width);
};

/** By the method of Michael, Schucany and Haas (1976). */
export const waldVariate: Variate = (source, mean, scale) => {
  const y = mean * source.normal() ** 2;
  const x = mean * (1 - 2 / (1 + Math.sqrt(1 + (4 * scale) / y)));
  return source.uniform() <= mean / (mean + x) ? x : (mean * mean) / x;
};

const wrapped = (angle: number): number => Math.sign(angle) * (((Math.abs(angle) + Math.PI) % (2 * Math.PI)) - Math.PI);

/** By the method of Best and Fisher (1979). */
export const vonmisesVariate: Variate = (source, mu, kappa) => {
  if (Number.isNaN(kappa)) return kappa;
  if (kappa < 1e-8) return Math.PI * (2 * source.uniform() - 1);
  if (kappa > 1e6 && !(source instanceof Twister)) return wrapped(mu + source.normal() / Math.sqrt(kappa));
  const r = 1 + Math.sqrt(1 + 4 * kappa * kappa);
  const rho = (r - Math.sqrt(2 * r)) / (2 * kappa);
  const s = kappa < 1e-5 ? 1 / kappa + kappa : (1 + rho * rho) / (2 * rho);
  for (;;) {
    const z = Math.cos(Math.PI * source.uniform());
    const w = (1 + s * z) / (s + z);
    const [y, v] = [kappa * (s - w), source.uniform()];
    if (y * (2 - y) >= v || Math.log(y / v) + 1 >= y)
      return wrapped(mu + (source.uniform() < 0.5 ? -1 : 1) * Math.acos(w));
  }
};

export const negativeBinomialVariate: Variate = (source, n, p) => {
  if (((1 - p) / p) * (n + 10 * Math.sqrt(n)) > 9.2e18 || n === Infinity)
    refuse('ValueError', `the counts for n = ${n} and p = ${p} pass int64`);
  return poissonVariate(source, (gammaVariate(source, n) * (1 - p)) / p);
};

/** By Kemp's method (1981). */
export const logseriesVariate: Variate = (source, p) => {
  for (;;) {
    const v = source.uniform();
    if (v >= p) return 1;
    const q = -Math.expm1(Math.log1p(-p) * source.uniform());
    if (v > q * q) return v >= q ? 1 : 2;
    const count = Math.floor(1 + Math.log(v) / Math.log(q));
    if (count >= 1 && v > 0) return count;
  }
};

/** By Devroye's rejection (1986). */
export const zipfVariate: Variate = (source, a) => {
  if (a >= 1025) return 1;
  const [b, least] = [2 ** (a - 1), source instanceof Twister ? 0 : 2 ** (63 * (1 - a))];
  for (;;) {
    const [u, v] = [source.uniform(), source.uniform()];
    const count = Math.floor((u * least + (1 - u)) ** (1 / (1 - a)));
    const t = (1 + 1 / count) ** (a - 1);
    if (count <= 2 ** 63 && count >= 1 && (v * count * (t - 1)) / (b - 1) <= t / b) return count;
  }
};

const logFactorial = (k: number): number => (k === 0 ? 0 : k * Math.log(k) - k + factorialExcess(k));

/** The items of the `rare` kind among `sample` or the rest, whichever is fewer, by Stadlober's ratio of uniforms (1989). */
function byRatio(source: Source, rare: number, common: number, sample: number): number {
  const all = rare + common;
  const taken = Math.min(sample, all - sample);
  // The older stream takes its envelope from the whole sample, which makes it wider than it need be.
  const spread = source instanceof Twister ? sample : taken;
  const centre = (taken * rare) / all + 0.5;
  const deviation = Math.sqrt(((all - taken) * spread * rare * common) / (all * all * (all - 1)) + 0.5);
  const width = 2 * Math.sqrt(2 / Math.E) * deviation + 3 - 2 * Math.sqrt(3 / Math.E);
  const surprise = (k: number): number =>
    logFactorial(k) + logFactorial(rare - k) + logFactorial(taken - k) + logFactorial(common - taken + k);
  const least = surprise(Math.floor(((taken + 1) * (rare + 1)) / (all + 2)));
  const end = Math.min(Math.min(taken, rare) + 1, Math.floor(centre + 16 * deviation));
  for (;;) {
    const u = source.uniform();
    const x = centre + (width * (source.uniform() - 0.5)) / u;
    if (x >= 0 && x < end && 2 * Math.log(u) <= least - surprise(Math.floor(x))) return Math.floor(x);
  }
}

function below(source: Source, count: number): number {
  for (const mask = 0xffffffff >>> Math.clz32(count - 1); ; ) {
    const value = (source.next32() & mask) >>> 0;
    if (value < count) return value;
  }
}

export const hypergeometricVariate: Variate = (source, good, bad, sample) => {
  const [all, rare] = [good + bad, Math.min(good, bad)];
  if (sample > all) refuse('ValueError', `nsample is ${sample}, but there are only ${all} items`);
  const taken = Math.min(sample, all - sample);
  if (source instanceof Twister && sample <= 10) {
    let left = rare;
    for (let drawn = 0; drawn < sample && left > 0; drawn++)
      left -= Math.floor(source.uniform() + left / (all - drawn));
    return good > bad ? sample - rare + left : rare - left;
  }
  let found = 0;
  if (source instanceof Twister || taken >= 10) {
    found = byRatio(source, rare, all - rare, sample);
    if (good > bad) found = taken - found;
  } else
    for (let drawn = 0; drawn < taken && found < good; drawn++)
      found += Number(all - drawn === good - found || below(source, all - drawn) < good - found);
  return taken < sample ? good - found : found;
};
