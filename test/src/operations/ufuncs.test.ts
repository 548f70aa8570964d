// The expected values in the tables are those of NumPy 2.4.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { after, approximates, gives, grid, onEachBackend, refuses, SEEDED } from '../../support/expect.js';

onEachBackend('float functions', () => {
  approximates([
    [() => np.sqrt([0.25, 0.75]), [0.5, 0.8660254037844]],
    [() => np.cbrt([0.25, 0.75]), [0.6299605249474, 0.9085602964161]],
    [() => np.exp([0.25, 0.75]), [1.2840254166877, 2.1170000166127]],
    [() => np.exp2([0.25, 0.75]), [1.1892071150027, 1.6817928305074]],
    [() => np.expm1([0.25, 0.75]), [0.2840254166877, 1.1170000166127]],
    [() => np.log([0.25, 0.75]), [-1.3862943611199, -0.2876820724518]],
    [() => np.log2([0.25, 0.75]), [-2, -0.4150374992788]],
    [() => np.log10([0.25, 0.75]), [-0.602059991328, -0.1249387366083]],
    [() => np.log1p([0.25, 0.75]), [0.2231435513142, 0.5596157879354]],
    [() => np.sin([0.25, 0.75]), [0.2474039592545, 0.6816387600233]],
    [() => np.cos([0.25, 0.75]), [0.9689124217106, 0.7316888688738]],
    [() => np.tan([0.25, 0.75]), [0.255341921221, 0.9315964599441]],
    [() => np.arcsin([0.25, 0.75]), [0.2526802551421, 0.8480620789815]],
    [() => np.arccos([0.25, 0.75]), [1.3181160716528, 0.7227342478134]],
    [() => np.arctan([0.25, 0.75]), [0.2449786631269, 0.6435011087933]],
    [() => np.sinh([0.25, 0.75]), [0.2526123168082, 0.8223167319358]],
    [() => np.cosh([0.25, 0.75]), [1.0314130998796, 1.2946832846768]],
    [() => np.tanh([0.25, 0.75]), [0.2449186624037, 0.6351489523873]],
    [() => np.arcsinh([0.25, 0.75]), [0.2474664615473, Math.LN2]],
    [() => np.arctanh([0.25, 0.75]), [0.255412811883, 0.9729550745277]],
    [() => np.deg2rad([0.25, 0.75]), [0.00436332313, 0.01308996939]],
    [() => np.rad2deg([0.25, 0.75]), [14.3239448782706, 42.9718346348117]],
    [() => np.arccosh([1, 2.5]), [0, 1.5667992369724]],
    [() => np.hypot([0.5, 3], [2, -1.5]), [2.0615528128088, 3.3541019662497]],
    [() => np.arctan2([0.5, 3], [2, -1.5]), [0.2449786631269, 2.0344439357957]],
    [() => np.logaddexp([0.5, 3], [2, -1.5]), [2.2014132779828, 3.0110477448486]],
    [() => np.logaddexp2([0.5, 3], [2, -1.5]), [2.4367517954398, 3.0623900141735]],
    [() => np.power([0.5, 3], [2, -1.5]), [0.25, 0.1924500897299]],
    [() => np.float_power([0.5, 3], [2, -1.5]), [0.25, 0.1924500897299]],
  ]);
});

