// Races numfuse against NumPy on large tables and files. Each run is a process of its own, for its peak memory, and
// gives a number that both must agree on. The files are in the page cache, and are removed afterwards.
//   npm run build:js && node bench/large.mjs [--only TEXT] [--gigabytes 8]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import * as np from '../dist/index.js';

const options = {
  only: { type: 'string', default: '' },
  gigabytes: { type: 'string', default: '8' },
  child: { type: 'string' },
  path: { type: 'string' },
};
const { values: flags } = parseArgs({ options });
const DISK_BYTES = Number(flags.gigabytes) * 1e9;

/** 73 bytes, so that nothing is aligned. */
const TRADE = np.dtype([
  ['id', 'u8'],
  ['side', 'u1'],
  ['price', 'f8'],
  ['qty', 'i4'],
  ['fee', 'f4'],
  ['book', 'f8', [6]],
]);
const noise = (positions, seed) => np.sin(positions.mul(12.9898).add(seed)).mul(43758.5453).mod(1);

function writeTrades(path, count) {
  const table = np.open_memmap(path, { mode: 'w+', dtype: TRADE, shape: count });
  for (let start = 0; start < count; start += 1e6) {
    np.scope(() => {
      const at = np.arange(start, Math.min(count, start + 1e6));
      const columns = {
        id: at,
        side: noise(at, 1).mul(2),
        price: noise(at, 2).mul(100),
        qty: noise(at, 3).mul(1000),
        fee: noise(at, 4),
        book: np.zeros([at.length, 6]),
      };
      table.set(np.slice(start, start + at.length), np.from_columns(columns));
    });
  }
  table.close();
}

function writeMatrix(path, bytes) {
  const matrix = np.open_memmap(path, { mode: 'w+', shape: [Math.round(bytes / 800), 100] });
  matrix.set('...', noise(np.arange(matrix.length).at(':, None'), np.arange(100)));
  matrix.close();
}

const FILES = {
  table: (path) => writeTrades(path, 1e7),
  'large table': (path) => writeTrades(path, 6e7),
  gigabyte: (path) => writeMatrix(path, 1e9),
  'disk matrix': (path) => writeMatrix(path, DISK_BYTES),
  'disk table': (path) => writeTrades(path, Math.round(DISK_BYTES / 73)),
};

const FILTER = 't["fee"][(t["side"] == 1) & (t["price"] > 50) & (t["qty"] < 500)].sum(dtype="f8")';
const filter = (t) =>
  t
    .field('fee')
    .at(t.field('side').eq(1).and(t.field('price').gt(50)).and(t.field('qty').lt(500)))
    .sum({ dtype: 'f8' })
    .item();

function byCursor(t) {
  let total = 0;
  for (const r of t.rows()) if (r.side === 1) total += r.price * r.qty;
  return total;
}

function byDataView(data) {
  let total = 0;
  for (let at = 0; at < data.byteLength; at += 73)
    if (data.getUint8(at + 8) === 1) total += data.getFloat64(at + 9, true) * data.getInt32(at + 17, true);
  return total;
}

function writeByCursor(t) {
  for (const r of t.rows()) r.fee = r.price * r.qty;
  return t.field('fee').item(7);
}

function writeByDataView(data) {
  for (let at = 0; at < data.byteLength; at += 73)
    data.setFloat32(at + 21, data.getFloat64(at + 9, true) * data.getInt32(at + 17, true), true);
  return data.getFloat32(7 * 73 + 21, true);
}

function zScores(x, path) {
  np.save(`${path}.z.npy`, x.sub(x.mean(0)).div(x.std(0)));
  return np.load(`${path}.z.npy`, { mmap_mode: 'r' }).item(-1, -1);
}

