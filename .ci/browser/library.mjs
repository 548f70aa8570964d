// The built package, bundled and minified, under each set of headers that a site may send.
import assert from 'node:assert/strict';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { ISOLATION, serve } from '../../examples/playground/server.mjs';
import { visit } from './chromium.mjs';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const under = (policy) => ({ ...ISOLATION, 'Content-Security-Policy': policy });

/** `workers` says what becomes of the library's own: they `'help'`, are `'refused'`, or are `'absent'`. */
const SETTINGS = {
  'cross-origin isolated': { headers: ISOLATION, workers: 'help' },
  'not isolated': { headers: {}, workers: 'absent' },
  'in a web worker': { headers: ISOLATION, inWorker: true, workers: 'help' },
  'in a web worker, not isolated': { headers: {}, inWorker: true, workers: 'absent' },
  'generated code forbidden': { headers: under("script-src 'self'"), wasm: false, warnings: 1, workers: 'absent' },
  "only 'wasm-unsafe-eval'": {
    headers: under("script-src 'self' 'wasm-unsafe-eval'; worker-src blob:"),
    workers: 'help',
  },
  'blob workers forbidden': {
    headers: under("script-src 'self' 'unsafe-eval'; worker-src 'none'"),
    workers: 'refused',
  },
};

const IN_WORKER = `globalThis.report = new Promise((resolve, reject) => {
  const worker = new Worker('suite.js', { type: 'module' });
  worker.onmessage = ({ data }) => resolve(data);
  worker.onerror = ({ message }) => reject(new Error(message));
});`;

function check(report, { headers, inWorker, wasm = true, warnings = 0, workers }) {
  assert.deepEqual(report.wrong, []);
  assert.ok(report.turns > 0, 'compute_async is right, and lets timers run');
  assert.equal(report.isolated, 'Cross-Origin-Embedder-Policy' in headers);
  assert.equal(report.wasmRuns > 0, wasm, 'kernels run as WASM');
  assert.equal(report.warnings.length, warnings, `warnings: ${report.warnings}`);
  assert.equal(report.workers, workers === 'absent' ? 0 : 2, 'workers started');
  assert.equal(report.failedWorkers, workers === 'refused' ? 2 : 0, 'workers that failed');
  if (!inWorker) assert.equal(report.waits, 0, 'calls of Atomics.wait on the main thread');
  for (const [name, { right, tasks }] of Object.entries(report.shared)) {
    assert.ok(right, `the answer of the large ${name}`);
    assert.equal(tasks > 0, workers === 'help', `workers took ${tasks} tasks of the large ${name}`);
  }
}

/** One subtest of `t` for each setting. */
export async function testLibrary(t, browser) {
  const { outputFiles } = await build({
    entryPoints: [here('page/suite.js')],
    alias: { numfuse: here('../../dist/index.js') },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    // Chunks import each other only for their order. Under node_modules, esbuild would not remark on it.
    logOverride: { 'ignored-bare-import': 'silent' },
  });
  for (const [name, setting] of Object.entries(SETTINGS)) {
    await t.test(name, { timeout: 120_000 }, async (each) => {
      const script = setting.inWorker ? 'in-worker.js' : 'suite.js';
      const files = new Map([
        ['index.html', `<!doctype html><script type="module" src="${script}"></script>`],
        ['suite.js', outputFiles[0].contents],
        ['in-worker.js', IN_WORKER],
      ]);
      const server = await serve(files, setting.headers);
      each.after(server.close);
      const { page, problems } = await visit(browser, server.url);
      each.after(() => page.close());
      const report = await page.evaluate(() => globalThis.report);
      assert.deepEqual(problems, []);
      check(report, setting);
      const tasks = Object.values(report.shared).reduce((sum, job) => sum + job.tasks, 0);
      each.diagnostic(`${report.cases} cases, ${report.wasmRuns} WASM runs, ${tasks} tasks run by workers`);
    });
  }
}
