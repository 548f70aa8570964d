import { execFileSync } from 'node:child_process';
import * as np from '../../src/index.js';

/** What `work` adds to each of the running totals. */
export function cost(work) {
  const before = np.stats();
  work();
  return Object.fromEntries(Object.entries(np.stats()).map(([key, total]) => [key, total - before[key]]));
}

/** A computed float64 array of irregular values, which sum exactly. */
export const sample = (...shape) =>
  np
    .arange(shape.reduce((a, b) => a * b))
    .mul(7919)
    .mod(1009)
    .sub(500)
    .div(8)
    .reshape(shape)
    .compute();

/** What a script prints in a process of its own, which must end by itself. */
export function runScript(source, flags = []) {
  const script = `import * as np from ${JSON.stringify(new URL('../../src/index.ts', import.meta.url).href)};\n${source}`;
  return execFileSync(process.execPath, [...flags, '--import', 'tsx', '--input-type=module', '-e', script], {
    encoding: 'utf8',
    timeout: 50_000,
  }).trim();
}