/** `t` is the file's array. The rival is NumPy's `python`, or else `byHand` on a DataView. */
const JOBS = {
  'filter and sum': { file: 'table', runs: 5, python: FILTER, js: filter },
  'sort by a field': {
    file: 'table',
    runs: 1,
    python: 'np.sort(t, order="price")["id"][12345]',
    js: (t) => np.sort(t, { order: 'price' }).field('id').item(12345),
  },
  'rows() loop': { file: 'table', runs: 5, byHand: byDataView, js: byCursor },
  'rows() loop that writes': { file: 'table', runs: 5, byHand: writeByDataView, js: writeByCursor },
  'filter 4.4 GB': { file: 'large table', runs: 2, python: FILTER, js: filter },
  'load 1 GB': {
    file: 'gigabyte',
    runs: 1,
    mode: 'r',
    python: 'np.load(path)[-1, -1]',
    js: (_, path) => np.load(path).item(-1, -1),
  },
  'column means on disk': {
    file: 'disk matrix',
    runs: 2,
    mode: 'r',
    python: 't.mean(0)[7]',
    js: (t) => t.mean(0).item(7),
  },
  'column stds on disk': {
    file: 'disk matrix',
    runs: 1,
    mode: 'r',
    python: 't.std(0)[7]',
    js: (t) => t.std(0).item(7),
  },
  'z-scores to disk': {
    file: 'disk matrix',
    runs: 1,
    mode: 'r',
    js: zScores,
    python:
      'm, s = t.mean(0), t.std(0); z = np.lib.format.open_memmap(path + ".z.npy", "w+", t.dtype, t.shape); np.subtract(t, m, out=z); z /= s; z.flush()\nz[-1, -1]',
  },
  'filter and sum on disk': { file: 'disk table', runs: 2, mode: 'r', python: FILTER, js: filter },
};

function pythonFor({ python, mode, runs }) {
  const lines = python.split('\n');
  return `import json, resource, sys, time, numpy as np
path = sys.argv[1]; t = np.load(path, mmap_mode=${mode ? `"${mode}"` : 'None'}); times = []
for _ in range(${runs}):
  start = time.perf_counter(); ${lines.slice(0, -1).map((line) => `${line}; `)}answer = float(${lines.at(-1)}); times.append(time.perf_counter() - start)
print(json.dumps(dict(answer=answer, seconds=min(times), peak=resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)))`;
}

function measure(name, path) {
  const { js, byHand, mode, runs } = JOBS[name.replace(/!$/, '')];
  const t = np.load(path, { mmap_mode: mode });
  const [run, input] = name.endsWith('!') ? [byHand, new DataView(t.tobytes().buffer)] : [js, t];
  const samples = Array.from({ length: runs }, () => {
    const [start, { bytesAllocated }] = [performance.now(), np.stats()];
    const answer = run(input, path);
    return {
      answer,
      seconds: (performance.now() - start) / 1e3,
      allocated: np.stats().bytesAllocated - bytesAllocated,
    };
  });
  return { ...samples.sort((a, b) => a.seconds - b.seconds)[0], peak: process.resourceUsage().maxRSS };
}

function child(command, ...args) {
  const { stdout, status } = spawnSync(command, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
  return status === 0 ? JSON.parse(stdout) : undefined;
}

const self = (name, path) =>
  child(
    process.execPath,
    fileURLToPath(import.meta.url),
    '--gigabytes',
    flags.gigabytes,
    '--child',
    name,
    '--path',
    path,
  );

function race(name, path) {
  const job = JOBS[name];
  const ours = self(name, path);
  rmSync(`${path}.z.npy`, { force: true });
  const rival = job.python ? child('python3', '-c', pythonFor(job), path) : self(`${name}!`, path);
  rmSync(`${path}.z.npy`, { force: true });
  if (rival && !(Math.abs(ours.answer - rival.answer) <= 1e-9 * Math.abs(rival.answer)))
    throw new Error(`${name} gives ${ours.answer}, not ${rival.answer}`);
  const show = ({ seconds, peak }) => `${seconds.toPrecision(3)} s, peak ${Math.round((peak * 1024) / 1e6)} MB`;
  const against = rival
    ? `${job.python ? 'NumPy' : 'DataView'} ${show(rival)}; ${(rival.seconds / ours.seconds).toFixed(2)}x`
    : 'no NumPy';
  console.log(`${name}: ${show(ours)}, ${(ours.allocated / 1e6).toFixed(2)} MB allocated; ${against}`);
}

if (flags.child)
  console.log(
    JSON.stringify(flags.child in FILES ? (FILES[flags.child](flags.path) ?? {}) : measure(flags.child, flags.path)),
  );
else {
  const { bavail, bsize } = statfsSync(tmpdir());
  if (bavail * bsize < 2.5 * Math.max(DISK_BYTES, 2e9))
    throw new Error(`${tmpdir()} needs ${2.5 * flags.gigabytes} GB free; pass fewer --gigabytes`);
  const folder = mkdtempSync(join(tmpdir(), 'numfuse-bench-'));
  try {
    for (const file of Object.keys(FILES)) {
      const names = Object.keys(JOBS).filter((name) => JOBS[name].file === file && new RegExp(flags.only).test(name));
      if (names.length > 0) self(file, join(folder, 'data.npy'));
      for (const name of names) race(name, join(folder, 'data.npy'));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
