import { readFileSync } from 'node:fs';
import * as arrow from 'apache-arrow';
import { describe, expect, it } from 'vitest';
import {
  columns_from_arrow,
  from_arrow,
  read_ipc,
  to_arrow_table,
  to_arrow_vector,
  write_ipc,
} from '../../../../src/entries/arrow.js';
import { read_parquet, write_parquet } from '../../../../src/entries/parquet.js';
import * as np from '../../../../src/index.js';
import {
  expectDamageFound,
  listed,
  overwritten,
  refusal,
  rowCounts,
  singleFaults,
  watchWarnings,
} from '../../../support/damage.js';
import { expectRefusal } from '../../../support/expect.js';
import { COMPRESSED, ODD_TYPES, ODD_TYPES_V4 } from './files.js';

const warnings = watchWarnings();
const row = np.arange(12);
const withNulls = (a) => np.ma.array(a, { mask: row.mod(5).eq(0) });
const FLAT = { id: row, x: withNulls(row.astype('f4')), word: withNulls(row.astype('U')), flag: row.gt(3) };
const NESTED = { pair: np.ones([12, 2], 'i2'), record: np.zeros(12, 'u1,U2'), wait: row.astype('m8[ms]') };
const inTwoBatches = (table) => table.slice(0, 5).concat(table.slice(5));
const streamOf = (table, options?) => arrow.RecordBatchStreamWriter.writeAll(table, options).toUint8Array(true);

describe('write_ipc', () => {
  it('puts a whole stream after the first mark', async () => {
    const file = await write_ipc(null, FLAT);
    for (const bytes of [file, file.subarray(8)])
      expect(listed(columns_from_arrow(arrow.tableFromIPC(bytes)))).toEqual(listed(await read_ipc(file)));
    expect(rowCounts(await read_ipc(file))).toEqual([12, 12, 12, 12]);
  });

  it('takes whatever read_parquet gives', async () => {
    const dtypes = ['m8[M]', 'm8[Y]', 'm8[ps]', 'm8', 'm8[us]', 'M8[D]', 'f2', 'u8'];
    const table = await read_parquet(
      await write_parquet(null, {
        ...Object.fromEntries(dtypes.map((dtype) => [dtype, withNulls(row.astype(dtype)).at(':3')])),
        far: np.full([3], 2n ** 62n).astype('m8[W]'),
        bytes: np.array([Uint8Array.of(255, 0), null, new Uint8Array()], 'O'),
        ending: np.array(['a\0', null, ''], 'O'),
      }),
    );
    expect(listed(await read_ipc(await write_ipc(null, table)))).toEqual(listed(table));
    expect(await read_ipc(await write_ipc(null, {}))).toEqual({});
  });

  it('stores S as it is: as text if it is UTF-8, and otherwise as bytes', () => {
    expect([...to_arrow_vector(np.strings.encode(['café', '']))]).toEqual(['café', '']);
    expect([...to_arrow_vector(np.array(['\xe9', 'a'], 'S'))]).toEqual([Uint8Array.of(0xe9), Uint8Array.of(97)]);
  });

  it('refuses dates that overflow in seconds', () =>
    expectRefusal(() => to_arrow_vector(np.array([2n ** 62n]).astype('M8[h]')), 'OverflowError'));
});

