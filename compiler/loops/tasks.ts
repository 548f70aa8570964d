import { type Axis, iterations } from '../nest/expr.js';
import { expressionsUnder, isFold, type Nest, rootsOf, workOf } from '../nest/nest.js';
import { isAtMost, isLess } from '../sizes/guards.js';
import { mul, type Size } from '../sizes/size.js';
import { DIVISIBLE_WORK, MIN_TASKS, REDUCTION_BLOCKS } from '../tuning.js';

/** How a nest's work divides into tasks, which may run in any order and on any thread. */
export interface Tasks<S = number> {
  /** Of the loop that tasks share; 1 if there is none. */
  readonly extent: S;
  /** A task covers a multiple of this many steps. */
  readonly granule: number;
  readonly work: S;
  /** Whether tasks must after all run one after another. */
  readonly inOrder?: boolean;
}

/** Keeps a task's share of an innermost loop to whole vectors and cache lines. */
const INNER_GRANULE = 256;

/** The outermost loop that is long enough to share, or else the longest. */
export function taskAxis(nest: Nest): Axis | undefined {
  const free = nest.axes.filter((axis) => !nest.ordered.includes(axis) && !axis.limit);
  if (nest.axes.length < 2) return free[0];
  // The columns of a product's tile are one vector.
  if (free.length > 1 && nest.lanes === nest.axes[nest.axes.length - 1].extent) free.pop();
  const roots = rootsOf(nest);
  const work = workOf(nest.axes, roots);
  // Little work is not shared, so it needs no class of its own for each choice.
  if (free[0] === nest.axes[0] && !nest.sweep && isLess(work, DIVISIBLE_WORK)) return free[0];
  // Blocks of rows that are added down their columns: a strip of columns would touch all of the array.
  const first = nest.ordered.length > 0 ? nest.axes.indexOf(nest.ordered[0]) : 0;
  const blocks = nest.axes.slice(0, first).find((axis) => free.includes(axis) && isAtMost(MIN_TASKS / 4, axis.extent));
  if (blocks) return blocks;
  const folds = expressionsUnder(roots).filter(isFold);
  // Every task would repeat the reductions that lie outside its loop.
  const repeatsLittle = (axis: Axis): boolean => {
    const outside = nest.axes.slice(0, nest.axes.indexOf(axis));
    const repeated = folds.filter((fold) => fold.free.every((each) => outside.includes(each)));
    return isAtMost(mul(workOf([], repeated), REDUCTION_BLOCKS), work);
  };
  const candidates = free.filter((axis) => axis === nest.axes[0] || repeatsLittle(axis));
  return (
    candidates.find(({ extent }) => isAtMost(MIN_TASKS, extent)) ??
    candidates.reduce((a: Axis | undefined, b) => (!a || isLess(a.extent, b.extent) ? b : a), undefined)
  );
}

/** The outermost loop, if it can be stopped after any step and taken up again: no register carries anything across. */
export function resumableAxis(nest: Nest): Axis | undefined {
  const [axis] = nest.axes;
  const carries =
    nest.writes.some(({ when }) => when) || expressionsUnder(rootsOf(nest)).some(({ kind }) => kind === 'scan');
  return carries && nest.axes.length === 1 ? undefined : axis;
}

export function tasksOf(nest: Nest, work: Size, axis: Axis | undefined, lanes: number): Tasks<Size> {
  if (!axis) return { extent: 1, granule: 1, work };
  const isInner = axis === nest.axes.at(-1);
  const isLight = isInner && isLess(work, mul(iterations(nest.axes), INNER_GRANULE));
  return {
    extent: axis.extent,
    granule: !isInner ? 1 : isLight ? INNER_GRANULE : lanes,
    work,
    inOrder: nest.ordered.includes(axis),
  };
}
