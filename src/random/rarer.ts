// The distributions that are drawn from less often.

import { float64, int64 } from '../../compiler/types/dtype.js';
import type { Rest } from '../array/arguments/keywords.js';
import { signature } from '../array/arguments/keywords.js';
import type { Counts, Floats, Named } from './distributions.js';
import { Distributions, POSSIBLE } from './distributions.js';
import type { Domain, Sized } from './draw.js';
import { NOT_NEGATIVE, POSITIVE, parameter, sample, TRIALS } from './draw.js';
import {
  fVariate,
  gumbelVariate,
  hypergeometricVariate,
  logseriesVariate,
  negativeBinomialVariate,
  noncentralChisquareVariate,
  noncentralFVariate,
  paretoVariate,
  powerVariate,
  rayleighVariate,
  standardCauchyVariate,
  triangularVariate,
  vonmisesVariate,
  waldVariate,
  weibullVariate,
  zipfVariate,
} from './variates.js';

const F = signature<Named<'dfnum' | 'dfden'>>()(['dfnum', 'dfden', 'size']);
const GUMBEL = signature<Named<'loc' | 'scale'>>()(['loc', 'scale', 'size']);
const NONCENTRAL_CHISQUARE = signature<Named<'df' | 'nonc'>>()(['df', 'nonc', 'size']);
const NONCENTRAL_F = signature<Named<'dfnum' | 'dfden' | 'nonc'>>()(['dfnum', 'dfden', 'nonc', 'size']);
const PARETO = signature<Named<'a'>>()(['a', 'size']);
const POWER = signature<Named<'a'>>()(['a', 'size']);
const RAYLEIGH = signature<Named<'scale'>>()(['scale', 'size']);
const STANDARD_CAUCHY = signature<Sized>()(['size']);
const TRIANGULAR = signature<Named<'left' | 'mode' | 'right'>>()(['left', 'mode', 'right', 'size']);
const VONMISES = signature<Named<'mu' | 'kappa'>>()(['mu', 'kappa', 'size']);
const WALD = signature<Named<'mean' | 'scale'>>()(['mean', 'scale', 'size']);
const WEIBULL = signature<Named<'a'>>()(['a', 'size']);
const HYPERGEOMETRIC = signature<Named<'ngood' | 'nbad' | 'nsample'>>()(['ngood', 'nbad', 'nsample', 'size']);
const LOGSERIES = signature<Named<'p'>>()(['p', 'size']);
const NEGATIVE_BINOMIAL = signature<Named<'n' | 'p'>>()(['n', 'p', 'size']);
const ZIPF = signature<Named<'a'>>()(['a', 'size']);

const POPULATION: Domain = {
  text: 'a whole number from 0 to below 10**9',
  holds: (value) => TRIALS.holds(value) && value < 1e9,
};
const BELOW_ONE: Domain = { text: 'from 0 to below 1', holds: (value) => value >= 0 && value < 1 };
const ABOVE_ONE: Domain = { text: 'above 1', holds: (value) => value > 1 };
const COUNTED: Domain = { text: 'above 0', holds: (value) => value > 0 };

export abstract class RarerDistributions extends Distributions {
  /** Fisher's F numbers. */
  f(...rest: Rest<typeof F>): Floats {
    const { dfnum, dfden, size } = F('f', rest);
    return sample(
      this.source,
      fVariate,
      float64,
      size,
      parameter('dfnum', dfnum, POSITIVE),
      parameter('dfden', dfden, POSITIVE),
    );
  }

  /** Gumbel numbers: the distribution of maxima. */
  gumbel(...rest: Rest<typeof GUMBEL>): Floats {
    const { loc = 0, scale = 1, size } = GUMBEL('gumbel', rest);
    return sample(
      this.source,
      gumbelVariate,
      float64,
      size,
      parameter('loc', loc),
      parameter('scale', scale, NOT_NEGATIVE),
    );
  }

  /** Noncentral chi-square numbers. */
  noncentral_chisquare(...rest: Rest<typeof NONCENTRAL_CHISQUARE>): Floats {
    const { df, nonc, size } = NONCENTRAL_CHISQUARE('noncentral_chisquare', rest);
    return sample(
      this.source,
      noncentralChisquareVariate,
      float64,
      size,
      parameter('df', df, POSITIVE),
      parameter('nonc', nonc, NOT_NEGATIVE),
    );
  }

