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

async function contentsOf(name, bytes) {
  if (/\.np[yz]$/i.test(name)) return np.load(bytes);
  if (!/\.parquet$/i.test(name))
    return /\.(jsonl|ndjson)(\.gz)?$/i.test(name) ? np.read_jsonl(bytes) : np.read_csv(bytes);
  // Formulas take no masks, so a null becomes NaN, NaT or empty text.
  const plain = (a) => {
    if (a instanceof np.NDArray) return a;
    return 'biuf'.includes(a.dtype.kind)
      ? a.astype('f8').filled(NaN)
      : a.filled('mM'.includes(a.dtype.kind) ? 'NaT' : '');
  };
  // The decompressors compile WebAssembly as they load, which a page's policy may forbid.
  const { read_parquet } = await import('numfuse/parquet');
  return np.from_columns(new Map(Object.entries(await read_parquet(bytes)).map(([column, a]) => [column, plain(a)])));
}

const requests = {
  list: listing,

  async load(file) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const loaded = await contentsOf(file.name, bytes);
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
