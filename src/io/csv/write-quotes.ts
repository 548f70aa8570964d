// The quotes that write_csv chooses for a table.

import { COMPARED_ROWS, judgeHeader } from './header.js';
import { needsQuotes } from './own.js';
import { Row } from './sample.js';

export type Quoter = (text: string) => string;

interface Quoting {
  readonly name: Quoter;
  readonly cell: Quoter;
}

const inQuotes: Quoter = (text) => `"${text.replaceAll('"', '""')}"`;

const whereNeeded =
  (delimiter: string, isAlone: boolean): Quoter =>
  (text) =>
    needsQuotes(text, delimiter, isAlone) ? inQuotes(text) : text;

export function usualQuotes(width: number, delimiter: string): Quoting {
  const quote = whereNeeded(delimiter, width === 1);
  return { name: quote, cell: quote };
}

/** Where only text lies below text, a reader may need quotes to tell whether the first row holds names. */
export function tellingQuotes(names: string[] | undefined, rows: readonly string[][], delimiter: string): Quoting {
  const lines = names ? [names, ...rows] : rows;
  const usual = usualQuotes(lines[0]?.length, delimiter);
  const [first, ...below] = lines.slice(0, COMPARED_ROWS + 1).map(
    (cells) =>
      new Row(
        cells,
        cells.map((cell) => usual.cell(cell) !== cell),
      ),
  );
  const verdict = first && judgeHeader(first, below, delimiter);
  const showsNames = verdict?.isHeader && verdict.isSure;
  if (names) return showsNames ? usual : { name: inQuotes, cell: whereNeeded(delimiter, false) };
  return showsNames ? { name: inQuotes, cell: (text) => text && inQuotes(text) } : usual;
}
