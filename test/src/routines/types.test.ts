import * as np from '../../../src/index.js';
import { agrees } from '../../support/agrees.js';
import { grid, refuses } from '../../support/expect.js';

// The expected values are NumPy's.
agrees([
  [
    () => np.emath.sqrt([4, -4]),
    [
      'complex128',
      [
        { re: 2, im: 0 },
        { re: 0, im: 2 },
      ],
    ],
  ],
  [() => np.emath.sqrt([4, 9]), ['float64', [2, 3]]],
  [() => np.emath.sqrt(np.array([-4], 'f4')), ['complex64', [{ re: 0, im: 2 }]]],
  [
    () => np.emath.log([-1, 1]),
    [
      'complex128',
      [
        { re: 0, im: Math.PI },
        { re: 0, im: 0 },
      ],
    ],
  ],
  [() => np.emath.log2([-8]), ['complex128', [{ re: 3, im: 4.53236014183 }]]],
  [() => np.emath.log10([-100]), ['complex128', [{ re: 2, im: 1.36437635384 }]]],
  [
    () => np.emath.logn(2, [-4, 8]),
    [
      'complex128',
      [
        { re: 2, im: 4.53236014183 },
        { re: 3, im: 0 },
      ],
    ],
  ],
  [
    () => np.emath.power([-4, 4], 0.5),
    [
      'complex128',
      [
        { re: 0, im: 2 },
        { re: 2, im: 0 },
      ],
    ],
  ],
  [() => np.emath.power([2n, 4n], -2), ['float64', [0.25, 0.0625]]],
  [
    () => np.emath.arccos([2, 0]),
    [
      'complex128',
      [
        { re: 0, im: -1.31695789692 },
        { re: 1.57079632679, im: 0 },
      ],
    ],
  ],
  [
    () => np.emath.arcsin([2, -2]),
    [
      'complex128',
      [
        { re: 1.57079632679, im: 1.31695789692 },
        { re: -1.57079632679, im: 1.31695789692 },
      ],
    ],
  ],
  [
    () => np.emath.arctanh([2, -2]),
    [
      'complex128',
      [
        { re: 0.54930614433, im: 1.57079632679 },
        { re: -0.54930614433, im: 1.57079632679 },
      ],
    ],
  ],
  [() => np.isdtype(np.float32, 'real floating'), true],
  [() => np.isdtype(np.uint8, ['signed integer', 'bool']), false],
  [() => np.isdtype(np.bool, 'numeric'), false],
  [() => np.isdtype(np.int64, np.int64), true],
  [() => np.isdtype(np.complex64, 'numeric'), true],
  [() => np.min_scalar_type(-129).name, 'int16'],
  [() => np.min_scalar_type(70000.5).name, 'float32'],
  [() => np.mintypecode(['f', 'F']), 'F'],
  [() => np.real_if_close([{ re: 1, im: 1e-15 }]), ['float64', [1]]],
  [
    () => np.sort_complex([3, 1]),
    [
      'complex128',
      [
        { re: 1, im: 0 },
        { re: 3, im: 0 },
      ],
    ],
  ],
  [
    () => np.einsum_path('ij,jk,kl->il', np.ones([9, 2]), np.ones([2, 9]), np.ones([9, 2]))[0],
    ['einsum_path', [1, 2], [0, 1]],
  ],
  [() => np.einsum_path('ij,jk->ik', np.ones([2, 2]), np.ones([2, 2]))[0], ['einsum_path', [0, 1]]],
  [
    () => np.reshape(grid(4), { shape: [2, 2] }),
    [
      'int64',
      [
        [0, 1],
        [2, 3],
      ],
    ],
  ],
  [() => np.repeat(grid(2), { repeats: 2 }), ['int64', [0, 0, 1, 1]]],
  [() => np.tile(grid(2), { reps: 2 }), ['int64', [0, 1, 0, 1]]],
  [() => np.roll(grid(3), { shift: 1 }), ['int64', [2, 0, 1]]],
  [() => np.take(grid(3), { indices: [2n] }), ['int64', [2]]],
  [() => np.expand_dims(grid(2), { axis: 0 }), ['int64', [[0, 1]]]],
  [
    () => np.broadcast_to(grid(2), { shape: [2, 2] }),
    [
      'int64',
      [
        [0, 1],
        [0, 1],
      ],
    ],
  ],
  [() => np.pad(grid(2), { pad_width: 1, mode: 'edge' }), ['int64', [0, 0, 1, 1]]],
  [() => np.moveaxis(grid(1, 2), { source: 0, destination: 1 }), ['int64', [[0], [1]]]],
  [() => np.partition(grid(3), { kth: 1 }), ['int64', [0, 1, 2]]],
]);

refuses([
  [() => np.isdtype(np.int8, 'whole'), 'ValueError'],
  [() => np.asarray_chkfinite([1, NaN]), 'ValueError'],
]);
