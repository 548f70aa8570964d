// Chooses the elements to show, and reads only those.

import { refuse } from '../../../compiler/errors.js';
import type { PrintOptions } from './options.js';
import type { Printable, Value } from './printable.js';

/** The positions shown along an axis: the first `head` and the last `tail`, with `...` between them if `gap`. */
export interface ShownAxis {
  readonly head: number;
  readonly gap: boolean;
  readonly tail: number;
}

/** Running out of heap cannot be caught, so text that would risk it is refused beforehand. */
const MOST_SHOWN = 2 ** 22;

export function sizeOf(shape: readonly number[]): number {
  // The other axes of an empty array may multiply to Infinity.
  return shape.includes(0) ? 0 : shape.reduce((size, length) => size * length, 1);
}

export function shownAxes(shape: readonly number[], { threshold, edgeitems }: PrintOptions): ShownAxis[] {
  const summarised = sizeOf(shape) > threshold;
  return shape.map((length) =>
    summarised && length > 2 * edgeitems
      ? // NumPy keeps the last entry even when edgeitems is 0.
        { head: edgeitems, gap: true, tail: Math.max(edgeitems, 1) }
      : { head: length, gap: false, tail: 0 },
  );
}

/** How many elements `axes` show. Too many are refused. */
export function countShown(axes: readonly ShownAxis[]): number {
  const count = sizeOf(axes.map(({ head, tail }) => head + tail));
  if (count > MOST_SHOWN) {
    refuse(
      'MemoryError',
      `printing would show ${count} elements, and the limit is ${MOST_SHOWN}; ` +
        'print a slice, or lower threshold or edgeitems with set_printoptions',
    );
  }
  return count;
}

/** The shown elements, in C order. */
export function readShown(array: Printable, axes: readonly ShownAxis[]): Value[] {
  countShown(axes);
  const values: Value[] = [];
  const visit = (index: readonly number[]): void => {
    if (index.length === axes.length) {
      values.push(array.read(index));
      return;
    }
    const { head, tail } = axes[index.length];
    const length = array.shape[index.length];
    for (let i = 0; i < head; i++) visit([...index, i]);
    for (let i = length - tail; i < length; i++) visit([...index, i]);
  };
  visit([]);
  return values;
}
