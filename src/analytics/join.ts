import { refuse } from '../../compiler/errors.js';
import { float64, int64, isInteger, isReal, isTime, uint64 } from '../../compiler/types/dtype.js';
import { promote } from '../../compiler/types/promotion.js';
import { MAX_ELEMENTS } from '../../runtime/memory/memory.js';
import { freeBytes } from '../../runtime/platform.js';
import { describe, isPlainObject } from '../array/arguments/describe.js';
import type { Rest } from '../array/arguments/keywords.js';
import { oneOf, signature } from '../array/arguments/keywords.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import { full } from '../operations/creation/filled.js';
import { iota } from '../operations/creation/ranges.js';
import { distinctOf, indexOver } from '../operations/grouping/hashing.js';
import { numberDirectly, numberKeys } from '../operations/grouping/numbering.js';
import { countByLabel, reduceByLabel } from '../operations/grouping/tables.js';
import { slice } from '../operations/indexing/entries.js';
import { flatnonzero } from '../operations/indexing/nonzero.js';
import { accumulate } from '../operations/reductions/scans.js';
import { concatenate } from '../operations/shape/concatenate.js';
import { keyColumns } from '../operations/sorting/keys.js';
import { argsort } from '../operations/sorting/sort.js';
import { maximum, minimum } from '../operations/ufuncs/ufuncs.js';
import { where } from '../operations/ufuncs/where.js';
import { ranges, repeat } from '../routines/manipulation/repeat.js';
import type { Keys } from './keys.js';
import { keyFields, keyVectors } from './keys.js';
import type { Gappy } from './missing.js';
import { comparable, missingIn } from './missing.js';

/** Which rows a join keeps. */
export type JoinKind = 'inner' | 'left' | 'outer' | 'asof';
const JOIN_KIND = signature<{ how?: JoinKind }>()(['how']);

type Positions = [left: NDArray<'int64'>, right: NDArray<'int64'>];

/** Vectors that hold the keys of both sides, the right one first. */
function together(left: NDArray, right: NDArray): NDArray[] {
  const kinds = ['biufc', 'U', 'S', 'M', 'm', 'V', 'O'].map((kind) =>
    [left, right].filter(({ dtype }) => kind.includes(dtype.kind)),
  );
  if (kinds.some(({ length }) => length === 1) && left.length > 0 && right.length > 0)
    refuse('TypeError', `keys of ${left.dtype} cannot match keys of ${right.dtype}; cast one side with astype`);
  if (left.length === 0 || right.length === 0) return [left.length === 0 ? right : left];
  // No dtype holds both uint64 and negative numbers.
  if (isInteger(left.dtype) && isInteger(right.dtype) && promote([left.dtype, right.dtype]).kind === 'f')
    return [concatenate([right.ge(0), left.ge(0)]), concatenate([right.astype(uint64), left.astype(uint64)])];
  const both = concatenate([right, left]);
  for (const side of [left, right])
    if (
      isTime(side.dtype) &&
      side.dtype !== both.dtype &&
      side.astype(both.dtype).astype(side.dtype).ne(side).and(side.eq(side)).any().item()
    )
      refuse(
        'OverflowError',
        `some keys of ${side.dtype} lie beyond the reach of ${both.dtype}; cast both sides to one unit`,
      );
  return [comparable(both)];
}

/** The keys in the left's order of fields, where both sides name the same ones. */
function sidesOf(left: unknown, right: unknown): Gappy[][] {
  const namesOf = (keys: unknown): readonly string[] | null | undefined =>
    isPlainObject(keys) ? Object.keys(keys) : (keys as NDArray | undefined)?.dtype?.names;
  const [ours, theirs] = [namesOf(left), namesOf(right)];
  const isShuffled = ours && theirs?.length === ours.length && ours.every((name) => theirs.includes(name));
  if (ours && theirs && !isShuffled && ours.some((name, at) => theirs.includes(name) && theirs[at] !== name))
    refuse(
      'ValueError',
      `the keys ${ours.map(describe).join(', ')} and ${theirs.map(describe).join(', ')} pair neither by name nor by position; give them as lists`,
    );
  const aligned = isShuffled
    ? ours.map((name) => (isPlainObject(right) ? right[name] : (right as NDArray).field(name)))
    : right;
  const sides = [left, aligned].map((keys) => keyVectors('join', keys).vectors.flatMap(keyFields));
  if (sides[0].length !== sides[1].length || sides[0].length === 0)
    refuse('ValueError', `a join needs as many keys on each side, but has ${sides[0].length} and ${sides[1].length}`);
  return sides;
}

