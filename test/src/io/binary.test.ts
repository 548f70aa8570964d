import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import '../../../src/index.js';
import * as np from '../../../src/index.js';
import { tofile } from '../../../src/io/binary/tofile.js';
import { expectRefusal, gives, grid, refuses, SEEDED } from '../../support/expect.js';
import { scratchPath } from '../../support/scratch.js';

const bytes = (text) => Buffer.from(text, 'latin1');
const npy = (header, data = '') =>
  bytes(`\x93NUMPY\x01\0${String.fromCharCode(header.length % 256, header.length >> 8)}${header}${data}`);
const described = (descr, shape = '(1,)', data = '\x01\0\0\0') =>
  npy(`{'descr': ${descr}, 'fortran_order': False, 'shape': ${shape}}`, data);
const withField = (name) => np.save(null, np.zeros(1, [[name, 'u1']]));

/** The result, or nothing after a refusal. */
function attempt(run) {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof np.NumfuseError)) throw error;
  }
}

describe('.npy', () => {
  it('writes the bytes that NumPy writes', () => {
    const header = "{'descr': '|u1', 'fortran_order': True, 'shape': (2, 3), }";
    expect(Buffer.from(np.save(null, grid(3, 2).astype('u1').T))).toEqual(
      npy(`${header.padEnd(117)}\n`, '\0\x01\x02\x03\x04\x05'),
    );
    expect([31, 32].map((length) => withField('a'.repeat(length)).length)).toEqual([129, 193]);
    expect(['é', 'a'.repeat(70000), '温'].map((name) => withField(name)[6])).toEqual([1, 2, 3]);
  });
  it('reads back titles, padding, nesting and escapes', () => {
    const inner = { names: ['\n\'"\x80温'], formats: ['>i2'], offsets: [1], itemsize: 5, titles: ['t'] };
    const dtype = np.dtype([
      ['a', inner, [2]],
      ['b', 'M8[D]'],
    ]);
    expect(np.load(np.save(null, np.zeros(2, dtype))).dtype).toBe(dtype);
  });
  it('writes a strided array that takes several parts', () => {
    const a = np.broadcast_to(grid(2, 1, 1100), [2, 2000, 1100]);
    expect(np.array_equal(np.load(np.save(null, a)), a)).toBe(true);
  });
  it('adds the extension, and leaves the old file whole if a save fails', () => {
    const path = scratchPath('a');
    np.savez(pathToFileURL(path), [1]);
    expectRefusal(() => np.savez(path, [2], np.array([null], 'O')), 'ValueError', 'pickle');
    expect([np.load(`${path}.npz`).get('arr_0').tolist(), fs.readdirSync(dirname(path))]).toEqual([[1], ['a.npz']]);
  });
  gives([
    [() => np.load(described("[(u'\\xe9', '<i4')]", '(1L,)')).field('é'), ['int32', [1]]],
    [
      () => np.load(np.save(null, grid(2, 2).T).buffer),
      [
        'int64',
        [
          [0, 2],
          [1, 3],
        ],
      ],
    ],
  ]);
  refuses([
    [() => np.load(new Uint8Array()), 'EOFError'],
    [() => np.load(3), 'TypeError', 'path'],
    [() => np.load(new URL('data:,a')), 'ValueError', 'file:'],
    [() => np.load(described("'<f8'", '(1000000000000,)')), 'ValueError', 'truncated', 'expected 8000'],
    [() => np.load(described("'|O'"), { allow_pickle: true }), 'ValueError', 'pickled'],
    [() => np.load(described('['.repeat(9000))), 'ValueError', 'levels'],
    [() => np.load(bytes('\x93NUMPY\x02\0\x01\0\x10\0')), 'ValueError', 'at most 1048576'],
  ]);
  it('gives an array or a refusal for any header', () => {
    const words = "[('a', '<i2', (2,)), (('t', u'b\\n'), [('', '|V1'), ('c', '>U1')])]".match(/\w+|./g);
    const word = fc.constantFrom(...words, '', '-1', '9'.repeat(400), 'None', '{', 'O', 'M8', '\\U', '0', '\xff');
    const check = (edits) => {
      const descr = edits.reduce((list, [at, each]) => list.with(at, each), words).join('');
      attempt(() => np.load(described(descr, '(1,)', '\0'.repeat(64))).tolist());
    };
    fc.assert(fc.property(fc.array(fc.tuple(fc.nat(words.length - 1), word), { maxLength: 3 }), check), {
      ...SEEDED,
      numRuns: 1000,
    });
  });
});

