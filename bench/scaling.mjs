// Time and memory for each element as arrays grow to 10^8 elements. Each size is a new process, for its peak memory.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import * as np from '../dist/index.js';
import { secondsOf } from './timing.mjs';

const JOBS = {
  elementwise: (a, b) => np.where(a.gt(b), a.mul(b).add(1), np.sqrt(a)),
  reduction: (a, b) => np.sqrt(a.sub(b).pow(2).mean()),
  'column z-scores': (a) => {
    const x = a.reshape(-1, 50);
    return x.sub(x.mean(0)).div(x.std(0));
  },
  filter: (a, b) => a.at(a.gt(b)),
};

async function sample(name, size) {
  const before = process.resourceUsage().maxRSS * 1024;
  const [a, b] = [np.sin, np.cos].map((wave) => np.abs(wave(np.arange(size))).compute());
  let resultBytes = 0;
  const seconds = await secondsOf(() => {
    const result = JOBS[name](a, b).compute();
    resultBytes = result.nbytes;
    result.dispose();
  }, 0.2);
  const extra = process.resourceUsage().maxRSS * 1024 - before - a.nbytes - b.nbytes - resultBytes;
  return `${((seconds / size) * 1e9).toFixed(2)} ns, ${(extra / 1e6).toFixed(0)} MB`;
}

if (process.argv[2]) console.log(await sample(process.argv[2], Number(process.argv[3])));
else {
  console.log('Time for each element, and peak memory beyond inputs and result, at 10^6, 10^7 and 10^8 elements');
  for (const name of Object.keys(JOBS)) {
    const run = (size) =>
      execFileSync(process.execPath, [fileURLToPath(import.meta.url), name, size], { encoding: 'utf8' });
    console.log(name.padEnd(18) + ['1e6', '1e7', '1e8'].map((size) => run(size).trim().padStart(20)).join(''));
  }
}
