// Seeded loops of changing slices and overlapping writes, against plain typed arrays; and the two ways to compute a
// graph, directly and by a plan, against each other on both sides of every threshold.
import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';
import { evaluateByPlan } from '../runtime/evaluate/planned.js';
import * as np from '../src/index.js';
import { cost, sample } from './support/cost.js';

afterEach(() => np.configure({ backend: 'auto' }));

/** Lengths beside those at which a loop's class, or the way to compute it, changes. */
const LENGTHS = [1, 2, 3, 4, 5, 15, 16, 17, 127, 128, 129, 511, 512, 1025, 8191, 8192];
const LONG = [70_001, 2 ** 18, 2 ** 18 + 1, 2 ** 20, 2 ** 20 + 1];

const GRAPHS = {
  arithmetic: (a, b) => a.mul(2).sub(b).div(3),
  'a cast and a choice': (a, b) => np.where(a.gt(b), a.astype('i2'), 7),
  total: (a, b) => a.mul(b).sum(),
  'total of positions': (a) => a.add(np.arange(a.size).reshape(a.shape)).astype('i8').sum(),
  'totals of rows': (a, b) => a.add(b).sum(-1),
  'totals of columns': (a) => a.max(0),
  count: (a, b) => a.lt(b).sum(),
  position: (a, b) => a.sub(b).argmax(),
  'positions in rows': (a) => a.argmin(-1),
  'running total': (a) => a.cumsum(0),
  gather: (a) => a.at(np.arange(a.length).mul(7).mod(a.length).neg()),
  selection: (a, b) => a.at(a.gt(b)).mul(2),
  join: (a, b) => np.concatenate([a, b.add(1), a.at('::-1')]),
  complex: (a, b) => a.add(b.mul({ re: 0, im: 1 })).mul({ re: 2, im: 3 }),
  centred: (a) => a.sub(a.max(-1, { keepdims: true })),
  sort: (a) => np.argsort(a),
};
const LAYOUTS = [
  (shape) => sample(...shape),
  (shape) => sample(...shape.toReversed()).T,
  (shape) => sample(...shape, 3).at('..., 1'),
  (shape) => sample(...shape).at('::-1'),
  (shape) => np.broadcast_to(sample(shape.at(-1)), shape),
  (shape) => np.asarray(sample(...shape).toTypedArray()).reshape(shape),
  (shape) =>
    sample(...shape)
      .astype('>f8')
      .compute(),
  (shape) =>
    np
      .from_columns({
        tag: np.zeros(
          shape.reduce((x, y) => x * y),
          'u1',
        ),
        x: sample(...shape).ravel(),
      })
      .compute()
      .field('x')
      .reshape(shape),
];

function expectBothWays(graph, a, b) {
  const [direct, planned] = [graph(a, b), graph(a, b)];
  evaluateByPlan([planned.placed.storage.node]);
  expect([direct.dtype, direct.shape]).toEqual([planned.dtype, planned.shape]);
  expect(Buffer.from(direct.tobytes()).equals(planned.tobytes())).toBe(true);
}

describe.each(Object.entries(GRAPHS))('%s', (_, graph) => {
  test('has the bits of a plan, in every class of shapes', () => {
    const shapes = fc
      .array(fc.constantFrom(...LENGTHS), { minLength: 1, maxLength: 3 })
      .filter((shape) => shape.reduce((x, y) => x * y) < 40_000);
    const layouts = fc.constantFrom(...LAYOUTS);
    const property = fc.property(
      shapes,
      layouts,
      layouts,
      fc.constantFrom('auto', 'js'),
      fc.constantFrom('f8', 'f8', 'i4'),
      (shape, first, second, backend, dtype) => {
        np.configure({ backend });
        np.scope(() => expectBothWays(graph, first(shape), second(shape).astype(dtype, { copy: false })));
      },
    );
    fc.assert(property, { seed: 12, numRuns: 20 });
  });

  test('has them at the lengths where plans take over', () => {
    for (const length of LONG) np.scope(() => expectBothWays(graph, sample(length), sample(length + 1).at('1:')));
  });
});

test('a new length, offset or stride plans nothing', () => {
  const x = sample(9000);
  const request = (v) => [
    np.abs(v.sub(v.mean()).div(v.std())).max().item(),
    np
      .diff(np.log(np.abs(v).add(1)))
      .cumsum()
      .at('-1:')
      .tolist(),
    v.at(v.gt(0)).size,
  ];
  const compiled = np.compile((v, k) => v.mul(k).sub(v.max()));
  const run = (i) => [
    request(x.at(np.slice(i, 300 + 7 * i))),
    request(x.at(np.slice(i, null, 5 + i))),
    compiled(x.at(np.slice(i, 99 + 2 * i)), i + 0.5),
  ];
  run(1);
  expect(cost(() => [2, 3, 50, 201].map(run))).toMatchObject({ plansMade: 0, kernelsCompiled: 0 });
});

test('the rows of a pending array are computed once, however large it is', () => {
  for (const rows of [100, 4000]) {
    const pending = sample(rows, 500).mul(2);
    expect(cost(() => [...Array(100).keys()].map((row) => pending.at(row).sum().item())).plansMade).toBeLessThan(40);
  }
});

test('a total does not depend on the number of threads', () => {
  const x = np.sin(np.arange(200_003)).compute();
  const totals = [1, 2, 3].map((threads) => {
    np.configure({ threads });
    return np.exp(x).mul(x).sum().item();
  });
  np.configure({ threads: null });
  expect(new Set(totals).size).toBe(1);
});

