import { endOf, startOf } from '../../../runtime/graph/layout.js';
import { currentOf, layoutOf, storageOf } from '../../array/core.js';
import type { NDArray } from '../../array/ndarray.js';
import type { ArrayLike } from '../../array/types.js';
import { asarray } from '../creation/copies.js';

type Span = readonly [start: number, end: number];

/** The bytes that each array spans, counted from one origin; nothing if they lie in different memory. */
function spans(a: NDArray, b: NDArray): Span[] | undefined {
  const [first, second] = [a, b].map(currentOf);
  const isSameBuffer = first.block?.borrowed && first.block.memory.buffer === second.block?.memory.buffer;
  if (storageOf(a) !== storageOf(b) && !isSameBuffer) return undefined;
  const found = [a, b].map((each): Span => {
    const { address } = currentOf(each);
    return [address + startOf(layoutOf(each)), address + endOf(layoutOf(each))];
  });
  return found[0][0] < found[1][1] && found[1][0] < found[0][1] ? found : undefined;
}

const gcd = (x: number, y: number): number => (y === 0 ? x : gcd(y, x % y));

/** Whether `total` is a sum of each stride times a count up to its `most`. Strides come from the longest down. */
function isReachable(total: number, steps: readonly { stride: number; most: number }[]): boolean {
  if (steps.length === 0) return total === 0;
  if (total % steps.reduce((divisor, { stride }) => gcd(stride, divisor), 0) !== 0) return false;
  const [{ stride, most }, ...rest] = steps;
  const reach = rest.reduce((sum, step) => sum + step.stride * step.most, 0);
  for (let count = Math.min(most, Math.floor(total / stride)); count >= 0 && total - count * stride <= reach; count--) {
    if (isReachable(total - count * stride, rest)) return true;
  }
  return false;
}

/** Whether the two arrays span overlapping memory. Quick, and true for interleaved views that share no element. */
export const may_share_memory = (a: ArrayLike, b: ArrayLike): boolean => spans(asarray(a), asarray(b)) !== undefined;

/** Whether a write to one array could change the other. */
export function shares_memory(a: ArrayLike, b: ArrayLike): boolean {
  const arrays = [asarray(a), asarray(b)];
  const found = spans(arrays[0], arrays[1]);
  if (!found) return false;
  // They meet if steps up from the first byte of one and down from the last byte of the other can cover the gap.
  const counts = new Map<number, number>();
  for (const { shape, strides, itemsize } of arrays) {
    for (const [axis, stride] of [...strides, 1].map(Math.abs).entries())
      counts.set(stride, (counts.get(stride) ?? 0) + (shape[axis] ?? itemsize) - 1);
  }
  const steps = [...counts]
    .map(([stride, most]) => ({ stride, most }))
    .filter(({ stride, most }) => stride > 0 && most > 0);
  return isReachable(
    found[1][1] - 1 - found[0][0],
    steps.sort((x, y) => y.stride - x.stride),
  );
}
