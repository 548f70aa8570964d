import { invariant } from '../errors.js';
import { type Addressing, type Lookup, type Node, type OpOf, outOfBounds } from '../graph/node.js';
import {
  type Affine,
  along,
  divide,
  fixed,
  flatten,
  isMultipleOf,
  keyOf,
  multiple,
  rangeOf,
  restride,
  scale,
  sum,
  unflatten,
} from '../nest/affine.js';
import { type Axis, type Expr, type Exprs, freeIn, iterations, type Place } from '../nest/expr.js';
import { expressionsUnder } from '../nest/nest.js';
import { MAX_PIECES, MIN_TASKS } from '../tuning.js';
import { toScalar } from '../types/scalar.js';
import { broadcastStrides, denseStrides, type Shape, sameShape, sizeOf } from '../types/shape.js';
import { findsPosition, reducer, startOf } from '../ufuncs/reducers.js';
import type { Buffers } from './buffers.js';
import { applyUfunc, checkedIndex, convert, indexTypeFor, placeOf, readElement } from './elements.js';
import type { StorageChoice } from './storage.js';

/** What the kernels of one plan share. */
export interface Context {
  readonly exprs: Exprs;
  readonly buffers: Buffers;
  readonly storage: StorageChoice;
}

/** A rectangular part of an array, with a loop for each of its axes that is longer than 1. */
export interface Region {
  readonly axes: readonly Axis[];
  /** The index on each axis of the array. */
  readonly indices: readonly Affine[];
}

/** Thrown at a concatenation, to the loop that must be cut so that each part lies within one piece. */
class Cut {
  constructor(
    readonly axis: Axis,
    readonly points: readonly number[],
  ) {}
}

/** Thrown where a node cannot be computed at the index that it is read at, and so must be stored. */
const UNFUSABLE = Symbol('unfusable');

function fusable<T>(result: T | undefined): T {
  if (result === undefined) throw UNFUSABLE;
  return result;
}

/**
 * Turns nodes into scalar expressions for one kernel. An element is named by its position in C order, as an affine
 * function of the loop counters; views only change that position, and so cost nothing.
 */
export class Values {
  /** The element that a write is about to replace. */
  previous: Expr | undefined;
  private readonly exprs: Exprs;
  private readonly known = new Map<Node, Map<string, Expr>>();
  /** The loops around the expression being built, outermost first. */
  private loops: readonly Axis[] = [];
  private pieces = 0;

  constructor(private readonly context: Context) {
    this.exprs = context.exprs;
  }

  /** Runs `body` in loops over `shape` that avoid the counters in `taken`; once per part, if it meets a concatenation. */
  cover<T>(shape: Shape, taken: readonly Axis[], body: (region: Region) => T, origin: Shape = shape.map(() => 0)): T[] {
    const axes: Axis[] = [];
    const counters = shape.map((extent) =>
      extent === 1 ? undefined : axes[axes.push(this.exprs.axis(extent, [...taken, ...axes])) - 1],
    );
    const indices = counters.map((axis, at) => (axis ? sum(fixed(origin[at]), along(axis)) : fixed(origin[at])));
    const outer = this.loops;
    const forget = this.context.storage.checkpoint();
    let cut: Cut;
    try {
      this.loops = [...loopsAround(outer, taken), ...axes];
      return [body({ axes, indices })];
    } catch (thrown) {
      if (!(thrown instanceof Cut && axes.includes(thrown.axis))) throw thrown;
      cut = thrown;
    } finally {
      this.loops = outer;
    }
    forget();
    const at = counters.indexOf(cut.axis);
    return [0, ...cut.points].flatMap((start, part) => {
      const extent = (cut.points[part] ?? shape[at]) - start;
      return this.cover(shape.with(at, extent), taken, body, origin.with(at, origin[at] + start));
    });
  }

  /** As `at`, inside `loops` that the caller has made. The node must have been flattened. */
  within(loops: readonly Axis[], node: Node, index: Affine): Expr {
    this.loops = loops;
    return this.at(node, index);
  }

