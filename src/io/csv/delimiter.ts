// The ways to cut a file into cells, weighed against each other.

import { refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';
import { RUNS } from './options.js';
import { type Row, usualWidth } from './sample.js';

/** The rarer a character is in text, the likelier it is the delimiter when two fit. */
export const DELIMITERS = ['\t', ';', '|', ','];

/** A file whose delimiter is not known. */
export interface Trial {
  readonly source: string;
  cut(delimiter: string): Row[];
  /** Whether write_csv could have written the file as a single column. */
  mayBeOwnColumn(): boolean;
}

/** A way to cut a file, and what is said if it wins although another may be meant. */
export interface Reading {
  readonly delimiter: string;
  readonly warning?: string;
}

const numbersIn = (row: Row): number => row.where((at) => row.kind(at) === 'number').length;
const hasDecimals = ({ cells }: Row): boolean => cells.some((cell) => /\d\.\d/.test(cell));

/** Under one name, 1,5 is a number. It may also be a pair under a title, if every line has one comma. */
function decimalCommas([name, ...lines]: readonly Row[]): Reading | undefined {
  if (name.isRemark || lines.some((line) => line.cells.length > 1 || line.kind(0) === 'text')) return undefined;
  const mayBePairs = lines.every(({ cells }) => /^[^.,\s]+,(?!0\d)\d+$/.test(cells[0]));
  const warning = `line ${name.line} is taken as the name of one column with decimal commas; pass { delimiter: ';' }, or { skiprows: ${name.line} } if it is a title`;
  return { delimiter: ';', warning: mayBePairs ? warning : undefined };
}

/** Whether `words` line up in columns, of which some hold numbers. One short row among numbers is refused later. */
function areColumns(words: readonly Row[], body: readonly Row[]): boolean {
  const { width, share } = usualWidth(words);
  if (width < 2 || words[0].cells.length < 2) return false;
  if (share < 1) return share > 0.7 && words.slice(1).every((row) => numbersIn(row) === row.cells.length);
  const numeric = words[0].where((at) => body.every((row) => ['number', 'missing'].includes(row.kind(at)))).length;
  return numeric === width || (numeric > 0 && body.length < words.length);
}

/** Columns between spaces. What write_csv may have written as one column stays one, unless it is plainly figures. */
function spacedColumns({ source, cut, mayBeOwnColumn }: Trial, lines: readonly Row[]): Reading | undefined {
  const words = cut(RUNS);
  const hasNames = words.length > 1 && !words[0].hasValues;
  const body = words.slice(hasNames ? 1 : 0);
  if (!areColumns(words, body)) return undefined;
  const [first, whole] = [body[0], lines.filter(({ line }) => line >= body[0].line)];
  if (whole.some((line) => line.kind(0) === 'date')) return undefined;
  if (whole.every((line) => line.kind(0) === 'number'))
    refuse(
      'ValueError',
      `${source}, line ${first.line}: ${describe(first.cells.join(' '))} may be one number or several; pass { delimiter: '${RUNS}' } for columns, or { delimiter: ';' } for thousands`,
    );
  const isNameless = first.line === lines[0].line && !hasNames && numbersIn(first) > 1;
  const isFromSavetxt = /\.\d{18}e/.test(first.cells[0]);
  if (isNameless || isFromSavetxt) return { delimiter: RUNS };
  const [mayBeOwn, isMeasured] = [mayBeOwnColumn(), body.some(hasDecimals)];
  // With the delimiter ' ', write_csv gives the same bytes for another table, so neither reading is sure.
  if (mayBeOwn && !(isMeasured && numbersIn(first) > 2)) return oneColumn(lines, RUNS);
  const warning = `line ${words[0].line} is cut at its spaces; pass { delimiter: ',' } for one column, or { delimiter: '${RUNS}' }`;
  return { delimiter: RUNS, warning: mayBeOwn || (hasNames && !isMeasured) ? warning : undefined };
}

/** What seems to part the cells of lines that are nevertheless read whole. */
function suspectIn(lines: readonly Row[]): string | undefined {
  const texts = lines.map((line) => (line.quoted[0] || line.isValue(0) ? '' : line.cells[0]));
  if (texts.length < 2 || lines[0].quoted[0]) return undefined;
  const mark = [...' :~^\x01\x1f'].find((each) => texts.every((text) => text.includes(each)));
  if (mark && mark !== ' ') return JSON.stringify(mark).slice(1, -1);
  const spaced = texts.filter((text) => /\s\s|(^|\s)-?[\d.]+\s-?[\d.]+(\s|$)/.test(text));
  return mark || 2 * spaced.length > texts.length ? RUNS : undefined;
}

const oneColumn = (lines: readonly Row[], suspect = suspectIn(lines)): Reading => ({
  delimiter: ',',
  warning:
    suspect &&
    `line ${lines[0].line} and those below are read as one column; pass { delimiter: '${suspect}' } to cut them, or { delimiter: ',' }`,
});

/** The delimiter that gives the most rows one width. Only where none does are the rarer readings tried. */
export function likeliestReading(trial: Trial): Reading {
  const candidates = DELIMITERS.map((delimiter) => {
    const rows = trial.cut(delimiter);
    // The wrong delimiter leaves quotes inside cells.
    const strays = rows.filter(({ cells, quoted }) => cells.some((cell, at) => !quoted[at] && cell.includes('"')));
    return { delimiter, rows, strays: strays.length, ...usualWidth(rows) };
  });
  const [best] = candidates.filter(({ width }) => width > 1).sort((a, b) => b.share - a.share || a.strays - b.strays);
  const [tabs, { rows: lines }, , { rows: commas }] = candidates;
  const isWhole = ({ rows }: { rows: readonly Row[] }): boolean =>
    rows.every((row) => row.cells.length === 1 || row.isRemark);
  // Tabs here and there count as spaces.
  const isUncut = candidates.every((each) => isWhole(each) || (each === tabs && each.share < 1));
  const hasLooseCommas = (!best || best.delimiter === ',') && commas[0]?.cells.length === 1 && !isWhole(candidates[3]);
  return (
    (isUncut ? spacedColumns(trial, lines) : undefined) ??
    (hasLooseCommas ? decimalCommas(lines) : undefined) ??
    best ??
    oneColumn(lines)
  );
}
