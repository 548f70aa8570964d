import { expect, test } from 'vitest';
import * as np from '../../../src/index.js';

/** Exports that print, touch files or settings, or leave their elements unset. */
const IMPURE =
  /^(configure|set_|printoptions|save|load|write_|read_|open_|memmap|from(file|regex)|genfromtxt|empty|ndarray|stats|explain|compute_async|compile|scope|[A-Z])/;
const NAMES = Object.entries(np).flatMap(([name, value]) =>
  typeof value === 'function' && !IMPURE.test(name) ? name : [],
);
const NUMBERS = [2, 0, 1, -1, 1.5];

const shown = (value) =>
  value instanceof np.NDArray
    ? [String(value.dtype), value.shape, String(value)]
    : Array.isArray(value)
      ? value.map(shown)
      : typeof value === 'function' || String(value);

function outcome(fn, k, at) {
  const x = np.arange(6).reshape(2, 3).add(at).astype('f8').compute();
  try {
    return [shown(np.scope(() => fn(x, k))), x.tolist()];
  } catch (error) {
    return error.name;
  }
}

function expectAgreement(fn) {
  const compiled = np.compile(fn);
  for (const [at, k] of NUMBERS.entries())
    expect(outcome(compiled, k, at), `${fn}, k = ${k}`).toEqual(outcome(fn, k, at));
}

test.each(['x', 'x, k', 'k, x', 'x, x, k', 'x, k, k'])('every export compiled equals plain, given %s', (args) => {
  for (const name of NAMES) expectAgreement(new Function('np', `return (x, k) => np.${name}(${args})`)(np));
});

test('a number that the function tests is never got wrong', () => {
  expectAgreement((x, k) => (k ? x.add(1) : x.sub(1)));
  expectAgreement((x, k) => x.mul(k === 1 ? 5 : k));
  expectAgreement((x, k) => x.mul(k || 3));
  expectAgreement((x, k) => x.mul(Number.isInteger(k) ? 1 : 2));
});

test('`this` and a typed array from outside are followed', () => {
  const weights = new Float64Array([1, 1]);
  const model = {
    k: 1,
    scale: np.compile(function (x) {
      return x.mul(this.k);
    }),
  };
  const weigh = np.compile((x) => x.mul(weights));
  const both = () => [model.scale(np.ones(2)).tolist(), weigh(np.ones(2)).tolist()];
  both();
  [model.k, weights[0]] = [2, 3];
  expect(both()).toEqual([
    [2, 2],
    [3, 1],
  ]);
});

test('a function that assigns to an outside variable does so at each call', () => {
  let total = np.zeros(1);
  const add = np.compile((x) => {
    total = total.add(x);
    return total;
  });
  expect([1, 2, 3].map(() => add(np.ones(1)).item())).toEqual([1, 2, 3]);
});
