import { describe, expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { agrees } from '../../support/agrees.js';
import { refuses } from '../../support/expect.js';

const L = np.linalg;
const z = () =>
  np.array([
    [4, { re: 1, im: 2 }],
    [{ re: 0, im: -1 }, 3],
  ]);

// The expected values are NumPy's.
agrees([
  [
    () =>
      np.sort(
        L.eigvals([
          [1, 2],
          [3, 4],
        ]),
      ),
    ['float64', [-0.37228132327, 5.37228132327]],
  ],
  [
    () =>
      L.eigvals([
        [0, -1],
        [1, 0],
      ]),
    [
      'complex128',
      [
        { re: 0, im: 1 },
        { re: 0, im: -1 },
      ],
    ],
  ],
  [
    () =>
      L.eigvals([
        [2, 1],
        [0, 2],
      ]),
    ['float64', [2, 2]],
  ],
  [() => L.eigvals(np.eye(2, { dtype: 'f4' })), ['float32', [1, 1]]],
  [
    () =>
      L.eigvals([
        [
          [1, 5],
          [0, 2],
        ],
        [
          [3, 0],
          [0, 4],
        ],
      ]),
    [
      'float64',
      [
        [1, 2],
        [3, 4],
      ],
    ],
  ],
  [
    () =>
      np.abs(
        L.eig([
          [1, 2],
          [3, 4],
        ])[1],
      ),
    [
      'float64',
      [
        [0.82456484013, 0.41597355792],
        [0.56576746497, 0.90937670913],
      ],
    ],
  ],
  [() => L.eigvals(np.zeros([0, 0])), ['float64', []]],
  [() => L.det(z()), ['complex128', { re: 10, im: 1 }]],
  [
    () => L.slogdet(z()),
    [
      ['complex128', { re: 0.99503719021, im: 0.09950371902 }],
      ['float64', 2.30756025842],
    ],
  ],
  [
    () => L.inv(z()),
    [
      'complex128',
      [
        [
          { re: 0.29702970297, im: -0.0297029703 },
          { re: -0.11881188119, im: -0.18811881188 },
        ],
        [
          { re: 0.0099009901, im: 0.09900990099 },
          { re: 0.39603960396, im: -0.0396039604 },
        ],
      ],
    ],
  ],
  [
    () => L.solve(z(), [1, 2]),
    [
      'complex128',
      [
        { re: 0.05940594059, im: -0.40594059406 },
        { re: 0.80198019802, im: 0.0198019802 },
      ],
    ],
  ],
  [() => L.svdvals(z()), ['float64', [5.22498073884, 1.92342826193]]],
  [() => L.eigvalsh(z()), ['float64', [2.38196601125, 4.61803398875]]],
  [() => L.eigvalsh(z(), 'U'), ['float64', [1.20871215252, 5.79128784748]]],
  [
    () => L.cholesky(z(), { upper: true }),
    [
      'complex128',
      [
        [
          { re: 2, im: 0 },
          { re: 0.5, im: 1 },
        ],
        [
          { re: 0, im: 0 },
          { re: 1.32287565553, im: 0 },
        ],
      ],
    ],
  ],
  [
    () => L.qr(z(), 'r'),
    [
      'complex128',
      [
        [
          { re: -4.12310562562, im: 0 },
          { re: -0.97014250015, im: -2.6678918754 },
        ],
        [
          { re: 0, im: 0 },
          { re: -2.43745286531, im: 0 },
        ],
      ],
    ],
  ],
  [
    () => L.pinv(z().at(':1')),
    ['complex128', [[{ re: 0.19047619048, im: 0 }], [{ re: 0.04761904762, im: -0.09523809524 }]]],
  ],
  [() => L.cond(z()), ['float64', 2.71649369111]],
  [
    () => L.matrix_power(z(), -2),
    [
      'complex128',
      [
        [
          { re: 0.10479364768, im: -0.03127144398 },
          { re: -0.09538280561, im: -0.12214488776 },
        ],
        [
          { re: 0.01372414469, im: 0.06793451622 },
          { re: 0.17272816391, im: -0.04499558867 },
        ],
      ],
    ],
  ],
]);

refuses([
  [() => L.eig([[1, 2, 3]]), 'LinAlgError'],
  [
    () =>
      L.eig([
        [1, NaN],
        [0, 1],
      ]),
    'LinAlgError',
  ],
  [() => L.inv(np.ones([100, 100])), 'LinAlgError'],
  [() => L.cholesky(np.ones([100, 100])), 'LinAlgError'],
]);

describe.each([
  ['float64', 1e-13],
  ['float32', 5e-5],
  ['complex128', 1e-13],
] as const)('blocked factorisations in %s', (dtype, limit) => {
  const n = 101;
  const adjoint = (a: np.NDArray) => np.conj(a).T;
  const gap = (found: np.NDArray, wanted: np.NDArray) => L.norm(found.sub(wanted)).div(L.norm(wanted)).item();
  it.each([
    ['graded', np.logspace(0, -5, n)],
    ['rank 7', np.arange(n).lt(7)],
  ] as const)('are backward stable on a %s matrix', (_, weights) => {
    const rng = np.random.default_rng(1);
    const real = () => rng.normal(0, 1, [n, n]);
    const noise = () => (dtype === 'complex128' ? real().add(real().mul({ re: 0, im: 1 })) : real());
    const a = noise().mul(weights).matmul(noise()).astype(dtype);
    const [q, r] = L.qr(a);
    expect(gap(q.matmul(r), a)).toBeLessThan(limit);
    expect(gap(adjoint(q).matmul(q), np.eye(n))).toBeLessThan(limit);
    const [u, s, vh] = L.svd(a);
    expect(gap(u.mul(s).matmul(vh), a)).toBeLessThan(limit);
    const hermitian = a.add(adjoint(a));
    const [values, vectors] = L.eigh(hermitian);
    expect(gap(vectors.mul(values).matmul(adjoint(vectors)), hermitian)).toBeLessThan(limit);
    const definite = a.matmul(adjoint(a)).add(np.eye(n, { dtype }));
    const lower = L.cholesky(definite);
    expect(gap(lower.matmul(adjoint(lower)), definite)).toBeLessThan(limit);
    expect(gap(definite.matmul(L.solve(definite, a)), a)).toBeLessThan(limit);
  });
});
