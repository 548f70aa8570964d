// The parts of an index, from text and from values.
import { refuse } from '../../../compiler/errors.js';
import { BoundedCache } from '../../../runtime/run/cache.js';
import { describe } from '../../array/arguments/describe.js';
import { type IntegerLike, integerOf } from '../../array/arguments/integers.js';
import type { ArrayLike } from '../../array/types.js';

/** Python's `start:stop:step`. `null` leaves a part out. */
export class Slice {
  /** @internal Slices come from `np.slice`. */
  constructor(
    readonly start: number | null,
    readonly stop: number | null,
    readonly step: number | null,
  ) {}

  /** @internal The first position on an axis of `length`. */
  first(length: number): number {
    const { start } = this;
    const isForward = this.step === null || this.step > 0;
    return start === null ? (isForward ? 0 : length - 1) : clamped(start, length, isForward);
  }

  /** @internal The first position, the step and the number of positions. */
  on(length: number): { start: number; step: number; count: number } {
    const start = this.first(length);
    return { start, step: this.step ?? 1, count: this.count(start, length) };
  }

  /** @internal The number of positions from `first` on. */
  count(first: number, length: number): number {
    const { stop, step } = this;
    if (step === 0) refuse('ValueError', 'the step of a slice must not be zero');
    const isForward = step === null || step > 0;
    const span = (stop === null ? (isForward ? length : -1) : clamped(stop, length, isForward)) - first;
    return Math.max(0, step === null ? span : Math.ceil(span / step));
  }
}

function clamped(bound: number, length: number, isForward: boolean): number {
  const position = bound < 0 ? bound + length : bound;
  return isForward ? Math.min(length, Math.max(0, position)) : Math.min(length - 1, Math.max(-1, position));
}

const boundOf = (bound: unknown): number | null =>
  bound === null || bound === undefined
    ? null
    : typeof bound === 'number' && (bound | 0) === bound
      ? bound | 0
      : integerOf('a bound of a slice', bound);

type Bound = IntegerLike | null;

/** A slice from numbers, as Python's `slice`: `slice(stop)`, or `slice(start, stop, step)`. */
export function slice(...bounds: [stop: Bound] | [start: Bound, stop: Bound | undefined, step?: Bound]): Slice {
  return bounds.length === 1
    ? new Slice(null, boundOf(bounds[0]), null)
    : new Slice(boundOf(bounds[0]), boundOf(bounds[1]), boundOf(bounds[2]));
}

/** One part of an index: a position, slices as text, a `Slice`, `null` for a new axis, an index array or a mask. */
export type Index = string | Slice | null | ArrayLike;

export const ELLIPSIS = Symbol('...');
/** `data` is an index array or a mask, as the user gave it. */
export type Entry = number | Slice | null | typeof ELLIPSIS | { readonly data: unknown };

export const EVERYTHING = new Slice(null, null, null);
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

/** The slice that `text` is, if it is one alone. */
export function sliceIn(text: string): Entry | undefined {
  if (text === ':') return EVERYTHING;
  const entries = parse(text);
  return entries.length === 1 ? entries[0] : undefined;
}

const isEntry = (part: unknown): boolean => (typeof part === 'number' ? Number.isInteger(part) : part instanceof Slice);

/** The entries of the first `count` parts of `index`. */
export function entriesOf(index: readonly unknown[], count: number = index.length): readonly Entry[] {
  if (count === 1 && typeof index[0] === 'string') return parse(index[0]);
  let ready = 0;
  while (ready < count && isEntry(index[ready])) ready++;
  if (ready === index.length) return index as readonly Entry[];
  const entries: Entry[] = [];
  for (let at = 0; at < count; at++) {
    const part = index[at];
    if (typeof part === 'string') for (const entry of parse(part)) entries.push(entry);
    else if (part === null || isEntry(part)) entries.push(part as Entry);
    else if (typeof part !== 'number' && typeof part !== 'bigint') entries.push({ data: part });
    else if (Number.isInteger(Number(part))) entries.push(Number(part));
    else refuse('IndexError', `an index must be a whole number, not ${part}`);
  }
  return entries;
}

export const isBasic = (entry: Entry): boolean => typeof entry !== 'object' || entry === null || entry instanceof Slice;

/** Whether there is no index array or mask among `entries`. */
export function areBasic(entries: readonly Entry[]): boolean {
  for (let at = 0; at < entries.length; at++) if (!isBasic(entries[at])) return false;
  return true;
}
