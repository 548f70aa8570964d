// The distributions that `Generator` and `RandomState` have in common.

import { refuse } from '../../compiler/errors.js';
import { float64, int64 } from '../../compiler/types/dtype.js';
import { sizeOf } from '../../compiler/types/shape.js';
import { newBuffer } from '../../runtime/memory/allocate.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import type { ArrayLike } from '../array/types.js';
import {
  betaVariate,
  chisquareVariate,
  exponentialVariate,
  laplaceVariate,
  logisticVariate,
  lognormalVariate,
  normalVariate,
  scaledGammaVariate,
  studentVariate,
  uniformVariate,
} from './continuous.js';
import { binomialVariate, geometricVariate, poissonVariate } from './discrete.js';
import {
  broadcastPosition,
  type Domain,
  drawShape,
  NOT_NEGATIVE,
  type Parameter,
  POSITIVE,
  PROBABILITY,
  parameter,
  type Sized,
  sample,
  TRIALS,
} from './draw.js';
import { drawBytes } from './integers.js';
import { drawMultivariateNormal, type MultivariateOptions } from './multivariate.js';
import type { Source } from './source.js';
import { drawDirichlet, drawMultinomial } from './vectors.js';

/** Float64 draws. */
export type Floats = NDArray<'float64'>;
export type Counts = NDArray<'int64'>;
/** Parameters that may be given by position or by name, and the shape of the draw. */
export type Named<Name extends string> = Sized & { [Key in Name]?: ArrayLike };

const LOW_HIGH = signature<Named<'low' | 'high'>>()(['low', 'high', 'size']);
const LOC_SCALE = signature<Named<'loc' | 'scale'>>()(['loc', 'scale', 'size']);
const MEAN_SIGMA = signature<Named<'mean' | 'sigma'>>()(['mean', 'sigma', 'size']);
const SCALE = signature<Named<'scale'>>()(['scale', 'size']);
const SHAPE_SCALE = signature<Named<'shape' | 'scale'>>()(['shape', 'scale', 'size']);
const A_B = signature<Named<'a' | 'b'>>()(['a', 'b', 'size']);
const DF = signature<Named<'df'>>()(['df', 'size']);
const LAM = signature<Named<'lam'>>()(['lam', 'size']);
const N_P = signature<Named<'n' | 'p'>>()(['n', 'p', 'size']);
const P = signature<Named<'p'>>()(['p', 'size']);
const N_PVALS = signature<Named<'n' | 'pvals'>>()(['n', 'pvals', 'size']);
const MULTIVARIATE = signature<MultivariateOptions>()(['mean', 'cov', 'size', 'check_valid', 'tol'], ['method']);
const ALPHA = signature<Named<'alpha'>>()(['alpha', 'size']);

/** The limit leaves ten standard deviations below the largest int64. */
const POISSON_MEAN: Domain = {
  text: 'from 0 to 9.2e18',
  holds: (value) => value >= 0 && value <= 2 ** 63 - 10 * 2 ** 31.5,
};
export const POSSIBLE: Domain = { text: 'above 0 and at most 1', holds: (value) => value > 0 && value <= 1 };

function differences(a: Parameter, b: Parameter): Parameter {
  const shape = drawShape(null, a.shape, b.shape);
  const [inA, inB] = [broadcastPosition(a.shape, shape), broadcastPosition(b.shape, shape)];
  const values = new Float64Array(newBuffer(8 * sizeOf(shape)));
  for (let at = 0; at < values.length; at++) values[at] = a.values[inA(at)] - b.values[inB(at)];
  return { shape, values };
}

/** Draws from distributions. Parameters broadcast against each other and to `size`. */
export abstract class Distributions {
  /** @internal */
  abstract readonly source: Source;
  /** @internal */
  abstract readonly allowsReversedBounds: boolean;

  /** Uniform numbers from `low` to below `high`. */
  uniform(...rest: Rest<typeof LOW_HIGH>): Floats {
    const { low = 0, high = 1, size } = LOW_HIGH('uniform', rest);
    const lows = parameter('low', low);
    const widths = differences(parameter('high', high), lows);
    for (const width of widths.values) {
      if (!Number.isFinite(width)) refuse('OverflowError', `high - low must be finite, not ${width}`);
      if (width < 0 && !this.allowsReversedBounds) refuse('ValueError', `high is ${-width} below low; swap them`);
    }
    return sample(this.source, uniformVariate, float64, size, lows, widths);
  }

  /** Normal numbers with mean `loc` and standard deviation `scale`. */
  normal(...rest: Rest<typeof LOC_SCALE>): Floats {
    const { loc = 0, scale = 1, size } = LOC_SCALE('normal', rest);
    return sample(
      this.source,
      normalVariate,
      float64,
      size,
      parameter('loc', loc),
      parameter('scale', scale, NOT_NEGATIVE),
    );
  }

