// All computing happens in this worker, so that the page can stop a formula that takes too long.
import * as np from 'numfuse';
import { samples } from './samples.js';
import { pictureOf, tableOf, typeOf } from './summary.js';

const TIMING_MS = 250;

const arrays = samples();
const evaluate = (formula) => np.evaluate(formula, Object.fromEntries(arrays));
const describe = (error) => `${error.name}: ${error.message}`;
const listing = () => [...arrays].map(([name, array]) => ({ name, type: typeOf(array) }));

function measure(formula, fuse) {
  const run = () => np.scope(() => void evaluate(formula).compute());
  np.configure({ fuse });
  try {
    const before = np.stats();
    run();
    const after = np.stats();
    let ms = Infinity;
    for (const end = performance.now() + TIMING_MS; performance.now() < end; ) {
      const started = performance.now();
      run();
      ms = Math.min(ms, performance.now() - started);
    }
    return { ms, kernels: after.kernelsRun - before.kernelsRun, bytes: after.bytesAllocated - before.bytesAllocated };
  } finally {
    np.configure({ fuse: true });
  }
}

/** A name for a formula to use, which hides no other array, function or keyword. */
function freeName(wanted) {
  const stem = wanted.replace(/\W+/g, '_').replace(/^(?=\d|$)/, '_');
  const isTaken = (name) => arrays.has(name) || name in np || /^(np|and|or|not|if|else|in|is|for|lambda)$/.test(name);
  let name = stem;
  for (let count = 2; isTaken(name); count++) name = `${stem}_${count}`;
  return name;
}

const requests = {
  list: listing,

  async load(file) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const loaded = /\.np[yz]$/i.test(file.name) ? np.load(bytes) : np.read_csv(bytes);
    const entries = loaded instanceof np.NDArray ? [[file.name.replace(/\.\w+$/, ''), loaded]] : [...loaded];
    return entries.map(([wanted, array]) => {
      const name = freeName(wanted);
      arrays.set(name, array.copy().compute());
      return name;
    });
  },

  run: (formula) =>
    np.scope(() => {
      const before = np.stats().kernelsRun;
      const result = evaluate(formula);
      const earlier = np.stats().kernelsRun - before;
      const [code, dot] = ['text', 'dot'].map((format) => result.explain({ format }));
      result.compute();
      return { code, dot, earlier, type: typeOf(result), table: tableOf(result), picture: pictureOf(result) };
    }),

  time: (formula) => ({ fused: measure(formula, true), unfused: measure(formula, false) }),
};

self.onmessage = async ({ data: { request, argument }, ports: [reply] }) => {
  try {
    reply.postMessage({ value: await requests[request](argument) });
  } catch (error) {
    reply.postMessage({ error: describe(error) });
  }
};
