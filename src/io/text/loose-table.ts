// The table that `genfromtxt` reads: its columns, its dtype and its values.

import '../../ma/methods.js';
import { refuse } from '../../../compiler/errors.js';
import { flexibleType, recordType } from '../../../compiler/types/composite.js';
import { type DType, fieldsOf, float64, isText } from '../../../compiler/types/dtype.js';
import { newBuffer } from '../../../runtime/memory/allocate.js';
import { describe } from '../../array/arguments/describe.js';
import { allAxes, integerOf, integersOf } from '../../array/arguments/integers.js';
import type { NDArray } from '../../array/ndarray.js';
import { textOf, writerOf } from '../../array/values/write.js';
import { maskDType } from '../../ma/masks.js';
import type { TextBytes } from '../source.js';
import {
  filledTable,
  isOpenText,
  refuseAtPlace,
  refuseChanged,
  slotsInRow,
  slotsOf,
  tableDType,
  withLength,
} from './cells.js';
import type { GenfromtxtOptions } from './genfromtxt.js';
import { LooseColumn } from './loose-column.js';
import { LooseRows } from './loose-rows.js';
import { cleanNames, nameListOf } from './names.js';
import { columnEntries, convertersOf, maxRowsOf, positionIn } from './options.js';

const isGiven = (value: unknown): boolean => value !== undefined && value !== null;

function usecolsOf(given: unknown, names: readonly string[] | undefined, width: number): number[] {
  const list: unknown[] =
    typeof given === 'string'
      ? nameListOf('usecols', given)
      : Array.isArray(given)
        ? given
        : integersOf('usecols', given);
  return Array.from(list, (key) => {
    if (typeof key !== 'string') {
      const column = integerOf('usecols', key);
      return column < 0 ? column + width : column;
    }
    const at = names?.indexOf(key) ?? -1;
    return at >= 0
      ? at
      : refuse(
          'ValueError',
          `usecols has ${describe(key)}, but the names are ${describe(names?.join(', ') ?? 'not given')}`,
        );
  });
}

const markOf = (mark: unknown): string =>
  typeof mark === 'number' && Number.isFinite(mark) ? String(mark) : textOf(mark, flexibleType('U', 0));

export class LooseTable {
  private readonly columns: LooseColumn[];
  /** The cells in the first row. */
  private readonly width: number;
  private readonly picks: boolean;
  private readonly names: string[] | undefined;
  /** The dtype that was asked for, without the fields that are not read. */
  private readonly wanted: DType | undefined;

  constructor(
    private readonly bytes: TextBytes,
    private readonly options: GenfromtxtOptions,
    spec: unknown,
  ) {
    const { names: given, usecols } = options;
    const first = new LooseRows(bytes, options).next(given === true);
    if (given === true && !first)
      refuse('ValueError', `${bytes.name} has no line with names; check skip_header, or leave names out`);
    const dtype = spec === null ? undefined : tableDType(spec);
    const own = dtype?.names?.map((name) => (typeof spec === 'string' ? '' : name));
    const listed = given === true ? first?.cells : given ? nameListOf('names', given) : undefined;
    const all = listed || own ? cleanNames(listed ?? own ?? [], options) : undefined;
    this.width = first?.cells.length ?? 0;
    const picked = isGiven(usecols) ? usecolsOf(usecols, all, this.width) : [];
    this.picks = picked.length > 0;
    const pick = <T>(what: string, list: readonly T[]): T[] =>
      this.picks && list.length > picked.length
        ? picked.map(
            (at) => list[at] ?? refuse('ValueError', `usecols has ${at}, but there are only ${list.length} ${what}`),
          )
        : [...list];
    // Names from the file belong to its columns, in whatever order they are picked.
    this.names = all && (given === true && this.picks ? picked.map((at) => all[at] ?? '') : pick('names', all));
    const fields = dtype && fieldsOf(dtype);
    this.wanted = fields ? this.recordsOf(pick('fields', fields).map((field) => field.dtype)) : dtype;
    if (dtype?.names && !this.picks && String(dtype.names) === String(this.wanted?.names)) this.wanted = dtype;
    const slots = this.wanted?.names ? slotsOf(this.wanted) : undefined;
    const count =
      slots?.length ??
      (this.picks ? picked.length : dtype && this.names ? this.names.length : this.width || (this.names?.length ?? 0));
    const available = this.picks ? picked.length : this.width;
    if (first && count > available)
      refuse(
        'ValueError',
        `${bytes.name}, line ${first.line}, column ${available + 1}: names and dtype call for ${count} columns, but found ${available}; check delimiter and usecols`,
      );
    this.columns = allAxes(count).map((at) => new LooseColumn(picked[at] ?? at, slots?.[at].dtype ?? dtype));
    this.configure();
  }

  private recordsOf(dtypes: readonly DType[]): DType {
    const given = this.names ?? [];
    if (given.length > dtypes.length)
      refuse('ValueError', `there are ${given.length} names for ${dtypes.length} columns; give one for each`);
    const rest = cleanNames(
      dtypes.slice(given.length).map(() => ''),
      this.options,
    );
    return recordType([...given, ...rest].map((name, at) => ({ name, dtype: dtypes[at] })));
  }

  private columnsOf(key: unknown): number[] {
    const all = allAxes(this.columns.length);
    if (key === null) return all;
    const named = this.names?.indexOf(key as string) ?? -1;
    if (named >= 0) return named < all.length ? [named] : [];
    const position = positionIn(key) ?? NaN;
    return all.filter((at) => this.columns[at].source === (position < 0 ? position + this.width : position));
  }

