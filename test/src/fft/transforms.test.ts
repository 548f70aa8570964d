import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { agrees } from '../../support/agrees.js';
import { grid, refuses } from '../../support/expect.js';

// The expected values are NumPy's.
agrees([
  [
    () => np.fft.fft([1, 2, 4]),
    [
      'complex128',
      [
        { re: 7, im: 0 },
        { re: -2, im: 1.73205080757 },
        { re: -2, im: -1.73205080757 },
      ],
    ],
  ],
  [
    () => np.fft.fft([1, 2, 4], 4),
    [
      'complex128',
      [
        { re: 7, im: 0 },
        { re: -3, im: -2 },
        { re: 3, im: 0 },
        { re: -3, im: 2 },
      ],
    ],
  ],
  [
    () => np.fft.fft([1, 2, 4], { n: 2, norm: 'ortho' }),
    [
      'complex128',
      [
        { re: 2.12132034356, im: 0 },
        { re: -Math.SQRT1_2, im: 0 },
      ],
    ],
  ],
  [
    () => np.fft.ifft([1, 2, 4], { norm: 'forward' }),
    [
      'complex128',
      [
        { re: 7, im: 0 },
        { re: -2, im: -1.73205080757 },
        { re: -2, im: 1.73205080757 },
      ],
    ],
  ],
  [
    () => np.fft.fft(grid(2, 2), { axis: 0 }),
    [
      'complex128',
      [
        [
          { re: 2, im: 0 },
          { re: 4, im: 0 },
        ],
        [
          { re: -2, im: 0 },
          { re: -2, im: 0 },
        ],
      ],
    ],
  ],
  [
    () => np.fft.fft(np.array([1, 2], 'f4')),
    [
      'complex64',
      [
        { re: 3, im: 0 },
        { re: -1, im: 0 },
      ],
    ],
  ],
  [
    () => np.fft.fft([true, false]),
    [
      'complex128',
      [
        { re: 1, im: 0 },
        { re: 1, im: 0 },
      ],
    ],
  ],
  [
    () => np.fft.rfft([1, 2, 4, 8, 3]),
    [
      'complex128',
      [
        { re: 18, im: 0 },
        { re: -7.16311896062, im: 3.30219752547 },
        { re: 0.66311896062, im: -3.21644081289 },
      ],
    ],
  ],
  [() => np.fft.rfft([5]), ['complex128', [{ re: 5, im: 0 }]]],
  [() => np.fft.irfft([1, { re: 2, im: 1 }, { re: 4, im: 9 }]), ['float64', [2.25, -1.25, 0.25, -0.25]]],
  [
    () => np.fft.irfft([1, { re: 2, im: 1 }, { re: 4, im: 9 }], 5),
    ['float64', [2.6, -3.34366311027, 3.23590295325, -3.14147576225, 1.64923591927]],
  ],
  [() => np.fft.irfft(np.array([1, 2, 3], 'c8')), ['float32', [2, -0.5, 0, -0.5]]],
  [() => np.fft.hfft([1, { re: 2, im: 1 }, 3]), ['float64', [8, 0, 0, -4]]],
  [
    () => np.fft.ihfft([1, 2, 4, 8], { norm: 'ortho' }),
    [
      'complex128',
      [
        { re: 7.5, im: 0 },
        { re: -1.5, im: -3 },
        { re: -2.5, im: 0 },
      ],
    ],
  ],
  [
    () => np.fft.fft2(grid(2, 2)),
    [
      'complex128',
      [
        [
          { re: 6, im: 0 },
          { re: -2, im: 0 },
        ],
        [
          { re: -4, im: 0 },
          { re: 0, im: 0 },
        ],
      ],
    ],
  ],
  [
    () => np.fft.fftn(grid(2, 3), [2], [0]),
    [
      'complex128',
      [
        [
          { re: 3, im: 0 },
          { re: 5, im: 0 },
          { re: 7, im: 0 },
        ],
        [
          { re: -3, im: 0 },
          { re: -3, im: 0 },
          { re: -3, im: 0 },
        ],
      ],
    ],
  ],
  [
    () => np.fft.rfft2(grid(2, 3)),
    [
      'complex128',
      [
        [
          { re: 15, im: 0 },
          { re: -3, im: 1.73205080757 },
        ],
        [
          { re: -9, im: 0 },
          { re: 0, im: 0 },
        ],
      ],
    ],
  ],
  [
    () => np.fft.irfft2(grid(2, 3)),
    [
      'float64',
      [
        [2.5, -0.5, 0, -0.5],
        [-1.5, 0, 0, 0],
      ],
    ],
  ],
  [
    () => np.fft.irfftn(grid(2, 3), [3, 3], [1, 0]),
    [
      'float64',
      [
        [3, -0.5, -0.5],
        [-1, 0.16666666667, -0.16666666667],
        [-1, -0.16666666667, 0.16666666667],
      ],
    ],
  ],
  [() => np.fft.fftn(grid(2, 2), [-1, 1], [0, 1]), ['complex128', [[{ re: 2, im: 0 }], [{ re: -2, im: 0 }]]]],
  [() => np.fft.fftfreq(5, 0.1), ['float64', [0, 2, 4, -4, -2]]],
  [() => np.fft.rfftfreq(6, { d: 2 }), ['float64', [0, 0.08333333333, 0.16666666667, 0.25]]],
  [
    () => np.fft.fftshift(grid(2, 3)),
    [
      'int64',
      [
        [5, 3, 4],
        [2, 0, 1],
      ],
    ],
  ],
  [
    () => np.fft.ifftshift(grid(2, 3), 1),
    [
      'int64',
      [
        [1, 2, 0],
        [4, 5, 3],
      ],
    ],
  ],
  [() => np.fft.fft(np.zeros([0, 4])).shape, [0, 4]],
  [() => np.hanning(5), ['float64', [0, 0.5, 1, 0.5, 0]]],
  [() => np.hamming(4), ['float64', [0.08, 0.77, 0.77, 0.08]]],
  [() => np.blackman(5), ['float64', [0, 0.34, 1, 0.34, 0]]],
  [() => np.bartlett(4), ['float64', [0, 0.66666666667, 0.66666666667, 0]]],
  [() => np.kaiser(4, 14), ['float64', [0.00000772687, 0.4627164978, 0.4627164978, 0.00000772687]]],
  [() => np.kaiser(1, 3), ['float64', [1]]],
  [() => np.hanning(1), ['float64', [1]]],
  [() => np.hamming(0), ['float64', []]],
]);

