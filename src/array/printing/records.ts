// Records are formatted a field at a time, so that each field forms a column of its own.

import { formatElements, formatScalar } from './elements.js';
import type { PrintOptions } from './options.js';
import type { Printable, Value } from './printable.js';
import { countShown, readShown, type ShownAxis, shownAxes, sizeOf } from './summary.js';

type Column = (values: readonly Value[], array: Printable, options: PrintOptions) => string[];

/** Joins `words` into `count` subarrays, each on one line. */
function subarrays(words: readonly string[], count: number, axes: readonly ShownAxis[]): string[] {
  let next = 0;
  const block = (depth: number): string => {
    if (depth === axes.length) return words[next++];
    const { head, gap, tail } = axes[depth];
    const entries = Array.from({ length: head + tail }, () => block(depth + 1));
    return `[${(gap ? entries.toSpliced(head, 0, '...') : entries).join(', ')}]`;
  };
  return Array.from({ length: count }, () => block(0));
}

/** The text of each element of `a` that `axes` show, in C order. */
export function formatShown(
  a: Printable,
  axes: readonly ShownAxis[],
  options: PrintOptions,
  column: Column = formatElements,
): string[] {
  if (!a.fields) return column(readShown(a, axes), a, options);
  const count = countShown(axes);
  const columns = a.fields.map((field) => {
    const shape = field.shape.slice(axes.length);
    if (sizeOf(shape) === 0) return new Array<string>(count).fill('[]');
    const inner = shownAxes(shape, options);
    return subarrays(formatShown(field, [...axes, ...inner], options, column), count, inner);
  });
  const closing = columns.length === 1 ? ',)' : ')';
  return Array.from({ length: count }, (_, row) => `(${columns.map((texts) => texts[row]).join(', ')}${closing}`);
}

/** Python's `str` of one record, whose floats are written as lone ones are. */
export function formatRecord(a: Printable, options: PrintOptions): string {
  return formatShown(a, [], options, (values, field) =>
    field.dtype.kind === 'f'
      ? values.map((value) => formatScalar(value, field.dtype))
      : formatElements(values, field, options),
  )[0];
}