  /** Noncentral F numbers. */
  noncentral_f(...rest: Rest<typeof NONCENTRAL_F>): Floats {
    const { dfnum, dfden, nonc, size } = NONCENTRAL_F('noncentral_f', rest);
    return sample(
      this.source,
      noncentralFVariate,
      float64,
      size,
      parameter('dfnum', dfnum, POSITIVE),
      parameter('dfden', dfden, POSITIVE),
      parameter('nonc', nonc, NOT_NEGATIVE),
    );
  }

  /** Pareto numbers of the second kind, which start at 0. */
  pareto(...rest: Rest<typeof PARETO>): Floats {
    const { a, size } = PARETO('pareto', rest);
    return sample(this.source, paretoVariate, float64, size, parameter('a', a, POSITIVE));
  }

  /** Numbers from 0 to 1 with a density like `x ** (a - 1)`. */
  power(...rest: Rest<typeof POWER>): Floats {
    const { a, size } = POWER('power', rest);
    return sample(this.source, powerVariate, float64, size, parameter('a', a, POSITIVE));
  }

  /** Rayleigh numbers. */
  rayleigh(...rest: Rest<typeof RAYLEIGH>): Floats {
    const { scale = 1, size } = RAYLEIGH('rayleigh', rest);
    return sample(this.source, rayleighVariate, float64, size, parameter('scale', scale, NOT_NEGATIVE));
  }

  /** Cauchy numbers around 0. */
  standard_cauchy(...rest: Rest<typeof STANDARD_CAUCHY>): Floats {
    const { size } = STANDARD_CAUCHY('standard_cauchy', rest);
    return sample(this.source, standardCauchyVariate, float64, size);
  }

  /** Numbers from `left` to `right` whose density peaks at `mode`. */
  triangular(...rest: Rest<typeof TRIANGULAR>): Floats {
    const { left, mode, right, size } = TRIANGULAR('triangular', rest);
    return sample(
      this.source,
      triangularVariate,
      float64,
      size,
      parameter('left', left),
      parameter('mode', mode),
      parameter('right', right),
    );
  }

  /** Angles from -π to π, gathered around `mu`. */
  vonmises(...rest: Rest<typeof VONMISES>): Floats {
    const { mu, kappa, size } = VONMISES('vonmises', rest);
    return sample(
      this.source,
      vonmisesVariate,
      float64,
      size,
      parameter('mu', mu),
      parameter('kappa', kappa, NOT_NEGATIVE),
    );
  }

  /** Inverse Gaussian numbers. */
  wald(...rest: Rest<typeof WALD>): Floats {
    const { mean, scale, size } = WALD('wald', rest);
    return sample(
      this.source,
      waldVariate,
      float64,
      size,
      parameter('mean', mean, POSITIVE),
      parameter('scale', scale, POSITIVE),
    );
  }

  /** Weibull numbers of the shape `a`. */
  weibull(...rest: Rest<typeof WEIBULL>): Floats {
    const { a, size } = WEIBULL('weibull', rest);
    return sample(this.source, weibullVariate, float64, size, parameter('a', a, NOT_NEGATIVE));
  }

  /** The good items among `nsample` that are drawn without replacement. */
  hypergeometric(...rest: Rest<typeof HYPERGEOMETRIC>): Counts {
    const { ngood, nbad, nsample, size } = HYPERGEOMETRIC('hypergeometric', rest);
    return sample(
      this.source,
      hypergeometricVariate,
      int64,
      size,
      parameter('ngood', ngood, POPULATION),
      parameter('nbad', nbad, POPULATION),
      parameter('nsample', nsample, TRIALS),
    );
  }

  /** Counts from the logarithmic series. */
  logseries(...rest: Rest<typeof LOGSERIES>): Counts {
    const { p, size } = LOGSERIES('logseries', rest);
    return sample(this.source, logseriesVariate, int64, size, parameter('p', p, BELOW_ONE));
  }

  /** The failures before `n` successes. */
  negative_binomial(...rest: Rest<typeof NEGATIVE_BINOMIAL>): Counts {
    const { n, p, size } = NEGATIVE_BINOMIAL('negative_binomial', rest);
    return sample(
      this.source,
      negativeBinomialVariate,
      int64,
      size,
      parameter('n', n, COUNTED),
      parameter('p', p, POSSIBLE),
    );
  }

  /** Counts with Zipf's law. */
  zipf(...rest: Rest<typeof ZIPF>): Counts {
    const { a, size } = ZIPF('zipf', rest);
    return sample(this.source, zipfVariate, int64, size, parameter('a', a, ABOVE_ONE));
  }
}