refuses([
  [() => np.fft.fft([]), 'ValueError'],
  [() => np.fft.fft([1, 2], 0), 'ValueError'],
  [() => np.fft.fft([1, 2], { norm: 'unit' }), 'ValueError'],
  [() => np.fft.rfft([{ re: 1, im: 1 }]), 'TypeError'],
  [() => np.fft.irfft([1]), 'ValueError'],
]);

it.each([1, 2, 7, 12, 30, 49, 64, 97, 210, 257])('equals the defining sum at length %i', (n) => {
  const x = np.random.default_rng(n).normal(0, 1, n);
  const turns = np
    .outer(np.arange(n), np.arange(n))
    .mod(n)
    .mul({ re: 0, im: (-2 * Math.PI) / n });
  expect(
    np
      .abs(np.fft.fft(x).sub(np.exp(turns).matmul(x)))
      .max()
      .item(),
  ).toBeLessThan(1e-11);
  expect(
    np
      .abs(np.fft.irfft(np.fft.rfft(x), n).sub(x))
      .max()
      .item(),
  ).toBeLessThan(1e-13);
});

it.each([48, 41, 365, 1024])('a length of %i is transformed alike along every axis', (length) => {
  const rng = np.random.default_rng(length);
  for (const others of [
    [1, 2],
    [3, 3],
    [2, 12],
    [1, 31],
  ]) {
    const x = rng.standard_normal([others[0], length, others[1]]);
    for (const name of ['fft', 'ifft', 'rfft', 'irfft', 'hfft', 'ihfft']) {
      const alongLast = np.fft[name](x.swapaxes(1, 2).copy()).swapaxes(1, 2);
      expect(
        np
          .abs(np.fft[name](x, null, 1).sub(alongLast))
          .max()
          .item(),
        `${name} ${x.shape}`,
      ).toBeLessThan(1e-9);
    }
  }
});

it('keeps a few columns apart', () => {
  expect(
    np.fft
      .fft(np.ones([128, 2]).mul([1, 2]), null, 0)
      .at(0)
      .real.tolist(),
  ).toEqual([128, 256]);
});
