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
import { orderFor, SEQUENTIAL } from '../nest/order.js';
import { compare, isAtMost, isEqual, isLess } from '../sizes/guards.js';
import { areEqual, productOf, type Sizes, stridesOf } from '../sizes/shapes.js';
import { add, ceilDiv, floorDiv, mul, type Size, sub } from '../sizes/size.js';
import type { ProductTargets } from '../target.js';
import { MAX_PIECES, MIN_TASKS } from '../tuning.js';
import { toScalar } from '../types/scalar.js';
import { broadcastStrides } from '../types/shape.js';
import { dependsOnOrder, findsPosition, reducer, startOf } from '../ufuncs/reducers.js';
import type { Buffers } from './buffers.js';
import { applyUfunc, checkedIndex, convert, indexTypeFor, placeOf, readElement } from './elements.js';
import type { StorageChoice } from './storage.js';

/** What the kernels of one plan share. */
export interface Context {
  readonly exprs: Exprs;
  readonly buffers: Buffers;
  readonly storage: StorageChoice;
  readonly targets: ProductTargets;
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
    readonly points: Sizes,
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
  /** Those of them that must not be cut, since that would change the order of a sum. */
  private whole: readonly Axis[] = [];
  private pieces = 0;

  constructor(private readonly context: Context) {
    this.exprs = context.exprs;
  }

