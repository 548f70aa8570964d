import { expect, test } from 'vitest';
import { Pool } from '../../../runtime/threads/pool.js';
import { SLOT, SPACING } from '../../../runtime/threads/protocol.js';
import { runScript } from '../../support/cost.js';

const memory = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });

/** A worker that joins a job, claims a task, and then does `ending` in place of it. */
const faulty = (ending) => `function main({ control }) {
  Atomics.wait(control, ${SLOT.epoch}, 0);
  Atomics.add(control, ${SLOT.gate}, 1);
  Atomics.store(control, ${SLOT.claimed + SPACING}, Atomics.add(control, ${SLOT.next + SPACING}, 1));
  ${ending}
}`;

/** The steps that the main thread ran. Its first task lasts until a worker has claimed one, if `waits`. */
function stepsRun(source, waits, repeatable = true) {
  const pool = new Pool(memory, 2, { source, patience: 50 });
  const steps = [];
  const run = (_frame, _scratch, from) => {
    while (waits && steps.length === 0 && Atomics.load(pool.control, SLOT.claimed + SPACING) < 0);
    steps.push(from);
  };
  try {
    pool.start({ kernel: { id: 1, bytes: new Uint8Array(), run }, from: 0, to: 4, size: 1, repeatable });
    pool.finish();
  } finally {
    pool.close();
  }
  return steps.sort();
}

test('a worker that never starts costs no answer', () =>
  expect(stepsRun('throw new Error("no")', false)).toEqual([0, 1, 2, 3]));

test('the task of a worker that fails is run again', () => {
  expect(stepsRun(faulty(`Atomics.sub(control, ${SLOT.gate}, 1); throw new Error("no")`), true)).toEqual([0, 1, 2, 3]);
});

test('a task that cannot be run twice is reported, not repeated', () => {
  expect(() => stepsRun(faulty(`Atomics.sub(control, ${SLOT.gate}, 1)`), true, false)).toThrow(/in place/);
});

test('a script that used threads exits by itself', () => {
  const script = `
    np.configure({ threads: 3 });
    const x = np.arange(2e6).compute();
    for (let i = 0; i < 200; i++) x.sum().item();
    console.log(x.sum().item(), np.stats().threadedRuns > 200);`;
  expect(runScript(script)).toBe('1999999000000 true');
});

test('without SharedArrayBuffer there is one thread, and without WebAssembly there is JavaScript', () => {
  const report =
    'console.log(np.arange(2e6).compute().sum().item(), np.stats().threadedRuns, np.stats().wasmRuns > 0);';
  expect(runScript(`delete globalThis.SharedArrayBuffer; ${report}`)).toBe('1999999000000 0 true');
  expect(runScript(`delete globalThis.WebAssembly; ${report}`)).toBe('1999999000000 0 false');
});
