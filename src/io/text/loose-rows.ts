// How `genfromtxt` finds its rows and cuts them into cells.

import { refuse } from '../../../compiler/errors.js';
import { countOf, integersOf } from '../../array/arguments/integers.js';
import type { TextBytes } from '../source.js';
import type { GenfromtxtOptions } from './genfromtxt.js';
import { TextLines } from './lines.js';
import { stringOf } from './options.js';

type Cutter = (line: string) => string[];

function withoutSpaces(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text[start] === ' ') start++;
  while (end > start && text[end - 1] === ' ') end--;
  return text.slice(start, end);
}

/** A line without cells is no row. */
function cutterOf(delimiter: unknown): Cutter {
  if (delimiter === null || delimiter === '' || delimiter === 0) return (line) => line.match(/\S+/g) ?? [];
  if (typeof delimiter === 'string')
    return (line) => {
      const text = withoutSpaces(line);
      return text === '' ? [] : text.split(delimiter);
    };
  const widths = integersOf('a width in delimiter', delimiter).map((width) => countOf('a width in delimiter', width));
  return (line) => {
    const characters = [...line];
    const all =
      typeof delimiter === 'object'
        ? widths
        : new Array<number>(Math.ceil(characters.length / (widths[0] || 1))).fill(widths[0]);
    let end = 0;
    return all.map((width) => {
      end += width;
      return characters.slice(end - width, end).join('');
    });
  };
}

export interface LooseRow {
  readonly cells: readonly string[];
  readonly line: number;
}

/** One pass over the rows of a source. */
export class LooseRows {
  readonly lines: TextLines;
  private readonly cut: Cutter;
  private readonly comment: string;

  constructor(
    bytes: TextBytes,
    private readonly options: GenfromtxtOptions,
  ) {
    const { comments = '#', delimiter = null, skip_header = 0, encoding } = options;
    if (comments === '') refuse('ValueError', 'comments cannot be empty; pass null to have none');
    this.comment = stringOf('comments', comments ?? '');
    this.cut = cutterOf(delimiter);
    this.lines = new TextLines(bytes, encoding).skip(countOf('skip_header', skip_header));
  }

  /** The names in a header may stand in a comment. */
  next(isHeader = false): LooseRow | undefined {
    const { lines, comment } = this;
    for (let line = lines.next(); line !== undefined; line = lines.next()) {
      const text = isHeader && comment && line.trimStart().startsWith(comment) ? line.replaceAll(comment, '') : line;
      const end = comment ? text.indexOf(comment) : -1;
      const cells = end === 0 ? [] : this.cut(end < 0 ? text : text.slice(0, end));
      if (cells.length > 0)
        return { cells: this.options.autostrip ? cells.map((cell) => cell.trim()) : cells, line: lines.number };
    }
    return undefined;
  }

  /** The rows between the header and the footer. */
  *body(): Generator<LooseRow> {
    const footer = countOf('skip_footer', this.options.skip_footer ?? 0);
    if (this.options.names === true) this.next(true);
    const waiting: LooseRow[] = [];
    for (let at = 0, row = this.next(); row; at++, row = this.next()) {
      waiting[at % (footer + 1)] = row;
      if (at >= footer) yield waiting[(at - footer) % (footer + 1)];
    }
  }
}
