// One draw from each discrete distribution. Large means use Hörmann's transformed rejection (1993), with
// probabilities in Loader's saddle-point form (2000), which stays accurate where log-factorials would cancel.

import type { Source } from './source.js';
import { invertedExponential } from './ziggurat.js';

/** From this mean on, transformed rejection is valid. */
const LARGE_MEAN = 10;
/** Up to this mean, a binomial is found by search. */
const SEARCHED_MEAN = 30;

/** log(k!) − (k log k − k). */
export function factorialExcess(k: number): number {
  if (k < 16) {
    let ratio = 1;
    for (let factor = 1; factor <= k; factor++) ratio *= factor / k;
    return Math.log(ratio) + k;
  }
  const square = k * k;
  return 0.5 * Math.log(2 * Math.PI * k) + (1 / 12 - (1 / 360 - 1 / 1260 / square) / square) / k;
}

/** The log of the Poisson probability of `k`. */
function logPoisson(k: number, mean: number): number {
  if (k === 0) return -mean;
  return k - mean - k * Math.log1p((k - mean) / mean) - factorialExcess(k);
}

/** A Poisson count. */
export function poissonVariate(source: Source, mean: number): number {
  if (mean === 0) return 0;
  if (mean < LARGE_MEAN) {
    const limit = Math.exp(-mean);
    let count = 0;
    for (let product = source.uniform(); product > limit; product *= source.uniform()) count++;
    return count;
  }
  const b = 0.931 + 2.53 * Math.sqrt(mean);
  const a = -0.059 + 0.02483 * b;
  for (;;) {
    const u = source.uniform() - 0.5;
    const v = source.uniform();
    const edge = 0.5 - Math.abs(u);
    const k = Math.floor(((2 * a) / edge + b) * u + mean + 0.43);
    if (edge >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2)) return k;
    if (k >= 0 && Math.log((v * (1.1239 + 1.1328 / (b - 3.4))) / (a / (edge * edge) + b)) <= logPoisson(k, mean))
      return k;
  }
}

function searchedBinomial(source: Source, n: number, p: number): number {
  const odds = p / (1 - p);
  for (;;) {
    let u = source.uniform();
    // Rounding can leave `u` above the sum of all the masses, and it is then drawn again.
    for (let k = 0, mass = Math.exp(n * Math.log1p(-p)); mass > 0; k++) {
      if (u <= mass) return k;
      u -= mass;
      mass *= (odds * (n - k)) / (k + 1);
    }
  }
}

/** The log of the binomial probability of `k`, up to a constant. */
const logBinomial = (k: number, n: number, p: number): number => logPoisson(k, n * p) + logPoisson(n - k, n - n * p);

/** The successes in `n` trials. */
export function binomialVariate(source: Source, n: number, p: number): number {
  if (n === 0 || p === 0) return 0;
  if (p > 0.5) return n - (p === 1 ? searchedBinomial(source, n, 0) : binomialVariate(source, n, 1 - p));
  if (n * p <= SEARCHED_MEAN) return searchedBinomial(source, n, p);
  const deviation = Math.sqrt(n * p * (1 - p));
  const b = 1.15 + 2.53 * deviation;
  const a = -0.0873 + 0.0248 * b + 0.01 * p;
  for (;;) {
    const u = source.uniform() - 0.5;
    const v = source.uniform();
    const edge = 0.5 - Math.abs(u);
    const k = Math.floor(((2 * a) / edge + b) * u + n * p + 0.5);
    if (k < 0 || k > n) continue;
    if (edge >= 0.07 && v <= 0.92 - 4.2 / b) return k;
    const height = (v * (2.83 + 5.1 / b) * deviation) / (a / (edge * edge) + b);
    if (Math.log(height) <= logBinomial(k, n, p) - logBinomial(Math.floor((n + 1) * p), n, p)) return k;
  }
}

/** The trials up to the first success, by inversion. */
export const geometricVariate = (source: Source, p: number): number =>
  Math.max(1, Math.ceil(invertedExponential(source) / -Math.log1p(-p)));
