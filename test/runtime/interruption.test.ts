import { expect, test } from 'vitest';
import { runScript } from '../support/cost.js';

test('an interruption at any point leaves later results right', () => {
  const wrong = runScript(`
    import { runInNewContext } from 'node:vm';
    const x = np.arange(1e6).astype('f8').compute();
    const jobs = [
      () => x.mul(2).compute(),
      () => np.sort(x.neg()).compute(),
      () => np.scope(() => x.at(':50').add(1).sum().item()),
      () => np.compile((a) => a.add(1).sum())(x),
      () => x.copy().set('::3', 1),
    ];
    const isRight = () => x.add(1).sum().item() === 500000500000 && np.sort(x.neg()).item(5) === -999994 && x.at(':3').mul(2).sum().item() === 6;
    for (const job of jobs) job();
    let wrong = isRight() ? 0 : 1;
    for (let round = 0; round < 60; round++) {
      try {
        runInNewContext('for (;;) job()', { job: jobs[round % 5] }, { timeout: 1 + (round % 7) });
      } catch (error) {
        if (error.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      }
      if (!isRight()) wrong++;
    }
    console.log(wrong);`);
  expect(wrong).toBe('0');
});

test('workers are started only where no timeout can cut that short', () => {
  const printed = runScript(`
    import { runInNewContext } from 'node:vm';
    np.configure({ threads: 2 });
    const job = () => [np.sqrt(np.arange(4e6)).max().item() > 1999, np.stats().threadedRuns > 0];
    const within = runInNewContext('job()', { job }, { timeout: 20000 });
    await new Promise((resolve) => setTimeout(resolve, 10));
    console.log([within, runInNewContext('job()', { job }, { timeout: 20000 })].join(' '));`);
  expect(printed).toBe('true,false true,true');
});
