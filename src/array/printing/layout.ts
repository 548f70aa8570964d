// Brackets, commas and line breaks around elements that are already text.

import type { ShownAxis } from './summary.js';

export interface Frame {
  /** What follows each entry but the last: `','` or nothing. */
  readonly comma: string;
  /** The column of the outermost opening bracket. */
  readonly left: number;
  /** The column that no line should pass. */
  readonly right: number;
}

/** Fills lines that start at column `left` with words that end by column `right`, at least one to a line. */
function fill(words: readonly string[], { comma, left, right }: Frame): string {
  const lines: string[] = [];
  let line = '';
  words.forEach((word, i) => {
    if (line !== '' && left + line.length + word.length > right) {
      lines.push(line.trimEnd());
      line = '';
    }
    line += i < words.length - 1 ? `${word}${comma} ` : word;
  });
  lines.push(line);
  return lines.join(`\n${' '.repeat(left)}`);
}

/** Nests `words`, the shown elements in C order, in one pair of brackets per axis. */
export function layOut(words: readonly string[], axes: readonly ShownAxis[], { comma, left, right }: Frame): string {
  let next = 0;
  const block = (depth: number): string => {
    if (depth === axes.length) return words[next++];
    const { head, gap, tail } = axes[depth];
    const entries = Array.from({ length: head + tail }, () => block(depth + 1));
    if (gap) entries.splice(head, 0, '...');
    const brackets = depth + 1;
    const innerAxes = axes.length - brackets;
    // Every row leaves room for all the closing brackets, so that all rows wrap alike.
    if (innerAxes === 0) return `[${fill(entries, { comma, left: left + brackets, right: right - brackets })}]`;
    return `[${entries.join(comma + '\n'.repeat(innerAxes) + ' '.repeat(left + brackets))}]`;
  };
  return block(0);
}
