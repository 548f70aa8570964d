import { refuse } from '../../compiler/errors.js';
import { float64 } from '../../compiler/types/dtype.js';
import { sameShape, showShape, sizeOf } from '../../compiler/types/shape.js';
import { checkShape, numberOf } from '../array/arguments/integers.js';
import { oneOf } from '../array/arguments/keywords.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { choleskyFactors } from '../linalg/cholesky.js';
import { hermitianEigen } from '../linalg/eigh.js';
import { decompose } from '../linalg/svd.js';
import { abs, sqrt } from '../operations/ufuncs/ufuncs.js';
import { standardNormalVariate } from './continuous.js';
import { drawShape, type Sized, sample } from './draw.js';
import type { Source } from './source.js';

/** The arguments of `multivariate_normal`. */
export interface MultivariateOptions extends Sized {
  mean?: ArrayLike;
  cov?: ArrayLike;
  /** What to do about a `cov` that is not symmetric and positive semidefinite, to within `tol`. */
  check_valid?: 'warn' | 'raise' | 'ignore';
  tol?: number;
  /** How `cov` is factored. */
  method?: 'svd' | 'eigh' | 'cholesky';
}

/**
 * Where eigenvalues repeat, rounding decides their vectors, and so the numbers that a seed gives. Below this order the
 * factorisations therefore run without kernels, whose order of summation is free to change.
 */
const FIXED_ORDER = 96;

/** A matrix whose product with its transpose is `cov`, if there is one. */
function rootOf(cov: NDArray, method: unknown): NDArray {
  const usesKernels = cov.length >= FIXED_ORDER;
  if (oneOf('method', method, ['svd', 'eigh', 'cholesky']) === 'cholesky')
    return choleskyFactors(cov, false, usesKernels);
  const [values, vectors]: NDArray[] =
    method === 'svd'
      ? decompose('svd', cov, 'complete', false, usesKernels)
      : hermitianEigen('eigh', cov, [], usesKernels);
  return vectors.mul(sqrt(abs(values)));
}

function checkRoot(root: NDArray, cov: NDArray, tol: number, raises: boolean): void {
  if (abs(root.matmul(root.T).sub(cov)).le(abs(cov).add(1).mul(tol)).all().item()) return;
  const message = "cov is not symmetric and positive semidefinite; correct it, or pass check_valid: 'ignore'";
  if (raises) refuse('ValueError', message);
  console.warn(`multivariate_normal: ${message}`);
}

/** Normal vectors along a last axis, with this mean and covariance. */
export function drawMultivariateNormal(source: Source, options: MultivariateOptions): Made {
  const { size, check_valid = 'warn', tol = 1e-8, method = 'svd' } = options;
  const shape = drawShape(size);
  const check = oneOf('check_valid', check_valid, ['warn', 'raise', 'ignore']);
  return scope(() => {
    const [mean, cov] = [options.mean, options.cov].map((each) => toArray(each).astype(float64));
    if (mean.ndim !== 1 || mean.size === 0 || !sameShape(cov.shape, [mean.size, mean.size]))
      refuse(
        'ValueError',
        `mean and cov must have shapes (n,) and (n, n), not ${showShape(mean.shape)} and ${showShape(cov.shape)}`,
      );
    const root = rootOf(cov, method);
    if (check !== 'ignore' && method !== 'cholesky') checkRoot(root, cov, numberOf('tol', tol), check === 'raise');
    const resultShape = checkShape([...shape, mean.size]);
    const normals = sample(source, standardNormalVariate, float64, [sizeOf(shape), mean.size]) as NDArray;
    return made(normals.matmul(root.T).reshape(resultShape).add(mean));
  });
}
