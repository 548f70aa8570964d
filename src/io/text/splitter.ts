// How `loadtxt` cuts lines into cells.
import { refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';
import type { TextLines } from './lines.js';
import type { LoadtxtOptions } from './loadtxt.js';
import { stringOf } from './options.js';

const BLANK = /\s/;
/** Bounds what a stray quote can swallow of a large file. */
const MAX_QUOTED_PARTS = 2 ** 20;

function characterOf(what: string, value: unknown): string | undefined {
  if (value === null || value === undefined) return undefined;
  return typeof value === 'string' && [...value].length === 1 && !/[\r\n]/.test(value)
    ? value
    : refuse('TypeError', `${what} must be null or one character other than a line ending, not ${describe(value)}`);
}

export class Splitter {
  /** Nothing for runs of white space. */
  readonly delimiter: string | undefined;
  readonly quote: string | undefined;
  private readonly comments: readonly string[];

  constructor({ delimiter, quotechar, comments = '#' }: LoadtxtOptions) {
    this.delimiter = characterOf('delimiter', delimiter);
    this.quote = characterOf('quotechar', quotechar);
    this.comments = Array.from(Array.isArray(comments) ? comments : comments === null ? [] : [comments], (each) =>
      stringOf('comments', each),
    );
    if (this.comments.includes('')) refuse('ValueError', 'comments cannot be empty; pass null to have none');
    const marks = [this.delimiter, this.quote, ...new Set(this.comments)].filter((mark) => mark !== undefined);
    const clash = marks.find((mark, at) => marks.indexOf(mark) < at || (!this.delimiter && mark.trim() === ''));
    if (clash)
      refuse('TypeError', `${describe(clash)} has two meanings; delimiter, quotechar and comments must differ`);
  }

  /** The next line that holds a row. Its comment is cut off, unless quotes may hide it. */
  nextRow(lines: TextLines): string | undefined {
    for (let line = lines.next(); line !== undefined; line = lines.next()) {
      let text = line;
      for (const comment of this.comments) {
        const at = text.indexOf(comment);
        if (at >= 0) text = text.slice(0, at);
      }
      if ((this.delimiter ? text : text.trimStart()) !== '') return this.isQuoted(text) ? line : text;
    }
    return undefined;
  }

  isQuoted(row: string): boolean {
    return this.quote !== undefined && row.includes(this.quote);
  }

  /** The cells of `row`, which goes on in `lines` if it ends inside quotes. */
  cells(row: string, lines: TextLines): string[] {
    if (this.isQuoted(row)) return this.quotedCells(row, lines, this.quote as string);
    return this.delimiter ? row.split(this.delimiter) : row.trim().split(/\s+/);
  }

  private quotedCells(row: string, lines: TextLines, quote: string): string[] {
    const { delimiter, comments } = this;
    const cells: string[] = [];
    let [line, at] = [row, 0];
    const isOver = (): boolean => at >= line.length || comments.some((comment) => line.startsWith(comment, at));
    const inQuotes = (): string => {
      const [parts, opened] = [[] as string[], lines.number];
      for (at += quote.length; ; ) {
        const end = line.indexOf(quote, at);
        parts.push(line.slice(at, end < 0 ? undefined : end));
        if (end >= 0) {
          at = end + quote.length;
          if (!line.startsWith(quote, at)) return parts.join('');
          parts.push(quote);
          at += quote.length;
        } else {
          const next = parts.length < MAX_QUOTED_PARTS ? lines.next() : undefined;
          line =
            next ??
            refuse(
              'ValueError',
              `${lines.place(cells.length, opened)}: this quote is never closed; close it, or leave quotechar out`,
            );
          parts.push('\n');
          at = 0;
        }
      }
    };
    for (;;) {
      if (!delimiter) {
        while (at < line.length && BLANK.test(line[at])) at++;
        if (isOver()) return cells;
      }
      const quoted = line.startsWith(quote, at) ? inQuotes() : '';
      const start = at;
      while (!isOver() && !(delimiter ? line.startsWith(delimiter, at) : BLANK.test(line[at]))) at++;
      cells.push(quoted + line.slice(start, at));
      if (isOver()) return cells;
      at += delimiter?.length ?? 1;
    }
  }
}
