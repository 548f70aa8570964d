// A worker that dies only costs speed, so right answers prove nothing about threads. This watches the workers too.

const PATIENCE_MS = 15_000;
/** Where idle workers wait for a job. */
const JOB_SLOT = 0;

/** Runs first in each worker. A thread claims from the same counter twice in a row only after it has finished a task. */
const COUNT_TASKS = `{
  const { finished } = process.getBuiltinModule('worker_threads').workerData;
  const { add } = Atomics;
  let last;
  Atomics.add = (array, slot, value) => {
    if (slot === last) add(finished, 0, 1), Atomics.notify(finished, 0);
    last = slot;
    return add(array, slot, value);
  };
}`;

/** Holds the calling thread back at each job until a worker has finished one of its tasks. */
function watchWorkers() {
  const seen = { helpedRuns: 0, errors: [] };
  const finished = new Int32Array(new SharedArrayBuffer(4));
  const threads = process.getBuiltinModule('worker_threads');
  threads.Worker = class extends threads.Worker {
    constructor(program, options) {
      super(COUNT_TASKS + program, { ...options, workerData: { ...options.workerData, finished } });
      this.on('error', (error) => seen.errors.push(error));
    }
  };
  const { store, notify } = Atomics;
  let before = 0;
  // The pool opens a job with `store`, and then wakes its workers with `notify`.
  Atomics.store = (...args) => {
    before = Atomics.load(finished, 0);
    return store(...args);
  };
  Atomics.notify = (...args) => {
    const woken = notify(...args);
    if (args[1] !== JOB_SLOT) return woken;
    const deadline = Date.now() + PATIENCE_MS;
    while (Atomics.load(finished, 0) === before && Date.now() < deadline) Atomics.wait(finished, 0, before, 100);
    if (Atomics.load(finished, 0) !== before) seen.helpedRuns++;
    return woken;
  };
  return seen;
}

/** Throws unless a fused kernel and a sort give the right values, with a worker's help in every threaded run. */
exports.checkThreads = async (np) => {
  const seen = watchWorkers();
  const length = 1 << 20;
  const scrambled = Float64Array.from({ length }, (_, at) => (at * 7919) % length);
  const jobs = {
    kernel: [(x) => np.sqrt(x.mul(x)).add(1), (at) => scrambled[at] + 1],
    sort: [(x) => np.sort(x), (at) => at],
  };
  np.configure({ threads: 2 });
  for (const [name, [job, expected]] of Object.entries(jobs)) {
    const before = np.stats();
    seen.helpedRuns = 0;
    const values = job(np.array(scrambled)).tolist();
    const threadedRuns = np.stats().threadedRuns - before.threadedRuns;
    await new Promise((resolve) => setTimeout(resolve, 20));
    if (seen.errors.length > 0) throw new Error(`${name}: a worker died of ${seen.errors[0]}`);
    if (values.length !== length || values.some((value, at) => value !== expected(at)))
      throw new Error(`${name}: wrong values`);
    if (np.stats().wasmRuns === before.wasmRuns) throw new Error(`${name}: nothing ran as WASM`);
    if (threadedRuns === 0 || seen.helpedRuns !== threadedRuns)
      throw new Error(`${name}: a worker helped in ${seen.helpedRuns} of ${threadedRuns} threaded runs`);
  }
};
