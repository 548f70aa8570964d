// An index as a strided view of the array, and the index arrays and masks that are left to apply to that view.

import { refuse } from '../../../compiler/errors.js';
import { denseStrides, type Shape, sameShape, showShape } from '../../../compiler/types/shape.js';
import type { Layout } from '../../../runtime/graph/layout.js';
import type { Subset } from '../../../runtime/storage/subset.js';
import { allAxes, checkShape, positionIn } from '../../array/arguments/integers.js';
import { currentOf, shapeIn } from '../../array/core.js';
import { NDArray } from '../../array/ndarray.js';
import { reshapeNode, tryCommonShape } from '../../array/nodes/views.js';
import { plainCondition } from '../../array/override.js';
import { toArray } from '../../array/values/convert.js';
import { ELLIPSIS, type Entry, isBasic, Slice } from './entries.js';
import { nonzero } from './nonzero.js';
import { checkBounds, wholeNumbers } from './positions.js';

/** An index array or a mask, the first axis of the view that it addresses, and that axis in the array. */
export interface Pick {
  readonly array: NDArray;
  readonly isMask: boolean;
  readonly viewAxis: number;
  readonly axis: number;
  /** Whether it came as a list, and so is known already. */
  readonly isLiteral: boolean;
}

export interface Resolved {
  readonly layout: Layout;
  readonly picks: readonly Pick[];
  /** How many of the view's other axes come before those of the picks in the result. */
  readonly before: number;
}

export type Part = Exclude<Entry, { data: unknown }> | Omit<Pick, 'viewAxis' | 'axis'>;

function partOf(entry: Entry): Part {
  if (typeof entry !== 'object' || entry === null || entry instanceof Slice) return entry;

  const data = plainCondition(entry.data);
  const array: NDArray = toArray(data);
  const isMask = array.dtype.kind === 'b';
  const isLiteral = !(data instanceof NDArray) && currentOf(array).block !== undefined;
  return { array: isMask ? array : wholeNumbers(isLiteral ? data : array), isMask, isLiteral };
}

const isPick = (part: Part): part is Omit<Pick, 'viewAxis' | 'axis'> => !isBasic(part as Entry);

/** The axes of `source` that `parts` leave to an ellipsis, or to the end. */
function spareAxes({ shape }: Layout, parts: readonly Part[]): number {
  let spare = shape.length;
  let ellipses = 0;
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    if (typeof part === 'symbol') ellipses++;
    else if (part !== null) spare -= isPick(part) && part.isMask ? part.array.ndim : 1;
  }
  if (spare < 0)
    refuse(
      'IndexError',
      `too many indices: shape ${showShape(shape)} has ${shape.length} axes, but ${shape.length - spare} were indexed`,
    );
  if (ellipses > 1) refuse('IndexError', 'an index can have only one ellipsis (...)');
  return spare;
}

/** The view that `parts` give. Their picks keep their axes, and are listed in `picks`. Loops come here at every step. */
export function viewFor(source: Layout, parts: readonly Part[], picks?: Pick[]): Layout {
  const spare = spareAxes(source, parts);
  let rank = source.shape.length;
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    if (typeof part === 'number') rank--;
    else if (part === null || (picks && isPick(part) && part.isMask && part.array.ndim === 0)) rank++;
  }
  const shape = new Array<number>(rank);
  const strides = new Array<number>(rank);
  let { offset } = source;
  let axis = 0;
  let next = 0;
  for (let at = 0; at <= parts.length; at++) {
    const part = at < parts.length ? parts[at] : ELLIPSIS;
    let kept = 0;
    if (typeof part === 'number') offset += positionIn(part, source.shape[axis], axis) * source.strides[axis++];
    else if (part instanceof Slice) {
      const first = part.first(source.shape[axis]);
      const count = part.count(first, source.shape[axis]);
      const stride = source.strides[axis++];
      if (count > 0) offset += first * stride;
      shape[next] = count;
      strides[next++] = part.step === null ? stride : (count > 1 ? part.step : Math.sign(part.step)) * stride + 0;
    } else if (typeof part === 'symbol') kept = at < parts.length ? spare : source.shape.length - axis;
    else {
      kept = part === null ? 0 : addPick(part, source, axis, next, picks as Pick[]);
      if (kept === 0) {
        shape[next] = 1;
        strides[next++] = 0;
      }
    }
    for (; kept > 0; kept--) {
      shape[next] = source.shape[axis];
      strides[next++] = source.strides[axis++];
    }
  }
  if (rank > source.shape.length) checkShape(shape);
  return { dtype: source.dtype, shape, strides, offset };
}

