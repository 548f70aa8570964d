// The delimiter and the header of a file, from its first rows.

import { NumfuseError, refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';
import { countOf } from '../../array/arguments/integers.js';
import { byteOf, flagOf, listOption, type ReadCsvOptions } from './options.js';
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
  readonly skipsComments?: boolean;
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

const RUNS = '\\s+';
const HASH = 35;

/** Whether lines that no delimiter cuts are columns between spaces. `lines` are whole, and `split` cut at spaces. */
function isSpaced(source: string, lines: readonly Sample[], split: readonly Sample[]): boolean {
  const width = split[0]?.cells.length ?? 0;
  // Among rows of numbers, one that is too short is then refused by its line.
  const { share } = usualWidth(split);
  if (
    width > 1 &&
    share > 0.7 &&
    share < 1 &&
    split.slice(1).every(({ cells }) => cells.every((cell) => kindOfCell(cell) === 'number'))
  )
    return true;
  if (width < 2 || !split.every(({ cells, isBroken }) => cells.length === width && !isBroken)) return false;
  const rows = split.slice(split.length > 1 && !split[0].cells.some(isValue) ? 1 : 0);
  const isNumeric = (at: number): boolean =>
    rows.every(({ cells }) => ['number', 'missing'].includes(kindOfCell(cells[at])));
  const numeric = split[0].cells.filter((_, at) => isNumeric(at)).length;
  const whole = lines.filter(({ line }) => line >= rows[0].line).map(({ cells }) => kindOfCell(cells[0]));
  if (numeric === width && whole.every((kind) => kind === 'number'))
    refuse(
      'ValueError',
      `${source}, line ${rows[0].line}: ${describe(rows[0].cells.join(' '))} may be one number or several; pass { delimiter: '${RUNS}' } for columns, or { delimiter: ';' } for thousands`,
    );
  return !whole.includes('date') && (numeric === width || (numeric > 0 && rows.length < split.length));
}

function delimiterOf(source: string, trial: (delimiter: string) => Sample[]): string {
  const trials = DELIMITERS.map((delimiter) => {
    const samples = trial(delimiter);
    return { delimiter, samples, ...usualWidth(samples) };
  });
  const best = trials.filter(({ width }) => width > 1).sort((a, b) => b.share - a.share)[0]?.delimiter ?? ',';
  const [lines, split] = [trials[1].samples, trials[3].samples];
  const uncut = trials.every(
    ({ delimiter, samples, share }) =>
      (delimiter === '\t' && share < 1) || samples.every(({ cells }) => cells.length === 1 || cells[0].startsWith('#')),
  );
  if (uncut && isSpaced(source, lines, trial(RUNS))) return RUNS;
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
    return (
      kindOfCell(cell) === 'text' &&
      below.length > 0 &&
      below.some((row) => isValue(row.cells[at])) &&
      below.every((row) => kindOfCell(row.cells[at] ?? '') !== 'text')
    );
  });

/** Whether the values of a row are years, dates or positions in order, unlike those below them. */
function isSeries({ cells }: Sample, below: readonly Sample[]): boolean {
  const values = cells.filter(isValue);
  const isNew = (cell: string, at: number): boolean =>
    !isValue(cell) || (isYear(cell) && !below.some((row) => isYear(row.cells[at] ?? '')));
  const isCounting =
    cells[0] === '' && values.length === cells.length - 1 && values.every((cell, at) => cell === String(at));
  return below.length > 0 && values.length > 0 && (isCounting || cells.every(isNew));
}

