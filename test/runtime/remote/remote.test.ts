import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { copyOf, Lazy } from '../../../runtime/graph/lazy.js';
import { runRemotely } from '../../../runtime/remote/coordinate.js';
import { runBlockTask } from '../../../runtime/remote/task.js';
import { fromNode } from '../../../src/array/make.js';
import * as np from '../../../src/index.js';
import { sample } from '../../support/cost.js';
import { expectRefusal } from '../../support/expect.js';
import { temporaryFolder } from '../../support/folder.js';

const { folder, onDisk } = temporaryFolder();
const elsewhere = temporaryFolder();
const grid = np.sin(sample(4000, 100)).compute();
const mapped = onDisk(grid);
const sent = (value) => JSON.parse(JSON.stringify(value));

/** Runs every task twice, and the last first. */
async function remotely(a) {
  const tasks = [];
  const execute = async ({ count, task, accept }) => {
    for (let index = 2 * count - 1; index >= 0; index--) {
      tasks.push(sent(task(index % count)));
      accept(index % count, sent(runBlockTask(tasks.at(-1), folder)));
    }
  };
  const [{ block }] = await runRemotely([copyOf(a.node())], execute, 1 << 18);
  return { result: fromNode(Lazy.stored(a.dtype, a.shape, block)), tasks };
}

test.each([
  ['a total', (a) => np.exp(a).sum()],
  ['column variances', (a) => a.sub(a.mean(0)).pow(2).mean(0)],
  ['row positions', (a) => a.mul(grid.at(0)).argmin(1)],
  [
    'a map with odd numbers',
    (a) =>
      np.where(
        a.gt(0),
        -0,
        a
          .astype('i8')
          .add(2n ** 60n)
          .astype('f8')
          .add(Infinity),
      ),
  ],
  ['a filtered mean', (a) => a.at(a.gt(0.5)).mean()],
  ['complex numbers', (a) => a.mul({ re: 1, im: 2 }).sum(1)],
])('%s has the bits of a local run, in any order and with every task repeated', async (_, f) => {
  const { result, tasks } = await remotely(f(mapped));
  expect(tasks.length).toBeGreaterThan(10);
  expect(Buffer.from(result.tobytes()).equals(f(mapped).tobytes())).toBe(true);
  expect(np.allclose(result, f(grid), { rtol: 1e-12 })).toBe(true);
});

test('what cannot be cut runs here', async () => {
  const { result } = await remotely(mapped.cumsum());
  expect(np.array_equal(result, grid.cumsum())).toBe(true);
});

test('a task reaches no file outside the root, and writes none but a draft', async () => {
  const [task] = (await remotely(mapped.add(1))).tasks;
  const secret = elsewhere.fresh();
  elsewhere.onDisk(grid, secret);
  symlinkSync(secret, join(folder, 'link'));
  const { file } = task.regions.find((region) => region.file);
  const changed = (change) => () => runBlockTask({ ...task, regions: task.regions.map(change) }, folder);
  for (const path of [secret, join(folder, 'link'), `${folder}/../${secret}`, '0.bin']) {
    expectRefusal(
      changed((region) => (region.file ? { ...region, file: { ...file, path } } : region)),
      'OSError',
      'outside',
    );
  }
  expectRefusal(
    changed((region) => ({ ...region, file })),
    'OSError',
    'draft',
  );
});

test('a task with any one value changed runs or is refused', async () => {
  const [task] = (await remotely(mapped.sub(1).max(0))).tasks;
  const paths = (value, path = []) =>
    typeof value === 'object'
      ? Object.keys(value).flatMap((key) => [[...path, key], ...paths(value[key], [...path, key])])
      : [];
  const junk = fc.constantFrom(null, -1, 0, 1, 3, 0.5, 'add', 'process.exit()', '__proto__', [], {}, true);
  const property = fc.property(fc.constantFrom(...paths(task)), junk, (path, value) => {
    const changed = sent(task);
    path.slice(0, -1).reduce((inner, key) => inner[key], changed)[path.at(-1)] = value;
    try {
      expect(runBlockTask(changed, folder)).toBeInstanceOf(Array);
    } catch (error) {
      expect(error).toBeInstanceOf(np.NumfuseError);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 400 });
});