/** Says how many axes the pick takes. A bare true or false takes none, and masks a new one. */
function addPick(
  { array, isMask, isLiteral }: Omit<Pick, 'viewAxis' | 'axis'>,
  source: Layout,
  axis: number,
  viewAxis: number,
  picks: Pick[],
): number {
  const taken = isMask ? array.ndim : 1;
  if (isMask) checkMask(shapeIn(array), source.shape, axis);
  picks.push({ array: taken === 0 ? array.reshape(1) : array, isMask, isLiteral, viewAxis, axis });
  return taken;
}

export function resolveIndex(source: Layout, entries: readonly Entry[]): Resolved {
  const parts = entries.map(partOf);
  const picks: Pick[] = [];
  const layout = viewFor(source, parts, picks);
  return { layout, picks, before: picks.length > 0 && areAdjacent(parts) ? picks[0].viewAxis : 0 };
}

/** Index arrays and positions that a slice separates send their axes to the front of the result. */
function areAdjacent(parts: readonly Part[]): boolean {
  const isAdvanced = (part: Part): boolean => typeof part === 'number' || isPick(part);
  return parts.slice(parts.findIndex(isAdvanced), parts.findLastIndex(isAdvanced)).every(isAdvanced);
}

function checkMask(mask: Shape, shape: Shape, axis: number): void {
  if (!sameShape(mask, shape.slice(axis, axis + mask.length))) {
    refuse(
      'IndexError',
      `a mask of shape ${showShape(mask)} does not match shape ${showShape(shape)} from axis ${axis} on`,
    );
  }
}

/** The view with the axes of its only pick, a mask, in front. */
export function maskFirst({ layout, picks: [{ array, viewAxis }] }: Resolved): Layout {
  if (viewAxis === 0) return layout;
  const front = (values: readonly number[]): number[] => [
    ...values.slice(viewAxis, viewAxis + array.ndim),
    ...values.toSpliced(viewAxis, array.ndim),
  ];
  return { ...layout, shape: front(layout.shape), strides: front(layout.strides) };
}

/** The elements that the picks choose. For a write, every index is checked first. */
export function subsetOf({ layout, picks, before }: Resolved, isWrite: boolean): Subset {
  const lists = picks.flatMap((pick) =>
    pick.isMask
      ? nonzero(pick.array).map((array, at) => ({ ...pick, array, viewAxis: pick.viewAxis + at, axis: pick.axis + at }))
      : pick,
  );
  const shapes = lists.map(({ array }) => array.shape);
  const common =
    tryCommonShape(shapes) ??
    refuse('IndexError', `index arrays of shapes ${shapes.map(showShape).join(' and ')} do not broadcast together`);
  if (!common.includes(0)) {
    for (const { array, isMask, isLiteral, viewAxis, axis } of lists)
      if (!isMask) checkBounds(array, layout.shape[viewAxis], axis, isWrite || isLiteral);
  }

  const dense = denseStrides(layout.shape, 1);
  const others = allAxes(layout.shape.length).filter((axis) => lists.every(({ viewAxis }) => viewAxis !== axis));
  const after = others.slice(before).map(() => 1);
  return {
    layout,
    shape: checkShape(others.map((axis) => layout.shape[axis]).toSpliced(before, 0, ...common)),
    strides: others.map((axis) => dense[axis]).toSpliced(before, 0, ...common.map(() => 0)),
    lookups: lists.map(({ viewAxis, axis }) => ({ axis, extent: layout.shape[viewAxis], stride: dense[viewAxis] })),
    indices: lists.map(({ array }, at) => reshapeNode(array.node(), [...shapes[at], ...after])),
  };
}
