import { gzipSync } from 'node:zlib';
import { afterEach, describe, expect, test, vi } from 'vitest';
import * as np from '../../../src/index.js';
import { expectRefusal } from '../../support/expect.js';

afterEach(() => void vi.unstubAllEnvs());

/** A file of `count` members, which is quick to make however much it holds. */
const repeated = (text: string, count: number): Buffer => Buffer.concat(new Array(count).fill(gzipSync(text)));

describe('zeros after the last member', () => {
  test.each([
    ['one member', [gzipSync('1\n2\n')]],
    ['two members', [gzipSync('1\n'), gzipSync('2\n')]],
    ['a stored member', [gzipSync('1\n2\n', { level: 0 })]],
    ['an empty last member, as bgzip writes', [gzipSync('1\n2\n'), gzipSync('')]],
    ['an empty stored last member', [gzipSync('1\n2\n'), gzipSync('', { level: 0 })]],
  ])('are padding after %s', (_, members) => {
    for (const zeros of [...Array(20).keys(), 512, 40_000])
      expect(np.loadtxt(Buffer.concat([...members, Buffer.alloc(zeros)])).tolist()).toEqual([1, 2]);
  });

  test('do not stand in for bytes that were lost', () => {
    const [first, last] = [gzipSync('0\n'), gzipSync(Array.from({ length: 200 }, (_, at) => `${at * at}\n`).join(''))];
    // The size ends in two zeros of its own.
    for (let kept = 1; kept < last.length - 2; kept++) {
      const zeroed = Buffer.concat([first, last.subarray(0, kept), Buffer.alloc(512)]);
      expectRefusal(() => np.loadtxt(zeroed), 'ValueError', 'damaged gzip');
    }
  });

  test('do not hide other bytes', () => {
    const packed = Buffer.concat([gzipSync('1\n'), Buffer.alloc(64), Buffer.from('2\n')]);
    expectRefusal(() => np.loadtxt(packed), 'ValueError', 'damaged gzip');
  });
});

describe.each([
  ['read_csv', np.read_csv, '1,2\n'],
  ['read_jsonl', np.read_jsonl, '{"a":1}\n'],
  ['loadtxt', np.loadtxt, '1 2\n'],
  ['genfromtxt', np.genfromtxt, '1 2\n'],
])('%s', (_, read, line) => {
  const mebibyte = line.repeat(2 ** 20 / line.length);

  test('unpacks no more of 2 GiB than max_rows needs', () => {
    vi.stubEnv('TMPDIR', '/no/such/folder');
    expect(read(repeated(mebibyte, 2048), { max_rows: 2 }).length).toBe(2);
  });

  test('holds a small file against its checksum even so', () => {
    const packed = gzipSync(line.repeat(1000));
    packed[packed.length - 6] ^= 1;
    expectRefusal(() => read(packed, { max_rows: 2 }), 'ValueError', 'checksum');
  });

  test('unpacks up to max_unpacked_bytes', () => {
    const size = 100 * line.length;
    for (const packed of [gzipSync(line.repeat(100)), repeated(line, 100)]) {
      expectRefusal(() => read(packed, { max_unpacked_bytes: size - 1 }), 'MemoryError', 'raise max_unpacked_bytes');
      for (const max_unpacked_bytes of [size, Infinity]) expect(read(packed, { max_unpacked_bytes }).length).toBe(100);
    }
  });
});

test('a stated size past 1 GiB is refused before anything is unpacked', () => {
  const packed = gzipSync('1\n'.repeat(1 << 20), { level: 0 });
  packed.writeUInt32LE(2 ** 30 + 1, packed.length - 4);
  expectRefusal(() => np.read_csv(packed), 'MemoryError', '1073741825 bytes', 'max_unpacked_bytes');
});

test('rows are read from a temporary file that is still being unpacked', () => {
  const packed = Buffer.concat([gzipSync('n,text\n'), repeated(`7,${'x'.repeat(1021)}\n`.repeat(1024), 48)]);
  const table = np.read_csv(packed, { max_rows: 40_000, usecols: ['n'], dtype: 'i2' });
  expect(table.field('n').sum().item()).toBe(280_000);
});
