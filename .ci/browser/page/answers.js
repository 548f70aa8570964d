// A range of the API. Each case gives what numfuse answers, then what plain JavaScript does.
import * as np from 'numfuse';

const range = (length, each = (at) => at) => Array.from({ length }, (_, at) => each(at));
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const encode = (text) => new TextEncoder().encode(text);

/** Whole numbers, so that sums are exact in any order. */
const values = range(20_000, (at) => ((at * 7919) % 1009) - 500);
const x = () => np.array(values);
const CSV = 'city;people;area\nZürich;421878;87,9\n"Köln; Rhein";1084831;405,2\n';
const CITIES = [
  { city: 'Zürich', people: 421878, area: 87.9 },
  { city: 'Köln; Rhein', people: 1084831, area: 405.2 },
];

/** The same bytes in shared memory, which a browser's TextDecoder refuses. */
function shared(bytes) {
  if (!crossOriginIsolated) return bytes;
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}

function refusal(work) {
  try {
    return work();
  } catch (error) {
    return error.name;
  }
}

const CASES = {
  tiny: () => [np.array([1, 2, 3]).mul(2).add(1).tolist(), [3, 5, 7]],
  pipeline: () => [np.abs(x().mul(3).sub(1)).sum().item(), total(values.map((value) => Math.abs(3 * value - 1)))],
  functions: () => [
    np.allclose(
      np.exp(np.sin(x())),
      values.map((value) => Math.exp(Math.sin(value))),
      { rtol: 1e-13 },
    ),
    true,
  ],
  columns: () => [
    x().reshape(-1, 4).sum(0).tolist(),
    range(4, (column) => total(values.filter((_, at) => at % 4 === column))),
  ],
  mask: () => [x().at(x().gt(490)).tolist(), values.filter((value) => value > 490)],
  cumsum: () => [x().cumsum().item(9999), total(values.slice(0, 10_000))],
  int64: () => [
    `${np
      .array([2n ** 60n])
      .add(1)
      .tolist({ bigint: true })}`,
    `${2n ** 60n + 1n}`,
  ],
  sort: () => [np.sort(x()).tolist(), values.toSorted((a, b) => a - b)],
  argsort: () => [np.argsort(x()).tolist(), range(values.length).sort((a, b) => values[a] - values[b])],
  matmul() {
    const a = x().at(':1600').reshape(40, 40);
    const entry = (row, column) => total(range(40, (at) => values[40 * row + at] * values[40 * at + column]));
    return [a.matmul(a).tolist(), range(40, (row) => range(40, (column) => entry(row, column)))];
  },
  solve: () => [
    np.linalg
      .solve(
        [
          [2, 0],
          [1, 4],
        ],
        [2, 9],
      )
      .tolist(),
    [1, 2],
  ],
  write() {
    const a = x();
    a.set(a.lt(0), 0);
    return [a.tolist(), values.map((value) => Math.max(value, 0))];
  },
  records: () => [np.sort(np.array(CITIES), { order: 'city' }).tolist(), CITIES.toReversed()],
  bytestrings: () => [np.array(['ab', 'c'], 'S2').tolist(), ['ab', 'c']],
  evaluate: () => [
    np.evaluate('where(x > lo, x**2, 0).sum()', { x: x(), lo: 7 }).item(),
    total(values.map((value) => (value > 7 ? value ** 2 : 0))),
  ],
  expr: () => [np.expr`2 * ${x()}[1:3]`.tolist(), [2 * values[1], 2 * values[2]]],
  vectorize() {
    const gap = (a, b) => (a > b ? a - b : Math.max(a, b) % 7);
    return [np.vectorize(gap)(x(), 30).tolist(), values.map((value) => gap(value, 30))];
  },
  compile: () => [
    np
      .compile((a) => a.mul(a).sum())(x())
      .item(),
    total(values.map((value) => value * value)),
  ],
  random: () => [np.random.default_rng().permutation(50).sum().item(), total(range(50))],
  npy: () => [np.load(np.save(null, x())).tolist(), values],
  npz: () => [
    np
      .load(np.savez_compressed(null, { é: np.array(CITIES) }))
      .get('é')
      .tolist(),
    CITIES,
  ],
  csv: () => [np.read_csv(encode(CSV)).tolist(), CITIES],
  loadtxt: () => [
    np.loadtxt(encode('1 2\n3 4\n')).tolist(),
    [
      [1, 2],
      [3, 4],
    ],
  ],
  sharedCsv: () => [np.read_csv(shared(encode(CSV))).tolist(), CITIES],
  sharedNpz: () => [
    np
      .load(shared(np.savez(null, { é: np.array([{ 名: 1 }]) })))
      .get('é')
      .tolist(),
    [{ 名: 1 }],
  ],
  sharedText: () => [np.loadtxt(shared(encode('1 2 # é\n'))).tolist(), [1, 2]],
  index: () => [
    refusal(() =>
      x()
        .take(np.array([values.length]))
        .tolist(),
    ),
    'IndexError',
  ],
  path() {
    try {
      return [np.load('prices.npy').shape, 'a refusal'];
    } catch (error) {
      return [error instanceof np.NumfuseError, true];
    }
  },
};

/** How many cases there are, and what went wrong in them. */
export function checkAnswers() {
  const wrong = Object.entries(CASES).flatMap(([name, run]) => {
    try {
      const [actual, expected] = run().map((each) => JSON.stringify(each));
      return actual === expected ? [] : `${name}: ${actual.slice(0, 200)}, not ${expected.slice(0, 200)}`;
    } catch (error) {
      return `${name}: ${error}`;
    }
  });
  return { cases: Object.keys(CASES).length, wrong };
}
