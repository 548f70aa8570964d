// The parts of an index, from text and from values.
import { refuse } from '../../../compiler/errors.js';
import { BoundedCache } from '../../../runtime/run/cache.js';
import { describe } from '../../array/arguments/describe.js';
import { type IntegerLike, integerOf } from '../../array/arguments/integers.js';
import { TracedNumber } from '../../array/arguments/scalars.js';
import type { ArrayLike } from '../../array/types.js';

/** Python's `start:stop:step`. `null` leaves a part out. */
export class Slice {
  /** @internal Slices come from `np.slice`. */
  constructor(
    readonly start: number | null,
    readonly stop: number | null,
    readonly step: number | null,
  ) {}

  /** @internal The first position, the step and the number of positions on an axis of `length`. */
  on(length: number): { start: number; step: number; count: number } {
    const step = this.step ?? 1;
    if (step === 0) refuse('ValueError', 'the step of a slice must not be zero');
    const [least, greatest] = step > 0 ? [0, length] : [-1, length - 1];
    const clamp = (bound: number): number => Math.min(greatest, Math.max(least, bound < 0 ? bound + length : bound));
    const start = this.start === null ? (step > 0 ? least : greatest) : clamp(this.start);
    const stop = this.stop === null ? (step > 0 ? greatest : least) : clamp(this.stop);
    return { start, step, count: Math.max(0, Math.ceil((stop - start) / step)) };
  }
}

type Bound = IntegerLike | null;

/** A slice from numbers, as Python's `slice`: `slice(stop)`, or `slice(start, stop, step)`. */
export function slice(...bounds: [stop: Bound] | [start: Bound, stop: Bound | undefined, step?: Bound]): Slice {
  const [start = null, stop = null, step = null] = (bounds.length === 1 ? [null, ...bounds] : bounds).map((bound) =>
    bound === null || bound === undefined ? null : integerOf('a bound of a slice', bound),
  );
  return new Slice(start, stop, step);
}

/** One part of an index: a position, slices as text, a `Slice`, `null` for a new axis, an index array or a mask. */
export type Index = string | Slice | null | ArrayLike;

export const ELLIPSIS = Symbol('...');
/** `data` is an index array or a mask, as the user gave it. */
export type Entry = number | Slice | null | typeof ELLIPSIS | { readonly data: unknown };

const parsed = new BoundedCache<string, readonly Entry[]>(256);

function parsePart(part: string, text: string): Entry {
  if (part === '...') return ELLIPSIS;
  if (part === 'None' || part === 'null' || part === 'newaxis') return null;
  const bounds = part.split(':').map((bound) => bound.trim());
  if (part === '' || bounds.length > 3 || !bounds.every((bound) => /^([-+]?\d+|None)?$/.test(bound))) {
    refuse(
      'IndexError',
      `cannot read ${describe(part)} in the index ${describe(text)}; write whole numbers, start:stop:step, ... or None`,
    );
  }
  const [start, stop = null, step = null] = bounds.map((bound) =>
    bound === '' || bound === 'None' ? null : Number(bound) + 0,
  );
  return bounds.length === 1 ? start : new Slice(start, stop, step);
}

function parse(text: string): readonly Entry[] {
  const known = parsed.get(text);
  if (known) return known;
  const parts = text.split(',').map((part) => part.trim());
  if (parts.length > 1 && parts.at(-1) === '') parts.pop();
  return parsed.set(
    text,
    parts.map((part) => parsePart(part, text)),
  );
}

export function entriesOf(index: readonly unknown[]): Entry[] {
  const entries: Entry[] = [];
  for (const part of index) {
    if (typeof part === 'string') for (const entry of parse(part)) entries.push(entry);
    else if (part === null || part instanceof Slice) entries.push(part);
    else if (typeof part !== 'number' && typeof part !== 'bigint' && !(part instanceof TracedNumber))
      entries.push({ data: part });
    else if (Number.isInteger(Number(part))) entries.push(Number(part));
    else refuse('IndexError', `an index must be a whole number, not ${part}`);
  }
  return entries;
}
