// The names of `np.polynomial`. Each family has the same functions, under its own prefix.

import { refuse } from '../../compiler/errors.js';
import { float64 } from '../../compiler/types/dtype.js';
import type { IntegerLike } from '../array/arguments/integers.js';
import { countOf, numberOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { array } from '../operations/creation/copies.js';
import { arange, iota, linspace } from '../operations/creation/ranges.js';
import { atleast_1d } from '../operations/shape/stack.js';
import { cos, sin } from '../operations/ufuncs/ufuncs.js';
import { where } from '../operations/ufuncs/where.js';
import type { Basis } from './bases.js';
import { CHEBYSHEV, HERMITE, HERMITE_E, LAGUERRE, LEGENDRE, POWERS } from './bases.js';
import { converted, Family, OrthogonalFamily, TENSOR } from './family.js';
import type { SeriesClass } from './series.js';
import { seriesClass } from './series.js';

export type { PolynomialSeries, SeriesClass, SeriesOptions } from './series.js';
export * as polyutils from './utilities.js';

type Prefixed<Prefix extends string, Functions> = {
  readonly [Name in keyof Functions & string as `${Prefix}${Name}`]: Functions[Name];
} & {
  readonly [Name in 'domain' | 'zero' | 'one' | 'x' as `${Prefix}${Name}`]: NDArray;
};

type Converter = (c: ArrayLike) => NDArray;
type Orthogonal<Prefix extends string> = Prefixed<Prefix, OrthogonalFamily> &
  Readonly<Record<`${Prefix}2poly` | `poly2${Prefix}`, Converter>>;

function prefixed<Result>(prefix: string, basis: Basis, extras: object): Result {
  const family = basis.weight ? new OrthogonalFamily(basis) : new Family(basis);
  const names = [Family, ...(basis.weight ? [OrthogonalFamily] : [])].flatMap(({ prototype }) =>
    Object.getOwnPropertyNames(prototype).slice(1),
  );
  const functions: Record<string, unknown> = {};
  for (const name of names)
    functions[prefix + name] = (...args: unknown[]) =>
      scope(() => Reflect.apply(Reflect.get(family, name), family, args));
  if (basis.weight) {
    functions[`${prefix}2poly`] = (c: ArrayLike) => converted(c, basis, POWERS);
    functions[`poly2${prefix}`] = (c: ArrayLike) => converted(c, POWERS, basis);
  }
  const constants = {
    domain: () => array([...basis.domain]),
    zero: () => array([0n]),
    one: () => array([1n]),
    x: () => family.line(0, 1),
  };
  for (const [name, get] of Object.entries(constants)) Object.defineProperty(functions, prefix + name, { get });
  return Object.assign(functions, extras) as Result;
}

function pointsOf(npts: unknown, least: number): number {
  const count = numberOf('npts', npts);
  return Number.isInteger(count) && count >= least
    ? count
    : refuse('ValueError', `npts must be a whole number from ${least} on, not ${count}`);
}

const POWER_EXTRAS = {
  /** The values at `x` of the polynomial with the roots `r`. */
  polyvalfromroots(x: ArrayLike, r: ArrayLike, ...rest: Rest<typeof TENSOR>): NDArray {
    return scope(() => {
      const [points, given]: NDArray[] = [toArray(x), atleast_1d(r)];
      const roots = 'biu'.includes(given.dtype.kind) ? given.astype(float64) : given;
      if (TENSOR('polyvalfromroots', rest).tensor ?? true)
        return points.sub(roots.reshape([...roots.shape, ...points.shape.map(() => 1)])).prod(0);
      return points.ndim < roots.ndim
        ? points.sub(roots).prod(0)
        : refuse('ValueError', 'without tensor, x needs fewer axes than r');
    });
  },
};

const CHEBYSHEV_EXTRAS = {
  /** Chebyshev's points of the first kind: the roots. */
  chebpts1(npts: IntegerLike): NDArray {
    const count = pointsOf(npts, 1);
    return scope(() => sin(arange(1 - count, count, 2).mul(Math.PI / (2 * count))));
  },
  /** Those of the second kind: the extremes. */
  chebpts2: (npts: IntegerLike): NDArray => scope(() => cos(linspace(-Math.PI, 0, pointsOf(npts, 2)))),
  /** The series that equals `func` at the points of the first kind. */
  chebinterpolate(func: (x: NDArray) => ArrayLike, deg: IntegerLike): NDArray {
    const count = countOf('deg', deg) + 1;
    const x = CHEBYSHEV_EXTRAS.chebpts1(count);
    const values = func(x);
    return scope(() =>
      chebyshev
        .chebvander(x, count - 1)
        .T.matmul(values)
        .div(where(iota([count]).eq(0), count, count / 2)),
    );
  },
};

/** A power series. */
export const Polynomial: SeriesClass = seriesClass('Polynomial', POWERS);
/** A series of Chebyshev's polynomials of the first kind. */
export const Chebyshev: SeriesClass = seriesClass('Chebyshev', CHEBYSHEV);
/** A series of Legendre's polynomials. */
export const Legendre: SeriesClass = seriesClass('Legendre', LEGENDRE);
/** A series of Laguerre's polynomials. */
export const Laguerre: SeriesClass = seriesClass('Laguerre', LAGUERRE);
/** A series of the physicists' Hermite polynomials. */
export const Hermite: SeriesClass = seriesClass('Hermite', HERMITE);
/** A series of the probabilists' Hermite polynomials. */
export const HermiteE: SeriesClass = seriesClass('HermiteE', HERMITE_E);

/** `polyadd`, `polyval`, `polyfit`, `polyroots` and the other functions on power series. */
export const polynomial: Prefixed<'poly', Family> & typeof POWER_EXTRAS & { Polynomial: SeriesClass } = prefixed(
  'poly',
  POWERS,
  { ...POWER_EXTRAS, Polynomial },
);
/** The functions of `polynomial`, with the prefix `cheb`, and also `chebgauss`, `chebweight`, `cheb2poly` and `poly2cheb`. */
export const chebyshev: Orthogonal<'cheb'> & typeof CHEBYSHEV_EXTRAS & { Chebyshev: SeriesClass } = prefixed(
  'cheb',
  CHEBYSHEV,
  { ...CHEBYSHEV_EXTRAS, Chebyshev },
);
/** The functions of `polynomial`, with the prefix `leg`. */
export const legendre: Orthogonal<'leg'> & { Legendre: SeriesClass } = prefixed('leg', LEGENDRE, { Legendre });
/** The functions of `polynomial`, with the prefix `lag`. */
export const laguerre: Orthogonal<'lag'> & { Laguerre: SeriesClass } = prefixed('lag', LAGUERRE, { Laguerre });
/** The functions of `polynomial`, with the prefix `herm`. */
export const hermite: Orthogonal<'herm'> & { Hermite: SeriesClass } = prefixed('herm', HERMITE, { Hermite });
/** The functions of `polynomial`, with the prefix `herme`. */
export const hermite_e: Orthogonal<'herme'> & { HermiteE: SeriesClass } = prefixed('herme', HERMITE_E, { HermiteE });
