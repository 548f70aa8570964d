// The first rows of a file, as one delimiter cuts them.

import { NumfuseError } from '../../../compiler/errors.js';
import type { Scanner } from './scanner.js';
import { type CellKind, type ColumnRules, kindOfCell } from './survey.js';

const SAMPLE_CELLS = 1 << 18;

export class Row {
  line = 0;
  isBroken = false;
  followsBlank = false;
  /** The cells up to the last that is not empty. */
  readonly extent: number;
  private readonly kinds: CellKind[] = [];

  constructor(
    readonly cells: readonly string[],
    readonly quoted: readonly boolean[],
    private readonly rules: ColumnRules = {},
  ) {
    this.extent = cells.findLastIndex((cell) => cell !== '') + 1;
  }

  /** Whether it starts as a comment would. */
  get isRemark(): boolean {
    return this.cells[0].startsWith('#') && !this.quoted[0];
  }

  get hasValues(): boolean {
    return this.cells.some((_, at) => this.isValue(at));
  }

  kind(at: number): CellKind {
    this.kinds[at] ??= kindOfCell(this.cells[at] ?? '', this.rules);
    return this.kinds[at];
  }

  /** Whether a cell is a number, a date or a boolean. */
  isValue(at: number): boolean {
    return this.kind(at) !== 'text' && this.kind(at) !== 'missing';
  }

  /** The positions of the cells that pass `test`. */
  where(test: (at: number) => boolean): number[] {
    return [...this.cells.keys()].filter(test);
  }
}

/** Up to `count` rows that are not empty. In a trial a fault ends them, since the delimiter may be the wrong one. */
export function sampleOf(rows: Scanner, count: number, rules: ColumnRules, isTrial = true): Row[] {
  const sample: Row[] = [];
  try {
    for (let total = 0, followsBlank = false; sample.length < count && total < SAMPLE_CELLS && rows.next(); ) {
      if (!rows.isBlank()) {
        const [cells, quoted]: [string[], boolean[]] = [[], []];
        for (let at = 0; at < rows.count; at++) [cells[at], quoted[at]] = [rows.text(at), rows.isQuoted(at)];
        sample.push(
          Object.assign(new Row(cells, quoted, rules), { line: rows.line, isBroken: rows.broken >= 0, followsBlank }),
        );
        if (isTrial) total += rows.count;
      }
      followsBlank = rows.isBlank();
    }
  } catch (error) {
    if (!isTrial || !(error instanceof NumfuseError)) throw error;
  }
  return sample;
}

/** The commonest number of cells, and the share of the rows that have it. */
export function usualWidth(rows: readonly Row[]): { width: number; share: number } {
  const counts = new Map<number, number>();
  for (const { cells, isBroken } of rows) if (!isBroken) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  // Several lines of title may outnumber a short table.
  if (rows.slice(-2).every(({ cells }) => cells.length > 1) && rows.length > 2) counts.delete(1);
  const [width, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0];
  return { width, share: count / (rows.length || 1) };
}
