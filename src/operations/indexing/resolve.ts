// An index as a strided view of the array, and the index arrays and masks that are left to apply to that view.
import { refuse } from '../../../compiler/errors.js';
import { denseStrides, type Shape, sameShape, showShape } from '../../../compiler/types/shape.js';
import type { Layout } from '../../../runtime/graph/layout.js';
import type { Selection } from '../../../runtime/storage/selection.js';
import { allAxes, checkShape, positionIn } from '../../array/arguments/integers.js';
import { NDArray } from '../../array/ndarray.js';
import { reshapeNode, tryCommonShape } from '../../array/nodes/views.js';
import { toArray } from '../../array/values/convert.js';
import { ELLIPSIS, type Entry, entriesOf, Slice } from './entries.js';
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
  /** Whether the index is one position for each axis, which NumPy answers with a copy. */
  readonly isElement: boolean;
}

type Part = Exclude<Entry, { data: unknown }> | Omit<Pick, 'viewAxis' | 'axis'>;

function partOf(entry: Entry): Part {
  if (typeof entry !== 'object' || entry === null || entry instanceof Slice) return entry;
  const array: NDArray = toArray(entry.data);
  const isMask = array.dtype.kind === 'b';
  const isLiteral = !(entry.data instanceof NDArray) && array.placed.storage.node.block !== undefined;
  return { array: isMask ? array : wholeNumbers(isLiteral ? entry.data : array), isMask, isLiteral };
}

const isPick = (part: Part): part is Omit<Pick, 'viewAxis' | 'axis'> =>
  typeof part === 'object' && part !== null && 'array' in part;
const axesTaken = (part: Part): number =>
  part === null || part === ELLIPSIS ? 0 : isPick(part) && part.isMask ? part.array.ndim : 1;

export function resolveIndex(source: Layout, index: readonly unknown[]): Resolved {
  const parts = entriesOf(index).map(partOf);
  const spare = parts.reduce((left: number, part) => left - axesTaken(part), source.shape.length);
  if (spare < 0)
    refuse(
      'IndexError',
      `too many indices: shape ${showShape(source.shape)} has ${source.shape.length} axes, but ${source.shape.length - spare} were indexed`,
    );
  if (parts.indexOf(ELLIPSIS) !== parts.lastIndexOf(ELLIPSIS))
    refuse('IndexError', 'an index can have only one ellipsis (...)');

  const shape: number[] = [];
  const strides: number[] = [];
  const picks: Pick[] = [];
  let [axis, offset] = [0, source.offset];
  const keep = (count: number): void => {
    for (let kept = 0; kept < count; kept++, axis++) add(source.shape[axis], source.strides[axis]);
  };
  const add = (extent: number, stride: number): void => {
    shape.push(extent);
    strides.push(stride);
  };
  for (const part of parts) {
    if (part === ELLIPSIS) keep(spare);
    else if (part === null) add(1, 0);
    else if (typeof part === 'number') offset += positionIn(part, source.shape[axis], axis) * source.strides[axis++];
    else if (part instanceof Slice) {
      const { start, step, count } = part.on(source.shape[axis]);
      if (count > 0) offset += start * source.strides[axis];
      add(count, (count > 1 ? step : Math.sign(step)) * source.strides[axis++] + 0);
    } else {
      if (part.isMask) checkMask(part.array.shape, source.shape, axis);
      // A bare true or false masks a new axis.
      const isBareMask = part.isMask && part.array.ndim === 0;
      picks.push({ ...part, array: isBareMask ? part.array.reshape(1) : part.array, viewAxis: shape.length, axis });
      if (isBareMask) add(1, 0);
      keep(axesTaken(part));
    }
  }
  keep(source.shape.length - axis);
  if (shape.length > source.shape.length) checkShape(shape);

  const isElement = spare === 0 && parts.every((part) => typeof part === 'number');
  return {
    layout: { dtype: source.dtype, shape, strides, offset },
    picks,
    before: picks.length > 0 && areAdjacent(parts) ? picks[0].viewAxis : 0,
    isElement,
  };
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
  const front = (values: readonly number[]): number[] => [
    ...values.slice(viewAxis, viewAxis + array.ndim),
    ...values.toSpliced(viewAxis, array.ndim),
  ];
  return { ...layout, shape: front(layout.shape), strides: front(layout.strides) };
}

/** The elements that the picks choose. For a write, every index is checked first. */
export function selectionOf({ layout, picks, before }: Resolved, isWrite: boolean): Selection {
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
