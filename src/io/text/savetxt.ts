import { refuse } from '../../../compiler/errors.js';
import { type DType, isTime } from '../../../compiler/types/dtype.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { type Reader, readerOf, textReaderOf, withElements } from '../../array/values/read.js';
import { textOf } from '../../array/values/write.js';
import { withTextSink } from '../gzip.js';
import type { Saved } from '../sink.js';
import type { PathLike } from '../source.js';
import { slotsInRow, slotsOf } from './cells.js';
import { encoderOf } from './encodings.js';
import { stringOf } from './options.js';
import { asciiOnly, type PercentArgument, PercentFormat, plainArgument, pythonQuoted } from './percent.js';

/** The keywords of `savetxt`. */
export interface SavetxtOptions {
  /** Python's `%` format for every value, a list with one for each column, or one text for a whole row. `'%.18e'` by default. */
  fmt?: string | readonly string[];
  /** What stands between columns; a space by default. */
  delimiter?: string;
  /** What ends each line; `'\n'` by default. */
  newline?: string;
  /** Text to write before and after the rows, as comments. */
  header?: string;
  footer?: string;
  /** What starts each line of the header and footer; `'# '` by default. */
  comments?: string;
  /** UTF-8 by default. */
  encoding?: string | null;
}

const SAVETXT = signature<SavetxtOptions>()([
  'fmt',
  'delimiter',
  'newline',
  'header',
  'footer',
  'comments',
  'encoding',
]);
const BATCH_CHARACTERS = 1 << 16;

/** The format of a row of `columns`, each of which has two values if it is complex. */
function rowFormat(fmt: unknown, delimiter: string, columns: number, isComplex: boolean): PercentFormat {
  if (Array.isArray(fmt) && fmt.length !== columns)
    refuse('AttributeError', `fmt lists ${fmt.length} formats for ${columns} columns; give one for each`);
  const given = Array.isArray(fmt) ? Array.from(fmt, (each) => stringOf('a format', each)) : stringOf('fmt', fmt);
  const repeats = typeof given === 'string' && new PercentFormat(given).count === 1;
  const parts = repeats ? new Array<string>(columns).fill(isComplex ? ` (${given}+${given}j)` : given) : [given].flat();
  const format = new PercentFormat(parts.join(delimiter.replaceAll('%', '%%')));
  const needed = isComplex ? 2 * columns : columns;
  if (format.count !== needed)
    refuse(
      'ValueError',
      `fmt has ${format.count} % formats for the ${needed} values of a row; give one, or one for each`,
    );
  return format;
}

/** Reads an element of `dtype` as the NumPy scalar that Python would format. */
function argumentReader(dtype: DType): Reader<PercentArgument> {
  const { kind } = dtype;
  const [read, readText] = [readerOf(dtype, 'bigint'), textReaderOf(dtype)];
  if (kind === 'O') return (memory, address) => plainArgument(read(memory, address));
  const name = kind === 'U' ? 'str_' : kind === 'S' ? 'bytes_' : dtype.name;
  return (memory, address) => {
    const value = isTime(dtype) ? undefined : read(memory, address);
    const str = (): string =>
      kind === 'S' ? `b${asciiOnly(pythonQuoted(value as string))}` : textOf(readText(memory, address), dtype);
    const repr = (): string =>
      kind === 'b' ? `np.${str()}_` : `np.${name}(${kind === 'U' || kind === 'M' ? pythonQuoted(str()) : str()})`;
    return { value: kind === 'i' || kind === 'u' ? BigInt(value as number) : value, str, repr };
  };
}

/** Gives `write` the text of each row of `table`. */
function formatRows(table: NDArray, fmt: unknown, delimiter: string, write: (line: string) => void): void {
  const { dtype, shape, ndim } = table;
  if (ndim < 1 || ndim > (dtype.names ? 1 : 2))
    refuse(
      'ValueError',
      `savetxt writes a vector or a matrix of values, or a vector of records, not ${ndim} dimensions; reshape it first`,
    );
  const [isComplex, width] = [dtype.kind === 'c', shape[1] ?? 1];
  const slots = dtype.names ? slotsOf(dtype) : isComplex ? slotsInRow(dtype.word, 2 * width) : slotsInRow(dtype, width);
  const format = rowFormat(fmt, delimiter, dtype.names ? slots.length : width, isComplex);
  const readers = slots.map((slot) => argumentReader(slot.dtype));
  withElements(table.node(), (memory, start) => {
    for (let row = 0; row < shape[0]; row++) {
      const address = start + row * width * dtype.itemsize;
      const values = readers.map((read, at) => read(memory, address + slots[at].offset));
      const line = format.apply(values, (at) => `row ${row + 1}, column ${(isComplex ? at >> 1 : at) + 1}`);
      write(isComplex ? line.replaceAll('+-', '-') : line);
    }
  });
}

/** Saves a vector, a matrix or records as text, a line for each row. With a path of `null` it returns the bytes. */
export function savetxt<Path extends PathLike | null>(
  fname: Path,
  X: ArrayLike,
  ...rest: Rest<typeof SAVETXT>
): Saved<Path> {
  const {
    fmt = '%.18e',
    delimiter = ' ',
    newline = '\n',
    header = '',
    footer = '',
    comments = '# ',
    encoding,
  } = SAVETXT('savetxt', rest);
  for (const [what, value] of Object.entries({ delimiter, newline, header, footer, comments })) stringOf(what, value);

  const { mark, encode } = encoderOf(encoding);
  return scope(() => {
    const table = toArray(X);
    return withTextSink(fname, (sink) => {
      let [batch, firstLine, lines] = [mark, 1, 0];
      const flush = (): void => {
        sink(encode(batch, firstLine));
        [batch, firstLine] = ['', lines + 1];
      };
      const write = (line: string): void => {
        batch += line + newline;
        lines++;
        if (batch.length >= BATCH_CHARACTERS) flush();
      };
      const comment = (text: string): void => {
        if (text === '') return;
        const parts = text.split('\n');
        lines += parts.length - 1;
        write(parts.map((part) => comments + part).join('\n'));
      };
      comment(header);
      formatRows(table, fmt, delimiter, write);
      comment(footer);
      flush();
    });
  });
}
