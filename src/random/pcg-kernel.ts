// Many draws of PCG64 at once. Jumping ahead is linear, so each draw is a formula of a state for its row and a jump for
// its column, and that runs in lanes and on threads as any other.

import { float64, uint64 } from '../../compiler/types/dtype.js';
import { fromNode } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { ufuncNode } from '../array/nodes/elementwise.js';
import { array } from '../operations/creation/copies.js';
import { valuesOf } from '../operations/sorting/keys.js';

export const MULTIPLIER = 0x2360ed051fc65da44385df649fccf645n;
const COLUMNS = 512;
const KEY_OF_ONE = 0xbff0n << 48n;
const LOW = 0xffffffffn;

/** The state `steps` draws on. */
export function jumped(start: bigint, increment: bigint, steps: bigint): bigint {
  let [state, factor, term] = [start, MULTIPLIER, increment];
  for (let left = BigInt.asUintN(128, steps); left > 0n; left >>= 1n) {
    if (left & 1n) state = BigInt.asUintN(128, state * factor + term);
    term = BigInt.asUintN(128, term * (factor + 1n));
    factor = BigInt.asUintN(128, factor * factor);
  }
  return state;
}

/** The low and the high halves of `count` numbers, each `factor` times the one before plus `term`. */
function sequence(first: bigint, factor: bigint, term: bigint, count: number): BigUint64Array {
  const halves = new BigUint64Array(2 * count);
  for (let at = 0, value = first; at < count; at++, value = BigInt.asUintN(128, value * factor + term)) {
    halves[at] = value;
    halves[count + at] = value >> 64n;
  }
  return halves;
}

const halvesOf = (numbers: BigUint64Array): NDArray[] => [...array(numbers).reshape(2, -1)];

/** The jumps to each column, for the stream that drew last. */
let columns: { increment: bigint; factors: BigUint64Array; terms: BigUint64Array } | undefined;

/** The pending words of the next `count` draws, and of up to a row more. */
export function rawWords(state: bigint, increment: bigint, count: number): NDArray {
  const rowJump = [jumped(1n, 0n, BigInt(COLUMNS)), jumped(0n, increment, BigInt(COLUMNS))] as const;
  const [s, t] = halvesOf(sequence(state, ...rowJump, Math.ceil(count / COLUMNS))).map((half) => half.at(':, None'));
  if (columns?.increment !== increment)
    columns = {
      increment,
      factors: columns?.factors ?? sequence(MULTIPLIER, MULTIPLIER, 0n, COLUMNS),
      terms: sequence(increment, MULTIPLIER, increment, COLUMNS),
    };
  const [[a, b], [c, d]] = [columns.factors, columns.terms].map(halvesOf);
  // The low halves' product in full, from pieces of 32 bits. No partial sum overflows.
  const [[s0, s1], [a0, a1], [c0, c1]] = [s, a, c].map((each) => [each.and(LOW).compute(), each.shr(32).compute()]);
  const bottom = s0.mul(a0).add(c0);
  const middle = s1.mul(a0).add(bottom.shr(32)).add(c1);
  const crossed = s0.mul(a1).add(middle.and(LOW));
  const low = crossed.shl(32).or(bottom.and(LOW));
  const high = s1.mul(a1).add(middle.shr(32)).add(crossed.shr(32)).add(s.mul(b)).add(t.mul(a)).add(d);
  return fromNode(ufuncNode('rotate_right', uint64, [high.xor(low).node(), high.shr(58).node()]));
}

/** The top 53 bits of each word over 2^53. Lanes cannot convert 64-bit integers, so bits are set below those of 1.0. */
export function unitsOf(words: NDArray): NDArray {
  const fractionOf = (bits: NDArray): NDArray =>
    (fromNode(valuesOf(bits.or(KEY_OF_ONE).node(), float64)) as NDArray).sub(1);
  return fractionOf(words.shr(12)).add(fractionOf(words.shr(11).and(1)).mul(0.5));
}
