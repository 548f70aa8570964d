// A series as an object, with the interval that it lives on.

import { refuse } from '../../compiler/errors.js';
import type { IntegerLike, ShapeLike } from '../array/arguments/integers.js';
import { countOf, numberOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { eye, linspace } from '../operations/creation/ranges.js';
import { slice } from '../operations/indexing/entries.js';
import { array_equal } from '../routines/logic.js';
import type { Basis } from './bases.js';
import { summed } from './bases.js';
import { Family, padded } from './family.js';
import { as_series, getdomain, mapdomain, mapparms, trimcoef } from './utilities.js';

/** The interval of `x`, and the one that it is mapped onto before the series is taken. */
export interface SeriesOptions {
  domain?: ArrayLike | null;
  window?: ArrayLike | null;
}
const SERIES = signature<SeriesOptions>()(['domain', 'window']);
const FITTED = signature<SeriesOptions & { rcond?: number | null; w?: ArrayLike | null }>()(
  ['domain', 'rcond'],
  ['w', 'window'],
);
const CONVERT = signature<SeriesOptions & { kind?: SeriesClass }>()(['domain', 'kind', 'window']);
const INTEG = signature<{ m?: IntegerLike; k?: ArrayLike; lbnd?: ArrayLike | null }>()(['m', 'k', 'lbnd']);
const SAMPLES = signature<{ n?: IntegerLike; domain?: ArrayLike | null }>()(['n', 'domain']);

/** A polynomial as a series of one family. Call it for its values, or on another series to compose them. */
export type PolynomialSeries = SeriesMethods & ((x: ArrayLike) => NDArray) & ((x: SeriesMethods) => PolynomialSeries);

/** Makes the series of one family, with or without `new`. */
export interface SeriesClass {
  new (coef: ArrayLike, ...rest: Rest<typeof SERIES>): PolynomialSeries;
  (coef: ArrayLike, ...rest: Rest<typeof SERIES>): PolynomialSeries;
  /** The least-squares series, on the interval of `x` unless `domain` is given. */
  fit(x: ArrayLike, y: ArrayLike, deg: ShapeLike, ...rest: Rest<typeof FITTED>): PolynomialSeries;
  fromroots(roots: ArrayLike, ...rest: Rest<typeof SERIES>): PolynomialSeries;
  identity(...rest: Rest<typeof SERIES>): PolynomialSeries;
  basis(deg: IntegerLike, ...rest: Rest<typeof SERIES>): PolynomialSeries;
  cast(series: PolynomialSeries, ...rest: Rest<typeof SERIES>): PolynomialSeries;
}

type Operand = SeriesMethods | ArrayLike;

export abstract class SeriesMethods {
  declare readonly coef: NDArray;
  declare readonly domain: NDArray;
  declare readonly window: NDArray;
  /** @internal */
  declare readonly kind: {
    readonly name: string;
    readonly basis: Basis;
    readonly family: Family;
    readonly make: SeriesClass;
  };

  degree(): number {
    return this.coef.length - 1;
  }

  /** The offset and the scale of the map from `domain` to `window`. */
  mapparms(): [offset: NDArray, scale: NDArray] {
    return mapparms(this.domain, this.window);
  }

  add(other: Operand): PolynomialSeries {
    return this.like(this.kind.family.add(this.coef, this.coefficientsOf(other)));
  }

  sub(other: Operand): PolynomialSeries {
    return this.like(this.kind.family.sub(this.coef, this.coefficientsOf(other)));
  }

  mul(other: Operand): PolynomialSeries {
    return this.like(this.kind.family.mul(this.coef, this.coefficientsOf(other)));
  }

  divmod(other: Operand): PolynomialSeries[] {
    return this.kind.family.div(this.coef, this.coefficientsOf(other)).map((each) => this.like(each));
  }

  floordiv(other: Operand): PolynomialSeries {
    return this.divmod(other)[0];
  }

  mod(other: Operand): PolynomialSeries {
    return this.divmod(other)[1];
  }

  div(divisor: number): PolynomialSeries {
    return this.floordiv(numberOf('the divisor', divisor));
  }

  pow(power: IntegerLike): PolynomialSeries {
    return this.like(this.kind.family.pow(this.coef, power, 100));
  }

  neg(): PolynomialSeries {
    return this.like(this.coef.neg());
  }

  deriv(m: IntegerLike = 1): PolynomialSeries {
    return this.like(this.kind.family.der(this.coef, m, this.mapparms()[1]));
  }

  integ(...rest: Rest<typeof INTEG>): PolynomialSeries {
    const [{ m, k, lbnd = null }, [offset, scale]] = [INTEG('integ', rest), this.mapparms()];
    return this.like(
      this.kind.family.int(this.coef, {
        m,
        k,
        lbnd: lbnd === null ? 0 : offset.add(scale.mul(lbnd)),
        scl: scale.rdiv(1),
      }),
    );
  }

  roots(): NDArray {
    return mapdomain(this.kind.family.roots(this.coef), this.window, this.domain);
  }

  /** Evenly spaced points, and the values there. */
  linspace(...rest: Rest<typeof SAMPLES>): [x: NDArray, y: NDArray] {
    const { n = 100, domain } = SAMPLES('linspace', rest);
    const [start, stop] = toArray(domain ?? this.domain);
    const x = linspace(start, stop, n);
    return [x, this.at(x) as NDArray];
  }

  /** The same polynomial in another family, or on other intervals. */
  convert(...rest: Rest<typeof CONVERT>): PolynomialSeries {
    const { kind = this.kind.make, ...intervals } = CONVERT('convert', rest);
    return this.at(kind.identity(intervals)) as PolynomialSeries;
  }

  copy(): PolynomialSeries {
    return this.like(this.coef);
  }

  trim(tol = 0): PolynomialSeries {
    return this.like(trimcoef(this.coef, tol));
  }

  truncate(size: IntegerLike): PolynomialSeries {
    return this.like(this.coef.at(slice(countOf('size', size))));
  }

  cutdeg(deg: IntegerLike): PolynomialSeries {
    return this.truncate(countOf('deg', deg) + 1);
  }

  toString(): string {
    return `${this.kind.name}(${this.coef}, domain=${this.domain}, window=${this.window})`;
  }

  /** @internal */
  at(x: Operand): NDArray | PolynomialSeries {
    const { basis, family } = this.kind;
    if (!(x instanceof SeriesMethods))
      return scope(() => family.val(mapdomain(x, this.domain, this.window), this.coef));
    const [offset, scale] = this.mapparms();
    const inner = x.mul(scale).add(offset).coef;
    return x.like(
      summed(basis, this.coef, {
        timesX: (c) => x.kind.family.mul(c, inner),
        add: padded,
        lift: (each) => each.reshape(1),
      }),
    );
  }

  private like(coef: NDArray): PolynomialSeries {
    return this.kind.make(coef, this.domain, this.window);
  }

  private coefficientsOf(other: Operand): ArrayLike {
    if (!(other instanceof SeriesMethods)) return other;
    if (other.kind !== this.kind || !array_equal(other.domain, this.domain) || !array_equal(other.window, this.window))
      refuse('TypeError', 'these series differ in their family, domain or window; convert one first');
    return other.coef;
  }
}

export function seriesClass(name: string, basis: Basis): SeriesClass {
  const family = new Family(basis);
  function intervalOf(given: ArrayLike | null | undefined): NDArray {
    const [ends] = as_series([given ?? [...basis.domain]], false);
    return ends.length === 2 ? ends : refuse('ValueError', `a domain or a window has two ends, not ${ends.length}`);
  }
  function construct(coef: ArrayLike, ...rest: unknown[]): PolynomialSeries {
    const { domain, window } = SERIES(name, rest);
    const series: PolynomialSeries = Object.setPrototypeOf((x: Operand) => series.at(x), construct.prototype);
    return Object.assign(series, {
      coef: as_series([coef], false)[0],
      domain: intervalOf(domain),
      window: intervalOf(window),
    });
  }
  const statics: Pick<SeriesClass, keyof SeriesClass> = {
    fit(x, y, deg, ...rest) {
      const { domain: given, window, rcond, w } = FITTED('fit', rest);
      const spanned = getdomain(x);
      const domain = given
        ? toArray(given).size > 0
          ? given
          : null
        : spanned.at(0).eq(spanned.at(1)).item()
          ? spanned.add([-1, 1])
          : spanned;
      return construct(
        family.fit(mapdomain(x, intervalOf(domain), intervalOf(window)), y, deg, { rcond, w }),
        domain,
        window,
      );
    },
    fromroots(roots, ...rest) {
      const options = SERIES('fromroots', rest);
      const [domain, window] = [options.domain === null ? getdomain(roots) : options.domain, options.window].map(
        intervalOf,
      );
      const monic = family.fromroots(mapdomain(roots, domain, window));
      return construct(monic.div(mapparms(domain, window)[1].pow(monic.length - 1)), domain, window);
    },
    identity(...rest) {
      const { domain, window } = SERIES('identity', rest);
      return construct(family.line(...mapparms(intervalOf(window), intervalOf(domain))), domain, window);
    },
    basis: (deg, ...rest) => construct(eye(1, countOf('deg', deg) + 1, countOf('deg', deg)).at(0), ...rest),
    cast: (series, ...rest) => series.convert({ ...SERIES('cast', rest), kind: make }),
  };
  const make = Object.assign(construct, statics) as unknown as SeriesClass;
  construct.prototype = Object.create(SeriesMethods.prototype, { kind: { value: { name, basis, family, make } } });
  return make;
}
