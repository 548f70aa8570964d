// Races groups, a join and Parquet against DuckDB, on one table in one run. A wrong sum ends the run.
//   npm run build:js && npm --prefix bench install && node bench/duckdb.mjs [--rows 2000000]
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { DuckDBInstance } from '@duckdb/node-api';
import * as np from '../dist/index.js';
import { read_parquet, write_parquet } from '../dist/parquet.js';

const rows = Number(parseArgs({ options: { rows: { type: 'string' } } }).values.rows ?? 2e6);
const rng = np.random.default_rng(3);
const draw = (values) => values.at(rng.integers(0, values.length, rows));
const words = (count) => np.array(Array.from({ length: count }, (_, at) => `${(at * 2654435761).toString(36)} street`));
const users = { user: rng.integers(0, 2 ** 50, rows / 20), rate: rng.random(rows / 20) };
const t = { shop: draw(np.arange(500)), street: draw(words(3000)), user: draw(users.user), price: rng.random(rows) };
np.compute(...Object.values(t));

const folder = mkdtempSync(join(tmpdir(), 'numfuse-duckdb-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const [ours, theirs] = ['ours', 'theirs'].map((name) => join(folder, `${name}.parquet`));
const db = await (await DuckDBInstance.create()).connect();
for (const [name, table] of Object.entries({ users, t })) {
  await write_parquet(ours, table);
  await db.run(`create table ${name} as from '${ours}'`);
}
await db.run(`copy t to '${theirs}'`);

/** A query with a column `v`, and the same values from numfuse. */
const JOBS = {
  'mean by small integers': ['select avg(price) v from t group by shop', () => np.groupby(t.shop).mean(t.price)],
  'sum by free text': ['select sum(price) v from t group by street', () => np.groupby(t.street).sum(t.price)],
  'max by wide ids': ['select max(price) v from t group by user', () => np.groupby(t.user).max(t.price)],
  'median by small integers': ['select median(price) v from t group by shop', () => np.groupby(t.shop).median(t.price)],
  join: [
    'select sum(price * rate) v from t join users using (user)',
    ([i, j] = np.join(t.user, users.user)) => t.price.at(i).mul(users.rate.at(j)).sum(),
  ],
  'read Parquet, numbers': [
    `select price v from '${theirs}'`,
    async () => (await read_parquet(theirs, { columns: ['price'] })).price,
  ],
  'read Parquet, all': [`select *, price v from '${theirs}'`, async () => (await read_parquet(theirs)).price],
};

async function medianMs(call) {
  const times = [];
  for (let round = 0; round < 7; round++) {
    const started = performance.now();
    await call();
    times.push(performance.now() - started);
  }
  return times.sort((a, b) => a - b)[3];
}

const report = {};
async function race(name, sql, call) {
  const [peer, own] = [await medianMs(() => db.run(sql)), await medianMs(call)];
  report[name] = { 'DuckDB ms': Number(peer.toPrecision(3)), ratio: Number((peer / own).toFixed(2)) };
}
for (const [name, [sql, job]] of Object.entries(JOBS)) {
  const [[expected]] = (await db.runAndReadAll(`select sum(v) from (${sql})`)).getRows();
  assert.ok(Math.abs((await job()).sum().item() / expected - 1) < 1e-9, name);
  await race(name, `create or replace temp table answer as ${sql}`, async () => (await job()).compute());
}
await race('write Parquet', `copy t to '${theirs}'`, () => write_parquet(ours, t));
console.table(report);
