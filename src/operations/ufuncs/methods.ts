// `ufunc.outer` and `ufunc.at`. The reducing methods are with the reductions.

import { refuse } from '../../../compiler/errors.js';
import { isReal, isTime } from '../../../compiler/types/dtype.js';
import { denseStrides } from '../../../compiler/types/shape.js';
import { evaluate } from '../../../runtime/evaluate/evaluate.js';
import { nodeOf, Trait } from '../../../runtime/graph/lazy.js';
import type { Storage } from '../../../runtime/storage/storage.js';
import type { Subset } from '../../../runtime/storage/subset.js';
import { write } from '../../../runtime/storage/write.js';
import { isBare } from '../../array/arguments/scalars.js';
import { currentOf, layoutOf, storageOf } from '../../array/core.js';
import { viewAs } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { castNode } from '../../array/nodes/cast.js';
import { scope } from '../../array/scope.js';
import type { Made } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { imag, real } from '../complex.js';
import { iota } from '../creation/ranges.js';
import { fitted } from '../indexing/assign.js';
import type { Index } from '../indexing/entries.js';
import { entriesOf } from '../indexing/entries.js';
import { resolveIndex, subsetOf } from '../indexing/resolve.js';
import { broadcast_to } from '../shape/broadcast.js';
import { may_share_memory } from '../shape/overlap.js';
import { buildUfunc } from './build.js';
import { callUfunc, type UfuncOptions } from './call.js';
import { writeable } from './deliver.js';
import type { Operand } from './operands.js';

export function outer(name: string, a: unknown, b: unknown, options: UfuncOptions): Made {
  return scope(() => {
    const [left, right] = [toArray(a), toArray(b)];
    return callUfunc(name, [left.at('...', ...right.shape.map(() => null)), right], options);
  });
}

/** As Python's tuple, a list holds one index for each axis, unless it is a plain list of numbers or bools. */
function indexOf(indices: unknown): readonly unknown[] {
  return Array.isArray(indices) && indices.some((part) => typeof part === 'object' || typeof part === 'string')
    ? indices
    : [indices];
}

/** Replaces each selected element by the ufunc of what it holds by then and the `operands`. */
export function update(name: string, storage: Storage, selection: Subset, operands: readonly Operand[]): void {
  const { dtype } = selection.layout;
  const value = buildUfunc(name, [nodeOf({ kind: 'previous' }, dtype, selection.shape), ...operands]);
  // A value that reads `previous` cannot be computed ahead, but its checks can.
  evaluate(value.sources.filter(({ mayFault }) => mayFault));
  value.traits &= ~Trait.MayFault;
  write(storage, selection, castNode(value, dtype));
}

/** Applies the ufunc in place at `indices`, one at a time, so that an index that comes twice counts twice. */
export function applyAt(name: string, a: NDArray, indices: unknown, others: readonly unknown[]): void {
  const storage = storageOf(writeable(a));
  const layout = layoutOf(a);
  scope(() => {
    const resolved = resolveIndex(layout, entriesOf(indexOf(indices)));
    if (resolved.picks.length === 0) {
      const view = viewAs(a, resolved.layout);
      callUfunc(name, [view, ...others], { out: view, casting: 'unsafe' });
      return;
    }
    if (layout.dtype.kind === 'c' && (name === 'add' || name === 'subtract')) {
      const change = toArray(others[0]).astype(layout.dtype).compute();
      for (const part of [real, imag]) applyAt(name, part(a), indices, [part(change)]);
      return;
    }
    if (layout.dtype.kind === 'c') {
      const places = iota(a.shape).at(...(indexOf(indices) as Index[]));
      const operands = others.map((other) => broadcast_to(toArray(other), places.shape).flatten().compute());
      for (const [turn, place] of (places.ravel().tolist() as number[]).entries())
        scope(() => {
          const element = a.at(
            ...denseStrides(a.shape, 1).map((stride, axis) => Math.floor(place / stride) % a.shape[axis]),
            null,
          );
          callUfunc(name, [element, ...operands.map((each) => each.at(turn))], { out: element, casting: 'unsafe' });
        });
      return;
    }
    if (!isReal(layout.dtype) && !isTime(layout.dtype))
      refuse('TypeError', `${name}.at is not defined for ${layout.dtype}; apply it to a field or a part`);
    const selection = subsetOf(resolved, true);
    // The other operand is computed first: it may read `a`, and may be refused.
    const operands = others.map((other) => {
      if (isBare(other)) return other;
      const operand = toArray(other);
      const isSafe = currentOf(operand).block && !may_share_memory(operand, a);
      return fitted((isSafe ? operand : operand.copy().compute()).node(), selection.shape);
    });
    update(name, storage, selection, operands);
  });
}
