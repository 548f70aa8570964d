import { refuse } from '../../compiler/errors.js';
import { showShape } from '../../compiler/types/shape.js';
import { countOf, type IntegerLike, numberOf } from '../array/arguments/integers.js';
import { type Rest, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { ones } from '../operations/creation/filled.js';
import { arange } from '../operations/creation/ranges.js';
import { matmul } from '../operations/matmul.js';
import { expand_dims } from '../operations/shape/axes.js';
import { outer } from '../routines/products/outer.js';
import { lstsq } from './lstsq.js';
import { norm } from './norms.js';
import { qr } from './qr.js';
import { inv } from './solve.js';
import { epsilonOf, factoredDType } from './stacks.js';

interface PolyfitOptions {
  /** Singular values up to this times the largest count as zero. */
  rcond?: number | null;
  /** Also gives the residuals, the rank, the singular values and `rcond`. */
  full?: boolean;
  /** The weight of each point's residual, before squaring: `1 / sigma` for Gaussian errors. */
  w?: ArrayLike | null;
  /** Also gives the covariance of the coefficients, scaled by the residuals unless it is `'unscaled'`. */
  cov?: boolean | 'unscaled';
}

type Floats = NDArray<'float64'>;

const POLYFIT = signature<PolyfitOptions>()(['rcond', 'full', 'w', 'cov']);

function checkPoints(name: string, values: NDArray, x: NDArray, mostAxes: number): NDArray {
  factoredDType('polyfit', values);
  if (values.ndim < 1 || values.ndim > mostAxes || values.length !== x.length)
    refuse(
      'TypeError',
      `polyfit needs ${name} with one entry for each of ${x.length} points, but its shape is ${showShape(values.shape)}`,
    );
  return values;
}

/** `(aᵀ a)⁻¹`, from the triangle of `a`, so that its condition is not squared before it is inverted. */
function inverseGram(a: NDArray): NDArray {
  if (a.length < a.shape[1])
    refuse(
      'LinAlgError',
      `${a.length} points leave the covariance of ${a.shape[1]} coefficients open; lower the degree`,
    );
  const inverse = inv(qr(a, 'r'));
  return matmul(inverse, inverse.T);
}

/** The coefficients, highest power first, of the polynomial of degree `deg` that fits `y`, or each column of it, best. */
export function polyfit(
  x: ArrayLike,
  y: ArrayLike,
  deg: IntegerLike,
  options?: PolyfitOptions & { full?: false; cov?: false },
): Floats;
export function polyfit(
  x: ArrayLike,
  y: ArrayLike,
  deg: IntegerLike,
  options: PolyfitOptions & { full: true },
): [p: Floats, residuals: Floats, rank: number, s: Floats, rcond: number];
export function polyfit(
  x: ArrayLike,
  y: ArrayLike,
  deg: IntegerLike,
  options: PolyfitOptions & { full?: false; cov: true | 'unscaled' },
): [p: Floats, covariance: Floats];
export function polyfit(
  x: ArrayLike,
  y: ArrayLike,
  deg: IntegerLike,
  ...rest: Rest<typeof POLYFIT>
): NDArray | (NDArray | number)[];
export function polyfit(
  x: ArrayLike,
  y: ArrayLike,
  deg: IntegerLike,
  ...rest: unknown[]
): NDArray | (NDArray | number)[] {
  const { rcond = null, full, w = null, cov } = POLYFIT('polyfit', rest);
  const degree = countOf('deg', Math.trunc(numberOf('deg', deg)));
  return scope(() => {
    const points: NDArray = toArray(x);
    if (points.ndim !== 1 || points.size === 0)
      refuse(
        'TypeError',
        `polyfit needs x as a vector with at least one point, but its shape is ${showShape(points.shape)}`,
      );
    const values = checkPoints('y', toArray(y), points, 2);
    const weights = w === null ? ones(points.length) : checkPoints('w', toArray(w), points, 1).astype('float64');
    const ratio = rcond ?? points.length * epsilonOf(factoredDType('polyfit', points));
    const perRow = (vector: NDArray): NDArray => (values.ndim === 1 ? vector : expand_dims(vector, 1));

    const powers = expand_dims(points.astype('float64'), 1)
      .pow(arange(degree, -1, -1))
      .mul(expand_dims(weights, 1));
    // Columns of equal length make the problem far better conditioned.
    const lengths = norm(powers.compute(), { axis: 0 });
    const design = powers.div(lengths);
    const [solution, residuals, rank, s] = lstsq(design, values.mul(perRow(weights)), ratio);
    const coefficients = solution.div(perRow(lengths));
    if (full) return [coefficients, residuals, rank, s, ratio];
    if (!cov) return coefficients;

    const spare = points.length - degree - 1;
    if (cov !== 'unscaled' && residuals.size === 0)
      refuse(
        'ValueError',
        `scaling the covariance needs more than ${degree + 1} points and full rank; lower the degree, or use cov: 'unscaled'`,
      );
    const unscaled = inverseGram(design).div(outer(lengths, lengths));
    const covariance = values.ndim === 1 ? unscaled : expand_dims(unscaled, 2);
    return [coefficients, cov === 'unscaled' ? covariance : covariance.mul(residuals.div(spare))];
  });
}
