import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { agrees } from '../../support/agrees.js';
import { refuses, SEEDED } from '../../support/expect.js';

const P = np.polynomial;

// The expected values are NumPy's.
agrees([
  [() => np.roots([1, -6, 11, -6]), ['float64', [3, 2, 1]]],
  [() => np.roots([0, 1, -2, 0, 0]), ['float64', [2, 0, 0]]],
  [
    () => np.sort(np.roots([1, 0, 4])),
    [
      'complex128',
      [
        { re: 0, im: -2 },
        { re: 0, im: 2 },
      ],
    ],
  ],
  [() => np.roots([3]), ['float64', []]],
  [() => np.poly([1, 2, 3]), ['float64', [1, -6, 11, -6]]],
  [
    () =>
      np.poly([
        [1, 2],
        [3, 4],
      ]),
    ['float64', [1, -5, -2]],
  ],
  [
    () =>
      np.poly([
        { re: 0, im: 1 },
        { re: 0, im: -1 },
      ]),
    ['float64', [1, 0, 1]],
  ],
  [() => np.polyadd([1, 2], [1, 2, 3]), ['float64', [1, 3, 5]]],
  [() => np.polysub([1, 2], [1, 2, 3]), ['float64', [-1, -1, -1]]],
  [() => np.polymul([1, 2], [1, 2, 3]), ['float64', [1, 4, 7, 6]]],
  [
    () => np.polydiv([1, 2, 3, 4], [2, 1]),
    [
      ['float64', [0.5, 0.75, 1.125]],
      ['float64', [2.875]],
    ],
  ],
  [() => np.polyder([1, 2, 3, 4], 2), ['float64', [6, 4]]],
  [() => np.polyint([3, 2], 2, [1, 5]), ['float64', [0.5, 1, 1, 5]]],
  [() => np.poly1d([0, 1, 2, 3]).deriv().coeffs, ['float64', [2, 2]]],
  [() => np.poly1d([1, 2], true).coeffs, ['float64', [1, -3, 2]]],
  [() => np.poly1d([1, 2, 3])([0, 2]), ['float64', [3, 11]]],
  [() => np.poly1d([1, 2, 3]).integ().coeffs, ['float64', [0.33333333333, 1, 3, 0]]],
  [
    () =>
      P.polynomial.polyval(
        [1, 2],
        [
          [1, 2],
          [3, 4],
        ],
      ),
    [
      'float64',
      [
        [4, 7],
        [6, 10],
      ],
    ],
  ],
  [
    () =>
      P.polynomial.polyval2d(
        [1, 2],
        [3, 4],
        [
          [1, 2],
          [3, 4],
        ],
      ),
    ['float64', [22, 47]],
  ],
  [
    () =>
      P.polynomial.polygrid2d(
        [1, 2],
        [3, 4],
        [
          [1, 2],
          [3, 4],
        ],
      ),
    [
      'float64',
      [
        [22, 28],
        [37, 47],
      ],
    ],
  ],
  [() => P.polynomial.polyvalfromroots([0, 5], [1, 2]), ['float64', [2, 12]]],
  [
    () => P.polynomial.polyfit([0, 1, 2, 3], [1, 3, 2, 7], [0, 2], { w: [1, 2, 1, 3] }),
    ['float64', [1.86451418226, 0, 0.56216053108]],
  ],
  [() => P.polynomial.polytrim([1, 2, 0.001, 0], 0.01), ['float64', [1, 2]]],
  [
    () =>
      P.polynomial.polyder(
        [
          [1, 2],
          [3, 4],
        ],
        { axis: 1 },
      ),
    ['float64', [[2], [4]]],
  ],
  [
    () => P.polynomial.polycompanion([1, 2, 4]),
    [
      'float64',
      [
        [0, -0.25],
        [1, -0.5],
      ],
    ],
  ],
  [() => P.polynomial.polymul([1, 2, 3], [4, 5]), ['float64', [4, 13, 22, 15]]],
  [() => P.chebyshev.chebmul([1, 2, 3], [4, 5]), ['float64', [9, 20.5, 17, 7.5]]],
  [() => P.legendre.legmul([1, 2, 3], [4, 5]), ['float64', [7.33333333333, 19, 18.66666666667, 9]]],
  [() => P.laguerre.lagmul([1, 2, 3], [4, 5]), ['float64', [14, 23, -28, 45]]],
  [() => P.hermite.hermmul([1, 2, 3], [4, 5]), ['float64', [24, 73, 22, 15]]],
  [() => P.hermite_e.hermemul([1, 2, 3], [4, 5]), ['float64', [14, 43, 22, 15]]],
  [
    () => P.polynomial.polydiv([1, 2, 3, 4], [4, 5]),
    [
      ['float64', [0.432, -0.04, 0.8]],
      ['float64', [-0.728]],
    ],
  ],
  [
    () => P.chebyshev.chebdiv([1, 2, 3, 4], [4, 5]),
    [
      ['float64', [0.688, -1.36, 1.6]],
      ['float64', [1.648]],
    ],
  ],
  [
    () => P.legendre.legdiv([1, 2, 3, 4], [4, 5]),
    [
      ['float64', [0.42666666667, -0.7, 1.33333333333]],
      ['float64', [0.46]],
    ],
  ],
  [
    () => P.laguerre.lagdiv([1, 2, 3, 4], [4, 5]),
    [
      ['float64', [0.73866666667, 0.72666666667, 0.26666666667]],
      ['float64', [-5.588]],
    ],
  ],
  [
    () => P.hermite.hermdiv([1, 2, 3, 4], [4, 5]),
    [
      ['float64', [-2.768, -0.04, 0.8]],
      ['float64', [12.472]],
    ],
  ],
  [
    () => P.hermite_e.hermediv([1, 2, 3, 4], [4, 5]),
    [
      ['float64', [-1.168, -0.04, 0.8]],
      ['float64', [5.872]],
    ],
  ],
  [() => P.polynomial.polyval([-0.5, 2], [1, 2, 3, 4]), ['float64', [0.25, 49]]],
  [() => P.chebyshev.chebval([-0.5, 2], [1, 2, 3, 4]), ['float64', [2.5, 130]]],
  [() => P.legendre.legval([-0.5, 2], [1, 2, 3, 4]), ['float64', [1.375, 89.5]]],
  [() => P.laguerre.lagval([-0.5, 2], [1, 2, 3, 4]), ['float64', [21.95833333333, -5.33333333333]]],
  [() => P.hermite.hermval([-0.5, 2], [1, 2, 3, 4]), ['float64', [16, 211]]],
  [() => P.hermite_e.hermeval([-0.5, 2], [1, 2, 3, 4]), ['float64', [3.25, 22]]],
  [() => P.polynomial.polyder([1, 2, 3, 4], 2, 0.5), ['float64', [1.5, 6]]],
  [() => P.chebyshev.chebder([1, 2, 3, 4], 2, 0.5), ['float64', [3, 24]]],
  [() => P.legendre.legder([1, 2, 3, 4], 2, 0.5), ['float64', [2.25, 15]]],
  [() => P.laguerre.lagder([1, 2, 3, 4], 2, 0.5), ['float64', [2.75, 1]]],
  [() => P.hermite.hermder([1, 2, 3, 4], 2, 0.5), ['float64', [6, 24]]],
  [() => P.hermite_e.hermeder([1, 2, 3, 4], 2, 0.5), ['float64', [1.5, 6]]],
  [() => P.polynomial.polyint([1, 2], 2, [1, 2], -1), ['float64', [2.83333333333, 1, 0.5, 0.33333333333]]],
  [() => P.chebyshev.chebint([1, 2], 2, [1, 2], -1), ['float64', [3.08333333333, 1.25, 0.25, 0.08333333333]]],
  [() => P.legendre.legint([1, 2], 2, [1, 2], -1), ['float64', [3, 1.2, 0.33333333333, 0.13333333333]]],
  [() => P.laguerre.lagint([1, 2], 2, [1, 2], -1), ['float64', [11.16666666667, -5, -3, 2]]],
  [() => P.hermite.hermint([1, 2], 2, [1, 2], -1), ['float64', [2.41666666667, 0.5, 0.125, 0.08333333333]]],
  [() => P.hermite_e.hermeint([1, 2], 2, [1, 2], -1), ['float64', [3.33333333333, 2, 0.5, 0.33333333333]]],
  [() => P.polynomial.polyroots([-1, 5, 1]), ['float64', [-5.19258240357, 0.19258240357]]],
  [() => P.chebyshev.chebroots([-1, 5, 1]), ['float64', [-2.85078105936, 0.35078105936]]],
  [() => P.legendre.legroots([-1, 5, 1]), ['float64', [-3.61031729828, 0.27698396495]]],
  [() => P.laguerre.lagroots([-1, 5, 1]), ['float64', [0.7550020016, 13.2449979984]]],
  [() => P.hermite.hermroots([-1, 5, 1]), ['float64', [-2.77069063257, 0.27069063257]]],
  [() => P.hermite_e.hermeroots([-1, 5, 1]), ['float64', [-5.37228132327, 0.37228132327]]],
  [() => P.polynomial.polyfit([-1, 0, 0.5, 1], [1, 3, 2, 7], 2), ['float64', [1.8, 2.6, 2]]],
  [() => P.chebyshev.chebfit([-1, 0, 0.5, 1], [1, 3, 2, 7], 2), ['float64', [2.8, 2.6, 1]]],
  [() => P.legendre.legfit([-1, 0, 0.5, 1], [1, 3, 2, 7], 2), ['float64', [2.46666666667, 2.6, 1.33333333333]]],
  [() => P.laguerre.lagfit([-1, 0, 0.5, 1], [1, 3, 2, 7], 2), ['float64', [8.4, -10.6, 4]]],
  [() => P.hermite.hermfit([-1, 0, 0.5, 1], [1, 3, 2, 7], 2), ['float64', [2.8, 1.3, 0.5]]],
  [() => P.hermite_e.hermefit([-1, 0, 0.5, 1], [1, 3, 2, 7], 2), ['float64', [3.8, 2.6, 2]]],
  [
    () => P.chebyshev.chebgauss(3),
    [
      ['float64', [0.86602540378, 0, -0.86602540378]],
      ['float64', [1.0471975512, 1.0471975512, 1.0471975512]],
    ],
  ],
  [
    () => P.legendre.leggauss(3),
    [
      ['float64', [-0.77459666924, 0, 0.77459666924]],
      ['float64', [0.55555555556, 0.88888888889, 0.55555555556]],
    ],
  ],
  [
    () => P.laguerre.laggauss(3),
    [
      ['float64', [0.41577455678, 2.29428036028, 6.28994508294]],
      ['float64', [0.71109300993, 0.27851773357, 0.0103892565]],
    ],
  ],
  [
    () => P.hermite.hermgauss(3),
    [
      ['float64', [-1.22474487139, 0, 1.22474487139]],
      ['float64', [0.29540897515, 1.1816359006, 0.29540897515]],
    ],
  ],
  [
    () => P.hermite_e.hermegauss(3),
    [
      ['float64', [-1.73205080757, 0, 1.73205080757]],
      ['float64', [0.41777137911, 1.67108551642, 0.41777137911]],
    ],
  ],
  [() => P.chebyshev.cheb2poly([1, 2, 3, 4]), ['float64', [-2, -10, 6, 16]]],
  [() => P.legendre.leg2poly([1, 2, 3, 4]), ['float64', [-0.5, -4, 4.5, 10]]],
  [() => P.laguerre.lag2poly([1, 2, 3, 4]), ['float64', [10, -20, 7.5, -0.66666666667]]],
  [() => P.hermite.herm2poly([1, 2, 3, 4]), ['float64', [-5, -44, 12, 32]]],
  [() => P.hermite_e.herme2poly([1, 2, 3, 4]), ['float64', [-2, -10, 3, 4]]],
  [() => P.chebyshev.chebpts1(3), ['float64', [-0.86602540378, 0, 0.86602540378]]],
  [() => P.chebyshev.chebpts2(4), ['float64', [-1, -0.5, 0.5, 1]]],
  [() => P.Polynomial.fit([0, 1, 2, 3], [1, 3, 2, 7], 2).coef, ['float64', [2.3125, 2.55, 1.6875]]],
  [() => P.Polynomial.fit([0, 1, 2, 3], [1, 3, 2, 7], 2).convert().coef, ['float64', [1.45, -0.55, 0.75]]],
  [() => P.Chebyshev([1, 2, 3], [0, 4])([1, 3]), ['float64', [-1.5, 0.5]]],
  [() => P.Chebyshev([1, 2, 3], [0, 4]).deriv().coef, ['float64', [1, 6]]],
  [() => P.Legendre([1, 2, 3], [0, 4]).integ({ lbnd: 1 }).coef, ['float64', [0.04166666667, 0.8, 1.33333333333, 1.2]]],
  [() => P.Legendre([1, 2, 3], [0, 4]).integ().coef, ['float64', [0.66666666667, 0.8, 1.33333333333, 1.2]]],
  [() => P.Laguerre.fromroots([1, 2], [0, 4]).roots(), ['float64', [1, 2]]],
  [() => P.Hermite.cast(P.Polynomial([1, 2, 3])).coef, ['float64', [2.5, 1, 0.75]]],
  [() => P.Polynomial([1, 2])(P.Polynomial([0, 1, 1])).coef, ['float64', [1, 2, 2]]],
]);

refuses([
  [() => P.polynomial.polyder([1, 2], -1), 'ValueError'],
  [() => P.polynomial.polyadd([], [1]), 'ValueError'],
  [() => P.polynomial.polyfit([1, 2], [1], 1), 'TypeError'],
  [
    () =>
      np.roots([
        [1, 2],
        [3, 4],
      ]),
    'ValueError',
  ],
]);

it.each(['Polynomial', 'Chebyshev', 'Legendre', 'Laguerre', 'Hermite', 'HermiteE'] as const)(
  'multiplies %s series as their values multiply',
  (name) => {
    const coefficients = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 1, maxLength: 4 });
    const x = [-0.75, 0.1, 0.5];
    fc.assert(
      fc.property(coefficients, coefficients, (a, b) => {
        const [p, q] = [P[name](a), P[name](b)];
        expect(
          np
            .abs(
              p
                .mul(q)(x)
                .sub(p(x).mul(q(x))),
            )
            .max()
            .item(),
        ).toBeLessThan(1e-9);
      }),
      { ...SEEDED, numRuns: 10 },
    );
  },
);
