// Whether the first row of a table holds its names.

import { needsQuotes } from './own.js';
import type { Row } from './sample.js';

/** How many rows below the first are compared with it. */
export const COMPARED_ROWS = 20;

const MAX_YEAR_STEP = 10;

const isWhole = (row: Row, at: number): boolean => /^-?\d+$/.test(row.cells[at]);
/** Whether a cell is a year or a date, be it a missing one. */
export const isYear = (row: Row, at: number): boolean =>
  /^((1[89]|2[01])\d\d|NaT)$/.test(row.cells[at]) || row.kind(at) === 'date';

const holdsValues = (rows: readonly Row[], at: number): boolean =>
  rows.some((row) => row.isValue(at)) && rows.every((row) => row.kind(at) !== 'text');

/** Whether some cell of the row is text above values. */
export const headsValues = (row: Row, below: readonly Row[]): boolean =>
  row.cells.some((_, at) => row.kind(at) === 'text' && holdsValues(below, at));

/** Whether the values of a row are years or dates unlike those below them, or positions after an empty corner. */
export function isSeries(row: Row, below: readonly Row[]): boolean {
  const values = row.where((at) => row.isValue(at));
  const isNew = (at: number): boolean => isYear(row, at) && !below.some((other) => isYear(other, at));
  const isCounting = row.cells.every((cell, at) => cell === (at === 0 ? '' : String(at - 1)));
  return below.length > 0 && values.length > 0 && (isCounting || values.every(isNew));
}

const hasSpareQuotes = ({ cells, quoted }: Row, delimiter: string, isAlone: boolean): boolean =>
  cells.some((cell, at) => quoted[at] && cell !== '' && !needsQuotes(cell, delimiter, isAlone));

/** Whether every cell is words in lower case, while in at least half of the columns few cells below start so. */
function standsOut(row: Row, below: readonly Row[]): boolean {
  const unlike = row.where((at) => {
    const texts = below.map(({ cells }) => cells[at]).filter(Boolean);
    return !texts.includes(row.cells[at]) && 2 * texts.filter((text) => /^\p{Ll}/u.test(text)).length < texts.length;
  });
  return 2 * unlike.length >= row.cells.length && row.cells.every((cell) => /^\p{Ll}[\p{Ll}\d_ ]*$/u.test(cell));
}

interface Verdict {
  readonly isHeader: boolean;
  /** Whether the file shows that beyond reasonable doubt. */
  readonly isSure: boolean;
}

/** Whether a corner is left empty above the labels of rows. */
const hasCorner = (row: Row, below: readonly Row[]): boolean =>
  row.cells[0] === '' && below.length > 0 && below.every((other) => other.kind(0) === 'text');

/** Whether a whole number lies above fractions only, or any value above values of other kinds. */
const isUnlike = (row: Row, below: readonly Row[], at: number): boolean =>
  holdsValues(below, at) &&
  below.every((other) => (isWhole(row, at) ? !isWhole(other, at) : other.kind(at) !== row.kind(at)));

/** Values are names only as years, dates or positions, or beside text that heads values. */
function judgeValues(row: Row, below: readonly Row[], values: readonly number[]): Verdict {
  const [series, hasText] = [isSeries(row, below), row.cells.some((_, at) => row.kind(at) === 'text')];
  if (headsValues(row, below)) return { isHeader: true, isSure: series };
  const steps = values.slice(1).map((at, before) => Number(row.cells[at]) - Number(row.cells[values[before]]));
  const isOrdered = steps.length > 0 && steps.every((step) => step * steps[0] > 0);
  const unlike = values.filter((at) => isUnlike(row, below, at)).length;
  const hasGap = row.cells.some((cell, at) => cell !== '' && row.kind(at) === 'missing');
  const areYears = row.cells.length > 1 && !hasGap && values.every((at) => isYear(row, at));
  const isRun = areYears && isOrdered && steps.every((step) => Math.abs(step) <= MAX_YEAR_STEP);
  // Wavelengths lie so above measurements.
  const isScale = isOrdered && unlike === values.length;
  const isNew = values.some((at) => holdsValues(below, at) && !below.some((other) => isYear(other, at)));
  const isLabelled = series ? hasText || row.cells[0] === '' : hasCorner(row, below);
  if (isLabelled || (areYears && unlike > 0) || (isRun && isNew)) return { isHeader: true, isSure: isRun && isScale };
  const isCounting = values.length > 2 && (isRun || row.cells.every((cell, at) => cell === String(at)));
  return { isHeader: false, isSure: !(series || hasText || isScale || isCounting) };
}

/** A row of text between the header and the values, or of names below a gap. */
export function secondHeader(header: Row, below: readonly Row[]): Row | undefined {
  const at = below.findIndex((row) => row.hasValues);
  const isShown = at > 0 && (below.length > at + 1 || header.isRemark);
  if (isShown && headsValues(below[at - 1], below.slice(at))) return below[at - 1];
  return at < 0
    ? below.find(
        (row) =>
          row.followsBlank &&
          standsOut(
            row,
            below.filter((other) => other !== row),
          ),
      )
    : undefined;
}

export function judgeHeader(row: Row, below: readonly Row[], delimiter: string): Verdict {
  const isAlone = row.cells.length === 1;
  // Quotes that it does not need set a row off from bare ones. So write_csv marks names that look like its text.
  const isSetOff =
    row.quoted.every(Boolean) &&
    hasSpareQuotes(row, delimiter, isAlone && below.every(({ extent }) => extent === 0)) &&
    !below.some((other) => hasSpareQuotes(other, delimiter, false));
  if (isSetOff) return { isHeader: true, isSure: true };
  const values = row.where((at) => row.isValue(at));
  if (values.length > 0) return judgeValues(row, below, values);
  if (headsValues(row, below)) return { isHeader: true, isSure: true };
  const topping = row.where((at) => row.cells[at].trim() !== '' && below.some((other) => other.isValue(at)));
  // NA above numbers is a missing value, not a name.
  if (topping.some((at) => row.kind(at) === 'missing')) return { isHeader: hasCorner(row, below), isSure: false };
  if (topping.length > 0 && below[0].hasValues) return { isHeader: true, isSure: !row.cells.includes('') };
  const isQuotedAlike = below.some((other) => hasSpareQuotes(other, delimiter, isAlone));
  return { isHeader: true, isSure: !isQuotedAlike && standsOut(row, below) };
}
