import { refuse } from '../../../compiler/errors.js';
import { bool } from '../../../compiler/types/dtype.js';
import { newBuffer } from '../../../runtime/memory/allocate.js';
import { describe } from '../../array/arguments/describe.js';
import { fromNode } from '../../array/make.js';
import { filledNode } from '../../array/nodes/filled.js';
import { scope } from '../../array/scope.js';
import { frombuffer } from '../../operations/bytes.js';
import type { Column } from '../../records/columns.js';
import { partOf } from '../columnar/cursor.js';
import { damaged, refusingDamage } from '../columnar/damage.js';
import type { Columns, ReadColumnsOptions } from '../columns.js';
import { arrayOfColumn, chosenNames, READ_COLUMNS } from '../columns.js';
import type { Bytes, Source } from '../source.js';
import { withSource } from '../source.js';
import { rowsOfPages } from './chunk.js';
import { canUnpack } from './codecs.js';
import { bytesOf } from './encodings.js';
import { type Chunk, type FileColumn, readFooter } from './footer.js';
import { restorerOf } from './notes.js';
import { type Page, pagesOf } from './pages.js';
import { type Reading, readingOf } from './readings.js';

/** A column whose type and whose entries in the footer are in order. */
interface Planned {
  readonly name: string;
  readonly isOptional: boolean;
  readonly reading: Reading;
  readonly chunks: readonly Chunk[];
}

function planned(file: Bytes, { element, isNested, chunks: chunksOf }: FileColumn): Planned {
  const { name, repetition_type: repetition } = element;
  const reading = isNested ? undefined : readingOf(element, file.name);
  if (!reading)
    refuse(
      'TypeError',
      `the column ${describe(name)} of ${file.name} is ${isNested ? 'nested' : 'of a type that no dtype holds'}; leave it out with { columns }`,
    );
  if (!repetition) damaged(`its schema does not say whether ${describe(name)} may have nulls`);
  const chunks = chunksOf();
  const odd = chunks.find(({ codec }) => !canUnpack(codec));
  if (odd)
    refuse('ValueError', `${file.name} is damaged, or compressed with ${odd.codec}; write it again with another codec`);
  return { name, isOptional: repetition === 'OPTIONAL', reading, chunks };
}

function readColumn(file: Bytes, { name, isOptional, reading, chunks }: Planned): Column {
  const pagesIn = ({ start, size, rows }: Chunk): Page[] => pagesOf(partOf(file, start, size), rows);
  // More rows than bytes are possible, but get no memory before the pages confirm them.
  for (const chunk of chunks) if (chunk.rows > chunk.size) pagesIn(chunk);
  const [rows, rowBytes] = [chunks.reduce((sum, chunk) => sum + chunk.rows, 0), 4 * reading.words];
  let nulls: Uint8Array | undefined;
  const node = filledNode(reading.stored, [(rows * rowBytes) / reading.stored.itemsize], (memory, address) => {
    let row = 0;
    for (const chunk of chunks) {
      for (const { count, words, levels } of rowsOfPages(pagesIn(chunk), chunk.codec, reading, isOptional)) {
        memory.write(bytesOf(words), address + row * rowBytes);
        if (levels) {
          nulls ??= new Uint8Array(newBuffer(rows));
          for (let at = 0; at < count; at++) nulls[row + at] = 1 - levels[at];
        }
        row += count;
      }
    }
  });
  return { name, data: reading.finish(fromNode(node)), mask: nulls && frombuffer(nulls, bool).copy() };
}

function readColumns(file: Bytes, chosen: ReadColumnsOptions): Columns {
  const footer = readFooter(file);
  const restore = restorerOf(footer, file.name);
  const known = footer.columns.map(({ element }) => element.name);
  const byName = new Map(known.map((name, at) => [name, footer.columns[at]]));
  const plans = [...new Set(chosenNames(file.name, known, chosen))].map((name) =>
    planned(file, byName.get(name) as FileColumn),
  );
  return Object.fromEntries(
    plans.map((plan) => {
      const column = scope(() => restore(readColumn(file, plan)));
      column.data.compute();
      return [plan.name, arrayOfColumn(column)];
    }),
  );
}

/** The columns of a Parquet file. Only those that are asked for are read. */
export async function read_parquet(source: Source, options?: ReadColumnsOptions): Promise<Columns> {
  const chosen = READ_COLUMNS('read_parquet', [options]);
  return withSource(source, (file) => refusingDamage(file.name, 'Parquet', () => readColumns(file, chosen)));
}
