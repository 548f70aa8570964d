import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import * as np from '../../../../src/index.js';
import { cost, sample } from '../../../support/cost.js';
import { expectRefusal } from '../../../support/expect.js';
import { temporaryFolder } from '../../../support/folder.js';

const { fresh, onDisk } = temporaryFolder();
const grid = sample(4000, 100);
const vector = grid.ravel();

afterEach(() => {
  np.configure({ blockBytes: null, onProgress: null });
  vi.restoreAllMocks();
});

describe('streaming', () => {
  test.each([
    ['a total', 1, (a) => np.sin(a).sum()],
    ['column z-scores', 3, (a) => a.sub(a.mean(0)).div(a.std(0)).max(0)],
    ['row positions', 1, (a) => a.argmax(1)],
    ['a filtered total', 1, (a) => a.at(a.gt(3)).mean()],
    ['a filter', 2, (a) => a.at(a.gt(60))],
    ['a running total', 1, (a) => a.cumsum()],
    ['running totals of columns', 1, (a) => a.cumsum(0)],
    [
      'a concatenation',
      2,
      (a) =>
        np
          .concatenate([a, a.at('::-1')])
          .astype('f4')
          .sum(1),
    ],
    ['a histogram', 2, (a) => np.histogram(a, 7)[0]],
    ['counts', 2, (a) => np.bincount(np.abs(a).astype('i4').ravel())],
  ])('%s has the bits that it has in memory, in at most %i passes', (_, passes, f) => {
    const mapped = onDisk(grid);
    np.configure({ blockBytes: 1 << 16 });
    let got: np.NDArray;
    const { bytesRead } = cost(() => {
      got = f(mapped).compute();
    });
    expect(np.array_equal(got, f(grid))).toBe(true);
    expect(bytesRead).toBeLessThan(1.1 * passes * grid.nbytes);
  });

  test.each([
    ['totals of a few long rows', (a) => a.reshape(4, -1).sum(1)],
    ['totals down a few long rows', (a) => a.reshape(4, -1).at('::-1, ::-1').sum(0)],
    ['a middle axis', (a) => a.reshape(20, 2500, 8).mean(1)],
    [
      'a transposed copy into a file',
      (a) => np.positive(a.reshape(125, 3200).at(':, 7:').T, { out: onDisk(np.zeros([3193, 125])) }),
    ],
    ['an update of long rows', (a) => np.exp(a.reshape(5, -1).at(':, 9:'), { out: a.reshape(5, -1).at(':, 9:') }).base],
  ])('%s reads separate runs, as WASM', (_, f) => {
    const mapped = onDisk(grid);
    np.configure({ blockBytes: 1 << 14 });
    let got: np.NDArray;
    const { bytesRead, wasmRuns } = cost(() => {
      got = f(mapped).compute();
    });
    expect(np.array_equal(got, f(grid.copy()))).toBe(true);
    expect(wasmRuns).toBeGreaterThan(3);
    expect(bytesRead).toBeLessThan(2.5 * grid.nbytes);
  });

  test('the fields of a table are read together', () => {
    const table = onDisk(np.from_columns({ flag: vector.gt(0), x: vector, n: vector.astype('i4') }));
    const total = table
      .field('x')
      .at(table.field('flag').and(table.field('n').lt(9)))
      .sum();
    expect(cost(() => total.compute()).bytesRead).toBeLessThan(1.1 * table.nbytes);
    expect(total.item()).toBe(
      vector
        .at(vector.gt(0).and(vector.lt(9)))
        .sum()
        .item(),
    );
  });

  test('a slice, an element and a gather read little more than their bytes', () => {
    const mapped = onDisk(grid);
    const read = (work) => cost(work).bytesRead;
    expect(read(() => mapped.at('10:110').sum().item())).toBe(100 * 800);
    expect(read(() => mapped.item(7, 7))).toBeLessThanOrEqual(4096);
    expect(read(() => mapped.at([5, 3000]).tolist())).toBeLessThanOrEqual(4 * 4096);
    expect(read(() => mapped.at('::100').sum(1).tolist())).toBeLessThan(grid.nbytes / 10);
  });

  test('a part of a long expression is computed alone, and its totals are kept', () => {
    np.configure({ blockBytes: 4096 });
    const mapped = onDisk(grid);
    const centred = mapped.sub(mapped.mean(0));
    expect(cost(() => centred.at(-1).tolist()).bytesAllocated).toBeLessThan(grid.nbytes / 10);
    expect(cost(() => centred.item(3, 3)).bytesRead).toBeLessThanOrEqual(4096);
    expect(centred.item(3, 3)).toBe(grid.sub(grid.mean(0)).item(3, 3));
  });

  test('a large temporary goes to a file', () => {
    np.configure({ blockBytes: 4096 });
    const [mapped, out] = [onDisk(vector), onDisk(np.zeros_like(vector))];
    expect(cost(() => mapped.cumsum({ out })).bytesAllocated).toBeLessThan(10_000);
    expect(np.array_equal(out, vector.cumsum())).toBe(true);
  });

  test('a sort loads the array, or says how much it would need', () => {
    const mapped = onDisk(vector);
    expect(np.array_equal(np.sort(mapped), np.sort(vector))).toBe(true);
    const huge = np.memmap(fresh(), { dtype: 'u1', mode: 'w+', shape: [2 ** 12, 2 ** 20] });
    Object.assign(process, { availableMemory: process.availableMemory ?? (() => 0) });
    vi.spyOn(process, 'availableMemory').mockReturnValue(2 ** 30);
    expectRefusal(() => np.sort(huge).compute(), 'MemoryError', '64.0 GiB');
  });

  test('progress rises to 1', () => {
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (now += 60));
    const seen = [];
    const mapped = onDisk(grid);
    np.configure({ blockBytes: 1 << 17, onProgress: ({ fraction }) => seen.push(fraction) });
    mapped.std(0).compute();
    expect(seen.length).toBeGreaterThan(5);
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
    expect(seen.at(-1)).toBe(1);
  });
});

