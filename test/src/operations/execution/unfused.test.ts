import { afterEach, expect, test } from 'vitest';
import * as np from '../../../../src/index.js';
import { cost, sample } from '../../../support/cost.js';

const x = sample(100, 100);

afterEach(() => np.configure({ fuse: true }));

test('without fusion each operation runs and is stored as it is written', () => {
  const formula = () => np.abs(x.mul(2).add(1));
  expect(cost(() => formula().compute())).toMatchObject({ kernelsRun: 1, bytesAllocated: x.nbytes });
  np.configure({ fuse: false });
  expect(cost(formula)).toMatchObject({ kernelsRun: 3, bytesAllocated: 3 * x.nbytes });
  expect(cost(() => x.T.at('1:')).kernelsRun).toBe(0);
  np.configure({ fuse: true });
  expect(cost(formula).kernelsRun).toBe(0);
});

test('a mask selects at once, and what follows works on the selection alone', () => {
  np.configure({ fuse: false });
  const mask = x.gt(50);
  const selected = x.at(mask);
  expect(cost(() => selected.compute()).kernelsRun).toBe(0);
  expect(cost(() => selected.mul(2)).bytesAllocated).toBe(selected.nbytes);
  expect(cost(() => x.at(mask)).bytesAllocated).toBeGreaterThanOrEqual(selected.nbytes);
  expect(cost(() => np.flatnonzero(mask)).bytesAllocated).toBeGreaterThanOrEqual(selected.nbytes);
});

test('a compiled function runs as the plain one does', () => {
  np.configure({ fuse: false });
  const compiled = np.compile((a) => a.at(a.gt(0)).mul(2).sum());
  expect(compiled(x).item()).toBe(x.at(x.gt(0)).mul(2).sum().item());
  expect(cost(() => compiled(x)).kernelsRun).toBe(cost(() => x.at(x.gt(0)).mul(2).sum()).kernelsRun);
});

test.each([
  '(x - x.mean(0)) / 4',
  'x[x[:, 0] > 0].sum(1)',
  'sort(x)[::7] @ x',
  'where(x > 0, x, 0).cumsum()',
  'x[x > 99]',
])('%s has the same answer', (formula) => {
  const fused = np.evaluate(formula, { x }).tolist();
  np.configure({ fuse: false });
  expect(np.evaluate(formula, { x }).tolist()).toEqual(fused);
});

test('fuse must be a boolean', () => {
  expect(() => np.configure({ fuse: 'no' })).toThrow(/fuse must be true or false, not "no"/);
});