onEachBackend('exact functions', () => {
  gives([
    [() => np.negative([-2.5, 0.5, 1.5]), ['float64', [2.5, -0.5, -1.5]]],
    [() => np.positive([-2.5, 0.5, 1.5]), ['float64', [-2.5, 0.5, 1.5]]],
    [() => np.absolute([-2.5, 0.5, 1.5]), ['float64', [2.5, 0.5, 1.5]]],
    [() => np.fabs([-2.5, 0.5, 1.5]), ['float64', [2.5, 0.5, 1.5]]],
    [() => np.sign([-2.5, 0.5, 1.5]), ['float64', [-1, 1, 1]]],
    [() => np.conjugate([-2.5, 0.5, 1.5]), ['float64', [-2.5, 0.5, 1.5]]],
    [() => np.square([-2.5, 0.5, 1.5]), ['float64', [6.25, 0.25, 2.25]]],
    [() => np.floor([-2.5, 0.5, 1.5]), ['float64', [-3, 0, 1]]],
    [() => np.ceil([-2.5, 0.5, 1.5]), ['float64', [-2, 1, 2]]],
    [() => np.trunc([-2.5, 0.5, 1.5]), ['float64', [-2, 0, 1]]],
    [() => np.rint([-2.5, 0.5, 1.5]), ['float64', [-2, 0, 2]]],
    [() => np.reciprocal([-0.5, 4]), ['float64', [-2, 0.25]]],
    [() => np.spacing([-0.5, 4]), ['float64', [-1.1102230246251565e-16, 8.881784197001252e-16]]],
    [
      () => np.modf([-0.5, 4]),
      [
        ['float64', [-0.5, 0]],
        ['float64', [-0, 4]],
      ],
    ],
    [
      () => np.frexp([-0.5, 4]),
      [
        ['float64', [-0.5, 0.5]],
        ['int32', [0, 3]],
      ],
    ],
    [() => np.isnan([-0, NaN, Infinity]), ['bool', [false, true, false]]],
    [() => np.isinf([-0, NaN, Infinity]), ['bool', [false, false, true]]],
    [() => np.isfinite([-0, NaN, Infinity]), ['bool', [true, false, false]]],
    [() => np.signbit([-0, NaN, Infinity]), ['bool', [true, false, false]]],
    [() => np.logical_not([-0, NaN, Infinity]), ['bool', [true, false, false]]],
    [() => np.invert(Int8Array.of(-3, 7)), ['int8', [2, -8]]],
    [() => np.bitwise_count(Int8Array.of(-3, 7)), ['uint8', [2, 3]]],
    [() => np.add([-7, 7.5], [2, -2]), ['float64', [-5, 5.5]]],
    [() => np.subtract([-7, 7.5], [2, -2]), ['float64', [-9, 9.5]]],
    [() => np.multiply([-7, 7.5], [2, -2]), ['float64', [-14, -15]]],
    [() => np.divide([-7, 7.5], [2, -2]), ['float64', [-3.5, -3.75]]],
    [() => np.floor_divide([-7, 7.5], [2, -2]), ['float64', [-4, -4]]],
    [() => np.remainder([-7, 7.5], [2, -2]), ['float64', [1, -0.5]]],
    [() => np.fmod([-7, 7.5], [2, -2]), ['float64', [-1, 1.5]]],
    [() => np.copysign([-7, 7.5], [2, -2]), ['float64', [7, -7.5]]],
    [() => np.nextafter([-7, 7.5], [2, -2]), ['float64', [-6.999999999999999, 7.499999999999999]]],
    [
      () => np.divmod([-7, 7.5], [2, -2]),
      [
        ['float64', [-4, -4]],
        ['float64', [1, -0.5]],
      ],
    ],
    [() => np.maximum([1, 2, 3, NaN], 2), ['float64', [2, 2, 3, NaN]]],
    [() => np.minimum([1, 2, 3, NaN], 2), ['float64', [1, 2, 2, NaN]]],
    [() => np.fmax([1, 2, 3, NaN], 2), ['float64', [2, 2, 3, 2]]],
    [() => np.fmin([1, 2, 3, NaN], 2), ['float64', [1, 2, 2, 2]]],
    [() => np.equal([1, 2, 3, NaN], 2), ['bool', [false, true, false, false]]],
    [() => np.not_equal([1, 2, 3, NaN], 2), ['bool', [true, false, true, true]]],
    [() => np.less([1, 2, 3, NaN], 2), ['bool', [true, false, false, false]]],
    [() => np.less_equal([1, 2, 3, NaN], 2), ['bool', [true, true, false, false]]],
    [() => np.greater([1, 2, 3, NaN], 2), ['bool', [false, false, true, false]]],
    [() => np.greater_equal([1, 2, 3, NaN], 2), ['bool', [false, true, true, false]]],
    [() => np.logical_and([0, 0, 2], [0, 1, 1]), ['bool', [false, false, true]]],
    [() => np.logical_or([0, 0, 2], [0, 1, 1]), ['bool', [false, true, true]]],
    [() => np.logical_xor([0, 0, 2], [0, 1, 1]), ['bool', [false, true, false]]],
    [() => np.gcd(Int8Array.of(-12, 9), 3), ['int8', [3, 3]]],
    [() => np.lcm(Int8Array.of(-12, 9), 3), ['int8', [12, 9]]],
    [() => np.bitwise_and(Int8Array.of(-12, 9), 3), ['int8', [0, 1]]],
    [() => np.bitwise_or(Int8Array.of(-12, 9), 3), ['int8', [-9, 11]]],
    [() => np.bitwise_xor(Int8Array.of(-12, 9), 3), ['int8', [-9, 10]]],
    [() => np.left_shift(Int8Array.of(-12, 9), 3), ['int8', [-96, 72]]],
    [() => np.right_shift(Int8Array.of(-12, 9), 3), ['int8', [-2, 1]]],
    [() => np.ldexp(Int8Array.of(-12, 9), 3), ['float16', [-96, 72]]],
    [() => np.heaviside([-1, 0, 1], 0.5), ['float64', [0, 0.5, 1]]],
    [() => np.divide([1, -1, 0], 0), ['float64', [Infinity, -Infinity, NaN]]],
    [() => np.floor_divide(grid(2), 0), ['int64', [0, 0]]],
    [() => np.sqrt(Uint8Array.of(4)), ['float16', [2]]],
  ]);
  refuses([
    [() => grid(2, 3).add(grid(2)), 'ValueError', '(2, 3)', '(2,)'],
    [() => np.bitwise_and([1.5], 1), 'TypeError', 'float64'],
    [() => np.negative([true]), 'TypeError', 'bool'],
    [() => grid(2).pow(-1), 'ValueError', 'negative'],
  ]);
});

