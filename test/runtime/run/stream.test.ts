import { expect, test } from 'vitest';
import * as np from '../../../src/index.js';
import { cost, sample } from '../../support/cost.js';

const resident = sample(1200, 700);
const borrowed = () => np.asarray(resident.toTypedArray()).reshape(1200, 700);

test.each([
  ['a map', (a) => np.exp(a.at('::-1').div(50))],
  ['a stencil', (a) => np.sin(a.at('2:').sub(a.at(':-2')))],
  ['a total', (a) => np.cos(a).sum()],
  ['column totals', (a) => np.cos(a).sum(0)],
  ['a compaction', (a) => a.at(np.sin(a).gt(0.5))],
  ['a write in place', (a) => np.tanh(a.at(':, ::2'), { out: a.at(':, ::2') }).base],
])('%s on a borrowed buffer streams through the heap, with the same bits', (_, f) => {
  let got: unknown;
  const spent = cost(() => {
    got = f(borrowed()).ravel().compute();
  });
  expect(spent.wasmRuns).toBeGreaterThan(2);
  expect(got.eq(f(resident.copy()).ravel()).all().item()).toBe(true);
});

test('a buffer that was transferred is refused', () => {
  const typed = new Float64Array(4);
  const pending = np.asarray(typed).add(1);
  structuredClone(typed.buffer, { transfer: [typed.buffer] });
  expect(() => pending.tolist()).toThrow(/transferred/);
});
