// Seeded random programs over views, ufuncs, reductions, joins and writes, against a plain evaluation.
// A failure shrinks to a short program, printed as code that can be pasted.
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import * as np from '../src/index.js';
import { temporaryFolder } from './support/folder.js';
import { commonShape, Model, ROUND, zip } from './support/model.js';

const DTYPES = Object.keys(ROUND);
const floorMod = (x, n) => x - n * Math.floor(x / n);
const lead = (axis) => "':', ".repeat(axis);
const BINARY = {
  add: (x, y) => x + y,
  subtract: (x, y) => x - y,
  multiply: (x, y) => x * y,
  maximum: Math.max,
  minimum: Math.min,
};
const FOLDS = {
  sum: (line) => line.reduce((x, y) => x + y, 0),
  max: (line) => line.reduce((x, y) => Math.max(x, y)),
  argmin: (line) => line.indexOf(line.reduce((x, y) => Math.min(x, y))),
};
const choose = (table, n) => Object.entries(table)[n % Object.keys(table).length];

/** Each gives `[code, model]` for a new array, `[code]` for a write, or nothing if it does not apply. */
const STEPS = [
  (a, b, _, n) => {
    const [name, f] = choose(BINARY, n);
    if (commonShape(a.shape, b.shape))
      return [
        `np.${name}($a, $b.astype('${a.dtype}')).mod(97)`,
        zip(a, b.copy(a.dtype), (x, y) => floorMod(ROUND[a.dtype](f(x, y)), 97)),
      ];
  },
  (a, b) => commonShape(a.shape, b.shape) && [`np.where($a.gt($b), $a, 3)`, zip(a, b, (x, y) => (x > y ? x : 3))],
  (a, _, __, n) => [`$a.astype('${DTYPES[n % 6]}')`, a.copy(DTYPES[n % 6])],
  (a, _, axis, n) => {
    const [start, step] = [n % a.shape[axis], [1, 2, -1, -3][n % 4]];
    const count = Math.ceil((step > 0 ? a.shape[axis] - start : start + 1) / Math.abs(step));
    return [
      `$a.at(${lead(axis)}'${start}::${step}')`,
      a.pick(
        axis,
        Array.from({ length: count }, (_, i) => start + i * step),
      ),
    ];
  },
  (a, _, axis) => [`$a.swapaxes(0, ${axis})`, a.swap(0, axis)],
  (a) => a.shape.length < 4 && ["$a.at('..., None')", new Model(a.dtype, [...a.shape, 1], a.cells)],
  (a, _, axis) => [
    `$a.reshape(${a.shape[axis]}, -1).copy()`,
    a.copy(a.dtype, [a.shape[axis], a.cells.length / a.shape[axis]]),
  ],
  (a, _, axis, n) => {
    const positions = [n, n >> 2, n >> 4, n].map((i) => i % a.shape[axis]);
    return [`$a.at(${lead(axis)}[${positions}])`, a.pick(axis, positions).copy()];
  },
  (a, _, __, n) => {
    const cells = a.cells.filter(({ value }) => value > n % 50);
    return cells.length > 0 && [`$a.at($a.gt(${n % 50}))`, new Model(a.dtype, [cells.length], cells).copy()];
  },
  (a, _, axis, n) => {
    const [name, fold] = choose(FOLDS, n);
    return [
      `$a.${name}(${axis}, { keepdims: true }).mod(97).astype('i4')`,
      a.reduce('i4', axis, (line) => floorMod(fold(line), 97)),
    ];
  },
  (a, _, axis) => [
    `$a.max(${axis}, { keepdims: true }).sub($a)`,
    zip(a.reduce(a.dtype, axis, FOLDS.max), a, BINARY.subtract),
  ],
  (a, _, axis) =>
    a.shape[axis] < 400 && [
      `$a.cumsum(${axis}).mod(97).astype('f8')`,
      Model.from('f8', a.shape, (i) => floorMod(FOLDS.sum(a.line(axis, i).slice(0, i[axis] + 1)), 97)),
    ],
  (a, b, axis) => {
    if (String(a.shape.with(axis, 0)) !== String(b.shape.map((extent, at) => (at === axis ? 0 : extent)))) return;
    const [tail, seam] = [b.copy(a.dtype), a.shape[axis]];
    const joined = Model.from(
      a.dtype,
      a.shape.with(axis, seam + b.shape[axis]),
      (i) => (i[axis] < seam ? a.cell(i) : tail.cell(i.with(axis, i[axis] - seam))).value,
    );
    return [`np.concatenate([$a, $b.astype('${a.dtype}')], ${axis})`, joined];
  },
  (a, b) => {
    if (String(commonShape(a.shape, b.shape)) !== String(a.shape)) return;
    a.assign(b);
    return ["$a.set('...', $b)"];
  },
  (a, _, axis) => {
    a.assign(
      a.pick(
        axis,
        Array.from({ length: a.shape[axis] }, (_, i) => a.shape[axis] - 1 - i),
      ),
    );
    return [`$a.set('...', $a.at(${lead(axis)}'::-1'))`];
  },
  (a, _, axis, n) => {
    const index = n % 2 ? n % a.shape[axis] : `[${n % a.shape[axis]}]`;
    for (const cell of a.pick(axis, [n % a.shape[axis]]).cells) cell.value = n % 90;
    return [`$a.set(${lead(axis)}${index}, ${n % 90})`];
  },
  (a, _, __, n) => {
    for (const cell of a.cells) if (cell.value > n % 50) cell.value = 1;
    return [`$a.set($a.gt(${n % 50}), 1)`];
  },
  () => ['$a.compute()'],
];

