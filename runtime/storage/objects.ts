// An array of objects keeps whole lists of values alive, also those that it no longer refers to. So once enough elements
// have been overwritten, it moves to a list of its own.

import { type DType, fieldsOf } from '../../compiler/types/dtype.js';
import { sizeOf } from '../../compiler/types/shape.js';
import { Lazy } from '../graph/lazy.js';
import { ObjectList, readObject } from '../memory/objects.js';
import { duplicate } from './duplicate.js';
import type { Storage } from './storage.js';

/** One element in this many may be dead. */
const LIVE_PER_DEAD = 8;

/** Where the handles lie in an element. */
function handlesIn(dtype: DType): number[] {
  const { base, shape } = dtype;
  const own =
    base.kind === 'O'
      ? [0]
      : (fieldsOf(base) ?? []).flatMap((field) => handlesIn(field.dtype).map((at) => field.offset + at));
  return Array.from({ length: base.hasobject ? sizeOf(shape) : 0 }, (_, at) =>
    own.map((offset) => at * base.itemsize + offset),
  ).flat();
}

/** Notes that `count` elements of an array of objects have been overwritten. */
export function dropOverwritten(storage: Storage, count: number): void {
  const { current } = storage;
  storage.overwritten += count;
  if (LIVE_PER_DEAD * storage.overwritten < current.size) return;
  const [block, objects, offsets] = [duplicate(current), new ObjectList(), handlesIn(current.dtype)];
  const { memory, address } = block;
  for (let element = address; element < address + current.bytes; element += current.dtype.itemsize)
    for (const offset of offsets) objects.write(memory, element + offset, readObject(memory, element + offset));
  const next = Lazy.stored(current.dtype, current.shape, block);
  storage.advance(next, new Set([objects.values]));
  storage.overwritten = storage.patchedBytes = 0;
  current.releaseIfUnused();
}
