// Watches threads and warnings from outside the library.

/**
 * Runs first in each worker. A worker claims twice running from one stripe only if its first claim gave it a task.
 * It leaves each job late, so that the calling thread has to wait for it.
 */
const PRELUDE = `{
  const { add, sub } = Atomics;
  let taken, last;
  addEventListener('message', ({ data }) => { taken = data.taken; });
  Atomics.add = (array, at, value) => { if (at === last) add(taken, 0, 1); last = at; return add(array, at, value); };
  Atomics.sub = (...rest) => { last = undefined; Atomics.wait(taken, 1, 0, 30); return sub(...rest); };
}`;

const taken = new Int32Array(crossOriginIsolated ? new SharedArrayBuffer(8) : new ArrayBuffer(8));

/** What has happened on this thread so far. */
export const seen = { warnings: [], waits: 0, workers: 0, failedWorkers: 0 };
/** The tasks that the library's workers have run. */
export const workerTasks = () => Atomics.load(taken, 0);

const { wait } = Atomics;
Atomics.wait = (...rest) => {
  seen.waits++;
  return wait(...rest);
};
console.warn = (message) => seen.warnings.push(message);

globalThis.Blob = class extends Blob {
  constructor(parts, options) {
    super([PRELUDE, ...parts], options);
  }
};
globalThis.Worker = class extends Worker {
  constructor(...rest) {
    super(...rest);
    seen.workers++;
    this.addEventListener('error', () => seen.failedWorkers++);
  }

  postMessage(data) {
    super.postMessage({ ...data, taken });
  }
};
