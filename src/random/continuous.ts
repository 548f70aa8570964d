// One draw from each continuous distribution.

import type { Variate } from './draw.js';
import { madeFrom } from './draw.js';
import type { Source } from './source.js';

/** Uniform in (0, 1). */
function openUniform(source: Source): number {
  for (;;) {
    const u = source.uniform();
    if (u > 0) return u;
  }
}

/** For shapes below 1: rejection from a power law near 0, joined to an exponential tail. */
function smallGamma(source: Source, shape: number): number {
  for (;;) {
    const u = source.uniform();
    const slack = source.exponential();
    const excess = u <= 1 - shape ? 0 : -Math.log((1 - u) / shape);
    const x = (Math.min(u, 1 - shape) + shape * excess) ** (1 / shape);
    if (x <= slack + excess) return x;
  }
}

/** A gamma number of scale 1, by Marsaglia and Tsang's method (2000). */
export function gammaVariate(source: Source, shape: number): number {
  if (shape === 0 || !Number.isFinite(shape)) return shape;
  if (shape <= 1) return shape === 1 ? source.exponential() : smallGamma(source, shape);
  const d = shape - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (;;) {
    const x = source.normal();
    const root = 1 + c * x;
    if (root <= 0) continue;
    const v = root * root * root;
    const u = source.uniform();
    const square = x * x;
    if (u < 1 - 0.0331 * square * square || Math.log(u) < 0.5 * square + d * (1 - v + Math.log(v))) return d * v;
  }
}

/** A beta number: from two gammas, or by Jöhnk's method where those could both underflow. */
export function betaVariate(source: Source, a: number, b: number): number {
  if (!(a <= 1 && b <= 1)) return 1 / (1 + (1 / gammaVariate(source, a)) * gammaVariate(source, b));
  const least = Math.min(a, b);
  for (;;) {
    const logU = Math.log(openUniform(source));
    const logV = Math.log(openUniform(source));
    if (Math.exp(logU / a) + Math.exp(logV / b) <= 1)
      return 1 / (1 + Math.exp((logV * (least / b) - logU * (least / a)) / least));
  }
}

/** A number from Student's t distribution. */
export function studentVariate(source: Source, df: number): number {
  const normal = source.normal();
  return df === Infinity ? normal : normal * Math.sqrt(df / 2 / gammaVariate(source, df / 2));
}

/** A Laplace number, by inversion. */
export function laplaceVariate(source: Source, loc: number, scale: number): number {
  const u = openUniform(source);
  return loc + scale * (u < 0.5 ? Math.log(2 * u) : -Math.log(2 * (1 - u)));
}

/** A logistic number, by inversion. */
export function logisticVariate(source: Source, loc: number, scale: number): number {
  const u = openUniform(source);
  return loc + scale * Math.log(u / (1 - u));
}

// Those that only shift or scale another.

export const uniformVariate = madeFrom('shifted units', (source, low, width) => low + width * source.uniform());
export const standardNormalVariate = madeFrom('normals', (source) => source.normal());
export const normalVariate = madeFrom('shifted normals', (source, loc, scale) => loc + scale * source.normal());
export const lognormalVariate: Variate = (source, mean, sigma) => Math.exp(mean + sigma * source.normal());
export const standardExponentialVariate: Variate = (source) => source.exponential();
export const exponentialVariate: Variate = (source, scale) => scale * source.exponential();
export const scaledGammaVariate: Variate = (source, shape, scale) => scale * gammaVariate(source, shape);
export const chisquareVariate: Variate = (source, df) => 2 * gammaVariate(source, df / 2);
