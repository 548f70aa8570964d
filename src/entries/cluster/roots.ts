// Arrays as the roots of a plan that runs elsewhere, and its results as arrays.

import { refuse } from '../../../compiler/errors.js';
import { denseStrides } from '../../../compiler/types/shape.js';
import { copyOf, Lazy, nodeOf } from '../../../runtime/graph/lazy.js';
import { MAX_ELEMENTS } from '../../../runtime/memory/memory.js';
import type { Result } from '../../../runtime/run/plan.js';
import { describe } from '../../array/arguments/describe.js';
import { selectionIn } from '../../array/core.js';
import { fromNode } from '../../array/make.js';
import { NDArray } from '../../array/ndarray.js';
import { DraftNpy, streamToNpy } from '../../io/disk/npy.js';

/** Runs the plan of some roots, which it captures before it first waits. */
export type RunRoots = (roots: readonly Lazy[]) => Promise<Result[]>;

export function sendable(name: string, a: unknown): NDArray {
  if (!(a instanceof NDArray)) refuse('TypeError', `${name} takes arrays, not ${describe(a)}`);
  if (a.dtype.hasobject)
    refuse('TypeError', `${name} cannot send the objects of dtype ${a.dtype} to a worker; convert them with astype`);
  return a;
}

export async function computeWith(run: RunRoots, arrays: readonly NDArray[]): Promise<NDArray[]> {
  if (arrays.length === 0) return [];
  const large = arrays.find((a) => !selectionIn(a) && a.size > MAX_ELEMENTS);
  if (large)
    refuse('MemoryError', `${large.size} elements are more than a result can hold; save them to a file instead`);
  const roots = arrays.map((a) => {
    const selection = selectionIn(a);
    return selection?.isPlain ? selection.compressed() : copyOf(a.node());
  });
  return (await run(roots)).map(({ block, length }, at) =>
    fromNode(Lazy.stored(roots[at].dtype, length === undefined ? roots[at].shape : [length], block)),
  );
}

export async function saveWith(run: RunRoots, path: string, a: NDArray): Promise<void> {
  // The header needs the length, which is known only once the elements are.
  if (selectionIn(a)?.isPlain) {
    const [selected] = await computeWith(run, [a]);
    try {
      return streamToNpy(path, selected);
    } finally {
      selected.dispose();
    }
  }
  const draft = new DraftNpy(path, a.dtype, a.shape);
  let isComplete = false;
  try {
    const { shape } = a;
    if (a.size > 0)
      await run([
        nodeOf({ kind: 'write', strides: denseStrides(shape, 1), lookups: [] }, a.dtype, shape, [
          draft.array.node(),
          a.node(),
        ]),
      ]);
    isComplete = true;
  } finally {
    draft.finish(isComplete);
  }
}
