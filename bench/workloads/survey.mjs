// Single operations over dtypes and layouts, to find cliffs. Same format as pipelines.mjs.
const N = 2 ** 20;
const RANGES = { f8: [0.1, 0.9], f4: [0.1, 0.9], i4: [1, 1000], i2: [1, 100], u1: [1, 100] };
const words = (text) => text.split(' ');
const input = (dtype, shape = [N]) => [dtype, shape, ...RANGES[dtype]];

/** One workload for each dtype and each `name: [Python, JavaScript]`, on inputs `a` and `b`. */
function grid(dtypes, jobs, shape) {
  return Object.fromEntries(
    words(dtypes).flatMap((dtype) =>
      Object.entries(jobs).map(([name, [numpy, js]]) => [
        `${name}_${dtype}`,
        {
          inputs: { a: input(dtype, shape), b: input(dtype, shape) },
          numpy,
          js,
          tolerance: dtype === 'f8' ? 1e-9 : 1e-3,
        },
      ]),
    ),
  );
}

const unary = (names) =>
  Object.fromEntries(words(names).map((name) => [name, [`np.${name}(a)`, (np, a) => np[name](a)]]));
const binary = (names) =>
  Object.fromEntries(words(names).map((name) => [name, [`np.${name}(a, b)`, (np, a, b) => np[name](a, b)]]));
const along = (names, axis) =>
  Object.fromEntries(words(names).map((name) => [`${name}${axis}`, [`a.${name}(${axis})`, (_np, a) => a[name](axis)]]));

export const functions = grid('f8 f4', {
  ...unary(
    'sqrt exp exp2 expm1 log log2 log10 log1p sin cos tan arcsin arccos arctan sinh cosh tanh arcsinh arctanh cbrt floor isnan',
  ),
  ...binary('power arctan2 hypot remainder floor_divide logaddexp'),
});

export const arithmetic = grid('f8 f4 i4 i2 u1', {
  ...binary('add multiply divide maximum less'),
  where: ['np.where(a > b, a, b)', (np, a, b) => np.where(a.gt(b), a, b)],
  to_i8: ['a.astype("i8")', (_np, a) => a.astype('i8')],
  to_f4: ['a.astype("f4")', (_np, a) => a.astype('f4')],
  to_u1: ['a.astype("u1")', (_np, a) => a.astype('u1')],
  reversed: ['a[::-1] + b', (_np, a, b) => a.at('::-1').add(b)],
  stepped: ['a[::2] + b[::2]', (_np, a, b) => a.at('::2').add(b.at('::2'))],
  select: ['a[a > b]', (_np, a, b) => a.at(a.gt(b))],
  by_seven: ['a // 7', (_np, a) => a.floordiv(7)],
});

export const reductions = grid('f8 f4 i4 u1', {
  ...unary('sum max argmax std cumsum count_nonzero all'),
  count: ['(a > b).sum()', (_np, a, b) => a.gt(b).sum()],
  any: ['(a > b).any()', (_np, a, b) => a.gt(b).any()],
});

const axes = {
  ...along('sum max argmin cumsum', 0),
  ...along('sum max argmin', 1),
  copy_t: ['a.T.copy()', (_np, a) => a.T.copy()],
};

export const square = grid('f8 f4 u1', axes, [1024, 1024]);
export const tall = grid('f8 u1', axes, [N / 6 - (N % 6) / 6, 6]);
export const wide = grid('f8 u1', axes, [20, 50000]);
