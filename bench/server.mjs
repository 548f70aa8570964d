// Loads examples/server.ts on loopback with requests of changing lengths, alone and beside one long job. Linux only.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import * as np from '../dist/index.js';

const REQUESTS = 10_000;
const SHORT = 'abs((x - x.mean()) / x.std()).max()';
const LONG = 'sin(arange(10**9) * x[1]).sum()';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const [{ text }] = buildSync({ entryPoints: [here('../examples/server.ts')], write: false }).outputFiles;
const lengthOf = (request) => 100 + ((request * 7919) % 20_000);

async function load(withLongJob) {
  const server = spawn(process.execPath, ['--input-type=module', '-e', text, 'server', '0'], { cwd: here('..') });
  const url = String(await once(server.stdout, 'data')).trim();
  const ask = (formula, body, signal) =>
    fetch(`${url}?${new URLSearchParams({ formula })}`, { method: 'POST', body, signal });
  const upload = (length) => np.scope(() => np.save(null, np.arange(length).astype('f8')));
  const stop = new AbortController();
  const keepBusy = async () => {
    while (!stop.signal.aborted) assert.notEqual((await ask(LONG, upload(2), stop.signal)).status, 400);
  };
  const long = withLongJob && keepBusy().catch((error) => assert.equal(error.name, 'AbortError'));
  const times = [];
  for (let request = 0; request < REQUESTS; request++) {
    const length = lengthOf(request);
    const [body, started] = [upload(length), performance.now()];
    const bytes = new Uint8Array(await (await ask(SHORT, body)).arrayBuffer());
    times.push(performance.now() - started);
    assert.ok(Math.abs(np.load(bytes).item() - Math.sqrt((3 * (length - 1)) / (length + 1))) < 1e-9);
  }
  const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, 'utf8'))[1] / 1024;
  stop.abort();
  await long;
  server.kill();
  const [median, p99, most] = np.quantile(times, [0.5, 0.99, 1]).round(1).tolist();
  return { 'median ms': median, '99th percentile': p99, slowest: most, 'peak MB': Math.round(peak) };
}

console.table({ alone: await load(false), 'beside a long job': await load(true) });
