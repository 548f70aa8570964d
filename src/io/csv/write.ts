// write_csv: records as text that read_csv reads back.

import { refuse } from '../../../compiler/errors.js';
import { type Field, fieldsOf, float64 } from '../../../compiler/types/dtype.js';
import { showShape } from '../../../compiler/types/shape.js';
import { describe, isDate } from '../../array/arguments/describe.js';
import { oneOf, signature } from '../../array/arguments/keywords.js';
import { fieldView } from '../../array/fields.js';
import type { NDArray } from '../../array/ndarray.js';
import { overrides } from '../../array/override.js';
import { formatFloat } from '../../array/printing/floats.js';
import { scope } from '../../array/scope.js';
import { toArray } from '../../array/values/convert.js';
import { type Reader, readerOf, textReaderOf, withElements } from '../../array/values/read.js';
import { textOf } from '../../array/values/write.js';
import type { MaskedLike } from '../../ma/creation.js';
import { checkWhole } from '../columns.js';
import { textOfBytes } from '../encodings.js';
import { withTextSink } from '../gzip.js';
import type { Saved } from '../sink.js';
import type { PathLike } from '../source.js';
import { utf8Of } from './encoding.js';
import { COMPARED_ROWS } from './header.js';
import { byteOf, flagOf } from './options.js';
import { isFormula, isGuarded, kindOfCell } from './survey.js';
import { type Quoter, tellingQuotes, usualQuotes } from './write-quotes.js';

/** The keywords of `write_csv`. */
export interface WriteCsvOptions {
  /** The character between cells, a comma by default. */
  delimiter?: string;
  /** With `false`, the names are left out. */
  header?: boolean;
  /** `'utf-8-sig'` starts the file with the byte-order mark that Excel needs. */
  encoding?: 'utf-8' | 'utf-8-sig';
  /** The end of each line, `'\n'` by default. */
  lineterminator?: '\n' | '\r\n';
  /** With `false`, no apostrophe goes before text that would be taken for a formula, a number or a date. */
  guard?: boolean;
}

const WRITE_CSV = signature<WriteCsvOptions>()([], ['delimiter', 'header', 'encoding', 'lineterminator', 'guard']);
const FLUSH_LENGTH = 1 << 16;

function doubleText(x: number): string {
  if (!Number.isFinite(x) || x === 0) return formatFloat(x, 8);
  const text = String(x);
  return Number.isInteger(x) && Math.abs(x) < 1e21 ? `${text}.0` : text;
}

/** Reads a field as a string if it is text, and otherwise as a value that is spelt already. */
function fieldReader({ name, dtype }: Field): Reader<string | { spelt: string }> {
  if (dtype.kind === 'V')
    refuse(
      'TypeError',
      `a cell holds one value, but the field ${describe(name)} is ${dtype}; give each part a field of its own`,
    );
  const read = dtype.kind === 'm' || dtype.native === float64 ? readerOf(dtype, 'bigint') : textReaderOf(dtype);
  if (dtype.kind === 'S') return (memory, address) => textOfBytes(read(memory, address) as string);
  if (dtype.kind === 'U') return read as Reader<string>;
  return (memory, address) => {
    const value = read(memory, address);
    if (dtype.kind !== 'O')
      return { spelt: typeof value === 'number' && dtype.kind === 'f' ? doubleText(value) : String(value ?? 'NaT') };
    if (typeof value === 'string') return value;
    if (value === null || value === undefined) return { spelt: '' };
    if (typeof value === 'boolean') return { spelt: String(value) };
    if (typeof value === 'number' || typeof value === 'bigint' || isDate(value)) return { spelt: textOf(value, dtype) };
    return refuse(
      'TypeError',
      `the field ${describe(name)} holds ${describe(value)}, which a cell cannot; turn it into text first`,
    );
  };
}

/** Whether a reader would take `text` for a number, a date, a boolean or a missing value. Those without digits are short. */
const looksTyped = (text: string): boolean =>
  text !== '' && (text.length < 12 || /\d/.test(text)) && kindOfCell(text) !== 'text';

/** Reads two ways between semicolons, unless it gets one more decimal. */
const THREE_DECIMALS = /^-?[1-9]\d{0,2}\.\d{3}$/;

/** Saves a vector of records as CSV in UTF-8. With a path of `null` it returns the bytes. */
export function write_csv<Path extends PathLike | null>(
  path: Path,
  records: MaskedLike,
  options?: WriteCsvOptions,
): Saved<Path>;
export function write_csv(path: PathLike | null, records: MaskedLike, ...rest: unknown[]): Uint8Array | undefined {
  const { delimiter = ',', header, encoding = 'utf-8', lineterminator = '\n', guard } = WRITE_CSV('write_csv', rest);
  if (byteOf('delimiter', delimiter) === 34) refuse('ValueError', 'the delimiter cannot be the quote');
  const newline = oneOf('lineterminator', lineterminator, ['\n', '\r\n']);
  const guards = flagOf('guard', guard) ?? true;
  const hasHeader = flagOf('header', header) ?? true;
  const guarded = (text: string): string =>
    guards && (looksTyped(text) || isFormula(text) || isGuarded(text)) ? `'${checkWhole(text)}` : checkWhole(text);
  // A row without a mark would be skipped as empty.
  const lineOf = (cells: string[]): string =>
    (cells.every((cell) => cell === '') ? '""' : '') + cells.join(delimiter) + newline;
  let text = oneOf('encoding', encoding, ['utf-8', 'utf-8-sig']) === 'utf-8' ? '' : '\ufeff';
  return scope(() => {
    const [table, mask]: readonly NDArray[] = (overrides(records) && records.arrays) || [toArray(records)];
    const fields = fieldsOf(table.dtype);
    if (!fields?.length)
      refuse('TypeError', `write_csv needs records, not ${table.dtype}; use from_columns, or savetxt`);
    if (table.ndim !== 1)
      refuse('ValueError', `write_csv needs a vector of records, not the shape ${showShape(table.shape)}; use ravel()`);
    const readers = fields.map(fieldReader);
    const names = hasHeader ? fields.map(({ name }) => guarded(name)) : undefined;
    return withTextSink(path, (sink) =>
      withElements(table.node(), (memory, start) => {
        const { length, itemsize } = table;
        const cells = fields.map(({ offset, name }, at) => {
          const hidden = mask && fieldView(mask, name).tobytes();
          return (row: number, quote: Quoter): string => {
            if (hidden?.[row]) return '';
            const value = readers[at](memory, start + row * itemsize + offset);
            if (typeof value === 'string') return quote(guarded(value));
            if (delimiter === ';' && THREE_DECIMALS.test(value.spelt)) return `${value.spelt}0`;
            return value.spelt.includes(delimiter) ? quote(value.spelt) : value.spelt;
          };
        });
        const firstRows = Array.from({ length: Math.min(length, COMPARED_ROWS + 1) }, (_, row) =>
          cells.map((cell) => cell(row, String)),
        );
        const quoting = guards ? tellingQuotes(names, firstRows, delimiter) : usualQuotes(fields.length, delimiter);
        if (names) text += lineOf(names.map(quoting.name));
        for (let row = 0; row < length; row++) {
          text += lineOf(cells.map((cell) => cell(row, quoting.cell)));
          if (text.length < FLUSH_LENGTH) continue;
          sink(utf8Of(text));
          text = '';
        }
        sink(utf8Of(text));
      }),
    );
  });
}