/** Whether `row` holds the names, and whether the file shows that beyond doubt. */
function judgeHeader(row: Sample, below: readonly Sample[]): { isHeader: boolean; isSure: boolean } {
  const { cells } = row;
  const [values, hasText] = [cells.filter(isValue), cells.some((cell) => kindOfCell(cell) === 'text')];
  if (headsValues(row, below)) return { isHeader: true, isSure: values.length === 0 || isSeries(row, below) };
  if (isSeries(row, below)) return { isHeader: hasText || cells[0] === '', isSure: false };
  // NA above numbers is a missing value, not a name.
  const hasGap = cells.some((cell, at) => isMissingMark(cell) && below.some((other) => isValue(other.cells[at])));
  if (values.length === 0 && !hasGap)
    return {
      isHeader: true,
      isSure:
        below.some((other) => other.cells.some((cell, at) => isValue(cell) && cells[at] !== '')) &&
        cells.every((cell) => cell !== ''),
    };
  // A corner that is left empty above the labels of rows.
  const isCorner = cells[0] === '' && below.length > 0 && below.every((other) => kindOfCell(other.cells[0]) === 'text');
  return { isHeader: isCorner, isSure: !isCorner && !hasText && values.length > 0 };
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
  const isPlainTitle =
    areTitles && !titles.some(({ cells }) => isValue(cells[0]) || (cells.length > 1 && !row.followsBlank));
  // Rows that look like a table of their own, or fill most of this one, are no title.
  const isTable =
    headsValues(titles[0], titles.slice(1)) || (titles[0].cells.length === width && 2 * titles[0].extent > extent);
  if (!areTitles && isTable && !row.followsBlank) return { at: 0 };
  const hasNames = holdsNames && (headsValues(row, below) || isSeries(row, below));
  if (hasNames || (holdsNames && !row.cells.some(isValue) && (row.followsBlank || areTitles))) {
    const warning = `line ${row.line} is taken as the header, and line ${titles[0].line} up to it as a title; pass skiprows or delimiter to settle it`;
    return isPlainTitle && (hasNames || row.followsBlank) ? { at } : { at, warning };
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
  const marks = {
    quote: byteOf('quotechar', quotechar),
    comment: byteOf('comment', comment),
    escape: byteOf('escapechar', options.escapechar ?? null),
    keepsSpaces: flagOf('strip', options.strip) === false,
  };
  const given = options.delimiter ?? sep;
  // `savetxt` writes its header as a comment.
  const dialectOf = (delimiter: unknown): Dialect =>
    delimiter === RUNS
      ? { ...marks, delimiter: 32, hasRuns: true, comment: options.comment === undefined ? HASH : marks.comment }
      : { ...marks, delimiter: byteOf('delimiter', delimiter) };
  // Excel's own way to name the delimiter.
  const top = sampleOf(open({ delimiter: 0, quote: 34, comment: -1 }, TRIAL_ROW_BYTES), 1, true)[0];
  const declared = top?.line === 1 ? /^sep=(\W?)$/i.exec(top.cells[0]) : null;
  const line = 1 + Math.max(countOf('skiprows', skiprows ?? 0), declared ? 1 : 0);
  const hasNone = header === null || header === false || (header === undefined && names !== undefined);
  const above = hasNone || header === undefined || header === true ? 0 : countOf('header', header);
  const trial = (delimiter: unknown): Sample[] =>
    sampleOf(open(dialectOf(delimiter), TRIAL_ROW_BYTES).skipTo(line), above + SAMPLE_ROWS, true).slice(above);
  const delimiter = given ?? (declared ? declared[1] || '\t' : delimiterOf(source, trial));
  const dialect = dialectOf(delimiter);
  if (dialect.delimiter === dialect.quote)
    refuse('ValueError', `delimiter and quotechar are both ${describe(delimiter)}`);
  if (marks.escape >= 0 && [dialect.delimiter, dialect.quote].includes(marks.escape))
    refuse('ValueError', 'escapechar must differ from the delimiter and from quotechar');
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
  const { isHeader: hasHeader, isSure } =
    hasNone || header !== undefined ? { isHeader: !hasNone, isSure: true } : judgeHeader(row, below);
  const remark =
    dialect.hasRuns && top?.cells[0].startsWith('#') && top.line + 1 === row.line
      ? top.cells[0].slice(1).trim().split(/\s+/)
      : [];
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
    header: hasHeader ? row.cells : row.cells.map((_, at) => (remark.length === row.cells.length ? remark[at] : '')),
    hasHeader,
    line: row.line,
    skipsComments: comment !== null,
    padded: isPadded ? below[0].cells.length : 0,
    warning: [
      warning,
      second,
      !given &&
        dialect.hasRuns &&
        hasHeader &&
        !below.some(({ cells }) => cells.some((cell) => /\d\.\d/.test(cell))) &&
        `line ${row.line} is cut at its spaces; pass { delimiter: ',' } for one column, or { delimiter: '${RUNS}' }`,
      top &&
        top.line < row.line &&
        dialect.hasRuns &&
        comment === null &&
        !isPlaced &&
        remark.length !== row.cells.length &&
        `line ${top.line} is taken as a comment; pass { comment: '#' } or skiprows`,
      !isSure &&
        `line ${row.line} is taken as ${hasHeader ? 'the header, but may be data' : 'data, but may be the header'}; pass { header: true } or { header: false }`,
    ]
      .filter(Boolean)
      .join('\n  '),
  };
}
