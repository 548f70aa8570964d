import { refuse } from '../../../compiler/errors.js';
import { sameShape, showShape } from '../../../compiler/types/shape.js';
import { axisOf, checkShape } from '../../array/arguments/integers.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { shapeIn } from '../../array/core.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, DataOf, Made, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { expand_dims } from './axes.js';
import { arraysIn, JOIN, type JoinOptions, join, joinAs, type Sequence } from './concatenate.js';

const STACKING = signature<Pick<JoinOptions, 'dtype' | 'casting'>>()([], ['dtype', 'casting']);

/** For each least rank, where axes of length 1 go in an array of each lower rank. */
const ADDED_AXES = { 1: [[0]], 2: [[0, 1], [0]], 3: [[0, 1, 2], [0, 2], [2]] } as const;

function atLeast(rank: 1 | 2 | 3, a: NDArray): NDArray {
  return a.ndim >= rank ? a : expand_dims(a, ADDED_AXES[rank][a.ndim]);
}

interface AtLeast {
  <A extends ArrayLike>(a: A): NDArray<Of<A>>;
  (...arrays: ArrayLike[]): NDArray[];
}

const raising = (rank: 1 | 2 | 3): AtLeast =>
  ((...arrays: ArrayLike[]) => {
    const raised = arrays.map((each) => atLeast(rank, toArray(each)));
    return raised.length === 1 ? raised[0] : raised;
  }) as AtLeast;

/** Each argument as an array with at least one axis. */
export const atleast_1d: AtLeast = raising(1);
/** Each argument as an array with at least two axes; a vector becomes a row. */
export const atleast_2d: AtLeast = raising(2);
/** Each argument as an array with at least three axes; a matrix gains a last one. */
export const atleast_3d: AtLeast = raising(3);

/** Joins arrays of one shape along a new axis, the first by default. */
export function stack<const S extends Sequence>(
  arrays: S,
  ...rest: [axis?: number] | [options: { axis?: number }]
): NDArray<DataOf<S>>;
export function stack(arrays: Sequence, ...rest: Rest<typeof JOIN>): NDArray;
export function stack(arrays: Sequence, ...rest: unknown[]): NDArray {
  const { axis = 0, ...options } = JOIN('stack', rest);
  return scope(() => {
    const sources = arraysIn('stack', arrays);
    const [{ shape }] = sources;
    const odd = sources.find((each) => !sameShape(shapeIn(each), shape));
    if (odd)
      refuse('ValueError', `stack needs arrays of one shape, but got ${showShape(shape)} and ${showShape(odd.shape)}`);
    const along = axisOf(axis, shape.length + 1);
    const { length } = sources;
    const each = checkShape(shape.toSpliced(along, 0, 1));
    return joinAs(sources, new Array(length).fill(each), { ...options, axis: along });
  });
}

function stackAs(
  name: string,
  tup: Sequence,
  rest: readonly unknown[],
  raise: (a: NDArray) => NDArray,
  axis: number,
): Made {
  const options = STACKING(name, rest);
  return scope(() => {
    const raised = arraysIn(name, tup).map(raise);
    return join(raised, { ...options, axis: Math.min(axis, raised[0].ndim - 1) });
  });
}

/** Joins arrays row under row. */
export const vstack = (tup: Sequence, ...rest: Rest<typeof STACKING>): NDArray =>
  stackAs('vstack', tup, rest, (a) => atLeast(2, a), 0);

/** Joins arrays side by side: vectors end to end, others along their second axis. */
export const hstack = (tup: Sequence, ...rest: Rest<typeof STACKING>): NDArray =>
  stackAs('hstack', tup, rest, (a) => atLeast(1, a), 1);

/** Joins arrays along their third axis. */
export const dstack = (tup: Sequence, ...rest: Rest<typeof STACKING>): NDArray =>
  stackAs('dstack', tup, rest, (a) => atLeast(3, a), 2);

/** Joins vectors and matrices as the columns of one matrix. */
export const column_stack = (tup: Sequence): NDArray =>
  stackAs('column_stack', tup, [], (a) => (a.ndim < 2 ? atLeast(2, a).T : a), 1);
