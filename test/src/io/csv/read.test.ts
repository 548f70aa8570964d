import { afterEach, describe, expect, it, vi } from 'vitest';
import * as np from '../../../../src/index.js';
import { gives, refuses } from '../../../support/expect.js';

const read = (text: string | Uint8Array, options?: np.ReadCsvOptions) =>
  np.read_csv(typeof text === 'string' ? Buffer.from(text) : text, options);
/** The column of these cells, which `|` parts. */
const column = (cells: string, options?: np.ReadCsvOptions) =>
  read(
    `k\tv\n${cells
      .split('|')
      .map((cell) => `k\t${cell}\n`)
      .join('')}`,
    options,
  ).field('v');
const dates = (cells: string, options?: np.ReadCsvOptions) => column(cells, options).astype('U').tolist();

afterEach(() => void vi.restoreAllMocks());

describe('one table, saved in many ways', () => {
  const plain = 'day,city,price,ok\n2024-03-01,Zürich €,1234.5,true\n2024-03-15,Lima,,false\n';
  const wide = Buffer.from(`\ufeff${plain}`, 'utf16le');
  it.each(
    Object.entries({
      plain,
      'byte-order mark': `\ufeff${plain}`,
      'UTF-16': wide,
      'UTF-16, big-endian and unmarked': Buffer.from(wide.subarray(2)).swap16(),
      'Windows-1252': Buffer.from(plain.replace('€', '\x80'), 'latin1'),
      CRLF: plain.replaceAll('\n', '\r\n'),
      CR: plain.replaceAll('\n', '\r'),
      'no last line break': plain.trim(),
      tabs: plain.replaceAll(',', '\t'),
      'bars and spaces': plain.replaceAll(',', ' | '),
      German: plain
        .replaceAll(',', ';')
        .replace('1234.5', '1.234,5')
        .replace(/2024-03-(..)/g, '$1.03.2024'),
      American: plain.replace('1234.5', '"1,234.50"').replace(/2024-03-(..)/g, '3/$1/2024'),
      'named months': plain.replace(/2024-03-(..)/g, '"March $1, 2024"'),
      quoted: plain.replace(/[^,\n]+/g, '"$&"'),
      title: `Sales, 2024\n\n${plain}`,
      'padded title': `Sales,,,\n,,,\n${plain},,,\n`,
      'declared delimiter': `sep=;\n${plain.replaceAll(',', ';')}`,
      'trailing delimiters': plain.replaceAll('\n', ',\n'),
      'marks and capitals': plain.replace(',,', ',N/A,').replace('true', 'TRUE'),
    }),
  )('%s', (_, saved) =>
    expect(read(saved).tolist()).toEqual([
      { day: new Date('2024-03-01'), city: 'Zürich €', price: 1234.5, ok: true },
      { day: new Date('2024-03-15'), city: 'Lima', price: NaN, ok: false },
    ]),
  );
});

