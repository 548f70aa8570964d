// The time to import numfuse, and to compile and run a kernel that it has not seen. Each sample is a new process.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function timed(action) {
  const started = performance.now();
  await action();
  return performance.now() - started;
}

/** Ten operations, in an order that `seed` spells in base 4. */
function chain(a, b, seed) {
  let result = a;
  for (let step = 0; step < 10; step++)
    result = result[['add', 'mul', 'sub', 'div'][(seed >> (2 * step)) & 3]](step % 2 ? b : 1.5);
  return result.compute();
}

async function sample() {
  let np;
  const load = await timed(async () => {
    np = await import('../dist/index.js');
  });
  const [a, b] = [1, 2].map((value) => np.array(new Float64Array(4096).fill(value)));
  const kernels = [];
  for (let seed = 1; seed <= 21; seed++) kernels.push(await timed(() => chain(a, b, seed * 40503)));
  return { import: load, 'first kernel': kernels[0], 'each of the next 20 kernels': median(kernels.slice(1)) };
}

if (process.argv[2] === 'sample') console.log(JSON.stringify(await sample()));
else {
  const run = () => JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), 'sample']));
  const samples = Array.from({ length: 9 }, run);
  for (const name of Object.keys(samples[0]))
    console.log(`${name}: ${median(samples.map((each) => each[name])).toFixed(2)} ms`);
}