function build(shape, dtypes, steps) {
  const models = [];
  const lines = [];
  for (const [at, dtype] of dtypes.entries()) {
    const own = shape.slice(at === 2 ? -1 : 0);
    models.push(Model.from(dtype, own, (_, flat) => (flat * (7919 + at)) % 89));
    lines.push(
      `const a${at} = place(np.arange(${models[at].cells.length}).mul(${7919 + at}).mod(89).astype('${dtype}').reshape([${own}])${at ? '.compute()' : ''});`,
    );
  }
  for (const [kind, first, second, axis, n] of steps) {
    const [i, j] = [models.length - 1 - (first % Math.min(4, models.length)), second % models.length];
    if (sizeOfBoth(models[i], models[j]) > 150_000) continue;
    const [code, model] = STEPS[kind](models[i], models[j], axis % models[i].shape.length, n) || [];
    if (code)
      lines.push(
        `${model ? `const a${models.push(model) - 1} = ` : ''}${code.replaceAll('$a', `a${i}`).replaceAll('$b', `a${j}`)};`,
      );
  }
  // The last array is read first, while the others are still pending.
  lines.push(`return [${models.map((_, at) => `a${at}`).reverse()}];`);
  return { code: lines.join('\n'), models: models.reverse() };
}

const sizeOfBoth = (a, b) => (commonShape(a.shape, b.shape) ?? a.shape).reduce((x, y) => x * y, 1);

const small = fc.array(fc.constantFrom(1, 2, 3, 4, 5, 8, 9, 17), { minLength: 1, maxLength: 3 });
const large = fc.constantFrom([70001], [263, 131], [9001, 3], [5, 8191], [33, 40, 37]);
const step = fc.tuple(fc.nat(STEPS.length - 1), fc.nat(3), fc.nat(20), fc.nat(3), fc.nat(9999));
const dtypes = fc.array(fc.constantFrom(...DTYPES), { minLength: 3, maxLength: 3 });

const PLACES = { memory: (a) => a, disk: temporaryFolder().onDisk };

afterAll(() => np.configure({ backend: 'auto', heapBytes: null, blockBytes: null }));

test.each([
  ['small', small, 150],
  ['large', large, 12],
])('%s programs give the plain answer on every back end, outside the heap and on disk', (_, shapes, numRuns) => {
  const property = fc.property(
    shapes,
    dtypes,
    fc.array(step, { minLength: 1, maxLength: 14, size: 'max' }),
    (shape, types, steps) => {
      const { code, models } = build(shape, types, steps);
      for (const { place = 'memory', ...settings } of [
        { backend: 'js', heapBytes: null, blockBytes: null },
        { backend: 'wasm', heapBytes: null },
        { backend: 'native', heapBytes: null },
        { backend: 'wasm', heapBytes: 1 << 20 },
        {
          backend: 'auto',
          heapBytes: null,
          blockBytes: shape.reduce((a, b) => a * b) < 9999 ? 16 : 4096,
          place: 'disk',
        },
      ]) {
        np.configure(settings);
        np.scope(() => {
          for (const [at, got] of new Function('np', 'place', code)(np, PLACES[place]).entries()) {
            const message = `result ${at} with ${JSON.stringify(settings)} of\n${code}\n`;
            expect(got.shape, message).toEqual(models[at].shape);
            const want = models[at].values;
            expect(
              Array.from(got.toTypedArray(), Number).findIndex((value, flat) => value !== want[flat]),
              message,
            ).toBe(-1);
          }
        });
      }
    },
  );
  fc.assert(property, { seed: 20, numRuns });
});
