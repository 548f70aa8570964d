import { linkSync, mkdirSync, openSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import * as np from '../../../src/index.js';
import { temporaryFolder } from '../../support/folder.js';

const { folder } = temporaryFolder();
const table = np.from_columns({ x: [1] });

test('a path through a linked folder means what it does to the system', () => {
  mkdirSync(`${folder}/real/sub`, { recursive: true });
  symlinkSync(`${folder}/real/sub`, `${folder}/link`);
  np.save(`${folder}/link/../a.npy`, [5]);
  expect(np.load(`${folder}/real/a.npy`).item()).toBe(5);
});

test.each([1, 1000])('every name of a file sees a save of %i elements', (length) => {
  const [first, second] = ['a', 'b'].map((name) => `${folder}/${name}${length}.npy`);
  np.save(first, np.zeros(10));
  linkSync(first, second);
  np.save(first, np.ones(length));
  expect([...readFileSync(second)]).toEqual([...np.save(null, np.ones(length))]);
});

test('a path that stands for a descriptor is written through it', () => {
  writeFileSync(`${folder}/log`, 'old\n');
  np.write_csv(`/dev/fd/${openSync(`${folder}/log`, 'a')}`, table);
  expect(readFileSync(`${folder}/log`, 'utf8')).toBe('old\nx\n1.0\n');
});

test('a name in .gz gets gzip, and a masked value an empty cell', () => {
  np.write_csv(`${folder}/t.csv.gz`, np.ma.array(np.array([{ a: 1, b: 2 }]), { mask: [{ a: true, b: false }] }));
  expect(String(gunzipSync(readFileSync(`${folder}/t.csv.gz`)))).toBe('a,b\n,2.0\n');
});
