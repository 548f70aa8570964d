// Seeded programs of views, writes and pending results, each step repeated until a launcher runs it, against plain lists.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as np from '../src/index.js';

/** An array, and for each element its place in `cells`, which views share. */
function modelled(array, shape, values) {
  return { array, shape, cells: values, places: values.map((_, at) => at) };
}

const valuesOf = ({ cells, places }) => places.map((place) => cells[place]);
const range = (length) => Array.from({ length }, (_, at) => at);

/** A view of `a` with the shape of `like`, or of any shape without one. The numbers choose which. */
function viewOf(a, [flip, first, second], like) {
  const turned = flip % 3 === 0;
  const [rows, columns] = turned ? a.shape.toReversed() : a.shape;
  const shape = like ?? [1 + (first % rows), 1 + (second % columns)];
  if (shape[0] > rows || shape[1] > columns) return undefined;
  const [top, left] = [second % (rows - shape[0] + 1), first % (columns - shape[1] + 1)];
  const reversed = flip % 4 === 1;
  const block = (turned ? a.array.T : a.array).at(np.slice(top, top + shape[0]), np.slice(left, left + shape[1]));
  const places = range(shape[0] * shape[1]).map((at) => {
    const column = left + (reversed ? shape[1] - 1 - (at % shape[1]) : at % shape[1]);
    const row = top + Math.floor(at / shape[1]);
    return a.places[turned ? column * a.shape[1] + row : row * a.shape[1] + column];
  });
  return { array: reversed ? block.at(':, ::-1') : block, shape, cells: a.cells, places };
}

const wrap = (value) => ((value % 97) + 97) % 97;

/** Each gives a pending array of the shape of `x` and `y`, and its values. All stay whole and small, and so exact. */
const EXPRESSIONS = [
  (x, y) => [x.array.add(y.array).mod(97), (u, v) => u.map((each, at) => wrap(each + v[at]))],
  (x) => [x.array.copy(), (u) => u],
  (x, y) => [np.where(x.array.gt(y.array), x.array, 3), (u, v) => u.map((each, at) => (each > v[at] ? each : 3))],
  (x, y) => [
    x.array.sub(y.array.sum()).mod(97),
    (u, v, total = v.reduce((sum, each) => sum + each)) => u.map((each) => wrap(each - total)),
  ],
  (x, y) => [x.array.mul(y.array.at(0)).mod(97), (u, v) => u.map((each, at) => wrap(each * v[at % x.shape[1]]))],
];

function expressionOn(choice, x, y) {
  const [array, rule] = EXPRESSIONS[choice % EXPRESSIONS.length](x, y);
  return modelled(array, x.shape, rule(valuesOf(x), valuesOf(y)));
}

function store(target, values) {
  for (const [at, place] of target.places.entries()) target.cells[place] = values[at];
}

const expectSame = (a) => expect([...a.array.toTypedArray()].join()).toBe(valuesOf(a).join());

function run([rows, columns], borrows, steps) {
  const values = () => range(rows * columns).map((at) => (at * 31) % 97);
  const pool = [np.array, borrows ? np.asarray : np.array].map((make) =>
    modelled(make(Float64Array.from(values())).reshape(rows, columns), [rows, columns], values()),
  );
  const pick = (choice) => pool[choice % pool.length];
  for (const [action, times, [a, b, c], here, there] of steps) {
    for (let turn = 0; turn < times; turn++) {
      const x = viewOf(pick(a), here);
      const y = viewOf(pick(b), [there[0], there[1] + turn, there[2]], x.shape) ?? x;
      const before = valuesOf(x);
      if (action === 'view') pool.push(x);
      else if (action === 'keep') pool.push(expressionOn(c, x, y));
      else if (action === 'read') expectSame(c % 2 === 0 ? pick(a + turn) : expressionOn(c, x, y));
      else if (action === 'set') {
        const value = expressionOn(c, y, x);
        x.array.set('...', value.array);
        store(x, valuesOf(value));
        if (turn % 5 === 4) pool.push(value);
      } else if (action === 'out') {
        const others = valuesOf(y);
        np.maximum(x.array, y.array, { out: x.array });
        store(
          x,
          before.map((each, at) => Math.max(each, others[at])),
        );
      } else if (action === 'element') {
        x.array.set(0, x.shape[1] - 1, turn);
        x.cells[x.places[x.shape[1] - 1]] = turn;
        expect(y.array.item(0, 0)).toBe(y.cells[y.places[0]]);
      } else if (action === 'indices') {
        x.array.set([0], y.array.at(-1));
        const last = valuesOf(y).slice(-x.shape[1]);
        store(
          x,
          before.map((each, at) => last[at] ?? each),
        );
      } else if (pool.length > 2) pool.splice(2 + (a % (pool.length - 2)), 1)[0].array.dispose();
    }
  }
  pool.toReversed().forEach(expectSame);
}

test('laziness changes no answer of a program with state', { timeout: 120_000 }, () => {
  const numbers = fc.tuple(fc.nat(200), fc.nat(200), fc.nat(200));
  const actions = fc.constantFrom('view', 'keep', 'keep', 'read', 'set', 'set', 'out', 'element', 'indices', 'dispose');
  const step = fc.tuple(actions, fc.constantFrom(1, 1, 2, 7), numbers, numbers, numbers);
  const shapes = fc.constantFrom([1, 9], [4, 4], [6, 7], [40, 40], [3, 700]);
  const property = fc.property(shapes, fc.boolean(), fc.array(step, { maxLength: 25, size: 'max' }), run);
  fc.assert(property, { seed: Number(process.env.SEED ?? 21), numRuns: Number(process.env.RUNS ?? 30) });
});