onEachBackend('operator methods', () => {
  gives([
    [() => np.arange(1, 4).add(2), ['int64', [3, 4, 5]]],
    [() => np.arange(1, 4).sub(2), ['int64', [-1, 0, 1]]],
    [() => np.arange(1, 4).mul(2), ['int64', [2, 4, 6]]],
    [() => np.arange(1, 4).div(2), ['float64', [0.5, 1, 1.5]]],
    [() => np.arange(1, 4).floordiv(2), ['int64', [0, 1, 1]]],
    [() => np.arange(1, 4).mod(2), ['int64', [1, 0, 1]]],
    [() => np.arange(1, 4).pow(2), ['int64', [1, 4, 9]]],
    [() => np.arange(1, 4).eq(2), ['bool', [false, true, false]]],
    [() => np.arange(1, 4).ne(2), ['bool', [true, false, true]]],
    [() => np.arange(1, 4).lt(2), ['bool', [true, false, false]]],
    [() => np.arange(1, 4).le(2), ['bool', [true, true, false]]],
    [() => np.arange(1, 4).gt(2), ['bool', [false, false, true]]],
    [() => np.arange(1, 4).ge(2), ['bool', [false, true, true]]],
    [() => np.arange(1, 4).and(2), ['int64', [0, 2, 2]]],
    [() => np.arange(1, 4).or(2), ['int64', [3, 2, 3]]],
    [() => np.arange(1, 4).xor(2), ['int64', [3, 0, 1]]],
    [() => np.arange(1, 4).shl(2), ['int64', [4, 8, 12]]],
    [() => np.arange(1, 4).shr(2), ['int64', [0, 0, 0]]],
    [
      () => [grid(2).neg(), grid(2).not()],
      [
        ['int64', [0, -1]],
        ['int64', [-1, -2]],
      ],
    ],
  ]);
});

onEachBackend('keywords and methods of ufuncs', () => {
  gives([
    [() => after(grid(3), (a) => a.add(a.at('::-1'), { out: a })), ['int64', [2, 2, 2]]],
    [() => after(grid(3), (a) => np.negative(a, { out: a, where: [false, false, true] })), ['int64', [0, 1, -2]]],
    [() => after(grid(2), (a) => np.multiply(a, 2.5, { out: a, casting: 'unsafe' })), ['int64', [0, 2]]],
    [() => np.add(grid(2), 1, { dtype: 'f4' }), ['float32', [1, 2]]],
    [() => np.add(grid(2, 3), 1, { order: 'F' }).strides, [8, 16]],
    [() => [np.add.nin, np.sin.nin, np.divmod.nout, np.multiply.identity, np.maximum.identity], [2, 1, 2, 1, null]],
    [() => np.add.reduce(grid(2, 3)), ['int64', [3, 5, 7]]],
    [() => np.subtract.reduce(grid(2, 3), { axis: 1, keepdims: true, initial: 10 }), ['int64', [[7], [-2]]]],
    [() => np.maximum.accumulate([1, 3, 2, 5]), ['float64', [1, 3, 3, 5]]],
    [
      () => np.subtract.outer(grid(2), grid(3)),
      [
        'int64',
        [
          [0, -1, -2],
          [1, 0, -1],
        ],
      ],
    ],
    [() => after(grid(3), (a) => np.add.at(a, [0, 0, 2], 5)), ['int64', [10, 1, 7]]],
    [() => after(grid(3), (a) => np.negative.at(a, [1, 1, 2])), ['int64', [0, 1, -2]]],
  ]);
});