describe('.npz', () => {
  it('is a read-only map that reads a member only when asked', () => {
    const saved = Buffer.from(np.savez(null, [3], { bad: np.array(['flaw'], 'S4'), é: [2] }));
    saved[saved.indexOf('flaw')] ^= 1;
    const archive = np.load(saved);
    expect([...archive.keys(), archive.get('é').item(), archive.get('x')]).toEqual(['bad', 'é', 'arr_0', 2, undefined]);
    expectRefusal(() => archive.get('bad'), 'ValueError', 'checksum');
    expectRefusal(() => archive.clear(), 'TypeError', 'read-only');
  });
  it('keeps no file open, and notices a replaced one', () => {
    const path = scratchPath('a.npz');
    np.savez(path, { a: [1] });
    const nextDescriptor = () => {
      const descriptor = fs.openSync(path, 'r');
      fs.closeSync(descriptor);
      return descriptor;
    };
    const before = nextDescriptor();
    const archives = Array.from({ length: 200 }, () => np.load(path));
    expect(archives.map((each) => each.get('a').item())).toEqual(Array(200).fill(1));
    expect(nextDescriptor()).toBeLessThan(before + 50);
    np.savez(path, { a: [2] });
    expectRefusal(() => archives[0].get('a'), 'OSError', 'replaced');
  });
  it('stops a member that outgrows its declared size', () => {
    const saved = Buffer.from(np.savez_compressed(null, { a: np.zeros(1e5) }));
    saved.writeUInt32LE(200, saved.lastIndexOf('PK\x01\x02') + 24);
    expectRefusal(() => np.load(saved).get('a'), 'ValueError', 'grows past the 200 bytes');
  });
  it.each([np.savez, np.savez_compressed])('gives the saved values or a refusal after any damage (%#)', (save) => {
    const saved = save(null, { a: grid(9), b: grid(9) });
    const read = (source) => Array.from(np.load(source), ([name, a]) => [name, a.tolist()]);
    const whole = ['a', 'b'].map((name) => [name, grid(9).tolist()]);
    expect(read(saved)).toEqual(whole);
    const check = (at, byte) => {
      expect(attempt(() => read(saved.with(at, byte))) ?? whole).toEqual(whole);
      expect(attempt(() => read(saved.subarray(0, at)))).toBeUndefined();
    };
    fc.assert(fc.property(fc.nat(saved.length - 1), fc.nat(255), check), { ...SEEDED, numRuns: 200 });
  });
});

describe('raw files', () => {
  it('writes and reads a header and then its records through a descriptor', () => {
    const path = scratchPath('a');
    const out = fs.openSync(path, 'w');
    tofile(np.array([7], '>u4'), out, {});
    tofile(grid(2, 3).astype('i2').T, out, {});
    fs.closeSync(out);
    const read = (...requests) => {
      const file = fs.openSync(path, 'r');
      const lists = requests.map((options) => np.fromfile(file, options).tolist());
      fs.closeSync(file);
      return lists;
    };
    expect(read({ dtype: '>u4', count: 1 }, { dtype: 'i2', count: 2, offset: 2 }, { dtype: 'i2' }, {})).toEqual([
      [7],
      [3, 1],
      [4, 2, 5],
      [],
    ]);
    expect(read({ dtype: 'i2', count: 5, offset: 12 })).toEqual([[2, 5]]);
    tofile(np.array([1, 2.5, 3]), path, { sep: ', ' });
    expect(fs.readFileSync(path, 'utf8')).toBe('1.0, 2.5, 3.0');
    expect(read({ sep: ',', count: 1 }, { sep: ',' })).toEqual([[1], [2.5, 3]]);
  });
  it('formats each element', () => {
    const path = scratchPath('a');
    tofile(np.array([1, 2.5]), path, { sep: ',', format: '%.2f' });
    expectRefusal(() => tofile(grid(2), path, { sep: ',', format: '%d%d' }), 'TypeError', 'one conversion');
    expect(fs.readFileSync(path, 'utf8')).toBe('1.00,2.50');
  });
  it('reads text that takes several parts', () => {
    const path = scratchPath('a');
    tofile(grid(30000), path, { sep: ' ;; ' });
    expect(np.array_equal(np.fromfile(path, 'i8', -1, ';;'), grid(30000))).toBe(true);
  });
  gives([
    [() => np.fromfile(bytes('12345'), 'u2', 5), ['uint16', [12849, 13363]]],
    [() => np.fromfile(bytes('1234'), '(2,)u1', { offset: 2 }), ['uint8', [[51, 52]]]],
    [() => np.fromfile(bytes('1, 2 ,3,'), { sep: ',' }), ['float64', [1, 2, 3]]],
    [() => np.fromfile(bytes(' 0\n2 '), '?', { sep: ' ' }), ['bool', [false, true]]],
  ]);
  refuses([
    [() => np.fromfile(bytes('1,\n x'), { sep: ',' }), 'ValueError', 'line 2, column 2'],
    [() => np.fromfile(bytes('1'), { offset: 2 }), 'ValueError', 'past the end'],
    [() => np.fromfile(bytes('1'), 'O'), 'ValueError', 'objects'],
  ]);
});