/** The ids of both sides. Numbers that need no order are only looked up among the right's; the others get `slots`. */
function numberBoth(
  left: Gappy[],
  right: Gappy[],
  isOrdered: boolean,
): [ours: NDArray, theirs: NDArray, slots: number] {
  const columns = left.flatMap(({ data }, at) => together(data, right[at].data));
  const [{ dtype, length }, cut] = [columns[0], right[0].data.length];
  const isLookup = !isOrdered && columns.length === 1 && isReal(dtype) && cut > 0 && cut < length;
  const numbering = isLookup ? numberDirectly(columns[0]) : numberKeys(columns, isOrdered);
  if (numbering) return [numbering.ids.at(slice(cut, null)), numbering.ids.at(slice(cut)), numbering.slots];
  const [ours, theirs] = [left, right].map(([{ data }]) => fromNode(keyColumns(data.astype(dtype))[0]));
  const known = distinctOf(theirs);
  const find = indexOver(known);
  return [minimum(find(ours), known.length), find(theirs), known.length];
}

/** A missing key gets an id that the other side has not. */
function idsOf([left, right]: Gappy[][], isOrdered: boolean): { ids: NDArray[]; slots: number } {
  const [ours, theirs, slots] = numberBoth(left, right, isOrdered);
  const marked = (side: Gappy[], own: NDArray, slot: number): NDArray =>
    side
      .map(missingIn)
      .reduce((kept: NDArray, missing) => (missing ? where(missing, slot, kept) : kept), own)
      .compute();
  return {
    ids: [marked(left, ours, slots), marked(right, theirs, slots + 1)],
    slots: slots + 2,
  };
}

/** All keys but the last must be equal. */
function asOf(sides: Gappy[][]): NDArray[] {
  const {
    ids: [left, right],
    slots,
  } = idsOf(sides, true);
  const latest = reduceByLabel('maximum', right, iota(right.shape), slots);
  const nearest = accumulate('maximum', where(latest.ge(0), iota([slots]), -1), {});
  let found: NDArray = where(left.lt(slots - 2).and(nearest.at(left).ge(0)), latest.at(nearest).at(left), -1).compute();
  if (sides[0].length > 1 && right.length > 0) {
    const [ours, theirs] = idsOf(
      sides.map((side) => side.slice(0, -1)),
      false,
    ).ids;
    found = where(theirs.at(found).eq(ours), found, -1);
  }
  return [iota(left.shape), found];
}

function matches(left: NDArray, right: NDArray, counts: NDArray, keepsLeft: boolean): NDArray[] {
  if (right.length === 0 || (counts.at(':-1').max().item() as number) <= 1) {
    const rows = full(counts.length, -1, int64);
    rows.set(right, iota(right.shape));
    const [all, found] = [iota(left.shape), rows.at(left).compute()];
    const isFound = found.ge(0);
    return keepsLeft || isFound.all().item() ? [all, found] : [all.at(isFound), found.at(isFound)];
  }
  const partners = counts.at(left).compute();
  const lengths = keepsLeft ? maximum(partners, 1) : partners;
  const total = lengths.sum({ dtype: float64 }).item() as number;
  if (total > MAX_ELEMENTS || 16 * total > freeBytes())
    refuse(
      'MemoryError',
      `this join has ${total} pairs, more than an array or the free memory holds; make the keys of one side distinct, or filter first`,
    );
  const starts = counts.cumsum().sub(counts).at(left).compute();
  const rows = repeat(iota(left.shape), lengths).compute();
  const found = argsort(right).at(minimum(ranges(starts, starts.add(lengths)), right.length - 1));
  return [rows, keepsLeft ? where(partners.at(rows).gt(0), found, -1) : found];
}

/**
 * The positions of matching keys, ordered by the left and then the right. -1 marks no partner, and NaN matches nothing.
 * `'asof'` finds the last right key that is not greater; with several keys, among the rows whose other keys are equal.
 */
export function join(left: Keys, right: Keys, ...rest: Rest<typeof JOIN_KIND>): Positions {
  const how = oneOf('how', JOIN_KIND('join', rest).how ?? 'inner', ['inner', 'left', 'outer', 'asof']);
  return scope(() => {
    const sides = sidesOf(left, right);
    if (how === 'asof') return asOf(sides);
    const {
      ids: [ours, theirs],
      slots,
    } = idsOf(sides, false);
    const [i, j] = matches(ours, theirs, countByLabel(theirs, slots).compute(), how !== 'inner');
    if (how !== 'outer') return [i, j];
    const lone = flatnonzero(countByLabel(ours, slots).at(theirs).eq(0));
    return [concatenate([full(lone.length, -1, int64), i]), concatenate([lone, j])];
  }) as Positions;
}