onEachBackend('routines', () => {
  gives([
    [
      () => np.where([true, false], grid(2, 1), 0.5),
      [
        'float64',
        [
          [0, 0.5],
          [1, 0.5],
        ],
      ],
    ],
    [() => np.where([0, 3, 4]), [['int64', [1, 2]]]],
    [() => np.clip(grid(5), 1, 3), ['int64', [1, 1, 2, 3, 3]]],
    [() => np.clip(grid(3), { a_min: null, a_max: 1 }), ['int64', [0, 1, 1]]],
    [() => after(grid(4), (out) => out.clip({ min: 1, max: 2, out })), ['int64', [1, 1, 2, 2]]],
    [() => np.round([0.5, 1.5, -2.5]), ['float64', [0, 2, -2]]],
    [() => np.around([1.25, 1.349], { decimals: 1 }), ['float64', [1.2, 1.3]]],
    [() => np.diff([1, 4, 9, 16], { n: 2 }), ['float64', [2, 2]]],
    [
      () => np.diff(grid(2, 2), { axis: 0, prepend: 0, append: 9 }),
      [
        'int64',
        [
          [0, 1],
          [2, 2],
          [7, 6],
        ],
      ],
    ],
    [() => np.diff([true, true, false]), ['bool', [false, true]]],
  ]);
});

it.each([
  ['abs', 'absolute'],
  ['conj', 'conjugate'],
  ['true_divide', 'divide'],
  ['mod', 'remainder'],
  ['pow', 'power'],
  ['radians', 'deg2rad'],
  ['degrees', 'rad2deg'],
  ['asin', 'arcsin'],
  ['acos', 'arccos'],
  ['atan', 'arctan'],
  ['atan2', 'arctan2'],
  ['asinh', 'arcsinh'],
  ['acosh', 'arccosh'],
  ['atanh', 'arctanh'],
  ['bitwise_not', 'invert'],
  ['bitwise_invert', 'invert'],
  ['bitwise_left_shift', 'left_shift'],
  ['bitwise_right_shift', 'right_shift'],
] as const)('%s is another name for %s', (alias, name) => {
  const exported = { ...np };
  expect(exported[alias]).toBe(exported[name]);
});

onEachBackend('integer ufuncs', () => {
  const modulo = (a: bigint, b: bigint) => (b === 0n ? 0n : ((a % b) + b) % b);
  const models: [(a: np.NDArray, b: np.NDArray) => np.NDArray, (a: bigint, b: bigint) => bigint][] = [
    [np.add, (a, b) => a + b],
    [np.subtract, (a, b) => a - b],
    [np.multiply, (a, b) => a * b],
    [np.bitwise_xor, (a, b) => a ^ b],
    [np.maximum, (a, b) => (a - b > 0n ? a : b)],
    [np.remainder, modulo],
    [np.floor_divide, (a, b) => (b === 0n ? 0n : (a - modulo(a, b)) / b)],
  ];
  it.each(['i1', 'u1', 'i2', 'u2', 'i4', 'u4', 'i8', 'u8'])('wrap as BigInt does in %s', (type) => {
    const wrap = (value: bigint) => (type[0] === 'i' ? BigInt.asIntN : BigInt.asUintN)(8 * Number(type[1]), value);
    const value = fc.bigInt(-(2n ** 63n), 2n ** 63n).map(wrap);
    fc.assert(
      fc.property(fc.array(fc.tuple(value, value), { minLength: 1, maxLength: 40, size: 'max' }), (pairs) => {
        const [a, b] = np.array(pairs, type).T.copy();
        for (const [ufunc, model] of models) {
          const actual = Array.from<number | bigint, bigint>(ufunc(a, b).toTypedArray(), BigInt);
          expect(actual, ufunc.name).toEqual(pairs.map(([x, y]) => wrap(model(x, y))));
        }
      }),
      SEEDED,
    );
  });
});