test('arithmetic on single numbers runs no kernel, and gives what a kernel gives', () => {
  for (const dtype of ['f8', 'f4', 'i8', 'u1', 'bool'])
    for (const ufunc of [np.add, np.multiply, np.divide, np.floor_divide, np.maximum, np.less]) {
      const [a, b] = [
        [7.5, 0, 200],
        [3.25, 0, 99],
      ].map((values) => np.array(values).astype(dtype).compute());
      const each = () => [0, 1, 2].map((at) => ufunc(a.at(at), b.at(at)).item());
      expect(each()).toEqual(ufunc(a, b).tolist());
      if (ufunc !== np.floor_divide) expect(cost(each).kernelsRun).toBe(0);
    }
});

describe('loops of writes', () => {
  const [ROWS, COLUMNS] = [24, 40];
  /** A rectangle of `height` by `width` that lies at `place`, with `step` between its columns. */
  const boxOf = ([height, width], [row, column, step]) => {
    const stride = width * Math.abs(step) <= COLUMNS ? step : Math.sign(step);
    const first = column % (COLUMNS - (width - 1) * Math.abs(stride));
    const columns = Array.from(
      { length: width },
      (_, at) => first + Math.abs(stride) * (stride > 0 ? at : width - 1 - at),
    );
    const top = row % (ROWS - height + 1);
    const beyond = columns.at(-1) + stride;
    return {
      index: [np.slice(top, top + height), np.slice(columns[0], beyond < 0 ? null : beyond, stride)],
      cells: Array.from({ length: height }, (_, at) => columns.map((each) => (top + at) * COLUMNS + each)).flat(),
    };
  };
  const sizes = fc.constantFrom([1, 1], [1, 40], [24, 1], [22, 38], [22, 38], [24, 40], [24, 40], [5, 7], [24, 20]);
  const place = fc.tuple(fc.nat(23), fc.nat(39), fc.constantFrom(1, 1, 1, 2, -1));
  const actions = fc.constantFrom('set', 'set', 'set', 'out', 'element', 'keep', 'copy', 'force', 'dispose');
  const step = fc.tuple(actions, sizes, fc.nat(1), fc.nat(1), place, place, fc.constantFrom(1, 1, 3, 40));

  test('leave every expression what it saw, whether it is read soon, late or never', () => {
    const property = fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
      const arrays = [
        sample(ROWS, COLUMNS).mul(8).compute(),
        sample(COLUMNS, ROWS).reshape(ROWS, COLUMNS).mul(16).compute(),
      ];
      const plain = arrays.map((each) => each.toTypedArray());
      const kept = [];
      for (const [action, size, to, from, there, here, times] of steps) {
        const [target, source] = [boxOf(size, there), boxOf(size, here)];
        const read = () =>
          arrays[from]
            .at(...source.index)
            .add(1)
            .mod(1000);
        const values = () => source.cells.map((cell) => (((plain[from][cell] + 1) % 1000) + 1000) % 1000);
        for (let turn = 0; turn < times && (action === 'set' || action === 'out'); turn++) {
          const [value, numbers, view] = [read(), values(), arrays[to].at(...target.index)];
          if (action === 'set') arrays[to].set(...target.index, value);
          else view.sub(value, { out: view });
          for (const [at, cell] of target.cells.entries())
            plain[to][cell] = action === 'set' ? numbers[at] : plain[to][cell] - numbers[at];
          if (turn % 13 === 1) kept.push([value, numbers]);
        }
        if (action === 'element') {
          arrays[to].set(there[0], there[1], times);
          plain[to][there[0] * COLUMNS + there[1]] = times;
        } else if (action === 'keep') kept.push([read(), values()]);
        else if (action === 'copy') kept.push([arrays[from].copy(), [...plain[from]]]);
        else if (action === 'force') kept[there[1] % kept.length]?.[0].compute();
        else if (action === 'dispose') kept.splice(there[1] % (kept.length || 1), 1)[0]?.[0].dispose();
      }
      for (const [got, want] of [...kept.reverse(), ...arrays.map((each, at) => [each, plain[at]])])
        expect(got.toTypedArray().findIndex((value, at) => value !== want[at])).toBe(-1);
    });
    fc.assert(property, { seed: 5, numRuns: Number(process.env.RUNS ?? 120) });
  });

  test('copy next to nothing for dead temporaries', () => {
    const [a, b] = [sample(4000), sample(4000)];
    const sweep = (to, from) => to.set('1:-1', from.at(':-2').add(from.at('2:')).mul(0.5));
    const spent = cost(() => {
      for (let turn = 0; turn < 500; turn++) [sweep(b, a), sweep(a, b)];
    });
    expect(spent.bytesCopied).toBeLessThan((1000 * a.nbytes) / 20);
  });

  test('copy nothing where they read other columns, or the elements between', () => {
    const [grid, line] = [sample(200, 300), sample(1000)];
    const spent = cost(() => {
      for (let column = 1; column < 300; column++)
        grid.set(
          ':',
          column,
          grid
            .at(':', column - 1)
            .mul(0.5)
            .add(1),
        );
      line.set('::2', line.at('1::2').mul(2));
    });
    expect(spent).toMatchObject({ bytesCopied: 0, bytesAllocated: 0 });
  });
});
