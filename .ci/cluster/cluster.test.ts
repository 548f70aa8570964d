import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { connect, startWorker } from '../../dist/cluster.js';
import * as np from '../../dist/index.js';
import { forkWorker, startRedis, stop } from './processes.mjs';

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'numfuse-')));
const root = join(folder, 'root');
mkdirSync(root);
afterAll(() => rmSync(folder, { recursive: true }));

let files = 0;
const fresh = (within = root) => join(within, `${files++}.npy`);
function onDisk(a, path = fresh()) {
  np.save(path, a);
  return np.load(path, { mmap_mode: 'r' });
}

const grid = np.sin(np.arange(2_000_000)).reshape([20_000, 100]).compute();
const x = onDisk(grid);
const variances = (a) => a.sub(a.mean(0)).pow(2).mean(0);
const scores = (a) => a.sub(a.mean(0)).div(a.std(0));
const eventually = (check) => vi.waitFor(check, { timeout: 20_000 });

function expectSame(actual, expected) {
  expect([String(actual.dtype), actual.shape]).toEqual([String(expected.dtype), expected.shape]);
  expect(Buffer.from(actual.tobytes()).equals(expected.tobytes())).toBe(true);
}

async function expectRefused(promise, name, ...words) {
  const error = await promise.then(
    () => undefined,
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(np.NumfuseError);
  expect(error.name, error.message).toBe(name);
  for (const word of words) expect(error.message).toContain(word);
  expect(error.stack).not.toContain('secret');
}

/** A server, a worker process for each of `workers`, and a connection. */
async function setUp({ workers = [{}, {}], persistent = false, ...options } = {}) {
  const redis = await startRedis({ persistent });
  const { url } = redis;
  const children = await Promise.all(workers.map((each) => forkWorker({ url, root, ...each })));
  const cluster = await connect({ url, taskBytes: 1 << 18, ...options });
  return {
    redis,
    children,
    cluster,
    jobs: () => redis.ask('keys', 'bull:numfuse:*-*-*'),
    events: (kind) =>
      redis
        .ask('xrange', 'bull:numfuse:events', '-', '+')
        .filter((line, at, lines) => line === kind && lines[at - 1] === 'event').length,
    async close() {
      await cluster.close();
      await Promise.all(children.map((child) => stop(child)));
      await redis.close();
    },
  };
}

async function setUpForTest(options?) {
  const site = await setUp(options);
  onTestFinished(site.close);
  return site;
}

const RUNS = {
  async compute(cluster, options?) {
    expectSame((await cluster.compute([variances(x)], options))[0], variances(grid));
  },
  async save(cluster, options?) {
    const path = fresh();
    await cluster.save(path, scores(x), options);
    expectSame(np.load(path), scores(grid));
  },
};

describe('two workers', () => {
  let site: Awaited<ReturnType<typeof setUp>>;
  beforeAll(async () => {
    site = await setUp();
    return site.close;
  });
  const expectTidy = async () => {
    await eventually(() => expect(site.jobs()).toEqual([]));
    expect(readdirSync(root).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  };

  test.each([
    ['a total', (a) => np.exp(a).sum()],
    ['column variances', variances],
    ['z-scores', scores],
    ['a selection', (a) => a.at(a.gt(0.9))],
    ['an empty selection', (a) => a.at(a.gt(2))],
    ['a selection of rows', (a) => a.at(a.at(':', 0).gt(0.9))],
    ['a filtered sum', (a) => a.at(a.gt(0.5)).sum()],
    ['a strided view', (a) => a.at('::-3', '1::2')],
    ['complex numbers', (a) => a.mul({ re: 1, im: 2 }).sum(1)],
    ['big-endian numbers', (a) => a.astype('>f4')],
    ['a transpose', (a) => a.T],
    ['a scan', (a) => a.cumsum(0)],
    ['no rows', (a) => a.at(':0').add(1)],
  ])('give the local bits of %s, computed and saved', async (_, f) => {
    const path = fresh();
    expectSame((await site.cluster.compute([f(x)]))[0], f(grid));
    await site.cluster.save(path.slice(0, -'.npy'.length), f(x));
    expectSame(np.load(path), f(grid));
    expect(site.jobs()).toEqual([]);
  });

  test('read and save records', async () => {
    const table = np.zeros(
      [50_000],
      [
        ['id', 'i4'],
        ['name', 'U3'],
        ['value', 'f8'],
      ],
    );
    table.field('id').set('...', np.arange(50_000));
    table.field('value').set('...', grid.ravel().at(':50000'));
    const [mapped, path] = [onDisk(table), fresh()];
    const total = (a) => a.field('value').at(a.field('id').gt(99)).sum();
    const [sum] = await site.cluster.compute([total(mapped)]);
    expectSame(sum, total(mapped));
    // In memory, so small a sum runs without a plan, and adds in another order.
    expect(np.allclose(sum, total(table), 1e-13, 0)).toBe(true);
    await site.cluster.save(path, mapped.at('::-1'));
    expectSame(np.load(path), table.at('::-1'));
  });

  test('an array keeps its elements when a save replaces its file', async () => {
    const path = fresh();
    const old = onDisk(grid, path);
    await site.cluster.save(path, old.add(1));
    expectSame(np.load(path), grid.add(1));
    expectSame((await site.cluster.compute([old.sum()]))[0], grid.sum());
  });

  test('results are fresh arrays, of the inputs as they were at the call', async () => {
    const weights = np.ones([100]).compute();
    const total = x.mul(weights).sum(0);
    const running = site.cluster.compute([total, total, weights]);
    weights.set('...', 0);
    const [first, second, copy] = await running;
    first.set('...', 0);
    expectSame(second, grid.sum(0));
    expectSame(copy, np.ones([100]));
    expect(await site.cluster.compute([])).toEqual([]);
  });

  test('the workers do the reading, with few jobs in Redis, and progress rises to 1', async () => {
    const [seen, counts, before] = [[], [], np.stats().bytesRead];
    const onProgress = (progress) => {
      seen.push(progress.fraction);
      counts.push(site.jobs().filter((key) => !key.endsWith(':lock')).length);
    };
    await RUNS.compute(site.cluster, { onProgress });
    expect(np.stats().bytesRead - before).toBeLessThan(x.nbytes / 10);
    expect(seen.length).toBeGreaterThan(4);
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
    expect(seen.at(-1)).toBe(1);
    expect(Math.max(...counts)).toBeLessThanOrEqual(8);
  });

  test('serve several runs at once', async () => {
    await Promise.all([RUNS.compute(site.cluster), RUNS.save(site.cluster), RUNS.compute(site.cluster)]);
    await expectTidy();
  });

  test('an abort, or an error of onProgress, leaves the old file and no job', async () => {
    const [path, controller, reason] = [fresh(), new AbortController(), new Error('enough')];
    writeFileSync(path, 'old');
    const aborting = { signal: controller.signal, onProgress: () => controller.abort(reason) };
    await expect(site.cluster.save(path, x.add(1), aborting)).rejects.toBe(reason);
    await expect(site.cluster.save(path, x.add(1), aborting)).rejects.toBe(reason);
    const onProgress = () => {
      throw reason;
    };
    await expect(site.cluster.save(path, x.add(1), { onProgress })).rejects.toBe(reason);
    expect(readFileSync(path, 'utf8')).toBe('old');
    await expectTidy();
  });

  test('close stops a run, and refuses the next', async () => {
    const cluster = await connect({ url: site.redis.url, taskBytes: 1 << 18 });
    await expectRefused(
      cluster.compute([x.sum()], { onProgress: () => void cluster[Symbol.asyncDispose]() }),
      'ValueError',
      'closed',
    );
    await cluster.close();
    expect(site.jobs()).toEqual([]);
    await expectRefused(cluster.compute([x.sum()]), 'ValueError', 'closed');
  });

  test('a refusal from the data keeps its name, and is not retried', async () => {
    const [indices, path] = [np.zeros([400_000], 'i8'), fresh()];
    indices.set(300_000, 77);
    const [picked, retries] = [np.arange(5).take(onDisk(indices, path)), site.events('delayed')];
    await expectRefused(site.cluster.compute([picked.sum()]), 'IndexError', '77', 'block', path);
    expect(site.events('delayed')).toBe(retries);
    await expectTidy();
  });

  test('a file that shrank is tried again, and then named with its block', async () => {
    const [source, target, retries] = [fresh(), fresh(), site.events('delayed')];
    const shrunk = onDisk(grid, source);
    truncateSync(source, grid.nbytes - 1000);
    await expectRefused(site.cluster.save(target, shrunk.add(1)), 'OSError', source, 'shrunk', 'block');
    expect(site.events('delayed')).toBeGreaterThan(retries);
    expect(existsSync(target)).toBe(false);
    await expectTidy();
  });

  test('files outside the root are neither read nor written', async () => {
    await expectRefused(site.cluster.compute([onDisk(grid, fresh(folder)).sum()]), 'OSError', 'outside');
    await expectRefused(site.cluster.save(fresh(folder), x), 'OSError', 'outside');
    await expectTidy();
  });

  test('a queue without a worker is refused', async () => {
    const cluster = await connect({ url: site.redis.url, queue: 'idle', timeout: 1500 });
    onTestFinished(() => cluster.close());
    await expectRefused(cluster.compute([x.sum()]), 'RuntimeError', 'no worker', 'idle', '1500 ms');
    expect(site.redis.ask('keys', 'bull:idle:*-*-*')).toEqual([]);
  });

  test('wrong arguments are refused', async () => {
    const { cluster, redis } = site;
    const { url, password } = redis;
    await expectRefused(cluster.compute(x), 'TypeError', 'list');
    await expectRefused(cluster.compute([1]), 'TypeError', 'arrays');
    await expectRefused(cluster.compute([np.array([{}], 'O')]), 'TypeError', 'objects');
    await expectRefused(cluster.compute([x], { signal: true }), 'TypeError', 'AbortSignal');
    await expectRefused(cluster.compute([x], { progress: 1 }), 'TypeError', 'keyword');
    await expectRefused(cluster.save(null, x), 'TypeError', 'path');
    await expectRefused(connect(), 'TypeError', 'url');
    await expectRefused(connect({ url: url.replace('redis', 'http') }), 'ValueError', 'url');
    await expectRefused(connect({ url, queue: 'a:b' }), 'ValueError', 'queue');
    await expectRefused(connect({ url, taskBytes: 0 }), 'ValueError', 'taskBytes');
    await expectRefused(connect({ url: url.replace(password, 'secret') }), 'OSError', 'WRONGPASS');
    await expectRefused(startWorker({ url }), 'TypeError', 'root');
    await expectRefused(startWorker({ url, root: fresh() }), 'FileNotFoundError');
  });

  test('each ends by itself once it is closed', async () => {
    await Promise.all(site.children.map((child) => stop(child, 'SIGTERM')));
    expect(site.children.map((child) => child.exitCode)).toEqual([0, 0]);
  });
});

describe.each(Object.keys(RUNS))('%s gives the local bits', (kind) => {
  test('when a worker is killed in the middle of a task', async () => {
    const { cluster, children, jobs, events } = await setUpForTest({ workers: [{ fatalRead: 3 }, {}] });
    await RUNS[kind](cluster);
    expect(children[0].signalCode).toBe('SIGKILL');
    expect(events('stalled')).toBeGreaterThan(0);
    expect(jobs()).toEqual([]);
  });

  test.each([true, false])('when Redis restarts in the last pass, with persistence %s', async (persistent) => {
    const { cluster, redis, children, jobs } = await setUpForTest({ persistent });
    // The workers stand still meanwhile, so that jobs are waiting when the server dies.
    const restart = async () => {
      for (const child of children) child.kill('SIGSTOP');
      const waiting = () => redis.ask('lrange', 'bull:numfuse:wait', '0', '-1');
      await new Promise((resolve) => setTimeout(resolve, 300));
      await eventually(() => expect(waiting()).not.toEqual([]));
      const before = waiting();
      await redis.kill();
      await redis.start();
      await eventually(() => expect(waiting()).toEqual(expect.arrayContaining(before)));
      for (const child of children) child.kill('SIGCONT');
    };
    let restarted: Promise<void> | undefined;
    const onProgress = ({ pass, passes }) => {
      if (pass === passes) restarted ??= restart();
    };
    await RUNS[kind](cluster, { onProgress });
    expect(restarted).toBeDefined();
    await restarted;
    await eventually(() => expect(jobs()).toEqual([]));
  });
});

test('a Redis that is gone is named without its password, and keeps no process alive', async () => {
  const { cluster, redis, children } = await setUpForTest({ workers: [{}], timeout: 2000 });
  const { url } = redis;
  const words = ['did not answer', new URL(url).host];
  const path = fresh();
  await expectRefused(cluster.save(path, x.add(1), { onProgress: () => void redis.kill() }), 'OSError', ...words);
  expect(existsSync(path)).toBe(false);
  await expectRefused(startWorker({ url, root, timeout: 300 }), 'OSError', ...words, '300 ms');
  await expectRefused(connect({ url, timeout: 300 }), 'OSError', ...words, 'ECONNREFUSED');
  expect(connectFrom(join(import.meta.dirname, '../../dist'), url)).toMatchObject({ status: 0, stderr: '' });
  await stop(children[0], 'SIGTERM');
  expect(children[0].exitCode).toBe(0);
});

test('without bullmq, the error says what to install', async () => {
  const { redis } = await setUpForTest({ workers: [] });
  const [project, copy] = [join(import.meta.dirname, '../..'), join(folder, 'package')];
  for (const name of ['dist', 'package.json']) cpSync(join(project, name), join(copy, name), { recursive: true });
  mkdirSync(join(copy, 'node_modules'));
  for (const name of Object.keys(JSON.parse(readFileSync(join(copy, 'package.json'), 'utf8')).dependencies))
    symlinkSync(join(project, 'node_modules', name), join(copy, 'node_modules', name));
  expect(connectFrom(join(copy, 'dist'), redis.url).stdout).toContain('npm install bullmq ioredis');
});

/** Connects in a process of its own, which prints the error. */
function connectFrom(dist, url) {
  const program = `const { connect } = await import('./cluster.js');
    await connect({ url: process.argv[1], timeout: 300 }).catch((error) => console.log(error.message));`;
  const options = { cwd: dist, encoding: 'utf8', timeout: 20_000 } as const;
  return spawnSync(process.execPath, ['--input-type=module', '-e', program, url], options);
}

test('the sums and extremes of groups, and moving windows, go to the workers', async () => {
  const { cluster } = await setUp();
  const [keys, values] = [np.arange(2e6).mod(7), grid.ravel()].map((each) => onDisk(each));
  const results = (g = np.groupby(keys)) => [g.mean(values), g.max(values), np.rolling(values, 9).std()];
  const remote = await cluster.compute(results());
  for (const [at, local] of results().entries()) expectSame(remote[at], local);
});
