// Results that go into an `out` array.

import { refuse } from '../../../compiler/errors.js';
import { bool } from '../../../compiler/types/dtype.js';
import type { Casting } from '../../../compiler/types/promotion.js';
import { sameShape, showShape } from '../../../compiler/types/shape.js';
import type { Lazy } from '../../../runtime/graph/lazy.js';
import { writeAll } from '../../../runtime/storage/write.js';
import { describe } from '../../array/arguments/describe.js';
import { currentOf, isWriteable, layoutOf, storageOf } from '../../array/core.js';
import { checkCast } from '../../array/dtypes/casting.js';
import { made } from '../../array/make.js';
import { NDArray } from '../../array/ndarray.js';
import { castNode } from '../../array/nodes/cast.js';
import { ufuncNode } from '../../array/nodes/elementwise.js';
import { checkBroadcastsTo } from '../../array/nodes/views.js';
import type { Made } from '../../array/types.js';
import { dataNode } from '../../array/values/convert.js';

export function writeable(target: unknown): NDArray {
  if (isWriteable(target)) return target as NDArray;
  if (!(target instanceof NDArray))
    refuse('TypeError', `only an array can be written to, not ${describe(target)}; wrap a typed array with np.asarray`);
  currentOf(target);
  if (!isWriteable(target)) refuse('ValueError', 'this array is a read-only view; write to a copy() of it');
  return target;
}

export function maskNode(where: unknown): Lazy {
  const mask = Array.isArray(where) ? dataNode(where, bool) : dataNode(where);
  if (mask.dtype.kind !== 'b')
    refuse('TypeError', `where must be a bool array, not ${mask.dtype}; compare it first, as in x.ne(0)`);
  return mask;
}

/** Writes `result` to `out`. With a `where`, it may broadcast, and goes only where that holds. */
export function deliver(result: Lazy, out: unknown, casting: Casting, where?: unknown): NDArray {
  const target = writeable(out);
  const storage = storageOf(target);
  const layout = layoutOf(target);
  if (
    result.dtype === layout.dtype &&
    casting === 'same_kind' &&
    where === true &&
    sameShape(result.shape, layout.shape)
  ) {
    writeAll(storage, layout, result);
    return target;
  }
  if (where !== undefined) checkBroadcastsTo(result.shape, layout.shape);
  else if (!sameShape(result.shape, layout.shape))
    refuse('ValueError', `out has shape ${showShape(layout.shape)}, but the result has ${showShape(result.shape)}`);
  checkCast('the result', result.dtype, layout.dtype, casting);
  let value = castNode(result, layout.dtype);
  if (where !== undefined && where !== true) {
    const mask = maskNode(where);
    checkBroadcastsTo(mask.shape, layout.shape);
    value = ufuncNode('where', layout.dtype.native, [mask, value, target.node()]);
  }
  writeAll(storage, layout, value);
  return target;
}

/** `result`, or `out` with its elements. */
export function into(result: NDArray, out: NDArray | null | undefined, casting: Casting = 'unsafe'): Made {
  if (out === undefined || out === null) return made(result);
  const node = result.node();
  // Once the array is gone, the write is all that needs the node, and can go in place.
  node.readers++;
  result.dispose();
  node.readers--;
  return made(deliver(node, out, casting));
}
