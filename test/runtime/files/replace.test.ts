import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { expect, it } from 'vitest';
import { OpenFile } from '../../../runtime/files/file.js';
import { replaceFile } from '../../../runtime/files/replace.js';
import { expectRefusal } from '../../support/expect.js';
import { scratchPath } from '../../support/scratch.js';

it('keeps the old file during and after a failed write, and leaves no draft', () => {
  const path = scratchPath('a');
  fs.writeFileSync(path, 'old');
  const write = (file) => {
    file.write(Buffer.from('new'), null);
    throw new Error(`meanwhile ${fs.readFileSync(path)}`);
  };
  expect(() => replaceFile(path, write)).toThrow('meanwhile old');
  expect([fs.readFileSync(path, 'utf8'), fs.readdirSync(dirname(path))]).toEqual(['old', ['a']]);
});

it.skipIf(process.platform === 'win32')('replaces what a link points to, and keeps its permissions', () => {
  const path = scratchPath('a');
  fs.writeFileSync(path, 'old', { mode: 0o600 });
  fs.symlinkSync('a', `${path}.link`);
  replaceFile(`${path}.link`, (file) => file.write(Buffer.from('new'), null));
  expect([fs.readFileSync(path, 'utf8'), fs.statSync(path).mode & 0o777]).toEqual(['new', 0o600]);
});

it('names the file and the cause of a failure', () => {
  const path = scratchPath('a');
  expectRefusal(() => OpenFile.open(path, 'r'), 'FileNotFoundError', JSON.stringify(path));
  expectRefusal(() => replaceFile(dirname(path), () => {}), 'OSError', 'folder');
  fs.writeFileSync(path, 'abc');
  const file = OpenFile.open(path, 'r');
  expectRefusal(() => file.readExactly(new Uint8Array(4), 0), 'OSError', 'has 3 bytes');
  file.close();
});
