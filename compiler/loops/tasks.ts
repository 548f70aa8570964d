import { type Axis, iterations } from '../nest/expr.js';
import { expressionsUnder, isFold, type Nest, rootsOf, workOf, workOfNest } from '../nest/nest.js';
import { MIN_TASKS, REDUCTION_BLOCKS } from '../tuning.js';

/** How a nest's work divides into tasks, which may run in any order and on any thread. */
export interface Tasks {
  /** Of the loop that tasks share; 1 if there is none. */
  readonly extent: number;
  /** A task covers a multiple of this many steps. */
  readonly granule: number;
  readonly work: number;
  /** Whether tasks must after all run one after another. */
  readonly inOrder?: boolean;
}

/** Keeps a task's share of an innermost loop to whole vectors and cache lines. */
const INNER_GRANULE = 256;

/** The outermost loop that is long enough to share, or else the longest. */
export function taskAxis(nest: Nest): Axis | undefined {
  const roots = rootsOf(nest);
  const folds = expressionsUnder(roots).filter(isFold);
  const work = workOf(nest.axes, roots);
  // Every task would repeat the reductions that lie outside its loop.
  const repeatsLittle = (axis: Axis): boolean => {
    const outside = nest.axes.slice(0, nest.axes.indexOf(axis));
    return (
      workOf(
        [],
        folds.filter(({ free }) => free.every((each) => outside.includes(each))),
      ) *
        REDUCTION_BLOCKS <=
      work
    );
  };
  const candidates = nest.axes.filter(
    (axis) => !nest.ordered.includes(axis) && !axis.limit && (axis === nest.axes[0] || repeatsLittle(axis)),
  );
  return candidates.find(({ extent }) => extent >= MIN_TASKS) ?? candidates.sort((a, b) => b.extent - a.extent)[0];
}

/** The outermost loop, if it can be stopped after any step and taken up again: no register carries anything across. */
export function resumableAxis(nest: Nest): Axis | undefined {
  const [axis] = nest.axes;
  const carries =
    nest.writes.some(({ when }) => when) || expressionsUnder(rootsOf(nest)).some(({ kind }) => kind === 'scan');
  return carries && nest.axes.length === 1 ? undefined : axis;
}

export function tasksOf(nest: Nest, axis: Axis | undefined, lanes: number): Tasks {
  const work = workOfNest(nest);
  if (!axis) return { extent: 1, granule: 1, work };
  const isLight = work / iterations(nest.axes) < INNER_GRANULE;
  return {
    extent: axis.extent,
    granule: axis !== nest.axes.at(-1) ? 1 : isLight ? INNER_GRANULE : lanes,
    work,
    inOrder: nest.ordered.includes(axis),
  };
}
