// Where the table lies in a file: what the options say, and else what its first rows show.

import { refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';
import { countOf } from '../../array/arguments/integers.js';
import { COMPARED_ROWS, judgeHeader, secondHeader } from './header.js';
import { dialectOf, listOption, type ReadCsvOptions, RUNS, sharedRulesOf } from './options.js';
import { mayBeOwn } from './own.js';
import { likeliestReading, type Reading } from './readings.js';
import { type Row, sampleOf } from './sample.js';
import type { Dialect, Scanner } from './scanner.js';
import { tableStart } from './title.js';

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
  readonly warnings: readonly string[];
}

const SAMPLE_ROWS = 200;
/** Under the wrong delimiter, a quote may open and never close. */
const TRIAL_ROW_BYTES = 1 << 22;

/** Whether some release of write_csv could have written the first rows, with this delimiter. */
export const readsAsOwn = (open: Opener, delimiter: string): boolean =>
  mayBeOwn(sampleOf(open(dialectOf({ strip: false }, delimiter), TRIAL_ROW_BYTES), SAMPLE_ROWS, {}), delimiter);

/** The delimiter that a first line such as `sep=;` names, as for Excel. In quotes it may be the name of a column. */
function declaredIn(top: Row | undefined, open: Opener): string | undefined {
  const found = top?.line === 1 && !top.isBroken && /^sep=(\W?)$/i.exec(top.cells[0]);
  return found && !(top.quoted[0] && readsAsOwn(open, ',')) ? found[1] || '\t' : undefined;
}

/** Finds what `options` leave open. */
export function outlineOf(source: string, open: Opener, options: ReadCsvOptions): Outline {
  const { comment = null, header, names, skiprows, sep } = options;
  if (sep !== undefined && options.delimiter !== undefined)
    refuse('TypeError', 'read_csv takes delimiter or sep, not both');
  const [given, rules] = [options.delimiter ?? sep, sharedRulesOf(options)];
  const top = sampleOf(open({ delimiter: 0, quote: 34, comment: -1 }, TRIAL_ROW_BYTES), 1, rules).at(0);
  const declared = declaredIn(top, open);
  const line = 1 + Math.max(countOf('skiprows', skiprows ?? 0), declared ? 1 : 0);
  const hasNone = header === null || header === false || (header === undefined && names !== undefined);
  const above = hasNone || header === undefined || header === true ? 0 : countOf('header', header);
  // `savetxt` writes its header as a comment. Later rows that start with # may be data, and the body keeps them.
  const spaced = { ...options, comment: options.comment === undefined ? '#' : comment };
  const scannerFor = (delimiter: string, most?: number): Scanner =>
    open(dialectOf(delimiter === RUNS ? spaced : options, delimiter), most).skipTo(line);
  const cut = (delimiter: string): Row[] =>
    sampleOf(scannerFor(delimiter, TRIAL_ROW_BYTES), above + SAMPLE_ROWS, rules).slice(above);
  // These options say that the file is no plain one of ours.
  const isDescribed = line + above > 1 || comment !== null || (names?.length ?? 1) > 1;
  const stated = given ?? declared;
  const reading: Reading =
    stated === undefined
      ? likeliestReading(source, cut, () => !isDescribed && readsAsOwn(open, ','))
      : { delimiter: stated };
  const dialect = dialectOf(options, reading.delimiter);
  if (dialect.delimiter === dialect.quote)
    refuse('ValueError', `delimiter and quotechar are both ${describe(reading.delimiter)}`);
  if (dialect.escape !== -1 && (dialect.escape === dialect.delimiter || dialect.escape === dialect.quote))
    refuse('ValueError', 'escapechar must differ from the delimiter and from quotechar');
  let rows = reading.rows ?? cut(reading.delimiter);
  if (rows.length === 0) rows = sampleOf(scannerFor(reading.delimiter), above + 1, rules, false).slice(above);
  if (rows.length === 0) {
    if (!hasNone || !names)
      refuse('ValueError', `${source} has no rows${line + above > 1 ? ' after those that are skipped' : ''}`);
    const header = listOption('names', names).map(() => '');
    return { dialect, header, hasHeader: false, line, padded: 0, warnings: [] };
  }
  const isTold = hasNone || header !== undefined;
  const isPlaced = isTold || skiprows !== undefined;
  const start = isPlaced ? { at: 0 } : tableStart(source, rows);
  const [row, ...below] = rows.slice(start.at, start.at + 1 + COMPARED_ROWS);
  const { isHeader, isSure } = isTold
    ? { isHeader: !hasNone, isSure: true }
    : judgeHeader(row, below, String.fromCharCode(dialect.delimiter));
  const remark = dialect.hasRuns && top?.isRemark && top.line < row.line ? top : undefined;
  const words = remark?.line === row.line - 1 ? remark.cells[0].slice(1).trim().split(/\s+/) : [];
  const isNamedAbove = words.length === row.cells.length;
  const second = !isTold && isHeader && secondHeader(row, below);
  const warnings = [
    reading.warning,
    start.warning,
    second &&
      `line ${second.line} looks like units or a second header, but is read as data; pass header, or names and skiprows`,
    remark &&
      comment === null &&
      !isPlaced &&
      !isNamedAbove &&
      `line ${remark.line} is taken as a comment; pass { comment: '#' } or skiprows`,
    !isSure &&
      `line ${row.line} is taken as ${isHeader ? 'the header, but may be data' : 'data, but may be the header'}; pass { header: true } or { header: false }`,
  ];
  return {
    dialect,
    header: isHeader ? row.cells : row.cells.map((_, at) => (isNamedAbove ? words[at] : '')),
    hasHeader: isHeader,
    line: row.line,
    padded: below.every(({ cells }) => cells.length === below[0].cells.length) ? (below[0]?.cells.length ?? 0) : 0,
    warnings: warnings.filter((warning) => typeof warning === 'string'),
  };
}
