import * as np from '../../../src/index.js';
import { agrees } from '../../support/agrees.js';

const { ma } = np;
const v = () => ma.array([1, 2, 4, 8], { mask: [0, 1, 0, 0] });
const m = () =>
  ma.array(
    [
      [1, 2, 4],
      [8, 3, 5],
    ],
    {
      mask: [
        [0, 1, 0],
        [0, 0, 0],
      ],
    },
  );

// The expected values are NumPy's.
agrees([
  [
    () => ma.diag(v()),
    [
      'float64',
      [
        [1, 0, 0, 0],
        [0, null, 0, 0],
        [0, 0, 4, 0],
        [0, 0, 0, 8],
      ],
    ],
  ],
  [() => ma.diagonal(m()), ['float64', [1, 3]]],
  [() => ma.repeat(v(), 2), ['float64', [1, 1, null, null, 4, 4, 8, 8]]],
  [
    () => ma.resize(v(), [2, 3]),
    [
      'float64',
      [
        [1, null, 4],
        [8, 1, null],
      ],
    ],
  ],
  [() => ma.expand_dims(v(), 0), ['float64', [[1, null, 4, 8]]]],
  [
    () => ma.swapaxes(m(), 0, 1),
    [
      'float64',
      [
        [1, 8],
        [null, 3],
        [4, 5],
      ],
    ],
  ],
  [() => ma.atleast_2d(v()), ['float64', [[1, null, 4, 8]]]],
  [() => ma.zeros_like(v()), ['float64', [0, null, 0, 0]]],
  [() => ma.ones([2]), ['float64', [1, 1]]],
  [() => ma.masked_all_like(v()), ['float64', [null, null, null, null]]],
  [() => ma.masked_array([1, 2], [true, false]), ['float64', [null, 2]]],
  [
    () => np.reshape(m(), [3, 2]),
    [
      'float64',
      [
        [1, null],
        [4, 8],
        [3, 5],
      ],
    ],
  ],
  [() => np.round(ma.array([1.26, 2.5], { mask: [false, true] }), 1), ['float64', [1.3, null]]],
  [
    () => np.transpose(m()),
    [
      'float64',
      [
        [1, 8],
        [null, 3],
        [4, 5],
      ],
    ],
  ],
  [() => np.squeeze(m().at(':1')), ['float64', [1, null, 4]]],
  [() => ma.append(v(), [7]), ['float64', [1, null, 4, 8, 7]]],
  [
    () => ma.column_stack([v(), v()]),
    [
      'float64',
      [
        [1, 1],
        [null, null],
        [4, 4],
        [8, 8],
      ],
    ],
  ],
  [
    () => ma.dstack([v(), v()]),
    [
      'float64',
      [
        [
          [1, 1],
          [null, null],
          [4, 4],
          [8, 8],
        ],
      ],
    ],
  ],
  [
    () => ma.nonzero(m()),
    [
      ['int64', [0, 0, 1, 1, 1]],
      ['int64', [0, 2, 0, 1, 2]],
    ],
  ],
  [() => ma.compress([true, true, false, true], v()), ['float64', [1, null, 8]]],
  [() => ma.anom(v()), ['float64', [-3.33333333333, null, -0.33333333333, 3.66666666667]]],
  [
    () => m().anom(0),
    [
      'float64',
      [
        [-3.5, null, -0.5],
        [3.5, 0, 0.5],
      ],
    ],
  ],
  [() => ma.trace(m(), 1), ['float64', 5]],
  [() => ma.diff(v()), ['float64', [null, null, 4]]],
  [() => ma.diff(v(), { prepend: 0 }), ['float64', [1, null, null, 4]]],
  [() => ma.ediff1d(v(), { to_end: [9] }), ['float64', [null, null, 4, 9]]],
  [() => ma.allequal(v(), [1, 9, 4, 8], false), false],
  [() => ma.choose([0n, 0n, 1n, 1n], [v(), v().mul(2)]), ['float64', [1, null, 8, 16]]],
  [
    () => ma.outer(v().at(':2'), [1, 2]),
    [
      'float64',
      [
        [1, 2],
        [null, null],
      ],
    ],
  ],
  [() => ma.inner(v(), v()), ['float64', 81]],
  [() => ma.union1d(v(), [3]), ['float64', [1, 3, 4, 8, null]]],
  [() => ma.intersect1d(v(), v().at(':3')), ['float64', [1, 4, null]]],
  [() => ma.setxor1d(v(), [1, 3]), ['float64', [3, 4, 8, null]]],
  [() => ma.setdiff1d(v(), [1]), ['float64', [4, 8, null]]],
  [() => ma.convolve(v(), [1, 2]), ['float64', [1, null, null, 16, 16]]],
  [() => ma.convolve(v(), [1, 2], 'full', false), ['float64', [1, 2, 4, 16, 16]]],
  [() => ma.correlate(v(), [1, 2]), ['float64', [null, null, 20]]],
  [
    () => ma.cov(m()),
    [
      'float64',
      [
        [4.5, -4.5],
        [-4.5, 6.33333333333],
      ],
    ],
  ],
  [
    () => ma.cov(v(), [3, 1, 2, 9]),
    [
      'float64',
      [
        [12.33333333333, 11.16666666667],
        [11.16666666667, 14.33333333333],
      ],
    ],
  ],
  [
    () => ma.corrcoef(v(), [3, 1, 2, 9]),
    [
      'float64',
      [
        [1, 0.83986545269],
        [0.83986545269, 1],
      ],
    ],
  ],
  [
    () => ma.corrcoef(m()),
    [
      'float64',
      [
        [1, -0.84292723042],
        [-0.84292723042, 1],
      ],
    ],
  ],
  [() => ma.polyfit([0, 1, 2, 3], v(), 1), ['float64', [2.21428571429, 0.64285714286]]],
  [() => ma.make_mask([0, 2, 0]), ['bool', [false, true, false]]],
  [() => ma.flatnotmasked_edges(v()), ['int64', [0, 3]]],
  [
    () => ma.notmasked_edges(m(), 1),
    [
      [
        ['int64', [0, 1]],
        ['int64', [0, 0]],
      ],
      [
        ['int64', [0, 1]],
        ['int64', [2, 2]],
      ],
    ],
  ],
  [() => ma.compress_rows(m()), ['float64', [[8, 3, 5]]]],
  [
    () => ma.compress_cols(m()),
    [
      'float64',
      [
        [1, 4],
        [8, 5],
      ],
    ],
  ],
  [
    () => ma.compress_nd(m(), 1),
    [
      'float64',
      [
        [1, 4],
        [8, 5],
      ],
    ],
  ],
  [
    () => ma.mask_rows(m()),
    [
      'float64',
      [
        [null, null, null],
        [8, 3, 5],
      ],
    ],
  ],
  [
    () => ma.mask_cols(m()),
    [
      'float64',
      [
        [1, null, 4],
        [8, null, 5],
      ],
    ],
  ],
  [
    () => ma.mask_rowcols(m()),
    [
      'float64',
      [
        [null, null, null],
        [8, null, 5],
      ],
    ],
  ],
]);
