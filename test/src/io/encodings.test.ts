import { describe, expect, test } from 'vitest';
import * as np from '../../../src/index.js';

const readers: Record<string, (bytes: Uint8Array, encoding: string) => unknown> = {
  loadtxt: (bytes, encoding) => np.loadtxt(bytes, { dtype: 'U8', encoding }).item(),
  read_csv: (bytes, encoding) =>
    np
      .read_csv(bytes, { names: ['a'], header: false, encoding })
      .field('a')
      .item(),
};

describe.each(Object.entries(readers))('%s', (_, reader) => {
  const read = (bytes: string, encoding: string) => reader(Buffer.from(bytes, 'latin1'), encoding);

  test.each([
    ['U8', '\xc3\xa9', 'é'],
    ['utf_8_sig', '\xef\xbb\xbf\xc3\xa9', 'é'],
    ['utf-16-be', '\0\xe9', 'é'],
    ['UTF16', '\xfe\xff\0\xe9', 'é'],
    ['iso-8859-1', 'a\x80\xe9', 'a\x80é'],
    ['cp1252', 'a\x80\xe9', 'a€é'],
    ['windows-1250', '\xb3', 'ł'],
    ['mac_roman', '\x8e', 'é'],
    ['cp932', '\x82\xa0', 'あ'],
    ['ascii', 'a', 'a'],
  ])('reads %s', (encoding, bytes, text) => expect(read(bytes, encoding)).toBe(text));

  test('lets a byte-order mark override the name', () => expect(read('\xef\xbb\xbf\xc3\xa9', 'cp1252')).toBe('é'));

  test('refuses unknown names, invalid bytes and other formats', () => {
    expect(() => read('a', 'utf-9')).toThrow(/'?utf-9.* is unknown/);
    expect(() => read('#\n\xe9', 'ascii')).toThrow(/line 2.*ascii/);
    expect(() => read('\xfd7zXZ\0', 'utf-8')).toThrow(/compressed with xz/);
    expect(() => read('\xff\xfe\0\0a\0\0\0', 'utf-8')).toThrow(/UTF-32/);
  });
});
