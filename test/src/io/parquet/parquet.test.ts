import { readFileSync } from 'node:fs';
import * as arrow from 'apache-arrow';
import { build } from 'esbuild';
import fc from 'fast-check';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { alpDecode } from 'hyparquet/src/alp.js';
import { compressors } from 'hyparquet-compressors';
import { describe, expect, it, vi } from 'vitest';
import { read_parquet, write_parquet } from '../../../../src/entries/parquet.js';
import * as np from '../../../../src/index.js';
import { Cursor } from '../../../../src/io/columnar/cursor.js';
import { readAlp } from '../../../../src/io/parquet/alp.js';
import { listed, refusal, watchWarnings } from '../../../support/damage.js';
import { SEEDED } from '../../../support/expect.js';
import { encodedColumns, FROM_PYARROW, foreignFile } from './files.js';

const warnings = watchWarnings();
const thereAndBack = async (table) => read_parquet(await write_parquet(null, table));
const valuesOf = (columns) => listed(columns).map(([, , values]) => values);
const bytesOf = (text) => new TextEncoder().encode(text);

it('needs no apache-arrow', async () => {
  const options = { bundle: true, write: false, metafile: true, packages: 'external', format: 'esm' } as const;
  const { metafile } = await build({ ...options, entryPoints: ['src/entries/parquet.ts'] });
  const imported = Object.values(metafile.inputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  expect([imported.includes('hyparquet'), imported.includes('apache-arrow')]).toEqual([true, false]);
});

describe('reading', () => {
  const columns = encodedColumns(700);
  const read = (codec) => read_parquet(foreignFile(columns, { codec, rowGroupSize: 400, pageSize: 1500 }));

  it.each(['UNCOMPRESSED', 'SNAPPY', 'GZIP', 'BROTLI', 'LZ4', 'LZ4_RAW'])('takes every encoding in %s', async (codec) =>
    expect(valuesOf(await read(codec))).toEqual(columns.map(({ data }) => data)),
  );

  it("does without Node's zlib", async () => {
    const ours = await write_parquet(null, { x: [1, 2] });
    const { getBuiltinModule } = process;
    vi.spyOn(process, 'getBuiltinModule').mockImplementation((id) =>
      id === 'zlib' ? undefined : getBuiltinModule(id),
    );
    for (const codec of ['GZIP', 'BROTLI'])
      expect(valuesOf(await read(codec))).toEqual(columns.map(({ data }) => data));
    expect(await write_parquet(null, { x: [1, 2] })).toEqual(ours);
  });

  it('names a codec that it lacks', () => expect(read('LZO')).rejects.toEqual(refusal('ValueError', 'LZO')));

  it('gives the flights, in Zstandard, as hyparquet does', async () => {
    const bytes = new Uint8Array(readFileSync('node_modules/vega-datasets/data/flights-3m.parquet'));
    const chosen = { columns: ['date', 'delay', 'origin'] };
    const expected = await parquetReadObjects({ file: bytes.buffer, compressors, ...chosen, rowStart: 2_998_000 });
    const flights = await read_parquet(bytes, chosen);
    for (const name of chosen.columns)
      expect(flights[name].at('2998000:').tolist({ bigint: true })).toEqual(expected.map((row) => row[name]));
  });

  it("takes pyarrow's durations, wide timestamps and LZ4 chunks of only nulls", async () =>
    expect(listed(await read_parquet(FROM_PYARROW))).toEqual([
      ['wait', 'timedelta64[us]', [90n, null, -5n]],
      ['at', 'datetime64[ns]', [1_000_000n, null, -86_400_001_000_000n]],
      ['none', 'float64', [null, null, null]],
    ]));

  it('makes text of fixed-length bytes if they are UTF-8, and of UUIDs', async () => {
    const fixed = (name, data) => ({ name, type: 'FIXED_LEN_BYTE_ARRAY', type_length: data[0].length, data });
    const [raw, id] = [[Uint8Array.of(255, 0), null, bytesOf('ab')], '00112233-4455-6677-8899-aabbccddeeff'];
    const file = foreignFile([
      fixed('text', [bytesOf('é'), null, bytesOf('ab')]),
      fixed('raw', raw),
      { ...fixed('id', [id, null, id]), type_length: 16, logical_type: { type: 'UUID' } },
    ]);
    expect(valuesOf(await read_parquet(file))).toEqual([['é', null, 'ab'], raw, [id, null, id]]);
  });

  it('leaves out a nested column, or refuses it by name', async () => {
    const schema = [
      { name: 'root', num_children: 2 },
      { name: 'pair', repetition_type: 'OPTIONAL', num_children: 2 },
      ...['a', 'b', 'x'].map((name) => ({ name, type: 'INT32', repetition_type: 'REQUIRED' })),
    ];
    const file = foreignFile(
      [
        { name: 'pair', data: [{ a: 1, b: 2 }] },
        { name: 'x', data: [3] },
      ],
      { schema },
    );
    expect(valuesOf(await read_parquet(file, { columns: ['x'] }))).toEqual([[3]]);
    await expect(read_parquet(file)).rejects.toEqual(refusal('TypeError', '"pair" of the data is nested'));
  });

  it.each([
    ['FLOAT', 4, 10],
    ['DOUBLE', 8, 18],
  ] as const)('decodes ALP of %s as hyparquet does', (type, size, most) => {
    const vector = fc.tuple(
      fc.nat(most),
      fc.nat(most),
      fc.nat(8 * size),
      fc.uint8Array({ minLength: 80, maxLength: 80 }),
    );
    const holds = (vectors) => {
      const bodies = vectors.map(([exponent, factor, width, noise]) => [
        ...[exponent, factor, 1, 0, ...noise.subarray(0, size), width],
        ...noise.subarray(8, 8 + width),
        ...[5, 0, ...noise.subarray(72, 72 + size)],
      ]);
      const page = Uint8Array.from([0, 0, 3, 16, 0, 0, 0, 8, 0, 0, 0, 8 + bodies[0].length, 0, 0, 0, ...bodies.flat()]);
      const expected = alpDecode({ view: new DataView(page.buffer), offset: 0 }, 16, type);
      expect(readAlp(new Cursor(page, 'a page'), 16, size)).toEqual(expected);
    };
    fc.assert(fc.property(fc.tuple(vector, vector), holds), SEEDED);
  });
});

describe('decimals', () => {
  const WIDE = { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16, precision: 38 };
  async function read(storage, scale, data) {
    const file = foreignFile([{ name: 'x', converted_type: 'DECIMAL', ...storage, scale, data }], {
      statistics: false,
    });
    return (await read_parquet(file)).x.tolist();
  }

  it.each([
    [{ type: 'INT32', precision: 9 }, 31],
    [{ type: 'INT64', precision: 18 }, 63],
    [{ type: 'BYTE_ARRAY', precision: 38 }, 126],
    [WIDE, 126],
  ])('in %j are the nearest float64', (storage, bits) => {
    const whole = fc.tuple(fc.bigInt(1n - 2n ** BigInt(bits), 2n ** BigInt(bits) - 1n), fc.nat(bits));
    const wholes = fc.array(
      whole.map(([value, shift]) => value >> BigInt(shift)),
      { minLength: 1 },
    );
    const holds = async (data, scale) => {
      expect(await read(storage, scale, data)).toEqual(data.map((each) => Number(`${each}e-${scale}`)));
    };
    return fc.assert(fc.asyncProperty(wholes, fc.nat(storage.precision), holds), SEEDED);
  });

  it.each([
    [80421n * 10n ** 16n, 18, 804.21, false],
    [-(10n ** 30n), 0, -1e30, false],
    [2n ** 60n, 0, 2 ** 60, false],
    [30000000000000004n, 17, 0.1 + 0.2, false],
    [0n, 30, 0, false],
    [2n ** 53n + 1n, 0, 2 ** 53, true],
    [10n ** 17n + 1n, 18, 0.1, true],
    [9007199254740991n, 15, 9.007199254740991, false],
    [9007199254740990n, 15, 9.00719925474099, false],
    [9007199254740985n, 15, 9.007199254740986, true],
  ])('%s at the scale %i is %d, with a warning only if rounded', async (whole, scale, value, isRounded) => {
    expect(await read(WIDE, scale, [whole, null])).toEqual([value, null]);
    expect(warnings).toEqual(isRounded ? [expect.stringContaining('of "x" have more digits')] : []);
  });
});

describe('times', () => {
  const UNITS = ['Y', 'M', 'W', 'D', 'h', 'm', 's', 'ms', 'us', 'ns', '10s'];
  const dtypes = [...UNITS.flatMap((unit) => [`M8[${unit}]`, `m8[${unit}]`]), 'm8[ps]', 'm8'];
  const schemaNote = (fields) => {
    const schema = new arrow.Schema(Object.entries(fields).map(([name, type]) => new arrow.Field(name, type, true)));
    return { key: 'ARROW:schema', value: Buffer.from(arrow.tableToIPC(new arrow.Table(schema))).toString('base64') };
  };
  const dtypesNote = (...entry) => ({ key: 'numfuse.dtypes', value: JSON.stringify([['x', ...entry]]) });
  const MILLIS = { logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: false, unit: 'MILLIS' } };
  const read = async (element, data, ...kvMetadata) =>
    listed(await read_parquet(foreignFile([{ name: 'x', type: 'INT64', ...element, data }], { kvMetadata })))[0].slice(
      1,
    );

  it.each(dtypes)('of %s keep their dtype', async (dtype) => {
    const table = { x: np.ma.masked_equal(np.array([0n, 3n, -14n, 5n]), 5).astype(dtype) };
    expect(listed(await thereAndBack(table))).toEqual(listed(table));
  });

  it('keep durations that overflow in seconds', async () => {
    const table = { x: np.array([2n ** 62n]).astype('m8[W]') };
    expect(listed(await thereAndBack(table))).toEqual(listed(table));
  });

  it('are described to Arrow', async () => {
    const types = ['m8[h]', 'm8[ns]', 'm8[M]', 'M8[s]', 'M8[Y]', 'u2', 'f2', '?', 'U'];
    const table = Object.fromEntries(types.map((dtype) => [dtype, np.arange(1, 3).astype(dtype)]));
    const file = await write_parquet(null, { ...table, é: np.array([Uint8Array.of(255), null], 'O') });
    const { value } = parquetMetadata(file.buffer).key_value_metadata.find(({ key }) => key === 'ARROW:schema');
    expect(arrow.tableFromIPC(Buffer.from(value, 'base64')).schema.fields.map(String)).toEqual([
      ...['m8[h]: Duration<SECOND>', 'm8[ns]: Duration<NANOSECOND>', 'm8[M]: Int64', 'M8[s]: Timestamp<MILLISECOND>'],
      ...['M8[Y]: Date32<DAY>', 'u2: Uint16', 'f2: Float16', '?: Bool', 'U: Utf8', 'é: Binary'],
    ]);
    const rows = await parquetReadObjects({ file: file.buffer });
    expect(rows.map((row) => row['m8[h]'])).toEqual([3600n, 7200n]);
  });

  it("keep a unit that Arrow lacks where only Arrow's schema is passed on", async () => {
    const file = await write_parquet(null, { x: np.array([3n]).astype('m8[M]') });
    const note = parquetMetadata(file.buffer).key_value_metadata.find(({ key }) => key === 'ARROW:schema');
    expect(await read({}, [3n], note)).toEqual(['timedelta64[M]', [3n]]);
  });

  it.each([
    ['hours that only our note describes', {}, [2n], [dtypesNote('<m8[h]')], 'timedelta64[h]', [2n]],
    ['whole days', MILLIS, [86_400_000n, null], [dtypesNote('<M8[D]')], 'datetime64[D]', [1n, null]],
    ['days that got a time', MILLIS, [0n, 32_400_000n], [dtypesNote('<M8[D]')], 'datetime64[ms]'],
    ['seconds that got a fraction', MILLIS, [-1n], [dtypesNote('<M8[s]')], 'datetime64[ms]'],
    ['times past the noted unit', MILLIS, [10n ** 15n], [dtypesNote('<M8[ns]')], 'datetime64[ms]'],
    ['dates that became numbers', {}, [5n], [dtypesNote('<M8[D]')], 'int64'],
    ['the number that would be NaT', {}, [-(2n ** 63n)], [dtypesNote('<m8[s]')], 'int64'],
    ['durations that became floats', { type: 'DOUBLE' }, [1.5], [dtypesNote('<m8[s]')], 'float64'],
    [
      'durations that became numbers',
      {},
      [7n],
      [dtypesNote('<m8[s]', '<m8[h]'), schemaNote({ x: new arrow.Int64() })],
      'int64',
    ],
    [
      'durations in a new unit',
      {},
      [1500n],
      [dtypesNote('<m8[s]'), schemaNote({ x: new arrow.DurationMillisecond() })],
      'timedelta64[ms]',
    ],
    [
      'months that became seconds',
      {},
      [0n],
      [dtypesNote('<m8[M]'), schemaNote({ x: new arrow.DurationSecond() })],
      'timedelta64[s]',
    ],
    ['a schema of other columns', {}, [1n], [schemaNote({ y: new arrow.DurationSecond() })], 'int64'],
  ])('lose nothing to a note: %s', async (_, element, data, notes, dtype, values = data) =>
    expect(await read(element, data, ...notes)).toEqual([dtype, values]),
  );

  it.each(['numfuse.dtypes', 'ARROW:schema'])(
    "are read with a warning where another program's %s is no use",
    async (key) => {
      expect(await read(MILLIS, [5n], { key, value: '[["x","U1"' })).toEqual(['datetime64[ms]', [5n]]);
      expect(warnings).toEqual([expect.stringContaining(key)]);
    },
  );
});