  /** Gives each column its part of an option: by key, from a list in order, or all of it. */
  private share(option: unknown, take: (column: LooseColumn, value: unknown) => void): void {
    if (!isGiven(option)) return;
    const entries = columnEntries(option);
    if (entries)
      for (const [key, value] of entries) for (const at of this.columnsOf(key)) take(this.columns[at], value);
    else for (const [at, column] of this.columns.entries()) take(column, Array.isArray(option) ? option[at] : option);
  }

  private configure(): void {
    const { missing_values: missing, filling_values, converters } = this.options;
    this.share(missing, (column, value) => {
      const marks = typeof missing === 'string' ? missing.split(',') : Array.isArray(value) ? value : [value];
      for (const mark of marks) if (mark !== undefined) column.marks.add(markOf(mark).trim());
    });
    this.share(filling_values, (column, value) => {
      column.filling = value;
    });
    for (const [at, converter] of convertersOf(converters, this.columns.length, (key) => this.columnsOf(key)).entries())
      this.columns[at].converter = converter;
  }

  /** Gives `use` each cell that is read, and returns the number of rows. `reject` is told of rows of the wrong width. */
  private scan(
    most: number,
    use: (cell: string, at: number, row: number) => void,
    reject?: (why: string) => void,
  ): number {
    const { columns, picks } = this;
    const source = new LooseRows(this.bytes, this.options);
    const width = picks
      ? columns.reduce((least, column) => Math.max(least, column.source < 0 ? Infinity : column.source + 1), 0)
      : this.width;
    let rows = 0;
    for (const { cells, line } of most > 0 ? source.body() : []) {
      if (picks ? cells.length < width : cells.length !== width) {
        reject?.(
          `${source.lines.place(Math.min(width, cells.length), line)}: expected ${picks ? 'the columns of usecols' : `${width} columns`}, but found ${cells.length}`,
        );
        continue;
      }
      for (let at = 0; at < columns.length; at++) {
        try {
          use(cells[columns[at].source], at, rows);
        } catch (error) {
          refuseAtPlace(source.lines.place(columns[at].source, line), error);
        }
      }
      if (++rows === most) break;
    }
    return rows;
  }

  private measure(): number {
    const { invalid_raise = true } = this.options;
    let [skipped, first] = [0, ''];
    const rows = this.scan(
      maxRowsOf(this.options),
      (cell, at) => this.columns[at].measure(cell),
      (why) => {
        if (invalid_raise)
          refuse(
            'ValueError',
            `${why}; check delimiter, skip_header and skip_footer, or skip such rows with invalid_raise: false`,
          );
        if (skipped++ === 0) first = why;
      },
    );
    if (skipped > 0) console.warn(`genfromtxt: skipped ${skipped} of ${rows + skipped} rows; the first is at ${first}`);
    return rows;
  }

  private resultDType(): DType {
    const { wanted, columns, names } = this;
    const dtypes = columns.map((column) => column.dtype(Boolean(wanted?.names)));
    if (wanted?.names) {
      if (!slotsOf(wanted).some((slot) => isOpenText(slot.dtype))) return wanted;
      if (fieldsOf(wanted)?.some(({ dtype }) => dtype.names || dtype.subdtype))
        refuse('ValueError', `the text fields of ${wanted} need a length, as in 'U8'`);
      return recordType(wanted.names.map((name, at) => ({ name, dtype: dtypes[at] })));
    }
    if (names && dtypes.length !== names.length)
      refuse('ValueError', `there are ${names.length} names for ${dtypes.length} columns; give one for each`);
    if (names) return this.recordsOf(dtypes);
    const told = dtypes.filter((_, at) => wanted || columns[at].hasValues);
    if (told.length === 0)
      return dtypes[0] ?? (wanted && isOpenText(wanted) ? withLength(wanted, 1) : (wanted ?? float64));
    const isUniform = told.every((dtype) => dtype === told[0] || (isText(dtype) && dtype.kind === told[0].kind));
    return isUniform
      ? told.reduce((widest, dtype) => (dtype.itemsize > widest.itemsize ? dtype : widest))
      : this.recordsOf(dtypes);
  }

  /** The values, and with `usemask` where they are missing. */
  read(): { data: NDArray; mask?: NDArray } {
    const { columns, options } = this;
    const rows = this.measure();
    const dtype = this.resultDType();
    const shape = dtype.names || rows === 0 ? [rows] : [rows, columns.length];
    const slots = dtype.names ? slotsOf(dtype) : slotsInRow(dtype, columns.length);
    const rowBytes = dtype.itemsize * (dtype.names ? 1 : columns.length);
    const flags = new Uint8Array(newBuffer(options.usemask ? rows * columns.length : 0));
    const data = filledTable(dtype, shape, (memory, start, objects) => {
      const writers = slots.map((slot) => writerOf(slot.dtype, objects));
      const found = this.scan(rows, (cell, at, row) => {
        const value = columns[at].value(cell, row, slots[at].dtype, options.loose ?? true);
        writers[at](memory, start + row * rowBytes + slots[at].offset, value);
        if (options.usemask && columns[at].isMissing(cell)) flags[row * columns.length + at] = 1;
      });
      if (found < rows) refuseChanged(this.bytes);
    });
    if (!options.usemask) return { data };
    return {
      data,
      mask: filledTable(maskDType(dtype), shape, (memory, start) => memory.write(flags, start)),
    };
  }
}
