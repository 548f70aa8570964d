// Copies with elements taken out or put in.

import { refuse } from '../../../compiler/errors.js';
import { bool, int64 } from '../../../compiler/types/dtype.js';
import { sameShape, showShape } from '../../../compiler/types/shape.js';
import { describe } from '../../array/arguments/describe.js';
import { positionIn } from '../../array/arguments/integers.js';
import type { Naming } from '../../array/arguments/keywords.js';
import { byPosition, namesArgument, type Rest, signature } from '../../array/arguments/keywords.js';
import { fromNode, made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { ownNode } from '../../array/nodes/cast.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { ones, zeros } from '../../operations/creation/filled.js';
import { iota } from '../../operations/creation/ranges.js';
import { compute } from '../../operations/execution/compute.js';
import { fitted } from '../../operations/indexing/assign.js';
import { entriesOf, Slice } from '../../operations/indexing/entries.js';
import { flatnonzero } from '../../operations/indexing/nonzero.js';
import { wholeNumbers } from '../../operations/indexing/positions.js';
import { moveaxis } from '../../operations/shape/axes.js';
import { broadcast_to } from '../../operations/shape/broadcast.js';
import { join } from '../../operations/shape/concatenate.js';
import { where } from '../../operations/ufuncs/where.js';
import { indexOn, sliceOn, valuesAs, withAxis } from '../axis.js';
import { withLeadingOnes } from './repeat.js';

const ALONG = signature<{ axis?: number | null }>()(['axis']);

/** Positions on one axis: one, a slice (also as text), a list of them, or a mask. */
export type Places = string | Slice | ArrayLike;

/** `obj` as a slice, a mask or whole numbers. */
function placesOf(obj: unknown): Slice | NDArray {
  if (obj instanceof Slice) return obj;
  if (typeof obj !== 'string') return toArray(obj).dtype.kind === 'b' ? toArray(obj) : wholeNumbers(obj);
  const [entry, ...others] = entriesOf([obj]);
  if (entry instanceof Slice && others.length === 0) return entry;
  return refuse('IndexError', `${describe(obj)} is not one slice; write start:stop:step`);
}

/** A copy of `source` with `middle` in place of what lies from `start` up to `stop`. */
function spliced(source: NDArray, axis: number, start: number, stop: number, ...middle: NDArray[]): Made {
  const pieces = [sliceOn(source, axis, 0, start), ...middle, sliceOn(source, axis, stop, null)];
  return join(pieces, { axis, dtype: source.dtype });
}

function maskWithout(places: Slice | NDArray, extent: number): NDArray {
  const kept = ones(extent, bool);
  kept.set(places, false);
  return kept;
}

/** A copy without the positions `obj` on `axis`, or of the flattened array. */
export function remove<A extends ArrayLike>(arr: A, obj: Places, ...rest: Rest<typeof ALONG>): NDArray<Of<A>> {
  const { axis = null } = ALONG('delete', rest);
  return scope(() => {
    const [source, along] = withAxis(arr, axis);
    const extent = source.shape[along];
    if (typeof obj === 'number' && Number.isInteger(obj)) {
      const position = positionIn(obj, extent, along);
      return spliced(source, along, position, position + 1);
    }
    const places = placesOf(obj);
    if (places instanceof Slice) {
      const { start, step, count } = places.on(extent);
      if (step === 1) return spliced(source, along, start, start + count);
    } else if (places.dtype.kind === 'b') {
      if (!sameShape(places.shape, [extent]))
        refuse('ValueError', `a mask for axis ${along} needs shape (${extent},), not ${showShape(places.shape)}`);
      return made(source.at(...indexOn(along, places.not())));
    }
    return made(source.at(...indexOn(along, maskWithout(places, extent))));
  });
}

/** The gaps that `obj` names on an axis of `extent`, counted from the front. There is one after the last element. */
function gapsOf(obj: unknown, extent: number, axis: number): NDArray {
  const places = placesOf(obj);
  if (places instanceof Slice) return iota([extent]).at(places);
  const isMask = places.dtype.kind === 'b';
  if (places.ndim > 1 || (isMask && places.ndim === 0))
    refuse(
      'ValueError',
      `insert takes one position or a vector, not ${places.dtype} of shape ${showShape(places.shape)}`,
    );
  const gaps = isMask ? flatnonzero(places) : places.astype(int64);
  for (const bound of compute(gaps.min({ initial: 0 }), gaps.max({ initial: 0 }))) {
    const gap = Number(bound.item({ bigint: true }));
    if (gap !== extent) positionIn(gap, extent, axis);
  }
  return where(gaps.lt(0), gaps.add(extent), gaps);
}

/** A copy with `values` before the positions `obj` on `axis`, or of the flattened array. It keeps the dtype of `arr`. */
export function insert<A extends ArrayLike>(
  arr: A,
  obj: Places,
  values: ArrayLike,
  ...rest: Rest<typeof ALONG>
): NDArray<Of<A>> {
  if (namesArgument(obj, 'obj')) return byPosition(insert, [arr], obj, 'obj', 'values');
  const { axis = null } = ALONG('insert', rest);
  return scope(() => {
    const [source, along] = withAxis(arr, axis);
    const { shape, dtype } = source;
    const gaps = gapsOf(obj, shape[along], along);
    const given = valuesAs(values, dtype);
    if (gaps.size === 1) {
      const raised = given.reshape(withLeadingOnes(given.shape, shape.length));
      // For a lone position, the values list what to insert along their first axis.
      const added = gaps.ndim === 0 ? moveaxis(raised, 0, along) : raised;
      const room = shape.with(along, added.shape[along]);
      const gap = Number(gaps.item());
      return spliced(source, along, gap, gap, broadcast_to(fromNode(ownNode(fitted(added.node(), room))), room));
    }
    const order = gaps.argsort();
    const targets = zeros(gaps.size, int64);
    targets.set(order, gaps.at(order).add(iota([gaps.size])));
    const extent = shape[along] + gaps.size;
    const result = zeros(shape.with(along, extent), dtype);
    result.set(...indexOn(along, targets), given);
    result.set(...indexOn(along, flatnonzero(maskWithout(targets, extent))), source);
    return made(result);
  });
}

/** A copy with `values` at the end of `axis`. Without an axis, both are flattened. */
export function append(arr: ArrayLike, values: ArrayLike | Naming<'values'>, ...rest: Rest<typeof ALONG>): NDArray {
  if (namesArgument(values, 'values')) return byPosition(append, [arr], values, 'values');
  const { axis = null } = ALONG('append', rest);
  return scope(() => join([toArray(arr), toArray(values)], { axis }));
}
