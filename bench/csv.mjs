// Races read_csv against np.loadtxt, udsv and Papa Parse, each in a process of its own and into typed columns.
// Only read_csv has to find the types; the others are told them. A wrong sum ends the run.
//   npm run build:js && npm --prefix bench install && node bench/csv.mjs [--megabytes 200] [--only TEXT]
import { spawnSync } from 'node:child_process';
import { closeSync, createReadStream, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

let state = 1;
function random() {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
}
const EUROPEAN = new Intl.NumberFormat('de-DE', { minimumFractionDigits: 2, maximumFractionDigits: 2 });
const CITIES = ['Oslo', 'Lisbon', 'Nairobi', '"Lima, PE"', 'Zürich', 'Osaka'];
const day = (days) => new Date(days * 864e5).toISOString().slice(0, 10);
const floats = (cell) => ['x', 'b', 'c', 'd', 'e', 'f'].map((name) => [name, 'f8', cell]);

/** Columns as a name, a dtype and a maker of cells. Each table has an `x`, whose sum is checked. */
const TABLES = {
  mixed: [
    ['id', 'i8', (row) => row],
    ['day', 'M8[D]', () => day(15000 + Math.floor(random() * 5000))],
    ['city', 'U8', () => CITIES[Math.floor(random() * CITIES.length)]],
    ['count', 'i8', () => Math.floor(random() * 1000)],
    ['x', 'f8', () => (random() * 1000).toFixed(2)],
    ['y', 'f8', () => random()],
  ],
  numeric: floats(() => (random() * 2000 - 900).toFixed(4)),
  // Only `read_csv` reads these.
  european: floats(() => `"${EUROPEAN.format(random() * 20000 - 9000)}"`),
  '17 digits': floats(() => random() * 2000 - 900),
};

function writeTable(path, columns, bytes) {
  const file = openSync(path, 'w');
  for (let row = 0, size = writeSync(file, `${columns.map(([name]) => name)}\n`); size < bytes; ) {
    const lines = Array.from({ length: 5000 }, () => `${columns.map(([, , cell]) => cell(row++))}\n`);
    size += writeSync(file, lines.join(''));
  }
  closeSync(file);
}

/** Takes rows of strings into growing columns. */
function typedColumns(columns) {
  const parsers = columns.map(([, dtype]) => ({ U: String, M: Date.parse })[dtype[0]] ?? Number);
  let values = parsers.map((parse) => (parse === String ? [] : new Float64Array(1024)));
  let [count, room] = [0, 1024];
  const grown = (column) => {
    if (Array.isArray(column)) return column;
    const longer = new Float64Array(room);
    longer.set(column);
    return longer;
  };
  return {
    add(row) {
      if (count === room) {
        room *= 2;
        values = values.map(grown);
      }
      for (let at = 0; at < parsers.length; at++) values[at][count] = parsers[at](row[at]);
      count++;
    },
    result: () => ({ sum: values[columns.findIndex(([name]) => name === 'x')].reduce((a, b) => a + b) }),
  };
}

/** Each loads its library and gives the reader to time, which gives a function for the result. */
const READERS = {
  async read_csv() {
    const np = await import('../dist/index.js');
    return (path) => {
      const table = np.read_csv(path);
      return () => ({ sum: table.field('x').sum().item(), bytes: table.nbytes });
    };
  },
  async udsv() {
    const { inferSchema, initParser } = await import('udsv');
    return async (path, columns) => {
      const { add, result } = typedColumns(columns);
      let parser;
      for await (const text of createReadStream(path, 'utf8')) {
        parser ??= initParser(inferSchema(text));
        parser.chunk(text, parser.stringArrs, add);
      }
      parser.end();
      return result;
    };
  },
  async papaparse() {
    const { default: papa } = await import('papaparse');
    return (path, columns) =>
      new Promise((resolve, error) => {
        const { add, result } = typedColumns(columns);
        let skip = 1;
        const chunk = ({ data }) => {
          for (const row of data) if (skip-- <= 0) add(row);
        };
        papa.parse(createReadStream(path, 'utf8'), {
          skipEmptyLines: true,
          chunk,
          error,
          complete: () => resolve(result),
        });
      });
  },
};

const LOADTXT = `
import json, resource, sys, time, numpy as np
dtype = [tuple(column[:2]) for column in json.loads(sys.argv[2])]
wall, cpu = time.perf_counter(), time.process_time()
table = np.loadtxt(sys.argv[1], dtype, delimiter=',', skiprows=1, quotechar='"', encoding='utf-8')
wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == 'darwin' else 1024)
print(json.dumps(dict(wall=wall, cpu=cpu, peak=peak, sum=table['x'].sum(), bytes=table.nbytes)))`;

async function measure(reader, table, path) {
  const read = await READERS[reader]();
  const [started, before] = [performance.now(), process.cpuUsage()];
  const result = await read(path, TABLES[table]);
  const [wall, { user, system }] = [(performance.now() - started) / 1000, process.cpuUsage(before)];
  const peak = process.resourceUsage().maxRSS * 1024;
  console.log(JSON.stringify({ wall, cpu: (user + system) / 1e6, peak, ...result() }));
}

function race(table, path, megabytes) {
  const hasNumPy = spawnSync('python3', ['-c', 'import numpy']).status === 0;
  const script = fileURLToPath(import.meta.url);
  const runs = Object.keys(READERS).map((reader) => [reader, process.execPath, [script, reader, table, path]]);
  if (hasNumPy) runs.push(['np.loadtxt', 'python3', ['-c', LOADTXT, path, JSON.stringify(TABLES[table])]]);
  const report = {};
  let expected;
  for (const [reader, command, args] of table === 'european' ? runs.slice(0, 1) : runs) {
    const { stdout, stderr, status } = spawnSync(command, args, { encoding: 'utf8' });
    if (status !== 0) throw new Error(`${reader} failed: ${stderr}`);
    const { wall, cpu, peak, sum, bytes } = JSON.parse(stdout);
    expected ??= sum;
    if (!(Math.abs(sum / expected - 1) < 1e-9)) throw new Error(`${reader} sums to ${sum}, not ${expected}`);
    report[reader] = {
      seconds: Number(wall.toFixed(2)),
      'CPU seconds': Number(cpu.toFixed(2)),
      'MB/s': Math.round(megabytes / wall),
      'peak MB': Math.round(peak / 1e6),
      ...(bytes && { 'result MB': Math.round(bytes / 1e6) }),
    };
  }
  console.log(`${table}, ${megabytes} MB`);
  console.table(report);
}

const { values: flags, positionals } = parseArgs({
  options: { megabytes: { type: 'string', default: '200' }, only: { type: 'string', default: '' } },
  allowPositionals: true,
});
if (positionals.length > 0) await measure(...positionals);
else {
  const folder = mkdtempSync(join(tmpdir(), 'numfuse-csv-'));
  try {
    for (const table of Object.keys(TABLES).filter((name) => name.includes(flags.only))) {
      const path = join(folder, 'table.csv');
      writeTable(path, TABLES[table], flags.megabytes * 1e6);
      race(table, path, Number(flags.megabytes));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