  /** Numbers whose logarithm is normal, with this `mean` and standard deviation. */
  lognormal(...rest: Rest<typeof MEAN_SIGMA>): Floats {
    const { mean = 0, sigma = 1, size } = MEAN_SIGMA('lognormal', rest);
    return sample(
      this.source,
      lognormalVariate,
      float64,
      size,
      parameter('mean', mean),
      parameter('sigma', sigma, NOT_NEGATIVE),
    );
  }

  /** Exponential numbers with mean `scale`. */
  exponential(...rest: Rest<typeof SCALE>): Floats {
    const { scale = 1, size } = SCALE('exponential', rest);
    return sample(this.source, exponentialVariate, float64, size, parameter('scale', scale, NOT_NEGATIVE));
  }

  /** Gamma numbers with mean `shape * scale`. */
  gamma(...rest: Rest<typeof SHAPE_SCALE>): Floats {
    const { shape, scale = 1, size } = SHAPE_SCALE('gamma', rest);
    return sample(
      this.source,
      scaledGammaVariate,
      float64,
      size,
      parameter('shape', shape, NOT_NEGATIVE),
      parameter('scale', scale, NOT_NEGATIVE),
    );
  }

  /** Beta numbers, from 0 to 1, with mean `a / (a + b)`. */
  beta(...rest: Rest<typeof A_B>): Floats {
    const { a, b, size } = A_B('beta', rest);
    return sample(this.source, betaVariate, float64, size, parameter('a', a, POSITIVE), parameter('b', b, POSITIVE));
  }

  /** Chi-square numbers with `df` degrees of freedom. */
  chisquare(...rest: Rest<typeof DF>): Floats {
    const { df, size } = DF('chisquare', rest);
    return sample(this.source, chisquareVariate, float64, size, parameter('df', df, POSITIVE));
  }

  /** Student's t numbers with `df` degrees of freedom. */
  standard_t(...rest: Rest<typeof DF>): Floats {
    const { df, size } = DF('standard_t', rest);
    return sample(this.source, studentVariate, float64, size, parameter('df', df, POSITIVE));
  }

  /** Laplace (double exponential) numbers around `loc`. */
  laplace(...rest: Rest<typeof LOC_SCALE>): Floats {
    const { loc = 0, scale = 1, size } = LOC_SCALE('laplace', rest);
    return sample(
      this.source,
      laplaceVariate,
      float64,
      size,
      parameter('loc', loc),
      parameter('scale', scale, NOT_NEGATIVE),
    );
  }

  /** Logistic numbers around `loc`. */
  logistic(...rest: Rest<typeof LOC_SCALE>): Floats {
    const { loc = 0, scale = 1, size } = LOC_SCALE('logistic', rest);
    return sample(
      this.source,
      logisticVariate,
      float64,
      size,
      parameter('loc', loc),
      parameter('scale', scale, NOT_NEGATIVE),
    );
  }

  /** Poisson counts with mean `lam`. */
  poisson(...rest: Rest<typeof LAM>): Counts {
    const { lam = 1, size } = LAM('poisson', rest);
    return sample(this.source, poissonVariate, int64, size, parameter('lam', lam, POISSON_MEAN));
  }

  /** The successes in `n` trials that each have probability `p`. */
  binomial(...rest: Rest<typeof N_P>): Counts {
    const { n, p, size } = N_P('binomial', rest);
    return sample(this.source, binomialVariate, int64, size, parameter('n', n, TRIALS), parameter('p', p, PROBABILITY));
  }

  /** The trials up to and including the first success, each with probability `p`. */
  geometric(...rest: Rest<typeof P>): Counts {
    const { p, size } = P('geometric', rest);
    return sample(this.source, geometricVariate, int64, size, parameter('p', p, POSSIBLE));
  }

  /** Normal vectors along a last axis, with this `mean` and the covariance matrix `cov`. */
  multivariate_normal(...rest: Rest<typeof MULTIVARIATE>): Floats {
    return drawMultivariateNormal(this.source, MULTIVARIATE('multivariate_normal', rest));
  }

  /** How `n` trials fall among outcomes with probabilities `pvals`, along a last axis. */
  multinomial(...rest: Rest<typeof N_PVALS>): Counts {
    const { n, pvals, size } = N_PVALS('multinomial', rest);
    return drawMultinomial(this.source, n, pvals, size);
  }

  /** Shares that sum to 1 along a last axis, with concentrations `alpha`. */
  dirichlet(...rest: Rest<typeof ALPHA>): Floats {
    const { alpha, size } = ALPHA('dirichlet', rest);
    return drawDirichlet(this.source, alpha, size);
  }

  /** `length` random bytes. They are not fit for secrets. */
  bytes(length: number): Uint8Array {
    return drawBytes(this.source, length);
  }
}
