// The routines that have loops of their own, and those built on them. Same format as pipelines.mjs.
const N = 1e6;
const floats = (arrangement) => ['f8', [N], 0, 1, arrangement];
const labels = (count, arrangement) => ['i4', [N], 0, count, arrangement];

const JOBS = {
  sort: [(how) => ({ a: floats(how) }), 'np.sort(a)', (np, a) => np.sort(a)],
  argsort: [(how) => ({ a: floats(how) }), 'np.argsort(a, kind="stable")', (np, a) => np.argsort(a)],
  unique: [(how) => ({ a: floats(how) }), 'np.unique(a)', (np, a) => np.unique(a)],
  unique_ints: [(how) => ({ a: labels(1000, how) }), 'np.unique(a)', (np, a) => np.unique(a)],
  isin: [(how) => ({ a: labels(N, how), b: ['i4', [1e5], 0, N] }), 'np.isin(a, b)', (np, a, b) => np.isin(a, b)],
  searchsorted: [
    (how) => ({ a: floats('sorted'), b: floats(how) }),
    'np.searchsorted(a, b)',
    (np, a, b) => np.searchsorted(a, b),
  ],
  bincount: [(how) => ({ a: labels(1000, how) }), 'np.bincount(a)', (np, a) => np.bincount(a)],
  histogram: [(how) => ({ a: floats(how) }), 'np.histogram(a, 50)[0]', (np, a) => np.histogram(a, 50)[0]],
  median: [(how) => ({ a: floats(how) }), 'np.median(a)', (np, a) => np.median(a)],
};

const arranged = (how) =>
  Object.fromEntries(
    Object.entries(JOBS).map(([name, [inputs, numpy, js]]) => [
      how ? `${name} ${how}` : name,
      { inputs: inputs(how), numpy, js },
    ]),
  );

export const random = {
  ...arranged(),
  sort_f4: { inputs: { a: ['f4', [N], -1, 1] }, numpy: 'np.sort(a)', js: (np, a) => np.sort(a) },
  sort_rows: { inputs: { a: ['f8', [10_000, 100], 0, 1] }, numpy: 'np.sort(a)', js: (np, a) => np.sort(a) },
  isin_floats: {
    inputs: { a: floats(), b: ['f8', [1e5], 0, 1] },
    numpy: 'np.isin(a, b)',
    js: (np, a, b) => np.isin(a, b),
  },
  matmul: {
    inputs: { a: ['f8', [512, 512], 0, 1], b: ['f8', [512, 512], 0, 1] },
    numpy: 'a @ b',
    js: (_np, a, b) => a.matmul(b),
  },
  lstsq: {
    inputs: { a: ['f8', [10_000, 100], 0, 1], b: ['f8', [10_000], 0, 1] },
    numpy: 'np.linalg.lstsq(a, b)[0]',
    js: (np, a, b) => np.linalg.lstsq(a, b)[0],
  },
};

export const special = { ...arranged('sorted'), ...arranged('reversed'), ...arranged('equal') };
