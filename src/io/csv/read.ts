// read_csv: one pass learns the columns and keeps their numbers, and a second stores the rest, if there is any.

import { NumfuseError, refuse } from '../../../compiler/errors.js';
import { recordType } from '../../../compiler/types/composite.js';
import { fieldsOf, type Records } from '../../../compiler/types/dtype.js';
import type { Lazy } from '../../../runtime/graph/lazy.js';
import type { Memory } from '../../../runtime/memory/memory.js';
import { ObjectList } from '../../../runtime/memory/objects.js';
import { describe } from '../../array/arguments/describe.js';
import { countOf } from '../../array/arguments/integers.js';
import { fromNode } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { filledNode } from '../../array/nodes/filled.js';
import { asciiStart } from '../encodings.js';
import { withText } from '../gzip.js';
import { refuseOtherJson } from '../jsonl/other-json.js';
import { checkHeapFor, type Source, type TextBytes, VALUE_BYTES } from '../source.js';
import { Body } from './body.js';
import { type Column, cluesIn, type Decision, decide } from './decide.js';
import { chunksOf, encodingOf, NotUtf8 } from './encoding.js';
import { columnAt, flagOf, listOption, READ_CSV, type ReadCsvOptions, rulesOf } from './options.js';
import { DELIMITERS } from './readings.js';
import { Scanner } from './scanner.js';
import { type Opener, type Outline, outlineOf, readsAsOwn } from './sniff.js';
import { keptNumbers, type Store, storeKept, storeOf } from './store.js';
import { isGuarded, Survey } from './survey.js';

/** Distinct names: an empty one is `f` and its position, and one that comes again gets `.1`, `.2`… */
function namesOf(header: readonly string[], { names, guard }: ReadCsvOptions): string[] {
  if (names !== undefined) {
    const given = listOption('names', names);
    if (
      given.length !== header.length ||
      new Set(given).size < given.length ||
      given.some((name) => typeof name !== 'string' || !name)
    )
      refuse(
        'ValueError',
        `names must be ${header.length} different strings, one for each column, not ${given.slice(0, 40).map(describe).join(', ')}`,
      );
    return given as string[];
  }
  const written = header.map((name) => (guard !== false && isGuarded(name) ? name.slice(1) : name));
  const [taken, repeats] = [new Set(written), new Map<string, number>()];
  return written.map((name, at) => {
    const base = name || `f${at}`;
    let [unique, count] = [base, repeats.get(base) ?? 0];
    if (!name || repeats.has(base)) while (taken.has(unique)) unique = `${base}.${++count}`;
    if (name) repeats.set(base, count);
    taken.add(unique);
    return unique;
  });
}

function columnsOf({ header }: Outline, options: ReadCsvOptions): Column[] {
  const names = namesOf(header, options);
  const positions = new Map(names.map((name, at) => [name, at]));
  const rules = rulesOf(options, positions);
  const cells =
    options.usecols === undefined
      ? [...names.keys()]
      : listOption('usecols', options.usecols).map((key) => columnAt('usecols', key, positions));
  if (cells.length === 0) refuse('ValueError', 'read_csv needs at least one column, but names or usecols is empty');
  return cells.map((cell) => ({ name: names[cell], cell, survey: new Survey(rules(names[cell])) }));
}

function surveyRows(body: Body, columns: readonly Column[], most: number): number {
  const { rows } = body;
  let count = 0;
  for (; count < most && body.next(); count++) {
    const { bytes, starts, ends, line } = rows;
    for (let at = 0; at < columns.length; at++) {
      const { cell, survey } = columns[at];
      survey.see(bytes, starts[cell], ends[cell], line);
    }
  }
  return count;
}

/** A column, and its place in a record. */
interface Placed extends Column {
  readonly decision: Decision;
  readonly offset: number;
  readonly kept: Float64Array[] | undefined;
}

/** Block by block, so that the records being filled stay in the cache. */
function storeNumbers(
  { data }: Memory,
  start: number,
  itemsize: number,
  count: number,
  columns: readonly Placed[],
): void {
  for (let block = 0, row = 0; row < count && columns.length > 0; block++) {
    let length = 0;
    for (const { kept = [], decision, offset } of columns) {
      length = Math.min(kept[block].length, count - row);
      storeKept(data, kept[block], length, decision.dtype, start + row * itemsize + offset, itemsize);
    }
    row += length;
  }
}

