// Where a table starts, below any title.

import { refuse } from '../../../compiler/errors.js';
import { COMPARED_ROWS, headsValues, isSeries, isYear } from './header.js';
import { type Row, usualWidth } from './sample.js';

/** A longer title may be a list, and is not dropped in silence. */
const MAX_TITLE_LINES = 2;

/** Whether a line that the delimiter leaves whole looks like a row all the same. */
const mayBeRow = (line: Row): boolean =>
  !line.isRemark && (line.isValue(0) || /[\t;|]|,\S|^\P{L}*\d\P{L}*$/u.test(line.cells[0].slice(0, 200)));

/** Whether lines hold rows of data, and not only notes such as `Account,123` above `Owner,Ann`. */
function holdTable(lines: readonly Row[]): boolean {
  const rows = lines.filter((row) => row.extent > 1 && !row.isRemark);
  if (rows.length < 2) return lines.filter(mayBeRow).length > 1;
  if (rows[1].followsBlank || rows.every(({ cells }) => cells[0].endsWith(':'))) return false;
  const kinds = rows.slice(rows[0].isValue(1) ? 0 : 1).map((row) => row.kind(1));
  const isColumn = new Set(kinds).size === 1 || 2 * kinds.filter((kind) => kind === 'number').length > kinds.length;
  return isColumn || rows.filter((row) => row.extent > 2 || row.isValue(0)).length > 1;
}

/** The position in `rows` of the table's first row. */
export function tableStart(source: string, rows: readonly Row[]): { at: number; warning?: string } {
  const [[top], { width }] = [rows, usualWidth(rows)];
  const extent = Math.max(...rows.map((row) => (row.cells.length === width ? row.extent : 0)));
  const at = rows.findIndex((row, at) =>
    width === 1
      ? at > 0 && row.followsBlank
      : row.extent === extent || (row.extent > extent && row.cells.length <= width),
  );
  if (at <= 0 || (width > 1 && top.cells.length === width + 1)) return { at: 0 };
  const [above, row, below] = [rows.slice(0, at), rows[at], rows.slice(at + 1, at + 1 + COMPARED_ROWS)];
  // In one column, a gap is more often a missing value than the end of a title.
  if (width === 1 && !headsValues(row, rows.slice(at + 1))) return { at: 0 };
  const areLines = above.every((title) => title.extent <= 1);
  // Without a gap, rows that look like a table, or fill most of this one, are its first rows.
  const isTop = headsValues(top, above.slice(1)) || (top.cells.length === width && 2 * top.extent > extent);
  if (!areLines && isTop && !row.followsBlank) return { at: 0 };
  const isWorded = row.cells.every((cell, at) => cell === '' || isYear(row, at) || row.kind(at) === 'text');
  const hasNames = isWorded && (headsValues(row, below) || isSeries(row, below));
  const mayHaveNames = isWorded && !row.hasValues && (row.followsBlank || areLines);
  if (!hasNames && !mayHaveNames && !above.every((title) => title.isRemark && title.cells.length < width)) {
    if (top.cells.length >= extent || !areLines) return { at: 0 };
    refuse(
      'ValueError',
      `${source}, line ${row.line}, column 2: the row has ${row.cells.length} cells and line ${top.line} has ${top.cells.length}, and neither looks like a header; pass skiprows and header, or delimiter`,
    );
  }
  if (holdTable(above))
    refuse(
      'ValueError',
      `${source} seems to hold one table from line ${top.line} and another from line ${row.line}; pass { skiprows: ${row.line - 1} } for the second, or skiprows and max_rows for the first`,
    );
  const isShort = above.filter((line) => !line.isRemark).length <= Math.min(width, MAX_TITLE_LINES);
  const isSetApart = row.followsBlank
    ? hasNames || mayHaveNames
    : hasNames && above.every(({ cells }) => cells.length === 1);
  if ((areLines || width === 1) && isShort && isSetApart && !above.some(mayBeRow)) return { at };
  return {
    at,
    warning: `line ${row.line} is taken as the start of the table, and line ${top.line} up to it as a title; pass skiprows or delimiter to settle it`,
  };
}
