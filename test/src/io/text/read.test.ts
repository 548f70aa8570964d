import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import * as np from '../../../../src/index.js';
import { expectRefusal, gives, refuses, SEEDED } from '../../../support/expect.js';
import { latin1, text, utf16 } from './support.js';

describe('loadtxt', () => {
  gives([
    [
      () => np.loadtxt(text('# note\n1 2\r\r\n-.5\t6e-1 # more')),
      [
        'float64',
        [
          [1, 2],
          [-0.5, 0.6],
        ],
      ],
    ],
    [
      () =>
        np.loadtxt(text('a,b,c\n1,2,3\n4,5,6\n'), {
          delimiter: ',',
          skiprows: 1,
          usecols: [0, -1],
          unpack: true,
          dtype: 'i4',
        }),
      [
        'int32',
        [
          [1, 4],
          [3, 6],
        ],
      ],
    ],
    [
      () => np.loadtxt(text('1,"a,#\n""b"""\n'), { delimiter: ',', quotechar: '"', dtype: 'i4,U9' }).item(),
      { f0: 1, f1: 'a,#\n"b"' },
    ],
    [
      () => np.loadtxt(text('1 2 3'), { dtype: 'i4,2f4', unpack: true }),
      [
        ['int32', 1],
        ['float32', [2, 3]],
      ],
    ],
    [() => np.loadtxt(text('1,5 2'), { converters: { 0: (cell) => cell.replace(',', '.') } }), ['float64', [1.5, 2]]],
    [() => np.loadtxt(text('a bcd'), { dtype: 'U', converters: (cell) => `${cell}!` }).tolist(), ['a!', 'bcd!']],
    [() => np.loadtxt(text('9007199254740993'), 'i8').item({ bigint: true }), 9007199254740993n],
    [() => np.loadtxt(text('(3+-4j)'), 'D').item(), { re: 3, im: -4 }],
    [() => np.loadtxt(text(''), { ndmin: 2 }).shape, [0, 1]],
    [() => np.loadtxt(utf16('\ufeff1\r\n2').swap16()), ['float64', [1, 2]]],
    [() => np.loadtxt(latin1('\x80'), { dtype: 'U', encoding: 'cp1252' }).item(), '€'],
    [() => np.loadtxt(latin1('1\n#\n2\n\xff'), { max_rows: 2 }), ['float64', [1, 2]]],
  ]);
  refuses([
    [() => np.loadtxt(text('1 2\n\n3')), 'ValueError', 'line 3, column 2'],
    [() => np.loadtxt(text('1 1e')), 'ValueError', 'line 1, column 2', '"1e"'],
    [() => np.loadtxt(text('300'), 'u1'), 'ValueError', '"300"'],
    [() => np.loadtxt(latin1('1\n2 #\xe9\n')), 'ValueError', 'line 2, column 4', 'encoding'],
    [() => np.loadtxt(utf16('1 2')), 'ValueError', 'utf-16le'],
    [() => np.loadtxt(text('1 "2\n3'), { quotechar: '"' }), 'ValueError', 'line 1, column 2', 'never closed'],
    [() => np.loadtxt(text('1'), { delimiter: '#' }), 'TypeError', 'two meanings'],
  ]);

  it('counts lines across chunks, wherever a CRLF falls', () => {
    for (const lead of ['', ' ', '  '])
      for (const encode of [text, utf16])
        expectRefusal(() => np.loadtxt(encode(`\ufeff${lead}${'1\r\n'.repeat(30_000)}x`)), 'ValueError', 'line 30001,');
  });

  it('rounds every decimal as Number does', () => {
    fc.assert(
      fc.property(fc.array(fc.stringMatching(/^-?\d{1,12}\.\d{0,12}(e-?\d{1,3})?$/), { minLength: 2 }), (cells) => {
        expect(np.loadtxt(text(cells.join(' '))).tolist()).toEqual(cells.map(Number));
      }),
      SEEDED,
    );
  });
});

