import { refuse } from '../../../compiler/errors.js';
import { type FloatName, float64 } from '../../../compiler/types/dtype.js';
import { promote } from '../../../compiler/types/promotion.js';
import { showShape } from '../../../compiler/types/shape.js';
import { numberOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { type DTypeLike, optionalDType } from '../../array/dtypes/spelling.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { byPart, real } from '../../operations/complex.js';
import { array } from '../../operations/creation/copies.js';
import { filledWith } from '../../operations/creation/filled.js';
import { wholeNumbers } from '../../operations/indexing/positions.js';
import { matching, realNumbers, toFloats } from '../../operations/operands.js';
import { join } from '../../operations/shape/concatenate.js';
import { atleast_2d } from '../../operations/shape/stack.js';
import { divide, maximum, sqrt } from '../../operations/ufuncs/ufuncs.js';
import { conjugated } from '../products/operands.js';
import { weightedMean } from './average.js';

/** The keywords of `corrcoef`. */
export interface CorrelationOptions {
  /** More variables, with the same observations. */
  y?: ArrayLike | null;
  /** Whether each row is a variable, as by default, or each column. */
  rowvar?: boolean;
  dtype?: DTypeLike | null;
}

/** The keywords of `cov`. */
export interface CovarianceOptions extends CorrelationOptions {
  /** Divides by the number of observations, not by one less. */
  bias?: boolean;
  /** What the divisor lacks of the number of observations. It overrides `bias`. */
  ddof?: number | null;
  /** How often each observation was made. */
  fweights?: ArrayLike | null;
  /** How much each observation matters. */
  aweights?: ArrayLike | null;
}

const COV = signature<CovarianceOptions>()(['y', 'rowvar', 'bias', 'ddof', 'fweights', 'aweights'], ['dtype']);
const CORRCOEF = signature<CorrelationOptions>()(['y', 'rowvar'], ['dtype']);

/** A matrix with a row for each variable. */
function variablesOf(m: unknown, { y = null, rowvar = true, dtype }: CorrelationOptions): NDArray {
  const parts = (y === null ? [m] : [m, y]).map((each, at): NDArray => {
    const given = toFloats(each);
    if (given.ndim > 2)
      refuse('ValueError', `variables come as a vector or a matrix, not shape ${showShape(given.shape)}`);
    const isRow = given.ndim < 2 || (at === 1 && given.length === 1);
    return rowvar || isRow ? atleast_2d(given) : given.T;
  });
  return join(parts, {
    dtype: optionalDType(dtype) ?? promote([float64, ...parts.map((part) => part.dtype)]),
    casting: 'unsafe',
  });
}

function observationWeights(what: string, value: unknown, count: number): NDArray | undefined {
  if (value === undefined || value === null) return undefined;
  const weights = matching(what, realNumbers(what, value), [count]).astype(float64);
  if (weights.lt(0).any().item()) refuse('ValueError', `${what} must not be negative, but one is ${weights.min()}`);
  if (what === 'fweights') wholeNumbers(weights, 'TypeError').compute();
  return weights;
}

function covarianceOf(m: unknown, options: CovarianceOptions): NDArray {
  const lost = numberOf('ddof', options.ddof ?? (options.bias ? 0 : 1));
  if (!Number.isInteger(lost)) refuse('ValueError', `ddof must be a whole number, not ${lost}`);
  const variables = variablesOf(m, options);
  if (variables.length === 0) return filledWith(0, [0, 0], float64);
  const count = variables.shape[1];
  const frequencies = observationWeights('fweights', options.fweights, count);
  const importances = observationWeights('aweights', options.aweights, count);
  const weights = frequencies && importances ? frequencies.mul(importances) : (frequencies ?? importances);
  const [means, sums] = weightedMean(variables, { axis: 1, weights, keepdims: true });
  const total = weights ? real(sums).reshape([]) : array(count);
  const divisor = total.sub(weights && importances ? weights.mul(importances).sum().mul(lost).div(total) : lost);
  const centred = variables.sub(means).astype(variables.dtype, { copy: false });
  const products = centred.matmul(conjugated(weights ? centred.mul(weights) : centred).T);
  const result = products.mul(divide(1, maximum(divisor, 0))).astype(products.dtype);
  return result.size === 1 ? result.reshape([]) : result;
}

/** The covariance of every variable with every other. A single variable gives a 0-d array. */
export function cov(m: ArrayLike, ...rest: Rest<typeof COV>): NDArray<FloatName> {
  return scope(() => made(covarianceOf(m, COV('cov', rest))));
}

/** Pearson's correlation of every variable with every other. */
export function corrcoef(x: ArrayLike, ...rest: Rest<typeof CORRCOEF>): NDArray<FloatName> {
  return scope(() => {
    const covariances = covarianceOf(x, CORRCOEF('corrcoef', rest));
    if (covariances.ndim === 0) return made(covariances.div(covariances));
    const deviations = sqrt(
      real(covariances)
        .reshape(-1)
        .at(`::${covariances.length + 1}`),
    );
    const ratios: NDArray = covariances.div(deviations.at(':, None')).div(deviations);
    return made(ratios.dtype.kind === 'c' ? byPart(ratios, (part) => part.clip(-1, 1)) : ratios.clip(-1, 1));
  });
}
