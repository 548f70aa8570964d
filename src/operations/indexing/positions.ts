// Arrays that hold positions or counts.

import { type ErrorName, refuse } from '../../../compiler/errors.js';
import { bool, int32, int64, isReal } from '../../../compiler/types/dtype.js';
import { isDense } from '../../../compiler/types/shape.js';
import { blockOf } from '../../../runtime/graph/lazy.js';
import { positionIn } from '../../array/arguments/integers.js';
import { currentOf, layoutOf, selectionIn, storageOf } from '../../array/core.js';
import { fromNode, made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { castNode } from '../../array/nodes/cast.js';
import { guarded, ufuncNode } from '../../array/nodes/elementwise.js';
import { toElements } from '../../array/reading.js';
import { scope } from '../../array/scope.js';
import { toArray } from '../../array/values/convert.js';
import { compute } from '../execution/compute.js';

/** Computed positions up to this many are checked by the call that takes them; others by the kernel that uses them. */
const CHECKED_AT_ONCE = 4096;
const FRACTION = { before: 'positions and counts must be whole numbers, but one is ', after: '' };

const isAtHand = (a: NDArray): boolean =>
  !selectionIn(a) && a.size <= CHECKED_AT_ONCE && currentOf(a).block !== undefined;

/** `value` as an array of integers. Floats are accepted if all are whole, and bools count as 0 and 1. */
export function wholeNumbers(value: unknown, error: ErrorName = 'IndexError'): NDArray<'int64'> {
  const given = toArray(value) as NDArray;
  if (given.dtype.kind === 'i' || given.dtype.kind === 'u') return made(given);
  if (!isReal(given.dtype)) refuse(error, `positions and counts must be whole numbers, not ${given.dtype}`);
  if (given.dtype.kind === 'b') return given.astype(int64);
  if (given === value && !isAtHand(given)) {
    const node = given.node();
    const isWhole = ufuncNode('equal', bool, [node, ufuncNode('trunc', node.dtype.native, [node])]);
    return fromNode(guarded(castNode(node, int64), isWhole, node, { error, ...FRACTION }));
  }
  for (const each of toElements(given) as Float64Array)
    if (!Number.isInteger(each)) refuse(error, FRACTION.before + each);
  return given.astype(int64).compute();
}

/** A quick look at computed positions. False if one is outside the axis, and also if they do not suit it. */
function areWithin(positions: NDArray, extent: number): boolean {
  const storage = storageOf(positions);
  const layout = layoutOf(positions);
  const { dtype, shape, strides } = layout;
  const { memory } = blockOf(storage.current);
  const start = (storage.current.address + layout.offset) / 4;
  const isWide = dtype === int64;
  if (
    !(isWide || dtype === int32) ||
    memory.onDisk ||
    !Number.isInteger(start) ||
    !isDense(shape, strides, dtype.itemsize)
  )
    return false;
  const words = memory.slice('i32', 4 * start, positions.nbytes / 4) as Int32Array;
  for (let at = 0; at < words.length; at += isWide ? 2 : 1) {
    const low = words[at];
    if (low >= extent || low < -extent || (isWide && words[at + 1] !== low >> 31)) return false;
  }
  return true;
}

/** Refuses positions outside an axis now, if that is cheap or `always`. */
export function checkBounds(positions: NDArray, extent: number, axis: number, always: boolean): void {
  if (positions.size === 0) return;
  if (extent === 0) refuse('IndexError', `axis ${axis} has size 0, so every index is out of bounds`);
  if (always) positions.compute();
  if (isAtHand(positions)) {
    if (!areWithin(positions, extent))
      for (const position of toElements(positions) as Float64Array) positionIn(Number(position), extent, axis);
  } else if (always) {
    scope(() => {
      for (const bound of compute(positions.min(), positions.max()))
        positionIn(Number(bound.item({ bigint: true })), extent, axis);
    });
  }
}
