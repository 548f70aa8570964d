import { refuse } from '../../../compiler/errors.js';
import type { DType, DTypeName, Records } from '../../../compiler/types/dtype.js';
import { describe } from '../../array/arguments/describe.js';
import { allAxes, countOf, integersOf } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import type { DTypeLike, NameOf } from '../../array/dtypes/names.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import { textOf, writerOf } from '../../array/values/write.js';
import { withText } from '../gzip.js';
import type { Source, TextBytes } from '../source.js';
import {
  filledTable,
  isOpenText,
  lengthOfText,
  refuseAtPlace,
  refuseChanged,
  slotsInRow,
  slotsOf,
  strictNumber,
  tableDType,
  withLength,
} from './cells.js';
import { TextLines } from './lines.js';
import {
  type Converter,
  convertersOf,
  maxRowsOf,
  ndminOf,
  positionIn,
  squeezed,
  type TextTableOptions,
  unpacked,
} from './options.js';
import { type PlainRowWriter, plainRowWriter } from './plain.js';
import { Splitter } from './splitter.js';

/** The keywords of `loadtxt`, beside `dtype`. */
export interface LoadtxtOptions extends TextTableOptions {
  /** What starts a comment; `'#'` by default. */
  comments?: string | readonly string[] | null;
  /** The character between cells; any white space by default. */
  delimiter?: string | null;
  /** How many lines to skip first, comments included. */
  skiprows?: number;
  /** The columns to read, from 0; negative ones count from the end. */
  usecols?: number | readonly number[] | NDArray | null;
  /** The character around a cell that may hold delimiters, comments and line breaks. Doubled, it stands for itself. */
  quotechar?: string | null;
}

type Options = LoadtxtOptions & { dtype?: DTypeLike | null };

const LOADTXT = signature<Options>()(
  ['dtype', 'comments', 'delimiter', 'converters', 'skiprows', 'usecols', 'unpack', 'ndmin', 'encoding', 'max_rows'],
  ['quotechar', 'max_unpacked_bytes'],
);

function numberInCell(cell: string, dtype: DType, isFirstRow: boolean): unknown {
  const value = strictNumber(cell, dtype);
  if (value !== undefined) return value;
  const remedy =
    cell.trim() === ''
      ? 'genfromtxt and read_csv take missing values'
      : `check ${cell.includes('"') ? 'quotechar' : 'delimiter'} and dtype, ${isFirstRow ? 'skip a header with skiprows' : 'pass converters'}, or use read_csv`;
  return refuse('ValueError', `cannot read ${describe(cell)} as ${dtype.name}; ${remedy}`);
}

/** One call's view of its source. */
class Loader {
  private readonly splitter: Splitter;
  private readonly usecols: number[] | undefined;
  /** The cells in the first row, and how many of them are read. */
  private readonly width: number;
  private readonly count: number;
  private readonly converters: (Converter | undefined)[];

  constructor(
    private readonly bytes: TextBytes,
    private readonly options: Options,
    private readonly dtype: DType,
  ) {
    const { usecols = null, converters } = options;
    this.splitter = new Splitter(options);
    this.usecols = usecols === null ? undefined : integersOf('usecols', usecols);
    const slots = slotsOf(dtype);
    if (dtype.names && slots.some((slot) => isOpenText(slot.dtype)))
      refuse(
        'ValueError',
        `the text fields of ${dtype} need a length, as in 'U8'; genfromtxt finds it with dtype: null`,
      );
    const lines = this.lines();
    const first = maxRowsOf(options) > 0 ? this.splitter.nextRow(lines) : undefined;
    this.width = first === undefined ? 0 : this.splitter.cells(first, lines).length;
    this.count = this.usecols?.length ?? (dtype.names ? slots.length : this.width || 1);
    if (dtype.names && this.count !== slots.length)
      refuse('TypeError', `usecols names ${this.count} columns, but the dtype takes ${slots.length}; make them agree`);
    this.converters = convertersOf(converters, this.count, (key) => this.columnsOf(key));
  }

  private lines(): TextLines {
    return new TextLines(this.bytes, this.options.encoding).skip(countOf('skiprows', this.options.skiprows ?? 0));
  }

  private columnsOf(key: unknown): number[] {
    const { usecols, count, width } = this;
    const column =
      positionIn(key) ?? refuse('TypeError', `the keys of converters are column numbers, not ${describe(key)}`);
    if (usecols) return usecols.flatMap((each, at) => (each === column ? at : []));
    if (width > 0 && (column < -count || column >= count))
      refuse('ValueError', `there is a converter for column ${column}, but only ${count} columns; they count from 0`);
    return width > 0 ? [(column + count) % count] : [];
  }

