// What a task costs on a cluster, with a Redis server and workers on this machine: time, and bytes through Redis.
// Small tasks show the fixed cost, and large ones what is left of it at the default size. A wrong bit ends the run.
//   npm run build:js && node bench/cluster.mjs [--megabytes 1024] [--workers 1] [--runs 3]
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { forkWorker, startRedis, stop } from '../.ci/cluster/processes.mjs';
import { connect } from '../dist/cluster.js';
import * as np from '../dist/index.js';

const option = (value) => ({ type: 'string', default: value });
const { values } = parseArgs({ options: { megabytes: option('1024'), workers: option('1'), runs: option('3') } });
const [megabytes, workers, runs] = [values.megabytes, values.workers, values.runs].map(Number);

const COLUMNS = 128;
const TASK_MEGABYTES = [1, 8, 64];
const WORKLOADS = {
  total: { of: (x) => x.sum() },
  'column variances': { of: (x) => x.sub(x.mean(0)).pow(2).mean(0) },
  'row sums': { of: (x) => x.sum(1) },
  'saved z-scores': { of: (x) => x.sub(x.mean(0)).div(x.std(0)), isSaved: true },
};

const root = realpathSync(mkdtempSync(join(tmpdir(), 'numfuse-bench-')));
const [input, here, there] = ['x', 'here', 'there'].map((name) => join(root, `${name}.npy`));
const open = (path) => np.load(path, { mmap_mode: 'r' });

/** The least milliseconds of `runs` calls, after a warm-up. */
async function fastest(call) {
  const times = [];
  for (let run = 0; run <= runs; run++) {
    const start = performance.now();
    await call();
    times.push(performance.now() - start);
  }
  return Math.min(...times.slice(1));
}

/** Redis's running totals. */
function totalsOf(redis) {
  const info = Object.fromEntries(redis.ask('info').map((line) => line.split(':')));
  return {
    // BullMQ counts every job that is added.
    tasks: Number(redis.ask('get', 'bull:numfuse:id')[0] ?? 0),
    bytes: Number(info.total_net_input_bytes) + Number(info.total_net_output_bytes),
    redisMs: 1000 * (Number(info.used_cpu_sys) + Number(info.used_cpu_user)),
  };
}

async function measure(redis, x, { of, isSaved }, taskMegabytes) {
  const cluster = await connect({ url: redis.url, taskBytes: taskMegabytes << 20 });
  try {
    let [local, remote] = [];
    const localMs = await fastest(() => {
      local = isSaved ? np.save(here, of(x)) : of(x).compute();
    });
    const [before, cpu] = [totalsOf(redis), process.cpuUsage()];
    const clusterMs = await fastest(async () => {
      remote = isSaved ? await cluster.save(there, of(x)) : (await cluster.compute([of(x)]))[0];
    });
    const { user, system } = process.cpuUsage(cpu);
    const after = totalsOf(redis);
    const compared = isSaved ? [open(here), open(there)] : [local, remote];
    if (!np.array_equal(...compared)) throw new Error('the cluster gave another answer');
    for (const a of compared) a.close();
    const all = after.tasks - before.tasks;
    const tasks = all / (runs + 1);
    const rounded = (value) => Number(value.toPrecision(3));
    return {
      tasks,
      'local ms': rounded(localMs),
      'cluster ms': rounded(clusterMs),
      'extra ms/task': rounded((clusterMs - localMs) / tasks),
      'coordinator ms/task': rounded((user + system) / 1000 / all),
      'Redis ms/task': rounded((after.redisMs - before.redisMs) / all),
      'Redis kB/task': rounded((after.bytes - before.bytes) / 1000 / all),
    };
  } finally {
    await cluster.close();
  }
}

const redis = await startRedis();
const children = [];
try {
  for (let count = 0; count < workers; count++) children.push(await forkWorker({ url: redis.url, root }));
  const shape = [(megabytes * 2 ** 20) / 8 / COLUMNS, COLUMNS];
  const filled = np.open_memmap(input, { mode: 'w+', shape });
  filled.set('...', np.sin(np.arange(filled.size)).reshape(shape));
  filled.close();
  const rows = {};
  for (const [name, workload] of Object.entries(WORKLOADS))
    for (const size of TASK_MEGABYTES) rows[`${name}, ${size} MiB`] = await measure(redis, open(input), workload, size);
  console.log(`${megabytes} MiB of float64, ${workers} worker(s). Coordinator and Redis: CPU time. kB: in and out.`);
  console.table(rows);
} finally {
  await Promise.all(children.map((child) => stop(child)));
  await redis.close();
  rmSync(root, { recursive: true });
}
