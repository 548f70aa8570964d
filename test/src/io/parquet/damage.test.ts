import { parquetMetadata } from 'hyparquet';
import { ByteWriter, ParquetWriter } from 'hyparquet-writer';
import { expect, it } from 'vitest';
import { read_parquet, write_parquet } from '../../../../src/entries/parquet.js';
import * as np from '../../../../src/index.js';
import {
  expectDamageFound,
  flipped,
  listed,
  overwritten,
  refusal,
  rowCounts,
  singleFaults,
  watchWarnings,
} from '../../../support/damage.js';
import { encodedColumns, FROM_PYARROW, foreignFile } from './files.js';

watchWarnings();
const row = np.arange(40);
const withNulls = (a) => np.ma.array(a, { mask: row.mod(5).eq(0) });
const TABLES = {
  numbers: { id: row, x: row.div(8), small: row.astype('u1'), flag: row.gt(9) },
  'nulls and dictionaries': { word: withNulls(row.mod(3).astype('U1')), x: withNulls(row.mod(4).astype('f8')) },
  times: { at: row.astype('M8[us]'), wait: withNulls(row.astype('m8[h]')), months: row.astype('m8[M]') },
};

it.each(Object.entries(TABLES))('a damaged file of our %s is refused, or gives the same table', async (_, table) => {
  const [file, expected] = [await write_parquet(null, table), listed(table)];
  await expectDamageFound(read_parquet, [...singleFaults(file), ...overwritten(file)], (columns) =>
    expect(listed(columns)).toEqual(expected),
  );
});

it.each([
  ['every encoding', foreignFile(encodedColumns(24), { codec: 'UNCOMPRESSED', statistics: false })],
  ...['SNAPPY', 'GZIP', 'BROTLI'].map((codec) => [codec, foreignFile(encodedColumns(24).slice(5, 7), { codec })]),
  ['pyarrow', FROM_PYARROW],
])("another writer's damaged file is refused, or has all its columns and rows: %s", async (_, file) => {
  const expected = rowCounts(await read_parquet(file));
  const check = (columns) => expect(rowCounts(columns)).toEqual(expected);
  await expectDamageFound(read_parquet, [...singleFaults(file), ...overwritten(file)], check, true);
});

it('no wrong bit before the notes of dtypes hides them', async () => {
  const file = await write_parquet(null, TABLES.times);
  const notes = Buffer.from(file).indexOf('numfuse.dtypes');
  const files = Array.from({ length: 64 }, (_, bit) => flipped(file, 8 * notes - 1 - bit));
  await expectDamageFound(read_parquet, files, (columns) => expect(listed(columns)).toEqual(listed(TABLES.times)));
});

it('a wrong checksum spoils only its own column', async () => {
  const file = await write_parquet(null, TABLES.numbers);
  const bad = flipped(file, 8 * Number(parquetMetadata(file.buffer).row_groups[0].columns[1].file_offset) - 1);
  await expect(read_parquet(bad)).rejects.toEqual(refusal('ValueError', 'checksum'));
  expect(listed(await read_parquet(bad, { columns: ['x'] }))).toEqual(listed({ x: TABLES.numbers.x }));
});

function claimRows(file, rows) {
  const [group] = file.row_groups;
  file.num_rows = rows;
  group.num_rows = rows;
  for (const { meta_data } of group.columns) meta_data.num_values = rows;
}

it.each([
  ['a trillion rows', (file) => claimRows(file, 10n ** 12n), 'its pages hold 2'],
  ['too few rows', (file) => claimRows(file, 1n), 'its pages hold 2'],
  ['no row group', (file) => file.row_groups.pop(), 'it states 2 rows'],
  ['a root without children', (file) => Object.assign(file.schema[0], { num_children: 0 }), 'miscounts its columns'],
  ['a row group without a column', (file) => file.row_groups[0].columns.pop(), 'differ in columns'],
  [
    "one column on another's pages",
    (file) => Object.assign(file.row_groups[0].columns[1].meta_data, { data_page_offset: 4n }),
    'another column',
  ],
])('a footer that claims %s is refused', async (_, change, fault) => {
  const writer = new ByteWriter();
  const leaves = ['x', 'y'].map((name) => ({ name, type: 'INT32', repetition_type: 'REQUIRED' }));
  const file = new ParquetWriter({ writer, schema: [{ name: 'root', num_children: 2 }, ...leaves] });
  file.write({ columnData: leaves.map(({ name }) => ({ name, data: [1, 2] })) });
  change(file);
  // The writer walks the schema by its counts to find the types of statistics.
  for (const { meta_data } of file.row_groups[0]?.columns ?? []) meta_data.statistics = undefined;
  file.finish();
  await expect(read_parquet(writer.getBytes())).rejects.toEqual(refusal('ValueError', fault));
});