  /** Gives `use` each cell of `row` that is read, or what its converter makes of it. */
  private readRow(row: string, lines: TextLines, converts: boolean, use: (value: unknown, at: number) => void): void {
    const { usecols, count, converters } = this;
    const line = lines.number;
    const cells = this.splitter.cells(row, lines);
    if (!usecols && cells.length !== count)
      refuse(
        'ValueError',
        `${lines.place(Math.min(count, cells.length), line)}: expected ${count} columns, but found ${cells.length}; check delimiter and skiprows, or choose columns with usecols`,
      );
    for (let at = 0; at < count; at++) {
      const wanted = usecols ? usecols[at] : at;
      const column = wanted < 0 ? wanted + cells.length : wanted;
      if (column < 0 || column >= cells.length)
        refuse(
          'ValueError',
          `${lines.place(cells.length, line)}: usecols has ${wanted}, but the row has ${cells.length} columns; check delimiter`,
        );
      try {
        const converter = converts ? converters[at] : undefined;
        use(converter ? converter(cells[column]) : cells[column], at);
      } catch (error) {
        refuseAtPlace(lines.place(column, line), error);
      }
    }
  }

  /** The number of rows, and with `use` a look at every cell. */
  private countRows(use?: (value: unknown, at: number) => void): number {
    const [{ splitter }, lines, most] = [this, this.lines(), maxRowsOf(this.options)];
    for (let rows = 0; ; rows++) {
      const row = rows < most ? splitter.nextRow(lines) : undefined;
      if (row === undefined) return rows;
      if (use) this.readRow(row, lines, isOpenText(this.dtype), use);
      else if (splitter.isQuoted(row)) splitter.cells(row, lines);
    }
  }

  private quickPath(dtype: DType): PlainRowWriter | undefined {
    const { width, count, splitter } = this;
    const picked = (this.usecols ?? allAxes(count)).map((column) => (column < 0 ? column + width : column));
    const isPlain = !this.converters.some(Boolean) && picked.every((column) => column >= 0 && column < width);
    return isPlain && !/[\d\s.eE+-]/.test(splitter.quote ?? '')
      ? plainRowWriter(dtype, splitter.delimiter, width, picked)
      : undefined;
  }

  load(): NDArray {
    const { count, converters, bytes } = this;
    const isOpen = isOpenText(this.dtype);
    // Text of unknown length is converted while it is measured, and kept so that no converter runs twice on a cell.
    const converted: string[] = [];
    let longest = 0;
    const measure = (value: unknown, at: number): void => {
      const text = textOf(value, this.dtype);
      longest = Math.max(longest, lengthOfText(text));
      if (converters[at]) converted.push(text);
    };
    const rows = this.countRows(isOpen ? measure : undefined);
    // Rows that cannot all be as wide as the first are refused before their memory is asked for.
    if (!this.usecols && rows * count > bytes.sizeUpTo(rows * count) + 1) this.countRows(() => {});
    const dtype = isOpen ? withLength(this.dtype, longest) : this.dtype;
    const slots = dtype.names ? slotsOf(dtype) : slotsInRow(dtype, count);
    const rowBytes = dtype.itemsize * (dtype.names ? 1 : count);
    return filledTable(dtype, dtype.names ? [rows] : [rows, count], (memory, start, objects) => {
      const [lines, writePlain] = [this.lines(), this.quickPath(dtype)];
      const writers = slots.map((slot) => writerOf(slot.dtype, objects));
      let [address, taken] = [start, 0];
      const write = (given: unknown, at: number): void => {
        const { dtype: type, offset } = slots[at];
        let value = isOpen && converters[at] ? converted[taken++] : given;
        if (!converters[at] && 'biufc'.includes(type.kind))
          value = numberInCell(given as string, type, address === start);
        writers[at](memory, address + offset, value);
      };
      for (let done = 0; done < rows; done++, address += rowBytes) {
        const row = this.splitter.nextRow(lines) ?? refuseChanged(bytes);
        if (!writePlain?.(row, memory, address)) this.readRow(row, lines, !isOpen, write);
      }
    });
  }
}

/** What `unpack` gives: an array for each field of records, or else the transpose. */
export type Unpacked<Name extends DTypeName> = Name extends Records ? NDArray[] : NDArray<Name>;

/** A table of text in which every row has every value, as float64 by default. A record dtype gives a record for each row. */
export function loadtxt<const T extends DTypeLike = 'float64'>(
  fname: Source,
  options: LoadtxtOptions & { dtype?: T | null; unpack: true },
): Unpacked<NameOf<T>>;
export function loadtxt<const T extends DTypeLike = 'float64'>(
  fname: Source,
  options?: LoadtxtOptions & { dtype?: T | null },
): NDArray<NameOf<T>>;
export function loadtxt(fname: Source, ...rest: Rest<typeof LOADTXT>): NDArray;
export function loadtxt(fname: Source, ...rest: unknown[]): unknown {
  const options = LOADTXT('loadtxt', rest);
  const [dtype, ndmin] = [tableDType(options.dtype), ndminOf(options)];
  return scope(() => {
    const table = squeezed(
      withText(fname, options, (bytes) => new Loader(bytes, options, dtype).load()),
      ndmin,
    );
    return options.unpack ? unpacked(table) : table;
  });
}