describe('writes', () => {
  test('a pending expression keeps the elements that it saw, however often the file is written', () => {
    const mapped = onDisk(vector);
    const totals = [];
    for (let step = 0; step < 5; step++) {
      totals.push(mapped.sum());
      if (step % 2) mapped.set(step, mapped.item(step) + 1);
      else mapped.add(1, { out: mapped });
    }
    const [start, n] = [vector.sum().item(), vector.size];
    expect(totals.map((each) => each.item() - start)).toEqual([0, n, n + 1, 2 * n + 1, 2 * n + 2]);
  });

  test('a write that overlaps its source acts as if it read first, and allocates no array', () => {
    np.configure({ blockBytes: 4096 });
    const mapped = onDisk(vector);
    expect(cost(() => mapped.set('...', mapped.at('::-1'))).bytesAllocated).toBe(0);
    expect(np.array_equal(mapped, vector.at('::-1'))).toBe(true);
  });

  test('each mode does what it says', () => {
    const path = fresh();
    writeFileSync(path, new Uint8Array([1, 2, 3]));
    expectRefusal(() => np.memmap(path, { mode: 'r' }).set(0, 9), 'ValueError', 'read-only');
    const copy = np.memmap(path, { mode: 'c' });
    copy.set(0, 9);
    np.memmap(path).set(-1, 7);
    expect([copy.tolist(), [...readFileSync(path)]]).toEqual([
      [9, 2, 3],
      [1, 2, 7],
    ]);
    expect(np.memmap(path, { shape: [2, 2], order: 'F' }).tolist()).toEqual([
      [1, 7],
      [2, 0],
    ]);
    expect(statSync(path).size).toBe(4);
  });

  test('an array on a file that is created anew keeps the old elements', () => {
    const path = fresh();
    const old = onDisk(np.arange(3), path);
    expect([np.memmap(path, { mode: 'w+', shape: 2 }).tolist(), old.tolist()]).toEqual([
      [0, 0],
      [0, 1, 2],
    ]);
  });

  test('rows() reads and writes the file', () => {
    const table = onDisk(np.from_columns({ flag: [true, false], x: [1, 2] }));
    for (const row of table.rows()) row.x *= 2;
    expect(table.field('x').tolist()).toEqual([2, 4]);
  });
});

describe('faults', () => {
  test('a file that shrank is named', () => {
    const path = fresh();
    const mapped = onDisk(grid, path);
    truncateSync(path, 1000);
    expectRefusal(() => mapped.sum().item(), 'OSError', path, 'shrunk');
  });

  test('a write does not fill a shrunk file up with zeros', () => {
    const path = `${fresh()}.npy`;
    np.save(path, grid);
    const mapped = np.load(path, { mmap_mode: 'r+' });
    truncateSync(path, 1000);
    expectRefusal(() => mapped.at(-1).fill(1), 'OSError', path, 'shrunk');
    expect(statSync(path).size).toBe(1000);
  });

  test('a write to a file that was replaced is refused, and reads go on', () => {
    const path = `${fresh()}.npy`;
    np.save(path, [1, 2]);
    const mapped = np.load(path, { mmap_mode: 'r+' });
    const pending = mapped.add(1);
    np.save(path, mapped.mul(10));
    expectRefusal(() => mapped.fill(0), 'OSError', path, 'replaced');
    expectRefusal(() => mapped.set(0, 5), 'OSError', path, 'replaced');
    expect([mapped, pending, np.load(path)].map((a) => a.tolist())).toEqual([
      [1, 2],
      [2, 3],
      [10, 20],
    ]);
  });

  test('a shape that the file cannot hold is refused', () => {
    const path = fresh();
    writeFileSync(path, new Uint8Array(10));
    expectRefusal(() => np.memmap(path, { mode: 'r', shape: 11 }), 'ValueError', '11 bytes', 'has 10');
    expectRefusal(() => np.memmap(path, 'f8'), 'ValueError', 'whole number');
    expectRefusal(() => np.memmap(fresh()), 'FileNotFoundError');
  });

  test.runIf(process.platform === 'linux')('close gives the file back once nothing pending reads it', () => {
    const path = fresh();
    writeFileSync(path, new Uint8Array([1, 2]));
    const open = () => readdirSync('/proc/self/fd').length;
    const mapped = np.memmap(path);
    const [total, before] = [mapped.sum(), open()];
    mapped.close();
    expect([open(), total.item(), open()]).toEqual([before, 3, before - 1]);
  });
});