  /** The element of `node` at `index`: loaded if the node is stored, else computed in place. */
  at(node: Node, index: Affine): Expr {
    const { storage } = this.context;
    const byIndex = this.known.get(node) ?? new Map<string, Expr>();
    this.known.set(node, byIndex);
    const key = keyOf(index);
    let value = byIndex.get(key);
    if (value) return value;
    if (!storage.has(node)) storage.read(node, this.evaluations(index));
    try {
      if (!storage.has(node)) value = this.compute(node, index);
    } catch (thrown) {
      if (thrown !== UNFUSABLE) throw thrown;
      storage.store(node);
    }
    value ??= readElement(this.exprs, node.dtype, this.storedAt(node, index));
    byIndex.set(key, value);
    return value;
  }

  /** The element of `source` that broadcasts to `index` of `shape`. */
  broadcast(source: Node, shape: Shape, index: Affine): Expr {
    if (sameShape(source.shape, shape)) return this.at(source, index);
    const strides = broadcastStrides(source.shape, denseStrides(source.shape, 1), shape);
    return this.at(source, fusable(restride(index, shape, strides)));
  }

  storedAt(node: Node, index: Affine): Place {
    return placeOf(node.dtype, this.context.buffers.of(node), scale(index, node.dtype.itemsize));
  }

  inputAt({ op, dtype, shape }: Node, index: Affine): Place {
    invariant(op.kind === 'input', 'only inputs have strides');
    return placeOf(dtype, op.slot, fusable(restride(index, shape, op.strides)), op.aligned);
  }

  /** The position in the data of element `index` of a selection of `shape`. Every index is checked before its use. */
  select({ strides, lookups }: Addressing, indices: readonly Node[], shape: Shape, index: Affine): Affine {
    const looked = lookups.map((lookup, at) => {
      const position = this.checked(this.broadcast(indices[at], shape, index), lookup);
      return multiple(position, lookup.extent, lookup.stride);
    });
    return sum(fusable(restride(index, shape, strides)), ...looked);
  }

  /** The element of `node` at `index`, from its sources. */
  compute(node: Node, index: Affine): Expr {
    const { exprs } = this;
    const { op, dtype, shape, sources } = node;
    const operands = (): Expr[] => sources.map((source) => this.broadcast(source, shape, index));
    switch (op.kind) {
      case 'input':
        return readElement(exprs, dtype, this.inputAt(node, index));
      case 'argument':
        return exprs.make(op, dtype.scalar);
      case 'constant':
        return exprs.constant(dtype.scalar, op.value);
      case 'iota':
        return exprs.position(dtype.scalar, index);
      case 'view':
        return this.view(node, op, index);
      case 'gather':
        return this.gather(node, op, index);
      case 'ufunc':
        return applyUfunc(exprs, op.name, dtype, operands());
      case 'cast':
        return convert(exprs, operands()[0], dtype);
      case 'check':
        return exprs.make(op, 'bool', operands());
      case 'reduce':
        return this.reduce(node, op, index);
      case 'concatenate':
        return this.piece(node, op.axis, index);
      default:
        invariant(op.kind === 'previous' && this.previous, `a ${op.kind} node has a kernel of its own`);
        return this.previous;
    }
  }

  /** How often an expression of `index` runs. Outside all loops, that is once in each thread's task. */
  private evaluations(index: Affine): number {
    const around = loopsAround(this.loops, freeIn(index));
    return around.length > 0 ? iterations(around) : Math.min(iterations(this.loops), MIN_TASKS);
  }

  private view({ dtype, shape, sources: [data] }: Node, op: OpOf<'view'>, index: Affine): Expr {
    const { storage, buffers } = this.context;
    const address = sum(fixed(op.offset), fusable(restride(index, shape, op.strides)));
    if (dtype === data.dtype && isMultipleOf(address, dtype.itemsize))
      return this.at(data, divide(address, dtype.itemsize));
    // Only memory can be read as another dtype.
    storage.store(data);
    return readElement(this.exprs, dtype, placeOf(dtype, buffers.of(data), address));
  }