describe('writing', () => {
  it.each(['f2', 'f4', 'f8'])('keeps the sign of zero in %s', async (dtype) => {
    for (const first of [0, -0]) {
      const x = np.tile(np.array([first, -first, 1, NaN], dtype), 50);
      const table = { x, masked: np.ma.masked_equal(x, 1) };
      expect(listed(await thereAndBack(table))).toEqual(listed(table));
    }
  });

  it('stores S as it is: as text if it is UTF-8, and otherwise as bytes', async () => {
    const latin = np.array(['caf\xe9', 'a\0b'], 'S');
    const table = { text: np.strings.encode(['café', '']), latin, hidden: np.ma.array(latin, { mask: [true, false] }) };
    expect(valuesOf(await thereAndBack(table))).toEqual([
      ['café', ''],
      [Uint8Array.of(99, 97, 102, 0xe9), bytesOf('a\0b')],
      [null, 'a\0b'],
    ]);
  });

  it('gives several row groups and pages that hyparquet finds', async () => {
    const x = np.arange(140_000);
    const file = await write_parquet(null, { x, few: x.mod(3) });
    expect(await parquetReadObjects({ file: file.buffer, rowStart: 131_071, rowEnd: 131_073 })).toEqual([
      { x: 131_071n, few: 1n },
      { x: 131_072n, few: 2n },
    ]);
    expect(np.array_equal((await read_parquet(file)).x, x)).toBe(true);
  });

  it('keeps the dtypes of a table without rows', async () => {
    const table = { x: np.zeros(0, 'm8[h]'), s: np.zeros(0, 'U1') };
    expect(listed(await thereAndBack(table))).toEqual(listed(table));
  });
});
