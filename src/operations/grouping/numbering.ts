// Numbers keys of any dtype. Equal keys get equal ids, and ids are in the order of their keys.

import { uint32, uint64 } from '../../../compiler/types/dtype.js';
import type { Scalar } from '../../../compiler/types/scalar.js';
import { fieldView } from '../../array/fields.js';
import { fromNode } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { ownNode } from '../../array/nodes/cast.js';
import { wordsNode } from '../../array/nodes/parts.js';
import { atHand } from '../../array/partial.js';
import { scope } from '../../array/scope.js';
import { toArray } from '../../array/values/convert.js';
import { array } from '../creation/copies.js';
import { zeros } from '../creation/filled.js';
import { iota } from '../creation/ranges.js';
import { compute } from '../execution/compute.js';
import { slice } from '../indexing/entries.js';
import { reduce } from '../reductions/reduce.js';
import { keyColumns } from '../sorting/keys.js';
import { argsort } from '../sorting/sort.js';
import { where } from '../ufuncs/where.js';
import { numberWords, randomWord } from './hashing.js';
import { firstByLabel } from './tables.js';

/** uint32 ids below `slots`. They may be pending. With `hasGaps`, some slots may have no key. */
export interface Numbering {
  readonly ids: NDArray;
  readonly slots: number;
  readonly hasGaps: boolean;
}

/** Integers are their own ids if their range is within these bounds, and no longer than they are many. */
const DIRECT_SLOTS = { least: 1 << 10, most: 1 << 22 };

const isNarrow = (slots: number, rows: number): boolean =>
  slots <= Math.max(DIRECT_SLOTS.least, Math.min(rows, DIRECT_SLOTS.most));

/** The ids of integers in a narrow range. */
export function numberDirectly(keys: NDArray): Numbering | undefined {
  if (!'biu'.includes(keys.dtype.kind) || keys.length === 0) return undefined;
  const [least, greatest] = compute(keys.min(), keys.max()).map((bound) =>
    BigInt(bound.item({ bigint: true }) as Scalar),
  );
  const slots = Number(greatest - least) + 1;
  if (!isNarrow(slots, keys.length)) return undefined;
  return { ids: keys.astype(uint32).sub(Number(BigInt.asUintN(32, least))), slots, hasGaps: true };
}

/** The rows that tell whether text is worth trying as digits. */
const GLANCE = 256;

/** For each place in rows of codes, its weight in a number whose digits they are. Nothing if that passes 64 bits. */
function digitsOf(words: NDArray): { weights: bigint[]; least: bigint; span: bigint } | undefined {
  const [lows, highs] = compute(words.min(0), words.max(0)).map((each) => each.tolist() as number[]);
  const weights: bigint[] = [];
  let [least, span] = [0n, 1n];
  for (let at = lows.length - 1; at >= 0 && span < 2n ** 64n; at--) {
    weights.unshift(span);
    least += span * BigInt(lows[at]);
    span *= BigInt(highs[at]) - BigInt(lows[at]) + 1n;
  }
  return span < 2n ** 64n ? { weights, least, span } : undefined;
}

/** Short text, and codes that vary in few places, are numbers in a mixed radix. */
function numberAsDigits(words: NDArray): Numbering | undefined {
  const digits = digitsOf(words.at(slice(GLANCE))) && digitsOf(words);
  if (!digits) return undefined;
  const slots = Number(digits.span);
  const dtype = isNarrow(slots, words.length) ? uint32 : uint64;
  const weights = array(BigUint64Array.from(digits.weights)).astype(dtype).compute();
  const numbers = words
    .astype(dtype)
    .mul(weights)
    .sum(1, dtype)
    .sub(BigInt.asUintN(8 * dtype.itemsize, digits.least));
  return dtype === uint32
    ? { ids: atHand(numbers), slots, hasGaps: true }
    : { ...numberWords(numbers), hasGaps: false };
}

/** Other text goes by a hash of its codes. Every row is then held against the first with its hash. */
function numberText(keys: NDArray, isOrdered: boolean): Numbering {
  const words = fromNode(wordsNode(keys.node()));
  const width = words.shape[1];
  const asDigits = numberAsDigits(words);
  if (asDigits) return asDigits;
  for (;;) {
    const factors = toArray(BigUint64Array.from({ length: width }, randomWord)).copy();
    const { ids, slots } = numberWords(words.astype(uint64).mul(factors).sum(1));
    const distinct = keys.at(firstByLabel(ids, slots)).compute();
    const differences = fromNode(wordsNode(distinct.node())).at(ids).xor(words);
    if (reduce('bitwise_or', differences, { axis: null }).item() !== 0) continue;
    if (!isOrdered) return { ids, slots, hasGaps: false };
    const ranks = zeros(slots, uint32);
    ranks.set(argsort(distinct), iota([slots]));
    return { ids: ranks.at(ids), slots, hasGaps: false };
  }
}

/** The fields of records, and each element of a subarray, as vectors. */
export function columnsOf(keys: NDArray): NDArray[] {
  if (keys.ndim > 1) return Array.from({ length: keys.shape[1] }, (_, at) => columnsOf(keys.at(':', at))).flat();
  return keys.dtype.names?.flatMap((name) => columnsOf(fieldView(keys, name))) ?? [keys];
}

function numberColumn(keys: NDArray, isOrdered: boolean): Numbering {
  if ('USV'.includes(keys.dtype.kind)) return numberText(keys, isOrdered);
  if (keys.dtype.kind === 'c') keys = where(keys.ne(keys), { re: NaN, im: NaN }, keys);
  return (
    numberDirectly(keys) ??
    keyColumns(keys)
      .map((words) => ({ ...numberWords(fromNode(ownNode(words))), hasGaps: false }))
      .reduce(paired)
  );
}

function paired(major: Numbering, minor: Numbering): Numbering {
  const slots = major.slots * minor.slots;
  const dtype = isNarrow(slots, major.ids.length) ? uint32 : uint64;
  const ids = major.ids.astype(dtype).mul(minor.slots).add(minor.ids);
  return dtype === uint32 ? { ids, slots, hasGaps: true } : { ...numberWords(ids), hasGaps: false };
}

/** Numbers rows by vectors of one length, the most significant first. Unless `isOrdered`, the ids are in any order. */
export function numberKeys(keys: readonly NDArray[], isOrdered = true): Numbering {
  const [{ length }] = keys;
  const columns = keys.flatMap(columnsOf).filter(({ dtype }) => dtype.itemsize > 0);
  if (length === 0 || columns.length === 0)
    return { ids: zeros(length, uint32), slots: Math.min(1, length), hasGaps: false };
  return scope(() => columns.map((column) => numberColumn(column, isOrdered)).reduce(paired));
}
