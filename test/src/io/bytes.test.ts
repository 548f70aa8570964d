import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import * as np from '../../../src/index.js';
import { expectRefusal } from '../../support/expect.js';
import { temporaryFolder } from '../../support/folder.js';

const { folder } = temporaryFolder();
afterEach(() => void vi.restoreAllMocks());

const textOf = (bytes: Uint8Array) => Buffer.from(bytes).toString();
const utf8 = np.strings.encode(['café', '日本😀', 'tea']);
const latin1 = np.array(['café', 'tea'], 'S');

test('bytes that are UTF-8 are written as they are', () => {
  const table = np.from_columns({ s: utf8, n: np.arange(3) });
  expect(textOf(np.write_csv(null, table))).toBe('s,n\ncafé,0\n日本😀,1\ntea,2\n');
  expect(textOf(np.write_jsonl(null, { s: utf8 }))).toBe('{"s":"café"}\n{"s":"日本😀"}\n{"s":"tea"}\n');
  utf8.tofile(join(folder, 's.txt'), { sep: ' ' });
  expect(readFileSync(join(folder, 's.txt'), 'utf8')).toBe('café 日本😀 tea');
});

test('other bytes are written as Latin-1', () => {
  expect(np.read_csv(np.write_csv(null, np.from_columns({ s: latin1, n: [1, 2] }))).item(0).s).toBe('café');
  expect(textOf(np.write_jsonl(null, { s: latin1 }))).toBe('{"s":"café"}\n{"s":"tea"}\n');
});

test('savetxt escapes bytes, as NumPy does', () =>
  expect(textOf(np.savetxt(null, utf8.at(':1'), { fmt: '%s' }))).toBe("b'caf\\xc3\\xa9'\n"));

test.each([[utf8], [np.strings.encode(['café', '=é'])], [latin1]])(
  'the dtype gets the bytes back from CSV (%#)',
  (s) => {
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    const table = np.from_columns({ s });
    expect(np.read_csv(np.write_csv(null, table), { dtype: table.dtype }).tobytes()).toEqual(table.tobytes());
  },
);

test('a column of bytes is Latin-1 unless it shows otherwise, with a warning where both would do', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const read = (cell: string, dtype: string) =>
    Buffer.from(np.read_csv(Buffer.from(`s\n${cell}\n`), { dtype, header: true }).tobytes());
  expect(read('cafÃ©', 'S5')).toEqual(Buffer.from('café'));
  expect(read('日本', 'S')).toEqual(Buffer.from('日本'));
  expect(warn).not.toHaveBeenCalled();
  expect(read('café', 'S')).toEqual(Buffer.from('café', 'latin1'));
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/line 2.*Latin-1/)]]);
  expectRefusal(() => read('日本', 'S5'), 'ValueError', 'does not fit');
});
