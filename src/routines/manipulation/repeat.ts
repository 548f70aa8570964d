// Arrays that hold their input's elements several times.

import { refuse } from '../../../compiler/errors.js';
import { float64, int64 } from '../../../compiler/types/dtype.js';
import { type Shape, showShape, sizeOf } from '../../../compiler/types/shape.js';
import { copyOf } from '../../../runtime/graph/lazy.js';
import { checkAllocatable } from '../../../runtime/memory/allocate.js';
import { checkShape, countOf, type ShapeLike, shapeOf } from '../../array/arguments/integers.js';
import type { Naming } from '../../array/arguments/keywords.js';
import { byPosition, NO_OPTIONS, namesArgument, type Rest, signature } from '../../array/arguments/keywords.js';
import { fromNode, made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { broadcastNode, reshapeNode } from '../../array/nodes/views.js';
import { handedOver, overrides } from '../../array/override.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { zeros } from '../../operations/creation/filled.js';
import { iota } from '../../operations/creation/ranges.js';
import { compute } from '../../operations/execution/compute.js';
import { wholeNumbers } from '../../operations/indexing/positions.js';
import { broadcast_arrays, broadcast_to } from '../../operations/shape/broadcast.js';
import { atleast_1d } from '../../operations/shape/stack.js';
import { add } from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import { indexOn, sliceOn, withAxis } from '../axis.js';

export const REPEAT = signature<{ axis?: number | null }>()(['axis']);

/** A new array of `shape`: `a`, regrouped as `from` and broadcast to `spread`. */
function stretched(a: NDArray, from: Shape, spread: Shape, shape: Shape): Made {
  checkAllocatable(sizeOf(checkShape(shape)) * a.itemsize);
  return fromNode(copyOf(broadcastNode(reshapeNode(a.node(), from), spread)), shape);
}

/** For runs of these lengths laid end to end: where each ends, and the run that each position belongs to. */
function runsOf(lengths: NDArray): { ends: NDArray; owners: NDArray } {
  // The sum in floats cannot wrap round, as that of the integers could.
  const [total, least] = compute(lengths.sum({ dtype: float64 }), lengths.min({ initial: 0 })).map(Number);
  countOf('a count', least);
  checkAllocatable(total * int64.itemsize);
  const ends = lengths.cumsum({ dtype: int64 }).compute();
  const endings = zeros(total + 1, int64);
  add.at(endings, ends, 1);
  return { ends, owners: endings.at(':-1').cumsum() };
}

/** Each element `repeats` times in a row, along `axis` or in the flattened array. Each may have a count of its own. */
export function repeat<A extends ArrayLike>(
  a: A,
  repeats: ArrayLike | Naming<'repeats'>,
  ...rest: Rest<typeof REPEAT>
): NDArray<Of<A>> {
  if (namesArgument(repeats, 'repeats')) return byPosition(repeat, [a], repeats, 'repeats');
  if (overrides(a)) return handedOver('repeat', repeat, a, repeats, ...rest);
  const { axis = null } = REPEAT('repeat', rest);
  return scope(() => {
    const [source, along] = withAxis(atleast_1d(a), axis);
    const { shape } = source;
    const counts = typeof repeats === 'number' ? undefined : wholeNumbers(repeats, 'TypeError');
    if (counts && (counts.ndim > 1 || (counts.size !== 1 && counts.size !== shape[along]))) {
      refuse(
        'ValueError',
        `repeat needs one count, or one for each of ${shape[along]} elements, not shape ${showShape(counts.shape)}`,
      );
    }
    if (counts && counts.size !== 1) return made(source.at(...indexOn(along, runsOf(counts).owners)));
    const count = countOf('repeats', counts?.reshape([]) ?? repeats);
    const withCopies = (copies: number): number[] => shape.toSpliced(along + 1, 0, copies);
    return stretched(source, withCopies(1), withCopies(count), shape.with(along, shape[along] * count));
  });
}

/** The whole of `A`, `reps` times along each axis. The shorter of its shape and `reps` gains leading ones. */
export function tile<A extends ArrayLike>(A: A, reps: ShapeLike | Naming<'reps'>, ...rest: []): NDArray<Of<A>> {
  if (namesArgument(reps, 'reps')) return byPosition(tile, [A], reps, 'reps');
  if (overrides(A)) return handedOver('tile', tile, A, reps, ...rest);
  NO_OPTIONS('tile', rest);
  const given = shapeOf(reps);
  return scope(() => {
    const source = toArray(A);
    const ndim = Math.max(source.ndim, given.length);
    const [shape, counts] = [source.shape, given].map((each) => withLeadingOnes(each, ndim));
    return stretched(
      source,
      shape.flatMap((extent) => [1, extent]),
      shape.flatMap((extent, axis) => [counts[axis], extent]),
      shape.map((extent, axis) => counts[axis] * extent),
    );
  });
}

export const withLeadingOnes = (shape: Shape, ndim: number): number[] => [
  ...new Array<number>(Math.max(0, ndim - shape.length)).fill(1),
  ...shape,
];

/** A vector of `length` that goes through `values` again and again. It may be a read-only view of them. */
export function cycled(values: NDArray, length: number): NDArray {
  const flat = values.reshape(-1);
  if (flat.size >= length) return sliceOn(flat, 0, 0, length);
  return flat.size === 1 ? broadcast_to(flat, length) : flat.at(iota([length]).mod(flat.size));
}

/** A new array of `new_shape`, filled with the flattened `a` again and again. */
export function resize<A extends ArrayLike>(
  a: A,
  new_shape: ShapeLike | Naming<'new_shape'>,
  ...rest: []
): NDArray<Of<A>> {
  if (namesArgument(new_shape, 'new_shape')) return byPosition(resize, [a], new_shape, 'new_shape');
  NO_OPTIONS('resize', rest);
  const shape = shapeOf(new_shape);
  return scope(() => {
    const source = toArray(a);
    checkAllocatable(sizeOf(shape) * source.itemsize);
    if (source.size === 0) return made(zeros(shape, source.dtype));
    return fromNode(copyOf(cycled(source, sizeOf(shape)).node()), shape);
  });
}

/** The ranges from each of `starts` up to its one of `stops`, joined. One that would run backwards is empty. */
export function ranges(starts: ArrayLike, stops: ArrayLike, ...rest: []): NDArray<'int64'> {
  NO_OPTIONS('ranges', rest);
  return scope(() => {
    const bounds = [starts, stops].map((each) => wholeNumbers(each, 'TypeError').astype(int64));
    const [from, to] = broadcast_arrays(...bounds).map((each) => each.reshape(-1));
    const { ends, owners } = runsOf(where(to.gt(from), to.sub(from), 0));
    return made(to.sub(ends).at(owners).add(iota(owners.shape)));
  });
}