  /** Where the element does not depend on an index, as in a constant, it is made to, so that the check stays. */
  private gather({ shape, sources: [data, ...indices] }: Node, op: OpOf<'gather'>, index: Affine): Expr {
    const { exprs } = this;
    const element = this.at(data, this.select(op, indices, shape, index));
    const used = new Set(expressionsUnder([element]));
    return op.lookups
      .map((lookup, at) => this.checked(this.broadcast(indices[at], shape, index), lookup))
      .filter((position) => !used.has(position))
      .reduce((value, position) => {
        const isBelow = exprs.apply(
          'less',
          'bool',
          position,
          exprs.constant(position.type, toScalar(0, position.type)),
        );
        return exprs.apply('where', value.type, isBelow, exprs.constant(value.type, toScalar(0, value.type)), value);
      }, element);
  }

  private checked(index: Expr, lookup: Lookup): Expr {
    const type = indexTypeFor(index.type, lookup.extent);
    return checkedIndex(
      this.exprs,
      index,
      this.exprs.constant(type, toScalar(lookup.extent, type)),
      outOfBounds(lookup),
    );
  }

  private reduce({ dtype, shape, sources: [data] }: Node, op: OpOf<'reduce'>, index: Affine): Expr {
    const { exprs } = this;
    const strides = denseStrides(data.shape, 1);
    const start = fusable(
      restride(
        index,
        shape,
        strides.filter((_, axis) => !op.axes.includes(axis)),
      ),
    );
    const extents = op.axes.map((axis) => data.shape[axis]);
    // Positions in lanes as wide as the values need no shuffling, if they fit.
    const positionType = data.dtype.itemsize === 8 || sizeOf(extents) >= 2 ** 31 ? 'i64' : 'i32';

    const parts = this.cover(extents, freeIn(index), ({ axes, indices }) => {
      const value = this.at(data, sum(start, ...indices.map((each, at) => scale(each, strides[op.axes[at]]))));
      const state = findsPosition(op.name) ? [value, exprs.position(positionType, flatten(indices, extents))] : [value];
      return exprs.fold(op.name, axes, state);
    });
    const { combine } = reducer(reducer(op.name).anyOrder);
    // A lone element still passes through the reducer: the sum of -0 is 0, and the gcd of -4 is 4.
    if (sizeOf(extents) === 1) parts.unshift(startOf(op.name, parts[0], (type, value) => exprs.constant(type, value)));
    const state = parts.reduce((earlier, later) => combine(exprs.apply, earlier, later));
    return convert(exprs, state[state.length - 1], dtype);
  }

  /** An element of a concatenation. Loops are cut until each reads one piece, so there is no branch per element. */
  private piece({ shape, sources }: Node, axis: number, index: Affine): Expr {
    const [before, after] = [sizeOf(shape.slice(0, axis)), sizeOf(shape.slice(axis + 1))];
    const [outer, across, inner] = fusable(unflatten(index, [before, shape[axis], after]));
    const [least, greatest] = rangeOf(across);
    const seams: number[] = [];
    let start = 0;
    for (const piece of sources) {
      const end = start + piece.shape[axis];
      if (start <= least && greatest < end) {
        return this.at(piece, flatten([outer, sum(across, fixed(-start)), inner], [before, end - start, after]));
      }
      if (least < end && end <= greatest) seams.push(end);
      start = end;
    }
    return this.cutAt(seams, across);
  }

  private cutAt(seams: readonly number[], { constant, summands }: Affine): never {
    const [{ atom, coefficient }] = summands;
    if (summands.length > 1 || atom.kind !== 'axis') throw UNFUSABLE;
    // The first step of the loop that lies beyond each seam.
    const beyond = (seam: number): number => Math.ceil((seam - constant - (coefficient < 0 ? 1 : 0)) / coefficient);
    const points = [...new Set(seams.map(beyond))].sort((a, b) => a - b);
    if (this.pieces > 0 && this.pieces + points.length > MAX_PIECES) throw UNFUSABLE;
    this.pieces += points.length;
    throw new Cut(atom, points);
  }
}

/** The loops that an expression of `free` stays in once it is hoisted. */
function loopsAround(loops: readonly Axis[], free: readonly Axis[]): readonly Axis[] {
  return loops.slice(0, loops.findLastIndex((axis) => free.includes(axis)) + 1);
}
