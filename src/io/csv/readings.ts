// The ways to cut a file into cells, weighed against each other.

import { refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';
import { RUNS } from './options.js';
import { type Row, usualWidth } from './sample.js';

/** The rarer a character is in text, the likelier it is the delimiter when two fit. */
export const DELIMITERS = ['\t', ';', '|', ','];

/** A way to cut a file, and what is said if it wins although another may be meant. */
export interface Reading {
  readonly delimiter: string;
  /** The first rows so cut, if they are at hand. */
  readonly rows?: Row[];
  readonly warning?: string | false;
}

const numbersIn = (row: Row): number => row.where((at) => row.kind(at) === 'number').length;

/** Columns between spaces, if the words line up and some are numbers. One short row among numbers is refused later. */
function spaced(source: string, words: readonly Row[], lines: readonly Row[]): Reading | undefined {
  const { width, share } = usualWidth(words);
  if (width < 2 || words[0].cells.length < 2) return undefined;
  const hasNames = words.length > 1 && !words[0].hasValues;
  const body = words.slice(hasNames ? 1 : 0);
  const numeric = words[0].where((at) => body.every((row) => ['number', 'missing'].includes(row.kind(at)))).length;
  const areColumns =
    share < 1
      ? share > 0.7 && words.slice(1).every((row) => numbersIn(row) === row.cells.length)
      : numeric === width || (numeric > 0 && hasNames);
  const whole = lines.filter(({ line }) => line >= body[0].line);
  if (!areColumns || whole.some((line) => line.kind(0) === 'date')) return undefined;
  if (whole.every((line) => line.kind(0) === 'number'))
    refuse(
      'ValueError',
      `${source}, line ${body[0].line}: ${describe(body[0].cells.join(' '))} may be one number or several; pass { delimiter: '${RUNS}' } for columns, or { delimiter: ';' } for thousands`,
    );
  const mayBeText = hasNames && !body.some(({ cells }) => cells.some((cell) => /\d\.\d/.test(cell)));
  const warning = `line ${words[0].line} is cut at its spaces; pass { delimiter: ',' } for one column, or { delimiter: '${RUNS}' }`;
  return { delimiter: RUNS, warning: mayBeText && warning };
}

/** Whole lines, with a warning if something seems to part their cells all the same. */
function oneColumn(lines: readonly Row[], delimiter: string, isSpaced: boolean): Reading {
  const [name, ...below] = lines;
  const mayBePairs = below.length > 0 && below.every(({ cells }) => /^-?\d+[,，](?!0\d)\d+$/.test(cells[0]));
  if (mayBePairs && (!below[0].quoted[0] || name.cells[0].includes(',')))
    return {
      delimiter,
      warning: `line ${name.line} is taken as the name of one column with decimal commas; pass { delimiter: ';' }, or { skiprows: ${name.line} } if it is a title`,
    };
  if (below.length === 0 || name.quoted[0]) return { delimiter };
  const texts = lines.map((line) =>
    line.quoted[0] || !/[ :~^\p{Cc}]/u.test(line.cells[0]) || line.isValue(0) ? '' : line.cells[0],
  );
  const mark = [...' :~^\x01\x1f'].find((each) => texts.every((text) => text.includes(each)));
  const aligned = texts.filter((text) => /\s\s|(^|\s)-?[\d.]+\s-?[\d.]+(\s|$)/.test(text));
  const suspect = isSpaced || mark === ' ' || 2 * aligned.length > texts.length ? RUNS : mark;
  const option = suspect === RUNS ? RUNS : JSON.stringify(suspect)?.slice(1, -1);
  const warning = `line ${name.line} and those below are read as one column; pass { delimiter: '${option}' } to cut them, or { delimiter: ',' }`;
  return { delimiter, warning: suspect !== undefined && warning };
}

/** The first of the readings that fits. `isOwnColumn` says whether write_csv could have saved the file as one column. */
export function likeliestReading(
  source: string,
  cut: (delimiter: string) => Row[],
  isOwnColumn: () => boolean,
): Reading {
  const cuts = DELIMITERS.map((delimiter) => {
    const rows = cut(delimiter);
    // The wrong delimiter leaves quotes inside cells.
    const strays = rows.filter(({ cells, quoted }) => cells.some((cell, at) => !quoted[at] && cell.includes('"')));
    const isWhole = rows.every((row) => row.cells.length === 1 || row.isRemark);
    return { delimiter, rows, isWhole, strays: strays.length, ...usualWidth(rows) };
  });
  const [best] = cuts.filter(({ width }) => width > 1).sort((a, b) => b.share - a.share || a.strays - b.strays);
  const [tabs, { rows: lines }, , commas] = cuts;
  // Tabs here and there count as spaces.
  const words = !best || cuts.every((each) => each.isWhole || (each === tabs && each.share < 1)) ? cut(RUNS) : [];
  const columns = spaced(source, words, lines);
  // savetxt may have written the same bytes as write_csv, but is far likelier to start with numbers or give 18 decimals.
  const isFigures = (first: Row): boolean =>
    (first.line === lines[0].line &&
      first.cells.length === usualWidth(words).width &&
      first.cells.every((_, at) => first.kind(at) !== 'text') &&
      numbersIn(first) > 1) ||
    words.some(({ cells }) => /\.\d{18}e/.test(cells[0]));
  if (columns && (isFigures(words[0]) || !isOwnColumn())) return columns;
  // Under one name, 1,5 is a number.
  const isNamed = commas.rows[0]?.cells.length === 1 && !commas.rows[0].isRemark;
  const isValue = (line: Row): boolean => line.cells.length === 1 && line.kind(0) !== 'text';
  if (isNamed && !commas.isWhole && (best ?? commas) === commas && lines.slice(1).every(isValue))
    return oneColumn(lines, ';', false);
  return best ?? { ...oneColumn(lines, ',', columns !== undefined), rows: commas.rows };
}
