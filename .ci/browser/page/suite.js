// Runs in a page or in a worker, and reports what it saw.
import * as np from 'numfuse';
import { checkAnswers } from './answers.js';
import { seen, workerTasks } from './probe.js';

const SIZE = 1 << 20;
const DEADLINE_MS = 20_000;

/** Jobs that are large enough to share. Each says whether its answer is right. */
const JOBS = {
  kernel: (x) => np.sqrt(x.mul(x)).sum().item() === (SIZE * (SIZE - 1)) / 2,
  sort: (x) => np.array_equal(np.sort(x), np.arange(SIZE)),
};

/** Nobody waits for workers to start, so a job is repeated until they have joined in, or have all failed. */
async function share(job, x) {
  const [before, deadline] = [workerTasks(), performance.now() + DEADLINE_MS];
  let right = true;
  const isAwaited = () => workerTasks() === before && seen.failedWorkers < seen.workers;
  for (let round = 0; round < 3 || (isAwaited() && performance.now() < deadline); round++) {
    right &&= np.scope(() => job(x));
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
  return { right, tasks: workerTasks() - before };
}

/** How often a timer fires during a job that is computed in the background. 0 if its answer is wrong. */
async function turnsOfAsyncJob() {
  const size = np.stats().wasmRuns > 0 ? 100 * SIZE : SIZE;
  let turns = 0;
  const timer = setInterval(() => turns++, 1);
  const [total] = await np.compute_async([np.arange(size).mod(4).sum()]);
  clearInterval(timer);
  return total.item() === 1.5 * size ? turns : 0;
}

async function report() {
  np.configure({ threads: 3 });
  const answers = checkAnswers();
  const shared = {};
  if (np.stats().wasmRuns > 0) {
    const shuffled = np.arange(SIZE).mul(7919).mod(SIZE).astype('f8').compute();
    for (const [name, job] of Object.entries(JOBS)) shared[name] = await share(job, shuffled);
  }
  const watched = { ...seen };
  return {
    isolated: crossOriginIsolated,
    ...answers,
    shared,
    ...watched,
    turns: await turnsOfAsyncJob(),
    ...np.stats(),
  };
}

if (typeof document === 'undefined') report().then(postMessage, (error) => postMessage({ wrong: [`${error}`] }));
else globalThis.report = report();
