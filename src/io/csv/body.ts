import { refuse } from '../../../compiler/errors.js';
import type { Scanner } from './scanner.js';
import type { Opener, Outline } from './sniff.js';

/** The rows of the table in a file, each checked against the header. */
export class Body {
  readonly rows: Scanner;
  /** The cells that every row needs: empty names at the end of a header need none. */
  private readonly least: number;

  constructor(
    open: Opener,
    private readonly outline: Outline,
    private readonly skipsBlanks: boolean,
  ) {
    const { dialect, line, header, hasHeader, padded } = outline;
    const named = header.findLastIndex((name) => name !== '') + 1;
    this.least = hasHeader && padded >= named ? Math.min(padded, header.length) : header.length;
    this.rows = open(dialect).skipTo(line);
    if (hasHeader) this.next();
  }

  next(): boolean {
    const { rows } = this;
    const width = this.outline.header.length;
    do if (!rows.next()) return false;
    while (this.skipsBlanks && rows.isBlank());
    if (rows.broken >= 0)
      refuse(
        'ValueError',
        `${rows.place(rows.broken)}: a quote is left open, or text follows it; double the quotes inside a cell, or pass { quotechar: null }`,
      );
    if (rows.count !== width) this.fitRow(width);
    return true;
  }

  private fitRow(width: number): void {
    const { rows } = this;
    let fits = rows.count < width ? rows.count === this.least : rows.count === this.outline.padded;
    for (let at = width; at < rows.count; at++) fits &&= rows.starts[at] === rows.ends[at];
    if (!fits && !rows.isBlank())
      refuse(
        'ValueError',
        `${rows.place(Math.min(rows.count, width))}: expected ${width} cells as on line ${this.outline.line}, but found ${rows.count}; mend the row, or pass delimiter, skiprows or max_rows`,
      );
    rows.padTo(width);
  }
}