  /** Runs `body` in loops over `shape` that avoid the counters in `taken`; once per part, if it meets a concatenation. */
  cover<T>(shape: Sizes, taken: readonly Axis[], body: (region: Region) => T, origin: Sizes = shape.map(() => 0)): T[] {
    const axes: Axis[] = [];
    const counters = shape.map((extent) =>
      isEqual(extent, 1) ? undefined : axes[axes.push(this.exprs.axis(extent, [...taken, ...axes])) - 1],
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
      const extent = sub(cut.points[part] ?? shape[at], start);
      return this.cover(shape.with(at, extent), taken, body, origin.with(at, add(origin[at], start)));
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
  broadcast(source: Node, shape: Sizes, index: Affine): Expr {
    if (areEqual(source.shape, shape)) return this.at(source, index);
    const strides = broadcastStrides(source.shape, stridesOf(source.shape, 1), shape);
    return this.at(source, fusable(restride(index, shape, strides)));
  }

  storedAt(node: Node, index: Affine): Place {
    return placeOf(node.dtype, this.context.buffers.of(node), scale(index, node.dtype.itemsize));
  }

  inputAt({ op, dtype, shape }: Node, index: Affine): Place {
    invariant(op.kind === 'input', 'only inputs have strides');
    return placeOf(dtype, op.slot, fusable(restride(index, shape, op.strides)));
  }

  /** The position in the data of element `index` of a selection of `shape`. Every index is checked before its use. */
  select({ strides, lookups }: Addressing<Size>, indices: readonly Node[], shape: Sizes, index: Affine): Affine {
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
      case 'buffer':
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
  private evaluations(index: Affine): Size {
    const around = loopsAround(this.loops, freeIn(index));
    return around.length > 0 ? iterations(around) : this.loops.length > 0 ? MIN_TASKS : 1;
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

  private checked(index: Expr, lookup: Lookup<Size>): Expr {
    const type = indexTypeFor(index.type, lookup.extent);
    return checkedIndex(this.exprs, index, this.exprs.size(type, lookup.extent), outOfBounds(lookup));
  }

  private reduce(node: Node, op: OpOf<'reduce'>, index: Affine): Expr {
    const {
      dtype,
      shape,
      sources: [data],
    } = node;
    const { exprs } = this;
    const strides = stridesOf(data.shape, 1);
    const start = fusable(
      restride(
        index,
        shape,
        strides.filter((_, axis) => !op.axes.includes(axis)),
      ),
    );
    const followsSibling =
      op.axes.length > 1 && !findsPosition(op.name) && this.context.storage.hasOrderedSibling(node);
    if (followsSibling || dependsOnOrder(op.name, data.dtype.scalar)) {
      // A lone element still passes through the reducer: the sum of -0 is 0.
      const long = op.axes.filter((axis) => data.shape[axis] !== 1);
      const columnsAfter = (axis: number): Size =>
        productOf(data.shape.filter((_, later) => later > axis && !op.axes.includes(later)));
      const steps =
        long.length > 0 ? long.map((axis) => [data.shape[axis], strides[axis], columnsAfter(axis)]) : [[1, 0, 1]];
      return convert(exprs, this.inOrder(op.name, data, start, steps), dtype);
    }
    const extents = op.axes.map((axis) => data.shape[axis]);
    const parts = this.cover(extents, freeIn(index), ({ axes, indices }) => {
      const value = this.at(data, sum(start, ...indices.map((each, at) => scale(each, strides[op.axes[at]]))));
      if (!findsPosition(op.name)) return exprs.fold({ reducer: op.name, axes }, [value]);
      // Positions in lanes as wide as the values need no shuffling, if they fit.
      const type = data.dtype.itemsize === 8 || isAtMost(2 ** 31, productOf(extents)) ? 'i64' : 'i32';
      return exprs.fold({ reducer: op.name, axes }, [value, exprs.position(type, flatten(indices, extents))]);
    });
    const { combine } = reducer(reducer(op.name).anyOrder);
    // So it does here: the gcd of -4 is 4.
    if (productOf(extents) === 1) parts.unshift(this.neutral(op.name, parts[0]));
    const state = parts.reduce((earlier, later) => combine(exprs.apply, earlier, later));
    return convert(exprs, state[state.length - 1], dtype);
  }

  private neutral(name: string, like: readonly Expr[]): Expr[] {
    return startOf(name, like, (type, value) => this.exprs.constant(type, value));
  }

  /** Reduces from position `first` on, along one axis after another from the last. Each step is an extent, a stride and the columns after it. */
  private inOrder(name: string, data: Node, first: Affine, [step, ...inner]: readonly Sizes[]): Expr {
    if (!step) return this.at(data, first);
    const { exprs, whole } = this;
    const order = dependsOnOrder(name, data.dtype.scalar) ? orderFor(step[0], step[2], data.dtype.scalar) : undefined;
    const parts = this.cover([step[0]], freeIn(first), ({ axes, indices: [index] }) => {
      if (order && order !== SEQUENTIAL) this.whole = [...whole, ...axes];
      try {
        return { axes, value: this.inOrder(name, data, sum(first, scale(index, step[1])), inner) };
      } finally {
        this.whole = whole;
      }
    });
    let total: Expr | undefined;
    for (const { axes, value } of parts) {
      const isFolded = axes.length > 0;
      const part = isFolded ? exprs.fold({ reducer: name, axes, order, start: order && total }, [value])[0] : value;
      total =
        isFolded && (order || !total)
          ? part
          : exprs.apply(name, value.type, total ?? this.neutral(name, [value])[0], part);
    }
    return total as Expr;
  }

  /** An element of a concatenation. Loops are cut until each reads one piece, so there is no branch per element. */
  private piece({ shape, sources }: Node, axis: number, index: Affine): Expr {
    const [before, after] = [productOf(shape.slice(0, axis)), productOf(shape.slice(axis + 1))];
    const isVector = before === 1 && after === 1;
    const [outer, across, inner] = isVector
      ? [fixed(0), index, fixed(0)]
      : fusable(unflatten(index, [before, shape[axis], after]));
    const [least, greatest] = rangeOf(across);
    const seams: Size[] = [];
    let start: Size = 0;
    for (const piece of sources) {
      const length = piece.shape[axis];
      const end = add(start, length);
      if (length !== 0 && isLess(least, end)) {
        if (isAtMost(end, greatest)) seams.push(end);
        else if (seams.length > 0) break;
        else
          return this.at(piece, flatten([outer, sum(across, fixed(mul(start, -1))), inner], [before, length, after]));
      }
      start = end;
    }
    return this.cutAt(seams, across);
  }

  private cutAt(seams: Sizes, { constant, summands }: Affine): never {
    const [{ atom, coefficient }] = summands;
    if (summands.length > 1 || atom.kind !== 'axis' || this.whole.includes(atom)) throw UNFUSABLE;
    // The first step of the loop that lies beyond each seam.
    const beyond = (seam: Size): Size =>
      isLess(coefficient, 0)
        ? add(floorDiv(sub(constant, seam), mul(coefficient, -1)), 1)
        : ceilDiv(sub(seam, constant), coefficient);
    const points = seams
      .map(beyond)
      .sort(compare)
      .filter((point, at, all) => at === 0 || isLess(all[at - 1], point));
    if (this.pieces > 0 && this.pieces + points.length > MAX_PIECES) throw UNFUSABLE;
    this.pieces += points.length;
    throw new Cut(atom, points);
  }
}

/** The loops that an expression of `free` stays in once it is hoisted. */
function loopsAround(loops: readonly Axis[], free: readonly Axis[]): readonly Axis[] {
  return loops.slice(0, loops.findLastIndex((axis) => free.includes(axis)) + 1);
}
