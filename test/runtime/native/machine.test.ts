// Native code beside everything that can stop or move what it works on. Each script must end by itself, and well.
import { describe, expect, test } from 'vitest';
import { NATIVE } from '../../support/backends.js';
import { runScript } from '../../support/cost.js';

const SETUP = `
  np.configure({ backend: 'native', threads: 3 });
  const x = np.arange(2e6).astype('f8').compute();
  const isRight = () => np.sqrt(x.mul(x)).add(1).sum().item() === 2000001000000;
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const report = (...facts) => console.log([...facts, np.stats().nativeRuns > 0].join(' '));`;

describe.skipIf(NATIVE.length === 0)('native kernels', () => {
  test('survive interruptions, and workers that are ended', () => {
    const script = `${SETUP}
      import { runInNewContext } from 'node:vm';
      let right = isRight();
      await pause(300);
      for (let round = 0; round < 40; round++) {
        try {
          runInNewContext('for (;;) job()', { job: () => np.exp(x.mul(1e-6)).compute().dispose() }, { timeout: 1 + (round % 9) });
        } catch (error) {
          if (error.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
        }
        if (round % 10 === 9) np.configure({ threads: 2 + (round % 20) / 10 | 0 });
        right &&= isRight();
      }
      report(right);`;
    expect(runScript(script)).toBe('true true');
  });

  test.each([0, 20, 40, 60, 90, 130])('let the process end after %i ms, while workers may be loading', (ms) => {
    expect(
      runScript(
        `${SETUP} for (const end = performance.now() + ${ms}; isRight() && performance.now() < end; ); report(); process.exit();`,
      ),
    ).toBe('true');
  });

  test('are not loaded where a timeout could end that', () => {
    const script = `
      import { runInNewContext } from 'node:vm';
      np.configure({ backend: 'native' });
      const job = () => [np.arange(100).sum().item(), np.stats().nativeRuns];
      const within = runInNewContext('job()', { job }, { timeout: 20000 });
      await new Promise((resolve) => setTimeout(resolve, 10));
      console.log([within, runInNewContext('job()', { job }, { timeout: 20000 })].join(' '));`;
    expect(runScript(script)).toBe('4950,0 4950,1');
  });

  test('run in the background, and stop at an abort', () => {
    const script = `${SETUP}
      const pairs = () => np.sin(x.at(':20000, None').mul(1e-6).mul(x.at(':20000'))).sum();
      const stopped = await np.compute_async([pairs()], { signal: AbortSignal.timeout(150) }).catch((error) => error.name);
      const [later, now] = [np.cos(x).sum(), np.cos(x).sum().item()];
      await np.compute_async([later]);
      report(stopped, later.item() === now, isRight());`;
    expect(runScript(script)).toBe('TimeoutError true true true');
  });

  test('follow the heap when it grows and when it moves', () => {
    const script = `${SETUP}
      import { theHeap } from ${JSON.stringify(new URL('../../../runtime/memory/heap.ts', import.meta.url).href)};
      const [first, memory] = [isRight(), theHeap().wasm];
      const large = np.arange(4e7).compute();
      const last = large.at(np.array([39999999, 5, -2])).tolist().join();
      large.dispose();
      for (let waits = 0; waits < 200 && theHeap().wasm === memory; waits++) await pause(100);
      let right = first;
      for (let turn = 0; turn < 20; turn++) right &&= (await pause(10), isRight());
      report(last, theHeap().wasm !== memory, right);`;
    expect(runScript(script)).toBe('39999999,5,39999998 true true true');
  });

  test('stay within the heap whatever index they are given', () => {
    const script = `${SETUP}
      import { Writer } from ${JSON.stringify(new URL('../../../compiler/loops/writer.ts', import.meta.url).href)};
      import { kernelFor } from ${JSON.stringify(new URL('../../../runtime/run/kernels.ts', import.meta.url).href)};
      import { theHeap } from ${JSON.stringify(new URL('../../../runtime/memory/heap.ts', import.meta.url).href)};
      import { theMachine } from ${JSON.stringify(new URL('../../../runtime/native/machine.ts', import.meta.url).href)};
      for (const target of theMachine().targets)
        for (const wild of [-8n, 2n ** 32n, 2n ** 46n, -(2n ** 63n)]) {
          const writer = new Writer(target);
          const at = writer.counter(writer.root, { kind: 'lane', value: writer.literal('i64', wild), lane: 0 });
          const access = { view: writer.view({ buffer: 0, type: 'f64', aligned: true, swapped: false }), at };
          writer.root.statements.push({ kind: 'store', access, source: writer.load(writer.root, access, 32), lanes: 32 });
          kernelFor(writer.finish().program, theHeap()).run(0, 0, 0, 1);
        }
      report(isRight());`;
    expect(runScript(script)).toBe('true true');
  });
});
