// Finds uint64 keys among distinct ones. The seeds are random, so that no input can be made to collide, and no result
// depends on them.

import { ABSENT } from '../../../compiler/sweeps/hashing.js';
import { uint32 } from '../../../compiler/types/dtype.js';
import { fromNode } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { computedAlone, isFromDisk } from '../../array/partial.js';
import { scope } from '../../array/scope.js';
import { slice } from '../indexing/entries.js';
import { concatenate } from '../shape/concatenate.js';
import { sortNode } from '../sorting/keys.js';
import { swept } from './sweep.js';

export const randomWord = (): bigint =>
  (BigInt(Math.floor(Math.random() * 2 ** 32)) << 32n) | BigInt(Math.floor(Math.random() * 2 ** 32)) | 1n;

/** A table that fits the cache is left mostly empty, so that a search nearly always ends at its first entry. */
const SPARSE = { slotsPerKey: 16, slots: 1 << 17 };
const SAMPLE = 1 << 15;
/** The keys on disk that are looked at together. */
const CHUNK = 1 << 21;

/** Gives a function from keys to their pending uint32 positions among `distinct`, or `ABSENT`. There is at least one. */
export function indexOver(distinct: NDArray): (keys: NDArray) => NDArray {
  const { length } = distinct;
  const slots = Math.max(4 * length, Math.min(SPARSE.slotsPerKey * length, SPARSE.slots));
  const bits = Math.min(32, Math.ceil(Math.log2(slots)));
  const [a, b, c] = [0, 1, 2].map(() => Number(BigInt.asUintN(32, randomWord())));
  const stirred = (x: NDArray): NDArray => x.xor(x.shr(15));
  function homesOf(keys: NDArray): NDArray {
    // SIMD multiplies 32-bit lanes in one instruction. In a pass of their own, the keys fill those lanes.
    const [low, high] = [keys, keys.shr(32)].map((half) => half.astype(uint32));
    const homes = stirred(stirred(low.mul(a)).add(high).mul(b))
      .mul(c)
      .shr(32 - bits);
    return isFromDisk(keys) ? homes : homes.compute();
  }
  const table = swept({ name: 'hash_table' }, uint32, [homesOf(distinct)], [2 ** bits]).compute();
  return (keys) => swept({ name: 'hash_lookup' }, uint32, [keys, homesOf(keys), table, distinct]);
}

export function distinctOf(keys: NDArray): NDArray {
  return scope(() => {
    const sorted = fromNode(sortNode(keys.node(), 'keys')).compute();
    return concatenate([sorted.at(':1'), sorted.at('1:').at(sorted.at('1:').ne(sorted.at(':-1')))]).compute();
  });
}

/**
 * The position of each key among the distinct ones in order. Most keys are usually found among those of a sample, and
 * only the rest are sorted.
 */
export function numberWords(keys: NDArray): { ids: NDArray; slots: number } {
  const { length } = keys;
  const isLong = isFromDisk(keys);
  if (!isLong) keys.compute();
  let known = distinctOf(keys.at(isLong ? slice(SAMPLE) : slice(0, null, Math.ceil(length / SAMPLE))));
  if (isLong) {
    for (let start = 0; start < length; start += CHUNK) {
      const earlier = known;
      known = scope(() => {
        const chunk = computedAlone(keys.at(slice(start, start + CHUNK)));
        return distinctOf(concatenate([earlier, chunk.at(indexOver(earlier)(chunk).eq(ABSENT))]));
      });
      earlier.dispose();
    }
  } else if (length > SAMPLE && known.length > 0.7 * SAMPLE) known = distinctOf(keys);
  else if (length > SAMPLE) {
    const ids = indexOver(known)(keys).compute();
    if (ids.max().item() !== ABSENT) return { ids, slots: known.length };
    known = distinctOf(concatenate([known, keys.at(ids.eq(ABSENT))]));
  }
  return { ids: indexOver(known)(keys).compute(), slots: known.length };
}
