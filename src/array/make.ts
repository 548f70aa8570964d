// Arrays from nodes and from other arrays' storage.

import type { DType } from '../../compiler/types/dtype.js';
import { denseStrides, type Shape } from '../../compiler/types/shape.js';
import { computedIfDue, isEager } from '../../runtime/evaluate/growth.js';
import type { Layout } from '../../runtime/graph/layout.js';
import type { Lazy } from '../../runtime/graph/lazy.js';
import { Storage } from '../../runtime/storage/storage.js';
import { Masked } from './masked.js';
import { NDArray } from './ndarray.js';
import type { Made } from './types.js';

export const denseLayout = (dtype: DType, shape: Shape): Layout => ({
  dtype,
  shape,
  strides: denseStrides(shape, dtype.itemsize),
  offset: 0,
});

/** A new array of the elements of `node`, which no other array holds. `shape` may regroup them. */
export function fromNode(node: Lazy, shape: Shape = node.shape): Made {
  return new NDArray({
    storage: new Storage(computedIfDue(node)),
    layout: denseLayout(node.dtype, shape),
    writeable: true,
    base: null,
  });
}

/** A new array of the parts of `data` where `mask` holds. */
export function fromMask(data: Lazy, mask: Lazy): Made {
  const selected = new NDArray(new Masked(data, mask));
  return made(isEager() ? selected.compute() : selected);
}

/** Another view of the storage of `a`. */
export function viewAs(a: NDArray, changes: Partial<Layout>, writeable = true): Made {
  const { layout } = a.placed;
  const { dtype = layout.dtype, shape = layout.shape, strides = layout.strides, offset = layout.offset } = changes;
  return viewWith(a, { dtype, shape, strides, offset }, writeable);
}

export function viewWith(a: NDArray, layout: Layout, writeable = true): Made {
  const { placed } = a;
  return new NDArray({
    storage: placed.storage,
    layout,
    writeable: writeable && placed.writeable,
    base: placed.base ?? a,
  });
}

/** For a function whose signature knows the dtype better than its parts do. */
export const made = (a: NDArray): Made => a as Made;
