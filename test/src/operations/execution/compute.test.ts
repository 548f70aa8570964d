import { expect, test } from 'vitest';
import * as np from '../../../../src/index.js';
import { cost, sample } from '../../../support/cost.js';

const x = sample(100, 100);

test('nothing runs until a value is asked for, and nothing runs twice', () => {
  const y = np.exp(x).sum(0);
  expect(cost(() => y.explain()).kernelsRun).toBe(0);
  expect(cost(() => expect(np.compute(y, x)[0]).toBe(y)).kernelsRun).toBe(1);
  expect(cost(() => [y.compute(), y.item(3), String(y)]).kernelsRun).toBe(0);
});

test('explain gives kernels, buffers, bytes and code', () => {
  const y = x.sub(x.mean(0));
  expect(y.explain()).toMatch(/^2 kernels, 80,800 bytes allocated\n[\s\S]*reads b0, b1; writes b2[\s\S]*subtract\(/);
  np.configure({ backend: 'js' });
  expect(np.ones(2).compute().add(1).explain()).toMatch(/as JavaScript\n\s+const m0 = views\[0\]/);
  np.configure({ backend: 'auto' });
});

test('configure chooses the back end at any time, and a refused call changes nothing', () => {
  np.configure({ backend: 'js' });
  expect(() => np.configure({ backend: 'wasm', threads: 0 })).toThrow(/threads must be from 1 to 64, not 0/);
  expect(() => np.configure({ backned: 'js' })).toThrow(/no keyword "backned"/);
  expect(cost(() => x.add(1).compute()).wasmRuns).toBe(0);
  np.configure({ backend: 'auto' });
  expect(cost(() => x.add(1).compute()).wasmRuns).toBe(1);
});
