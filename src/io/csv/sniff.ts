// The delimiter and the header of a file, from its first rows.

import { NumfuseError, refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';
import { countOf } from '../../array/arguments/integers.js';
import { byteOf, listOption, type ReadCsvOptions } from './options.js';
import type { Dialect, Scanner } from './scanner.js';
import { kindOfCell } from './survey.js';

/** Starts to read the file from its first line. */
export type Opener = (dialect: Dialect, maxRowBytes?: number) => Scanner;

/** Where the table lies in a file. */
export interface Outline {
  readonly dialect: Dialect;
  /** A cell for each column; empty ones if there is no header. */
  readonly header: readonly string[];
  readonly hasHeader: boolean;
  /** The line of the header, or else of the first row. */
  readonly line: number;
  /** How many cells a row may have, if those past the header are empty. */
  readonly padded: number;
  readonly warning?: string;
}

interface Sample {
  readonly cells: readonly string[];
  /** The cells up to the last that is not empty. */
  readonly extent: number;
  readonly line: number;
  readonly isBroken: boolean;
  readonly followsBlank: boolean;
}

/** The rarer a character is in text, the likelier it is the delimiter when two fit. */
const DELIMITERS = ['\t', ';', '|', ','];
const SAMPLE_ROWS = 200;
const SAMPLE_CELLS = 1 << 18;
/** Under the wrong delimiter, a quote may open and never close. */
const TRIAL_ROW_BYTES = 1 << 22;

function sampleOf(rows: Scanner, count: number, isTrial: boolean): Sample[] {
  const samples: Sample[] = [];
  try {
    for (let total = 0, followsBlank = false; samples.length < count && total < SAMPLE_CELLS && rows.next(); ) {
      if (!rows.isBlank()) {
        const cells = Array.from({ length: rows.count }, (_, at) => rows.text(at));
        const extent = cells.findLastIndex((cell) => cell !== '') + 1;
        samples.push({ cells, extent, line: rows.line, isBroken: rows.broken >= 0, followsBlank });
        if (isTrial) total += rows.count;
      }
      followsBlank = rows.isBlank();
    }
  } catch (error) {
    // Reading the rows meets the same fault, if it is one under the delimiter that is chosen.
    if (!isTrial || !(error instanceof NumfuseError)) throw error;
  }
  return samples;
}

/** The commonest number of cells, and the share of the rows that have it. */
function usualWidth(samples: readonly Sample[]): { width: number; share: number } {
  const counts = new Map<number, number>();
  for (const { cells, isBroken } of samples)
    if (!isBroken) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  // Several lines of title may outnumber a short table.
  if (samples.slice(-2).every(({ cells }) => cells.length > 1) && samples.length > 2) counts.delete(1);
  const [width, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0];
  return { width, share: count / (samples.length || 1) };
}

/** Whether a cell is a number, a date or a boolean. */
export const isValue = (cell: string | undefined): boolean =>
  cell !== undefined && !['text', 'missing'].includes(kindOfCell(cell));
/** Whether a cell is a word or a dash that stands for a missing value. */
export const isMissingMark = (cell: string): boolean => cell.trim() !== '' && kindOfCell(cell) === 'missing';
const isYear = (cell: string): boolean => /^(1[89]|2[01])\d\d$/.test(cell) || kindOfCell(cell) === 'date';

function delimiterOf(trial: (delimiter: string) => Sample[]): string {
  const trials = DELIMITERS.map((delimiter) => {
    const samples = trial(delimiter);
    return { delimiter, samples, ...usualWidth(samples) };
  });
  const best = trials.filter(({ width }) => width > 1).sort((a, b) => b.share - a.share)[0]?.delimiter ?? ',';
  const [lines, split] = [trials[1].samples, trials[3].samples];
  const isOneColumn =
    split[0]?.cells.length === 1 &&
    split.some(({ cells }) => cells.length > 1) &&
    lines.slice(1).every(({ cells }) => cells.length === 1 && kindOfCell(cells[0]) !== 'text');
  // Under one name, 1,5 is a number.
  return best === ',' && isOneColumn ? ';' : best;
}

/** Whether some cell of the row is a name above values. */
const headsValues = ({ cells }: Sample, below: readonly Sample[]): boolean =>
  cells.some((cell, at) => {
    const isName = isYear(cell)
      ? cells.length > 1 && !below.some((row) => isYear(row.cells[at] ?? ''))
      : kindOfCell(cell) === 'text';
    return (
      isName &&
      below.length > 0 &&
      below.some((row) => isValue(row.cells[at])) &&
      below.every((row) => kindOfCell(row.cells[at] ?? '') !== 'text')
    );
  });

function isHeader(row: Sample, below: readonly Sample[]): boolean {
  if (headsValues(row, below)) return true;
  // NA above numbers is a missing value, not a name.
  const hasGap = row.cells.some((cell, at) => isMissingMark(cell) && below.some(({ cells }) => isValue(cells[at])));
  if (!hasGap && !row.cells.some(isValue)) return true;
  // A corner that is left empty above the labels of rows.
  return row.cells[0] === '' && below.length > 0 && below.every(({ cells }) => cells[0] !== '');
}

/** The row that starts the table, after any title. */
function firstRow(source: string, samples: readonly Sample[]): { at: number; warning?: string } {
  const { width } = usualWidth(samples);
  const extent = Math.max(...samples.map((row) => (row.cells.length === width ? row.extent : 0)));
  const at = samples.findIndex((row) => row.extent >= extent && (row.cells.length <= width || row.extent === extent));
  if (width === 1)
    return {
      at:
        samples[1]?.followsBlank &&
        samples[2] &&
        !isValue(samples[1].cells[0]) &&
        headsValues(samples[1], samples.slice(2))
          ? 1
          : 0,
    };
  if (at <= 0 || samples[0].cells.length === width + 1) return { at: 0 };
  const [titles, row, below] = [samples.slice(0, at), samples[at], samples.slice(at + 1, at + 21)];
  const holdsNames = row.cells
    .slice(0, extent)
    .every((cell) => cell === '' || isYear(cell) || kindOfCell(cell) === 'text');
  const areTitles = titles.every((title) => title.extent <= 1);
  if (holdsNames && headsValues(row, below)) return { at };
  if (holdsNames && !row.cells.some(isValue) && (row.followsBlank || areTitles)) {
    const warning = `line ${row.line} is taken as the header, and what is above it as a title; pass skiprows or delimiter to settle it`;
    return row.followsBlank && areTitles ? { at } : { at, warning };
  }
  if (samples[0].cells.length >= extent || !areTitles) return { at: 0 };
  return refuse(
    'ValueError',
    `${source}, line ${row.line}, column 2: the row has ${row.cells.length} cells and line ${samples[0].line} has ${samples[0].cells.length}, and neither looks like a header; pass skiprows and header, or delimiter`,
  );
}

/** Finds what `options` leave open. */
export function outlineOf(source: string, open: Opener, options: ReadCsvOptions): Outline {
  const { quotechar = '"', comment = null, header, names, skiprows, sep } = options;
  if (sep !== undefined && options.delimiter !== undefined)
    refuse('TypeError', 'read_csv takes delimiter or sep, not both');
  const marks = { quote: byteOf('quotechar', quotechar), comment: byteOf('comment', comment) };
  const dialectOf = (delimiter: unknown): Dialect => ({ delimiter: byteOf('delimiter', delimiter), ...marks });
  // Excel's own way to name the delimiter.
  const top = sampleOf(open({ delimiter: 0, quote: 34, comment: -1 }, TRIAL_ROW_BYTES), 1, true)[0];
  const declared = top?.line === 1 ? /^sep=(\W?)$/i.exec(top.cells[0]) : null;
  const line = 1 + Math.max(countOf('skiprows', skiprows ?? 0), declared ? 1 : 0);
  const hasNone = header === null || header === false || (header === undefined && names !== undefined);
  const above = hasNone || header === undefined || header === true ? 0 : countOf('header', header);
  const trial = (delimiter: unknown): Sample[] =>
    sampleOf(open(dialectOf(delimiter), TRIAL_ROW_BYTES).skipTo(line), above + SAMPLE_ROWS, true).slice(above);
  const delimiter = options.delimiter ?? sep ?? (declared ? declared[1] || '\t' : delimiterOf(trial));
  const dialect = dialectOf(delimiter);
  if (dialect.delimiter === dialect.quote)
    refuse('ValueError', `delimiter and quotechar are both ${describe(delimiter)}`);
  let samples = trial(delimiter);
  if (samples.length === 0) samples = sampleOf(open(dialect).skipTo(line), above + 1, false).slice(above);
  if (samples.length === 0) {
    if (!hasNone || !names)
      refuse('ValueError', `${source} has no rows${line + above > 1 ? ' after those that are skipped' : ''}`);
    return { dialect, header: listOption('names', names).map(() => ''), hasHeader: false, line, padded: 0 };
  }
  const isPlaced = hasNone || header !== undefined || skiprows !== undefined;
  const { at, warning } = isPlaced ? { at: 0, warning: undefined } : firstRow(source, samples);
  const [row, below] = [samples[at], samples.slice(at + 1, at + 21)];
  const hasHeader = !hasNone && (header !== undefined || isHeader(row, below));
  const hasSecondHeader =
    header === undefined &&
    hasHeader &&
    below.length > 2 &&
    !below[0].cells.some(isValue) &&
    headsValues(below[0], below.slice(1));
  const second = hasSecondHeader
    ? `line ${below[0].line} looks like units or a second header, but is read as data; pass header, or names and skiprows`
    : undefined;
  const isPadded = below.length > 0 && below.every(({ cells }) => cells.length === below[0].cells.length);
  return {
    dialect,
    header: hasHeader ? row.cells : row.cells.map(() => ''),
    hasHeader,
    line: row.line,
    padded: isPadded ? below[0].cells.length : 0,
    warning:
      hasHeader || hasNone || (row.cells.some(isValue) && row.cells.every((cell) => kindOfCell(cell) !== 'text'))
        ? (warning ?? second)
        : `line ${row.line} is taken as data, since it looks like the rows below; pass { header: true } or { header: false }`,
  };
}