describe('read_ipc', () => {
  it.each([
    ['a file without a first schema', (table) => arrow.tableToIPC(table, 'file')],
    ['a stream', streamOf],
    ['a stream without continuation marks', (table) => streamOf(table, { writeLegacyIpcFormat: true })],
  ])('reads %s', async (_, write) => {
    const table = to_arrow_table({ ...FLAT, ...NESTED });
    expect(listed(await read_ipc(write(inTwoBatches(table))))).toEqual(listed(columns_from_arrow(table)));
    expect(warnings).toEqual([]);
  });

  it('reads the flights, to arrays that can be written to', async () => {
    const path = 'node_modules/vega-datasets/data/flights-200k.arrow';
    const { delay } = await read_ipc(path, { columns: ['delay'] });
    expect(delay.toTypedArray()).toEqual(arrow.tableFromIPC(readFileSync(path)).getChild('delay').toArray());
    delay.set(0, 7);
    expect(delay.item(0)).toBe(7);
  });

  it.each(Object.entries(COMPRESSED))('reads %s', async (_, stream) => {
    const { n, word } = await read_ipc(stream);
    expect(n.tolist()).toEqual(np.arange(60).mod(7).tolist());
    expect(word.tolist()).toEqual(Array(20).fill(['left', 'right', null]).flat());
  });

  it('reads what apache-arrow compresses, though it states the packed size', async () => {
    // A frame of Zstandard with one block: one byte repeated if that will do, and else the bytes as they are.
    const encode = (bytes) => {
      const isRun = bytes.every((byte) => byte === bytes[0]);
      const head = (bytes.length << 3) | (isRun ? 3 : 1);
      return Uint8Array.of(
        0x28,
        0xb5,
        0x2f,
        0xfd,
        0,
        0,
        head,
        head >> 8,
        head >> 16,
        ...bytes.subarray(0, isRun ? 1 : undefined),
      );
    };
    arrow.compressionRegistry.set(arrow.CompressionType.ZSTD, { encode });
    const table = { same: np.full([5000], 7).astype('u1'), id: np.arange(5000) };
    const stream = arrow.tableToIPC(to_arrow_table(table), 'stream', arrow.CompressionType.ZSTD);
    expect(listed(await read_ipc(stream))).toEqual(listed(table));
  });

  it('follows dictionaries that grow, and that are replaced', async () => {
    const type = new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8(), 0);
    const words = (...list) => arrow.vectorFromArray(list, new arrow.Utf8());
    const first = words('a', 'b');
    const chunks = [first, first.concat(words('c')), words('z')].map((dictionary) =>
      arrow.makeData({ type, data: Int8Array.of(dictionary.length - 1, 0), dictionary }),
    );
    const { word } = await read_ipc(streamOf(new arrow.Table({ word: new arrow.Vector(chunks) })));
    expect(word.tolist()).toEqual(['b', 'a', 'c', 'a', 'z', 'z']);
  });

  it.each([
    ['5', ODD_TYPES],
    ['4', ODD_TYPES_V4],
  ])('leaves out types that no dtype holds, in version %s', async (_, stream) => {
    expect((await read_ipc(stream, { columns: ['word'] })).word.tolist()).toEqual(['é', null]);
    await expect(read_ipc(stream)).rejects.toEqual(refusal('TypeError', 'LargeListView of "view"'));
  });

  it('leaves out a type of the future, and text that is not UTF-8', async () => {
    const streamWith = (odd) =>
      streamOf(new arrow.Table({ a: arrow.makeVector(Int8Array.of(1)), odd, z: arrow.makeVector(Int8Array.of(2)) }));
    const [text, bytes] = [new arrow.Utf8(), new arrow.Binary()].map((type) =>
      streamWith(
        new arrow.Vector([arrow.makeData({ type, data: Uint8Array.of(255), valueOffsets: Int32Array.of(0, 1) })]),
      ),
    );
    // The two streams differ only in the number of that type.
    const future = text.map((byte, at) => (byte === bytes[at] ? byte : 99));
    for (const stream of [text, future]) {
      expect(listed(await read_ipc(stream, { columns: ['z', 'a'] }))).toEqual([
        ['z', 'int8', [2]],
        ['a', 'int8', [1]],
      ]);
      await expect(read_ipc(stream)).rejects.toEqual(refusal('ValueError', '"odd"'));
    }
  });

  it('loses no rows of a stream in silence', async () => {
    const stream = streamOf(to_arrow_table({ row }));
    await expect(read_ipc(Buffer.concat([stream, stream]))).rejects.toEqual(refusal('ValueError', 'goes on after'));
    expect(rowCounts(await read_ipc(stream.subarray(0, -8)))).toEqual([12]);
    expect(warnings).toEqual([expect.stringContaining('rows may be missing')]);
  });
});

it('a decimal under a null is not said to be rounded', () => {
  const data = Uint32Array.of(1999, 0, 0, 0, 1, 2, 3, 4);
  const chunk = arrow.makeData({ type: new arrow.Decimal(2, 38, 128), length: 2, data, nullBitmap: Uint8Array.of(1) });
  expect([from_arrow(new arrow.Vector([chunk])).tolist(), warnings]).toEqual([[19.99, null], []]);
});

describe('damage', () => {
  // Arrow has no checksums, so values may change. Text that then ends in a NUL is read as objects.
  const layoutOf = (columns) =>
    Object.entries<np.NDArray>(columns).map(([name, a]) => [name, a.dtype.kind.replace('O', 'U'), a.shape]);

  it.each([
    ['flat columns', () => write_ipc(null, FLAT)],
    ['nested columns', () => write_ipc(null, NESTED)],
  ])('to our file of %s is refused, or leaves its names, kinds and shapes', async (_, write) => {
    const file = await write();
    const expected = layoutOf(await read_ipc(file));
    await expectDamageFound(read_ipc, singleFaults(file), (columns) => expect(layoutOf(columns)).toEqual(expected));
    // Several faults can hide the first schema and change the second.
    const rows = rowCounts(await read_ipc(file));
    await expectDamageFound(read_ipc, overwritten(file), (columns) => expect(rowCounts(columns)).toEqual(rows), true);
  });

  it.each([
    ...Object.entries(COMPRESSED),
    ['a file without a first schema', arrow.tableToIPC(inTwoBatches(to_arrow_table({ row, word: FLAT.word })), 'file')],
    [
      'views',
      streamOf(
        new arrow.Table({ text: arrow.vectorFromArray(['a', null, 'longer than a view'], new arrow.Utf8View()) }),
      ),
    ],
  ])('to %s is refused, or loses no row without a warning', async (_, bytes) => {
    const expected = rowCounts(await read_ipc(bytes));
    const check = (columns) => warnings.splice(0).length > 0 || expect(rowCounts(columns)).toEqual(expected);
    await expectDamageFound(read_ipc, [...singleFaults(bytes), ...overwritten(bytes)], check, true);
  });
});