function storeRows(
  body: Body,
  start: number,
  itemsize: number,
  count: number,
  columns: readonly Placed[],
  stores: readonly Store[],
): void {
  const { rows } = body;
  for (let row = 0; row < count; row++) {
    if (!body.next()) refuse('OSError', `${rows.name} changed while it was read`);
    const { bytes, starts, ends } = rows;
    let at = 0;
    try {
      for (; at < columns.length; at++) {
        const { cell, offset } = columns[at];
        if (!stores[at](bytes, starts[cell], ends[cell], start + row * itemsize + offset)) break;
      }
    } catch (error) {
      if (!(error instanceof NumfuseError)) throw error;
    }
    if (at === columns.length) continue;
    const { cell, name, decision } = columns[at];
    refuse(
      'ValueError',
      `${rows.place(cell)} (${describe(name)}): ${describe(rows.text(cell))} does not fit ${decision.dtype}; check dtype, na_values, decimal and dayfirst`,
    );
  }
}

function readTable(source: string, open: Opener, options: ReadCsvOptions): Lazy {
  const { max_rows = null, skip_blank_lines, usecols, names } = options;
  const most = max_rows === null ? Infinity : countOf('max_rows', max_rows);
  const outline = outlineOf(source, open, options);
  const body = (): Body => new Body(open, outline, flagOf('skip_blank_lines', skip_blank_lines) ?? true);
  const columns = columnsOf(outline, options);
  const rows = surveyRows(body(), columns, most);
  // Delimiters at the end of every line make no columns.
  const isSpare = ({ cell, survey }: Column): boolean => cell > 0 && outline.header[cell] === '' && survey.bytes === 0;
  while (!usecols && !names && (rows > 0 || outline.hasHeader) && isSpare(columns[columns.length - 1])) columns.pop();
  const { delimiter } = outline.dialect;
  const context = { source, rows, clues: cluesIn(columns, delimiter), delimiter };
  const decisions = columns.map((column) => decide(column, context));
  const dtype = recordType(columns.map(({ name }, at) => ({ name, dtype: decisions[at].dtype })));
  const placed = (fieldsOf(dtype) ?? []).map(
    ({ offset }, at): Placed => ({
      ...columns[at],
      decision: decisions[at],
      offset,
      kept: keptNumbers(columns[at].survey, decisions[at]),
    }),
  );
  const listed = placed.filter(({ decision }) => decision.dtype.kind === 'O');
  checkHeapFor(
    source,
    listed.reduce((bytes, { survey }) => bytes + VALUE_BYTES * rows + 2 * survey.bytes, 0),
  );
  const objects = new ObjectList();
  const node = filledNode(dtype, [rows], (memory, start) => {
    const others = placed.filter(({ kept }) => !kept);
    storeNumbers(
      memory,
      start,
      dtype.itemsize,
      rows,
      placed.filter(({ kept }) => kept),
    );
    const stores = others.map(({ survey, decision }) => storeOf(memory, survey, decision, objects));
    if (others.length > 0) storeRows(body(), start, dtype.itemsize, rows, others, stores);
  });
  node.keeps?.add(objects.values);
  const texts = decisions.flatMap(({ warning, dtype }) =>
    warning ? warning + (dtype.kind === 'S' ? '' : '; the column stays text') : [],
  );
  const warnings = [...outline.warnings, ...texts];
  if (warnings.length > 0) console.warn(`read_csv: ${source}, ${warnings.join('\n  ')}`);
  return node;
}

/** A column of our own may have a name such as `<table>`. */
function refuseMarkup(bytes: TextBytes, open: Opener): void {
  const start = asciiStart(bytes);
  if (/^\s*(\[\s*)?\{\s*"[^"]*"\s*:/.test(start)) {
    refuseOtherJson(bytes);
    refuse(
      'ValueError',
      `${bytes.name} is JSON; read JSON lines with read_jsonl, or pass delimiter if it is CSV after all`,
    );
  }
  if (/^\s*<(\?xml|!doctype|html|table)\b/i.test(start) && !DELIMITERS.some((each) => readsAsOwn(open, each)))
    refuse('ValueError', `${bytes.name} is HTML or XML; save it as CSV, or pass delimiter if it is CSV after all`);
}

/** A table as a vector of records. It finds the encoding, the delimiter, the header and the type of each column. */
export function read_csv(source: Source, options?: ReadCsvOptions): NDArray<Records>;
export function read_csv(source: Source, ...rest: unknown[]): NDArray {
  const options = READ_CSV('read_csv', rest);
  return withText(source, options, (bytes) => {
    function read(encoding: string | undefined, isGuess: boolean): NDArray {
      const open: Opener = (dialect, most) =>
        new Scanner(bytes.name, chunksOf(bytes, encoding, isGuess), dialect, most);
      if (options.delimiter === undefined && options.sep === undefined) refuseMarkup(bytes, open);
      return fromNode(readTable(bytes.name, open, options));
    }
    try {
      return read(encodingOf(bytes, options.encoding), false);
    } catch (error) {
      if (error instanceof NotUtf8) return read('windows-1252', true);
      throw error;
    }
  });
}
