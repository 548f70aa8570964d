import * as np from '../../../src/index.js';
import { approximates, gives, grid, onEachBackend, refuses } from '../../support/expect.js';

const { linalg } = np;
const A = [
  [1, 2],
  [3, 4],
];
const SINGULAR = [
  [1, 2],
  [2, 4],
];
const WIDE = [
  [1, 2, 0],
  [0, 4, 3],
];

onEachBackend('linalg', () => {
  approximates([
    [() => linalg.solve(A, [5, 11]), [1, 2]],
    [() => linalg.inv(A).ravel(), [-2, 1, 1.5, -0.5]],
    [() => np.stack(linalg.slogdet(A)), [-1, Math.LN2]],
    [() => linalg.det([A, SINGULAR]), [-2, 0]],
    [() => linalg.det(np.diag([1e200, 1e200, 1e-200, 1e-200])).ravel(), [1]],
    [() => linalg.mldivide(WIDE, [8, 18]), [0, 4, 2 / 3]],
    [() => linalg.lstsq(WIDE, [8, 18])[0], [56 / 61, 216 / 61, 78 / 61]],
    [() => linalg.lstsq([[1], [1]], [1, 3])[1], [2]],
    [() => linalg.pinv(SINGULAR).ravel(), [0.04, 0.08, 0.08, 0.16]],
    [
      () =>
        linalg
          .eigh([
            [2, 9],
            [1, 2],
          ])[1]
          .ravel(),
      [-1, 1, 1, 1].map((sign) => sign * Math.SQRT1_2),
    ],
    [
      () =>
        linalg.eigvalsh(
          [
            [2, 1],
            [9, 2],
          ],
          'U',
        ),
      [1, 3],
    ],
    [() => linalg.qr([[3], [4]], 'r').ravel(), [-5]],
    [() => np.stack([1, -1, Infinity, -Infinity].map((ord) => linalg.norm(A, ord))), [6, 4, 7, 3]],
    [() => np.stack([linalg.norm(SINGULAR, 'nuc'), linalg.matrix_norm(SINGULAR), linalg.cond(A, 1)]), [5, 5, 21]],
    [() => linalg.tensorsolve(np.eye(4).mul(2).reshape(4, 2, 2), [2, 4, 6, 8]).at(1), [3, 4]],
    [() => np.polyfit([0, 1, 2, 3], [1, 2, 5, 10], 2), [1, 0, 1]],
    [() => np.polyfit([0, 1, 2], [0, 1, 9], 1, { w: [1, 1, 0] }), [1, 0]],
    [() => np.polyfit([-1, 0, 1], [0, 3, 0], 1, { cov: true })[1].ravel(), [3, 0, 0, 2]],
  ]);
  gives([
    [
      () =>
        linalg.cholesky(
          np.array(
            [
              [4, 2],
              [9, 10],
            ],
            'f4',
          ),
          { upper: true },
        ),
      [
        'float32',
        [
          [2, 1],
          [0, 3],
        ],
      ],
    ],
    [() => linalg.matrix_rank([A, SINGULAR]), ['int64', [2, 1]]],
    [
      () =>
        linalg
          .matrix_power(
            np.array(
              [
                [1, 1],
                [1, 0],
              ],
              'i4',
            ),
            10,
          )
          .at(0),
      ['int32', [89, 55]],
    ],
    [() => linalg.multi_dot([[1, 0], A, A, [0, 1]]), ['float64', 10]],
    [() => linalg.vector_norm(grid(2, 2), { ord: 0, keepdims: true }), ['float64', [[3]]]],
    [() => linalg.cond(SINGULAR, 'fro'), ['float64', Infinity]],
    [() => linalg.det(np.zeros([0, 0])), ['float64', 1]],
    [
      () =>
        linalg.svdvals([
          [1, 2],
          [2, Infinity],
        ]),
      ['float64', [NaN, NaN]],
    ],
    [() => linalg.tensorinv(np.eye(6).reshape(2, 3, 6)).shape, [6, 2, 3]],
    [() => linalg.trace(grid(2, 2, 2)), ['int64', [3, 11]]],
  ]);
  refuses([
    [() => linalg.solve(SINGULAR, [1, 2]), 'LinAlgError', 'singular'],
    [() => linalg.inv([A, SINGULAR]), 'LinAlgError', '(1,)'],
    [() => linalg.solve(WIDE, [1, 2]), 'LinAlgError', '(2, 3)'],
    [() => linalg.solve(A, [1, 2, 3]), 'ValueError', '(3,)'],
    [() => linalg.cholesky(A), 'LinAlgError', 'positive definite'],
    [() => linalg.svd(np.full([3, 3], NaN)), 'LinAlgError', 'NaN'],
    [() => linalg.eigh(np.full([3, 3], NaN)), 'LinAlgError', 'NaN'],
    [() => linalg.lstsq([[NaN]], [1]), 'LinAlgError', 'NaN'],
    [() => linalg.mldivide([[Infinity]], [1]), 'LinAlgError', 'infinity'],
    [() => linalg.det(np.ones([2, 2], 'f2')), 'TypeError', 'float16'],
    [() => linalg.norm(A, 3), 'ValueError', '3'],
    [() => linalg.svd(np.zeros([1e6, 1])), 'MemoryError'],
    [() => np.polyfit([1, 2], [1], 1), 'TypeError', '(1,)'],
  ]);
});
