// Arrays from nodes and from other arrays' storage.

import { type Shape, sameShape } from '../../compiler/types/shape.js';
import { computedIfDue } from '../../runtime/evaluate/growth.js';
import { denseLayout, type Layout } from '../../runtime/graph/layout.js';
import type { Lazy } from '../../runtime/graph/lazy.js';
import { settings } from '../../runtime/settings.js';
import { arrayOf, arrayOfSelection, layoutOf, viewWith } from './core.js';
import type { NDArray } from './ndarray.js';
import { Selection } from './selection.js';
import type { Made } from './types.js';

/** A new array of the elements of `node`, which no other array holds. `shape` may regroup them. */
export function fromNode(node: Lazy, shape?: Shape): Made {
  const isRegrouped = shape !== undefined && !sameShape(shape, node.shape);
  return arrayOf(computedIfDue(node), isRegrouped ? denseLayout(node.dtype, shape) : undefined);
}

/** A new array of the parts of `data` where `mask` holds. */
export function fromMask(data: Lazy, mask: Lazy): Made {
  const selected = arrayOfSelection(new Selection(data, mask));
  return made(settings.fuse ? selected : selected.compute());
}

/** Another view of the storage of `a`. */
export function viewAs(a: NDArray, changes: Partial<Layout>, writeable = true): Made {
  const layout = layoutOf(a);
  const { dtype = layout.dtype, shape = layout.shape, strides = layout.strides, offset = layout.offset } = changes;
  return viewWith(a, { dtype, shape, strides, offset }, writeable);
}

/** For a function whose signature knows the dtype better than its parts do. */
export const made = (a: NDArray): Made => a as Made;