describe('genfromtxt', () => {
  const csv = { delimiter: ',' };
  gives([
    [
      () =>
        np.genfromtxt(text('#id,x y,ok,file\n1,,true,ab\n,2.5,FALSE,c'), { ...csv, names: true, dtype: null }).tolist(),
      [
        { id: 1, x_y: NaN, ok: true, file_: 'ab' },
        { id: -1, x_y: 2.5, ok: false, file_: 'c' },
      ],
    ],
    [
      () => np.genfromtxt(text('a!,,a\n1,2,3'), { ...csv, names: true, case_sensitive: 'upper' }).dtype.names,
      ['A', 'f0', 'A_1'],
    ],
    [
      () =>
        np.genfromtxt(text('1,N/A,'), { ...csv, dtype: null, missing_values: 'N/A', filling_values: { 1: 7, 2: 8 } }),
      ['int64', [1, 7, 8]],
    ],
    [
      () => np.genfromtxt(text('t\n  1 22\n333  4\nend'), { delimiter: [3, 3], skip_header: 1, skip_footer: 1 }),
      [
        'float64',
        [
          [1, 22],
          [333, 4],
        ],
      ],
    ],
    [() => np.genfromtxt(text('1 2 3'), { names: 'a,b,c', usecols: 'c,a' }).item(), { c: 3, a: 1 }],
    [() => np.genfromtxt(text('a , b'), { ...csv, dtype: 'U', autostrip: true }).tolist(), ['a', 'b']],
    [() => np.genfromtxt(text('1 2'), { converters: { 0: (cell) => `x${cell}` } }).item(), { f0: 'x1', f1: 2 }],
    [() => np.genfromtxt(text('1,,-9'), { ...csv, missing_values: -9, usemask: true }).tolist(), [1, null, null]],
    [
      () =>
        np
          .genfromtxt(text('1,\n2,b'), { ...csv, dtype: null, usemask: true })
          .field('f1')
          .tolist(),
      [null, 'b'],
    ],
  ]);
  refuses([
    [() => np.genfromtxt(text('1 2\n3')), 'ValueError', 'line 2, column 2', 'invalid_raise'],
    [() => np.genfromtxt(text('1 x'), { loose: false }), 'ValueError', 'line 1, column 2', 'missing_values'],
    [() => np.genfromtxt(text('1'), { max_rows: 1, skip_footer: 1 }), 'ValueError', 'skip_footer'],
  ]);

  it('warns once of the rows that it skips', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    expect(np.genfromtxt(text('1 2\n3\n4\n5 6'), { invalid_raise: false }).shape).toEqual([2, 2]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('line 2')]]);
    warn.mockRestore();
  });
});

describe('fromstring', () => {
  gives([
    [() => np.fromstring('1, 2 ,3,', { sep: ',' }), ['float64', [1, 2, 3]]],
    [() => np.fromstring(text(' 1\n2 x'), 'i2', 2, ' '), ['int16', [1, 2]]],
  ]);
  refuses([
    [() => np.fromstring('1,\n2,x', { sep: ',' }), 'ValueError', 'line 2, column 3'],
    [() => np.fromstring('1 2', { sep: ' ', count: 3 }), 'ValueError', 'only 2'],
    [() => np.fromstring('12'), 'ValueError', 'frombuffer'],
  ]);
});

it('gives only results and refusals for any text and options', () => {
  const pieces = fc.constantFrom(
    ...'1 2 -3 .5 e j nan true , , ; " # \n \n \r \t é \xff \0 2024-01-01'.split(' '),
    ' ',
  );
  const odd = fc.constantFrom<unknown>(
    null,
    true,
    -1,
    0,
    1,
    2,
    1.5,
    1e12,
    '',
    ',',
    '"',
    'a,b',
    '%d',
    [],
    [0, -1],
    [null],
    {},
    { 0: Number },
    String,
  );
  const dtypes = fc.constantFrom(null, 'f8', 'u1', 'i8', '?', 'D', 'U', 'S2', 'O', 'M8[D]', 'm8[s]', 'i4,U', 'f4,2i2');
  const shared = 'comments delimiter converters usecols unpack ndmin encoding max_rows';
  const loose =
    'skip_header skip_footer missing_values filling_values names excludelist deletechars replace_space autostrip case_sensitive defaultfmt usemask loose';
  for (const [read, keys] of [
    [np.loadtxt, `${shared} skiprows quotechar`],
    [np.genfromtxt, `${shared} ${loose}`],
    [np.fromstring, 'sep count'],
  ] as const) {
    const options = fc.dictionary(fc.constantFrom(...keys.split(' ')), odd, { maxKeys: 2 });
    fc.assert(
      fc.property(fc.array(pieces), fc.boolean(), dtypes, options, (parts, isUtf8, dtype, given) => {
        try {
          Reflect.apply(read, undefined, [(isUtf8 ? text : latin1)(parts.join('')), { ...given, dtype }]);
        } catch (error) {
          expect(error).toBeInstanceOf(np.NumfuseError);
          expect((error as Error).cause ?? error).toBeInstanceOf(np.NumfuseError);
        }
      }),
      { ...SEEDED, numRuns: 600 },
    );
  }
});
