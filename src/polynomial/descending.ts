// NumPy's older functions, whose coefficients go from the highest power down.

import { refuse } from '../../compiler/errors.js';
import { float64 } from '../../compiler/types/dtype.js';
import { promote } from '../../compiler/types/promotion.js';
import { showShape } from '../../compiler/types/shape.js';
import type { IntegerLike } from '../array/arguments/integers.js';
import { allAxes, countOf } from '../array/arguments/integers.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { eigvals } from '../linalg/eig.js';
import { real } from '../operations/complex.js';
import { array } from '../operations/creation/copies.js';
import { ones, zeros } from '../operations/creation/filled.js';
import { eye } from '../operations/creation/ranges.js';
import { slice } from '../operations/indexing/entries.js';
import { concatenate } from '../operations/shape/concatenate.js';
import { atleast_1d, stack } from '../operations/shape/stack.js';
import { sort } from '../operations/sorting/sort.js';
import { absolute, conjugate } from '../operations/ufuncs/ufuncs.js';
import { array_equal } from '../routines/logic.js';
import { convolve } from '../routines/math/convolve.js';
import { polyder, polyint, polyval } from '../routines/math/polynomials.js';
import { padded } from './family.js';
import { as_series, trimseq } from './utilities.js';

type Coefficients = ArrayLike | Poly1d;

function vectorOf(p: Coefficients): NDArray {
  const c: NDArray = p instanceof Poly1dMethods ? p.coeffs : atleast_1d(p);
  return c.ndim === 1 ? c : refuse('ValueError', `coefficients are a vector, not shape ${showShape(c.shape)}`);
}

const withoutLeadingZeros = (c: NDArray): NDArray =>
  c.length === 0 ? zeros(1, c.dtype) : trimseq(c.at('::-1')).at('::-1');

/** The coefficients of the polynomial with these roots, or of a square matrix's characteristic polynomial. */
export function poly(seq_of_zeros: ArrayLike): NDArray {
  return scope(() => {
    const given: NDArray = atleast_1d(seq_of_zeros);
    if (given.ndim > 2 || (given.ndim === 2 && (given.size === 0 || given.shape[0] !== given.shape[1])))
      refuse('ValueError', `poly takes a vector or a square matrix, not shape ${showShape(given.shape)}`);
    const zeros = given.ndim === 2 ? eigvals(given) : 'fcO'.includes(given.dtype.kind) ? given : given.astype(float64);
    if (zeros.length === 0) return array(1);
    const one: NDArray = ones(1, zeros.dtype);
    const c = [...zeros].reduce((product, zero) => convolve(product, stack([one.at(0), zero.neg()])).compute(), one);
    return zeros.dtype.kind === 'c' && array_equal(sort(zeros), sort(conjugate(zeros))) ? real(c).copy() : c;
  });
}

/** The roots of a polynomial. */
export function roots(p: Coefficients): NDArray {
  return scope(() => {
    const given = withoutLeadingZeros(vectorOf(p));
    if (!given.any().item()) return zeros(0);
    const c = trimseq('fc'.includes(given.dtype.kind) ? given : given.astype(float64));
    const companion = eye(c.length - 1, c.length - 1, -1).astype(c.dtype);
    if (c.length > 1) companion.set(0, c.at('1:').neg().div(c.at(0)));
    const found = c.length > 1 ? eigvals(companion) : zeros(0);
    return concatenate([found, zeros(given.length - c.length, found.dtype)]);
  });
}

/** The sum of two polynomials. */
export const polyadd = (a1: Coefficients, a2: Coefficients): NDArray =>
  scope(() => padded(vectorOf(a1).at('::-1'), vectorOf(a2).at('::-1')).at('::-1').copy());

/** Their difference. */
export const polysub = (a1: Coefficients, a2: Coefficients): NDArray =>
  scope(() =>
    polyadd(
      a1,
      vectorOf(a2)
        .astype(promote([vectorOf(a1).dtype, vectorOf(a2).dtype]))
        .neg(),
    ),
  );

/** Their product. */
export const polymul = (a1: Coefficients, a2: Coefficients): NDArray =>
  scope(() => convolve(withoutLeadingZeros(vectorOf(a1)), withoutLeadingZeros(vectorOf(a2))));

/** Their quotient and remainder. */
export function polydiv(u: Coefficients, v: Coefficients): [quotient: NDArray, remainder: NDArray] {
  return scope(() => {
    let [rest, divisor] = as_series([vectorOf(u), vectorOf(v)], false);
    const quotient = zeros(Math.max(1, rest.length - divisor.length + 1), rest.dtype);
    for (let k = 0; k + divisor.length <= rest.length; k++) {
      quotient.set(k, rest.at(k).div(divisor.at(0)));
      rest.at(slice(k, k + divisor.length)).isub(divisor.mul(quotient.at(k)));
    }
    while (rest.length > 1 && absolute(rest.at(0)).le(1e-8).item()) rest = rest.at('1:');
    return [quotient, rest];
  });
}

/** A polynomial as an object. Call it for its values. */
export type Poly1d = Poly1dMethods & ((x: ArrayLike) => NDArray);

export abstract class Poly1dMethods {
  declare readonly coeffs: NDArray;

  get c(): NDArray {
    return this.coeffs;
  }

  get order(): number {
    return this.coeffs.length - 1;
  }

  get roots(): NDArray {
    return roots(this.coeffs);
  }

  add(other: Coefficients): Poly1d {
    return poly1d(polyadd(this.coeffs, other));
  }

  sub(other: Coefficients): Poly1d {
    return poly1d(polysub(this.coeffs, other));
  }

  mul(other: Coefficients): Poly1d {
    return poly1d(polymul(this.coeffs, other));
  }

  divmod(other: Coefficients): Poly1d[] {
    return polydiv(this.coeffs, other).map((each) => poly1d(each));
  }

  pow(power: IntegerLike): Poly1d {
    return allAxes(countOf('the power', power)).reduce((product) => product.mul(this.coeffs), poly1d([1n]));
  }

  deriv(m = 1): Poly1d {
    return poly1d(polyder(this.coeffs, m));
  }

  integ(m = 1, k: ArrayLike = 0): Poly1d {
    return poly1d(polyint(this.coeffs, m, k));
  }

  toString(): string {
    return `poly1d(${this.coeffs})`;
  }
}

/** The polynomial with these coefficients, or with `r` these roots. */
export function poly1d(c_or_r: Coefficients, r = false): Poly1d {
  const coeffs = scope(() => withoutLeadingZeros(vectorOf(r ? poly(vectorOf(c_or_r)) : c_or_r)).copy());
  return Object.assign(
    Object.setPrototypeOf((x: ArrayLike) => polyval(coeffs, x), Poly1dMethods.prototype),
    { coeffs },
  );
}
