// The functions of `np.random` that draw from one global generator.
import { RandomState } from './legacy.js';

let shared: RandomState | undefined;

function onShared<Name extends keyof RandomState>(name: Name): RandomState[Name] {
  return ((...args: unknown[]) => {
    shared ??= new RandomState();
    return Reflect.apply(shared[name] as () => unknown, shared, args);
  }) as RandomState[Name];
}

/** Restarts the global generator from a seed below 2**32, from a list of them, or from fresh entropy. */
export const seed: RandomState['seed'] = onShared('seed');
/** Uniform numbers in [0, 1), with one argument for each axis. */
export const rand: RandomState['rand'] = onShared('rand');
/** Standard normal numbers, with one argument for each axis. */
export const randn: RandomState['randn'] = onShared('randn');
/** Integers from `low` to below `high`, or from 0 to below `low`. */
export const randint: RandomState['randint'] = onShared('randint');
/** Uniform numbers in [0, 1). */
export const random: RandomState['random'] = onShared('random');
/** The same as `random`. */
export const random_sample: RandomState['random_sample'] = onShared('random_sample');
/** A sample of the items of `a`, or of the integers below `a`. */
export const choice: RandomState['choice'] = onShared('choice');
/** Shuffles the rows of an array, or a list, in place. */
export const shuffle: RandomState['shuffle'] = onShared('shuffle');
/** A copy of `x` with its rows shuffled, or the integers below `x` in a random order. */
export const permutation: RandomState['permutation'] = onShared('permutation');
/** Random bytes. They are not fit for secrets. */
export const bytes: RandomState['bytes'] = onShared('bytes');
/** Uniform numbers from `low` to below `high`. */
export const uniform: RandomState['uniform'] = onShared('uniform');
/** Normal numbers with mean 0 and standard deviation 1. */
export const standard_normal: RandomState['standard_normal'] = onShared('standard_normal');
/** Exponential numbers with mean 1. */
export const standard_exponential: RandomState['standard_exponential'] = onShared('standard_exponential');
/** Gamma numbers with scale 1. */
export const standard_gamma: RandomState['standard_gamma'] = onShared('standard_gamma');
/** Normal numbers with mean `loc` and standard deviation `scale`. */
export const normal: RandomState['normal'] = onShared('normal');
/** Numbers whose logarithm is normal, with this `mean` and standard deviation. */
export const lognormal: RandomState['lognormal'] = onShared('lognormal');
/** Exponential numbers with mean `scale`. */
export const exponential: RandomState['exponential'] = onShared('exponential');
/** Gamma numbers with mean `shape * scale`. */
export const gamma: RandomState['gamma'] = onShared('gamma');
/** Beta numbers, from 0 to 1, with mean `a / (a + b)`. */
export const beta: RandomState['beta'] = onShared('beta');
/** Chi-square numbers with `df` degrees of freedom. */
export const chisquare: RandomState['chisquare'] = onShared('chisquare');
/** Student's t numbers with `df` degrees of freedom. */
export const standard_t: RandomState['standard_t'] = onShared('standard_t');
/** Laplace (double exponential) numbers around `loc`. */
export const laplace: RandomState['laplace'] = onShared('laplace');
/** Logistic numbers around `loc`. */
export const logistic: RandomState['logistic'] = onShared('logistic');
/** Poisson counts with mean `lam`. */
export const poisson: RandomState['poisson'] = onShared('poisson');
/** The successes in `n` trials that each have probability `p`. */
export const binomial: RandomState['binomial'] = onShared('binomial');
/** The trials up to and including the first success, each with probability `p`. */
export const geometric: RandomState['geometric'] = onShared('geometric');
/** How `n` trials fall among outcomes with probabilities `pvals`. */
export const multinomial: RandomState['multinomial'] = onShared('multinomial');
/** Shares that sum to 1, with concentrations `alpha`. */
export const dirichlet: RandomState['dirichlet'] = onShared('dirichlet');
/** Normal vectors with this `mean` and the covariance matrix `cov`. */
export const multivariate_normal: RandomState['multivariate_normal'] = onShared('multivariate_normal');
/** Fisher's F numbers. */
export const f: RandomState['f'] = onShared('f');
/** Gumbel numbers: the distribution of maxima. */
export const gumbel: RandomState['gumbel'] = onShared('gumbel');
/** Noncentral chi-square numbers. */
export const noncentral_chisquare: RandomState['noncentral_chisquare'] = onShared('noncentral_chisquare');
/** Noncentral F numbers. */
export const noncentral_f: RandomState['noncentral_f'] = onShared('noncentral_f');
/** Pareto numbers of the second kind, which start at 0. */
export const pareto: RandomState['pareto'] = onShared('pareto');
/** Numbers from 0 to 1 with a density like `x ** (a - 1)`. */
export const power: RandomState['power'] = onShared('power');
/** Rayleigh numbers. */
export const rayleigh: RandomState['rayleigh'] = onShared('rayleigh');
/** Cauchy numbers around 0. */
export const standard_cauchy: RandomState['standard_cauchy'] = onShared('standard_cauchy');
/** Numbers from `left` to `right` whose density peaks at `mode`. */
export const triangular: RandomState['triangular'] = onShared('triangular');
/** Angles from -π to π, gathered around `mu`. */
export const vonmises: RandomState['vonmises'] = onShared('vonmises');
/** Inverse Gaussian numbers. */
export const wald: RandomState['wald'] = onShared('wald');
/** Weibull numbers of the shape `a`. */
export const weibull: RandomState['weibull'] = onShared('weibull');
/** The good items among `nsample` that are drawn without replacement. */
export const hypergeometric: RandomState['hypergeometric'] = onShared('hypergeometric');
/** Counts from the logarithmic series. */
export const logseries: RandomState['logseries'] = onShared('logseries');
/** The failures before `n` successes. */
export const negative_binomial: RandomState['negative_binomial'] = onShared('negative_binomial');
/** Counts with Zipf's law. */
export const zipf: RandomState['zipf'] = onShared('zipf');
/** The same as `random`. */
export const ranf: RandomState['random'] = random;
/** The same as `random`. */
export const sample: RandomState['random'] = random;
/** A copy of the global generator's state. */
export const get_state: RandomState['get_state'] = onShared('get_state');
/** Goes back to a state that `get_state` gave. */
export const set_state: RandomState['set_state'] = onShared('set_state');