describe('columns', () => {
  gives([
    [() => column('1|-2'), ['int64', [1, -2]]],
    [() => column('1|NA|-|null'), ['float64', [1, NaN, NaN, NaN]]],
    [() => column('007|1').tolist(), ['007', '1']],
    [() => column('NA|DE').tolist(), ['NA', 'DE']],
    [() => column('-9223372036854775808|9223372036854775807').tolist({ bigint: true }), [-(2n ** 63n), 2n ** 63n - 1n]],
    [() => column('18446744073709551615').tolist({ bigint: true }), [2n ** 64n - 1n]],
    [() => column('18446744073709551616').tolist(), ['18446744073709551616']],
    [() => column('9007199254740993|').tolist(), ['9007199254740993', '']],
    [() => column('1,234|1,234,567'), ['int64', [1234, 1234567]]],
    [() => column('1,234|0,5'), ['float64', [1.234, 0.5]]],
    [() => column('1,234', { thousands: ',' }), ['int64', [1234]]],
    [() => column('1,234', { decimal: { v: ',' } }), ['float64', [1.234]]],
    [() => column("1 234,5|−2|1'000"), ['float64', [1234.5, -2, 1000]]],
    [() => column('1.5|1,5').tolist(), ['1.5', '1,5']],
    [() => column('192.168.100.200').tolist(), ['192.168.100.200']],
    [() => column('True|'), ['object', [true, null]]],
    [() => column('1|-999', { na_values: [-999] }), ['float64', [1, NaN]]],
    [() => dates('03/04/2024', { dayfirst: true }), ['2024-04-03']],
    [() => dates('12/31/99 12:05 AM|'), ['1999-12-31T00:05', 'NaT']],
    [() => dates('2024-03-01T00:30:00.25+01:00'), ['2024-02-29T23:30:00.250']],
    [() => dates('1960-02-29 13:05|NA|2024-03-01'), ['1960-02-29T13:05', 'NaT', '2024-03-01T00:00']],
    [() => column('2023-02-29').tolist(), ['2023-02-29']],
    [() => column(`${'a|'.repeat(2000)}${'b'.repeat(100_000)}`).dtype.name, 'object'],
    [
      () =>
        column(`${'1|'.repeat(30_000)}2.5`)
          .sum()
          .item(),
      30_002.5,
    ],
    [() => read('a;b\n1.234;0,5\n').tolist(), [{ a: 1234, b: 0.5 }]],
    [() => read('v\n1,5\n2,25\n').field('v'), ['float64', [1.5, 2.25]]],
    [() => read('1,2\n3,4\n').dtype.names, ['f0', 'f1']],
    [() => read('land,2020\nx,5\n').dtype.names, ['land', '2020']],
    [() => read('a,a,,a\n1,2,3,4\n').dtype.names, ['a', 'a.1', 'f2', 'a.2']],
    [() => read('x\na,b\n1,2\n', { skiprows: 1, header: 0, names: ['p', 'q'], usecols: [1] }).tolist(), [{ q: 2 }]],
    [() => read('a,b\n1,2\n3,"', { max_rows: 1 }).tolist(), [{ a: 1, b: 2 }]],
    [() => read('a,b\n').shape, [0]],
  ]);

  it('warns once of dates whose order cannot be told', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    expect(column('03/04/2024|05/06/2024').tolist()).toEqual(['03/04/2024', '05/06/2024']);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"v".*dayfirst/)]]);
  });

  it.each([
    ['a,b\n1,2\n3,4\nTotal,6\n', /line 4, column 1.*"Total"/],
    ['a,b\nkg,m\n1,2\n3,4\n', /line 2 looks like units/],
    ['a,b\n1,2\n(2.5),4\n', /line 3, column 1/],
  ])('warns of what makes text of numbers in %j', (text, message) => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    expect(read(text).field('a').dtype.kind).toBe('U');
    expect(warn.mock.calls).toEqual([[expect.stringMatching(message)]]);
  });

  it('reads rows and characters that span chunks', () => {
    const cells = Array.from({ length: 9000 }, (_, at) => `é"\r\n😀${'€'.repeat(at % 7)}`);
    const text = `v,n\r\n${cells.map((cell) => `"${cell.replace('"', '""')}",1\r\n`).join('')}`;
    for (const bytes of [Buffer.from(text), Buffer.from(`\ufeff${text}`, 'utf16le')])
      expect(read(bytes).field('v').tolist()).toEqual(cells);
  });

  refuses([
    [() => column('1,234|5,678'), 'ValueError', '"v"', 'decimal'],
    [() => read('a,b\n"x\ny",2\n3,4,5\n6,7\n'), 'ValueError', 'line 4, column 3'],
    [() => read('a,b\n1,2\n3'), 'ValueError', 'line 3, column 2'],
    [() => read('a,b\n1,"open\n'), 'ValueError', 'line 2, column 2', 'quote'],
    [() => column('1|300', { dtype: { v: 'u1' } }), 'ValueError', 'line 3, column 2', 'uint8'],
    [() => column('abc', { dtype: 'U2' }), 'ValueError', '"abc"'],
    [() => column('1', { usecols: ['w'] }), 'ValueError', '"w"'],
    [() => read(Buffer.from('a\n\xc3\xa9\n\xe9\n', 'latin1')), 'ValueError', 'line 3', 'encoding'],
    [() => read('PK\x03\x04'), 'ValueError', 'zip'],
    [() => column('31/02/24', { dayfirst: true }), 'ValueError', 'line 2', '31/02/24'],
    [() => read(''), 'ValueError', 'no rows'],
  ]);
});

describe('missing values that look like something else', () => {
  it('matches a number of na_values in any spelling', () => {
    expect(column('-999.0|1.5|-9.99e2|-999.000|-999', { na_values: -999 }).tolist()).toEqual([NaN, 1.5, NaN, NaN, NaN]);
    expect(column('-999,00|1,5', { na_values: '-999' }).tolist()).toEqual([NaN, 1.5]);
    expect(column('9.999|1.000|2', { na_values: [9999, 1], decimal: ',' }).tolist()).toEqual([NaN, 1000, 2]);
    expect(column('9.969209968386869E36|1.5', { na_values: 9.969209968386869e36 }).tolist()).toEqual([NaN, 1.5]);
    expect(() => column('-999.0|1', { na_values: -999, dtype: { v: 'i4' } })).toThrow('does not fit');
  });

  it('keeps a first row whose only values are missing, with a warning', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    expect(read('NaN,NaN\n1,2\n').field('f0').tolist()).toEqual([NaN, 1]);
    expect(read('Bob,NA\nAl,3\n').field('f0').tolist()).toEqual(['Bob', 'Al']);
    expect(warn).toHaveBeenCalledTimes(2);
    expect(read('EU,NA\n1,2\n').tolist()).toEqual([{ EU: 1, NA: 2 }]);
    expect(np.read_csv(np.write_csv(null, np.from_columns({ NA: [1] }))).tolist()).toEqual([{ NA: 1 }]);
  });
});
