import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { refuses } from '../../support/expect.js';

const DRAWS = 40_000;

it.each<[(g: np.random.Generator) => np.NDArray, number, number]>([
  [(g) => g.normal(3, 2, DRAWS), 3, 4],
  [(g) => g.standard_normal(DRAWS, 'f4'), 0, 1],
  [(g) => g.standard_exponential(DRAWS, { method: 'inv' }), 1, 1],
  [(g) => g.lognormal(0, 0.25, DRAWS), 1.03174, 0.06865],
  [(g) => g.gamma(0.5, 2, DRAWS), 1, 2],
  [(g) => g.standard_gamma(1e18, DRAWS), 1e18, 1e18],
  [(g) => g.beta(2, 3, DRAWS), 0.4, 0.04],
  [(g) => g.beta(1e-310, 3e-310, DRAWS), 0.25, 0.1875],
  [(g) => g.chisquare(5, DRAWS), 5, 10],
  [(g) => g.standard_t(10, DRAWS), 0, 1.25],
  [(g) => g.laplace(1, 2, DRAWS), 1, 8],
  [(g) => g.logistic(1, 1, DRAWS), 1, Math.PI ** 2 / 3],
  [(g) => g.poisson(10, DRAWS), 10, 10],
  [(g) => g.poisson(1e18, DRAWS), 1e18, 1e18],
  [(g) => g.binomial(62, 0.5, DRAWS), 31, 15.5],
  [(g) => g.binomial(1000, 0.9, DRAWS), 900, 90],
  [(g) => g.binomial(1e18, 0.25, DRAWS), 2.5e17, 1.875e17],
  [(g) => g.binomial(1e18, 1e-17, DRAWS), 10, 10],
  [(g) => g.binomial(1e18, 1e-16, DRAWS), 100, 100],
  [(g) => g.geometric(0.01, DRAWS), 100, 9900],
  [(g) => g.multinomial(1000, [0.2, 0.3, 0.5], DRAWS).at(':, 1'), 300, 210],
  [(g) => g.dirichlet([1e-5, 1e-5, 2e-5], DRAWS).at(':, 1'), 0.25, 0.1875],
])('%s has the right mean and variance', (draw, mean, variance) => {
  const scores = draw(np.random.default_rng(1)).astype('f8').sub(mean).div(Math.sqrt(variance));
  expect(Math.abs(scores.mean().item())).toBeLessThan(4 / Math.sqrt(DRAWS));
  expect(scores.var().item()).toBeCloseTo(1, 1);
});

it('passes NaN on, and takes the ends of each range', () => {
  const g = np.random.default_rng(1);
  expect(g.gamma([NaN, 0, Infinity]).tolist()).toEqual([NaN, 0, Infinity]);
  expect(g.beta(NaN, 0.5).item()).toBeNaN();
  expect(g.binomial([0, 5, 5], [0.5, 0, 1]).tolist()).toEqual([0, 0, 5]);
  expect(g.geometric(1).item()).toBe(1);
  expect(g.normal([], 1).shape).toEqual([0]);
});

it.each(['svd', 'eigh', 'cholesky'] as const)('gives normal vectors their covariance by %s', (method) => {
  const cov = np.array([2, 0.6, 0, 0.6, 1, -0.4, 0, -0.4, 0.5]).reshape(3, 3);
  const centred = np.random
    .default_rng(1)
    .multivariate_normal([1, -2, 0], cov, DRAWS, { method, check_valid: 'raise' })
    .sub([1, -2, 0]);
  expect(np.abs(centred.T.matmul(centred).div(DRAWS).sub(cov)).max().item()).toBeLessThan(0.05);
});

it('takes a singular covariance', () => {
  const [x, y] = np.random.default_rng(1).multivariate_normal([0, 0], np.ones([2, 2]), null, 'raise');
  expect(x.item()).toBeCloseTo(y.item(), 6);
});

refuses([
  [() => np.random.multivariate_normal([0, 0], np.eye(3)), 'ValueError', '(3, 3)'],
  [() => np.random.multivariate_normal([0], [[-1]], 1, 'raise'), 'ValueError', 'semidefinite'],
]);

// Rounding chooses the vectors of a repeated eigenvalue, so any change to the order of a sum shows here.
it.each([
  [6, 'svd', [-1.3124017170321112, -0.9197948715954964, -1.4920108580175493]],
  [6, 'eigh', [-1.3857920554862189, 0.3455673969377265, -0.13462068380827485]],
  [40, 'svd', [-2.114427091924913, 0.15588944037540453, -0.8902805041854439]],
  [40, 'eigh', [-3.448496410814724, -1.3023156545467134, -2.162674520373462]],
])('a seed keeps its numbers for %i equally correlated variables, by %s', (order, method, last) => {
  const cov = np.eye(order).mul(0.7).add(0.3);
  const drawn = np.random.default_rng(3).multivariate_normal(np.zeros(order), cov, null, { method });
  expect(drawn.at('-3:').tolist()).toEqual(last.map((value) => expect.closeTo(value, 12)));
});
