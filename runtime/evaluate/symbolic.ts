// A captured graph as the compiler takes it: with a symbol for each size, and a record of where each was measured.

import type { Addressing, Node, Op } from '../../compiler/graph/node.js';
import { assume, isEqual } from '../../compiler/sizes/guards.js';
import { type Sizes, stridesOf } from '../../compiler/sizes/shapes.js';
import { add, hintOf, mul, type Size, type Symbols } from '../../compiler/sizes/size.js';
import { SHORT_AXIS } from '../../compiler/tuning.js';
import { type Lazy, type LazyOpOf, numberIn } from '../graph/lazy.js';
import { type Capture, holderOf, isInput } from './capture.js';

/** One of a node's sizes: an extent, a stride, a view's offset, a lookup's extent or stride, or a position to settle. */
export type Field = 'shape' | 'strides' | 'offset' | 'extent' | 'stride' | 'settled';

/** A plan holds only for graphs that have `size` there. With a `unit`, it is that many times the next variable. */
export interface Measure {
  readonly place: number;
  readonly field: Field;
  readonly index: number;
  readonly size: Size;
  readonly unit: number;
}

export function measured({ op, shape }: Lazy, field: Field, index: number): number {
  switch (field) {
    case 'shape':
      return shape[index];
    case 'strides':
      return (op as LazyOpOf<'view'>).strides[index];
    case 'offset':
      return (op as LazyOpOf<'view'>).offset;
    case 'settled':
      return (op as LazyOpOf<'sort'>).settled?.[index] as number;
    default:
      return (op as LazyOpOf<'gather'>).lookups[index][field];
  }
}

/** Whether two views on memory start at the same byte, or two constants have the same value. */
export const startAlike = (a: Lazy, b: Lazy): boolean =>
  a.kind === 'view'
    ? holderOf(a) === holderOf(b) && measured(a, 'offset', 0) === measured(b, 'offset', 0)
    : Object.is(numberIn(a), numberIn(b));

const sameSizes = (a: Sizes, b: Sizes): boolean => a.length === b.length && a.every((size, at) => size === b[at]);

/** Equal numbers get one symbol, so a plan for square matrices holds for square ones. Without `symbols`, sizes stay numbers. */
export class SymbolicGraph {
  readonly roots: Node[];
  readonly measures: Measure[] = [];
  /** The places of the nodes that are the plan's inputs and its arguments. */
  readonly inputs: number[] = [];
  readonly scalars: number[] = [];
  /** Pairs of places that count as one node, so that the work on them is shared. `startAlike` must hold for each. */
  readonly twins: (readonly [number, number])[] = [];
  private readonly nodes: readonly Lazy[];
  private readonly graph: Node[] = [];
  private readonly extents = new Map<number, Size>();
  private readonly distances = new Map<string, Size>();

  constructor(
    { nodes, roots, buffered = [] }: Capture,
    private readonly symbols: Symbols | undefined,
  ) {
    this.nodes = nodes;
    // A short axis beside others is unrolled, and so its extent is exact.
    for (const { shape } of nodes)
      if (shape.length > 1) for (const extent of shape) if (extent <= SHORT_AXIS) this.extents.set(extent, extent);
    const read: Node[] = [];
    for (const node of nodes) {
      const sources = isInput(node)
        ? []
        : node.sources.map(({ place }, at) => (node.kind === 'write' && at === 0 ? this.graph : read)[place]);
      const own = this.translate(node, sources);
      this.graph.push(own);
      read.push(buffered.includes(node) ? { ...own, op: { kind: 'buffer' }, sources: [own] } : own);
    }
    this.roots = roots.map(({ place }) => this.graph[place]);
  }

  private translate(node: Lazy, sources: readonly Node[]): Node {
    const { dtype } = node;
    const shape = this.shapeOf(node, sources);
    const isLeaf = isInput(node) || node.kind === 'value' || node.kind === 'constant';
    return isLeaf ? this.leaf(node, shape) : { op: this.opOf(node, shape, sources), dtype, shape, sources };
  }

  private leaf(node: Lazy, shape: Sizes): Node {
    const { dtype, kind, place } = node;
    const slots = isInput(node) ? this.inputs : this.scalars;
    const strides =
      kind === 'view'
        ? this.stridesOf(node, shape, dtype.itemsize, dtype.word.itemsize, [])
        : stridesOf(shape, dtype.itemsize);
    const isTwin = (other: number): boolean => {
      const { op, shape: others } = this.graph[other];
      return (
        this.nodes[other].kind === kind &&
        this.nodes[other].dtype === dtype &&
        startAlike(node, this.nodes[other]) &&
        sameSizes(others, shape) &&
        (op.kind !== 'input' || sameSizes(op.strides, strides))
      );
    };
    const twin = kind === 'view' || kind === 'constant' ? slots.find(isTwin) : undefined;
    if (twin !== undefined) {
      this.twins.push([place, twin]);
      return this.graph[twin];
    }
    const slot = slots.push(place) - 1;
    return {
      op: slots === this.inputs ? { kind: 'input', slot, strides } : { kind: 'argument', slot },
      dtype,
      shape,
      sources: [],
    };
  }

  private shapeOf(node: Lazy, sources: readonly Node[]): Sizes {
    const { op, shape } = node;
    switch (op.kind) {
      case 'ufunc':
      case 'cast':
      case 'check':
        return shape.map(
          (_, axis) =>
            sources.map((each) => each.shape.at(axis - shape.length) ?? 1).find((extent) => extent !== 1) ?? 1,
        );
      case 'reduce':
        return sources[0].shape.filter((_, axis) => !op.axes.includes(axis));
      case 'concatenate': {
        const length = sources.map((piece) => piece.shape[op.axis]).reduce(add);
        if (!this.extents.has(hintOf(length))) this.extents.set(hintOf(length), length);
        return sources[0].shape.with(op.axis, length);
      }
      default:
        return shape.map((_, axis) => this.extent(node, 'shape', axis));
    }
  }

  private opOf(node: Lazy, shape: Sizes, [data]: readonly Node[]): Op {
    const { op, dtype } = node;
    switch (op.kind) {
      case 'view': {
        const unit = Math.min(dtype.word.itemsize, data.dtype.word.itemsize);
        const likely = stridesOf(data.shape, data.dtype.itemsize);
        const strides = this.stridesOf(node, shape, dtype.itemsize, unit, likely);
        return { kind: 'view', strides, offset: this.distance(node, 'offset', 0, dtype.itemsize, unit, likely) };
      }
      case 'gather':
      case 'write':
        return { kind: op.kind, ...this.addressing(node, op, shape, data) };
      case 'sort':
        return { ...op, settled: op.settled?.map((_, at) => this.variable(node, 'settled', at, 1)) };
      default:
        return op as Op;
    }
  }

  private addressing(node: Lazy, { lookups }: Addressing, shape: Sizes, data: Node): Addressing<Size> {
    const likely = stridesOf(data.shape, 1);
    if (lookups.length === 0 && node.kind === 'write') return { strides: likely, lookups };
    return {
      strides: this.stridesOf(node, shape, 1, 1, likely),
      lookups: lookups.map(({ axis }, at) => ({
        axis,
        extent: this.extent(node, 'extent', at),
        stride: this.distance(node, 'stride', at, 1, 1, likely),
      })),
    };
  }

  /** 0 and 1 are always exact. */
  private extent(node: Lazy, field: Field, index: number): Size {
    const value = measured(node, field, index);
    const known = value < 2 ? value : this.extents.get(value);
    const extent = known === undefined ? this.variable(node, field, index, 1) : this.note(node, field, index, known);
    assume(extent, field === 'shape' && node.shape.length > 1 ? SHORT_AXIS + 1 : 2, Infinity);
    this.extents.set(value, extent);
    return extent;
  }

  /** From the last axis to the first, so that a stride which only continues the next one is known to. */
  private stridesOf(node: Lazy, shape: Sizes, item: number, unit: number, likely: Sizes): Size[] {
    const strides: Size[] = shape.map(() => 0);
    let dense: Size | undefined;
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      if (shape[axis] === 1 || shape.includes(0)) continue;
      const stride = this.distance(node, 'strides', axis, item, unit, dense ? [...likely, dense] : likely);
      // This guard leaves contiguous arrays a plan of their own.
      if (dense && stride !== 0) isEqual(stride, dense);
      strides[axis] = stride;
      if (stride !== 0) dense = mul(stride, shape[axis]);
    }
    return strides;
  }

  /** A stride or an offset. One of a few items is exact, for the back ends to fold. */
  private distance(node: Lazy, field: Field, index: number, item: number, word: number, likely: Sizes): Size {
    const value = measured(node, field, index);
    const [unit, near] = [value % item === 0 ? item : value % word === 0 ? word : 1, SHORT_AXIS * item];
    const key = `${value} ${unit}`;
    const alike = value === 0 ? undefined : likely.find((each) => Math.abs(hintOf(each)) === Math.abs(value));
    const known =
      alike === undefined
        ? Math.abs(value) <= near
          ? value
          : this.distances.get(key)
        : mul(alike, value / hintOf(alike));
    if (known !== undefined) return this.note(node, field, index, known);
    const distance = this.variable(node, field, index, unit);
    assume(distance, value > 0 ? near + 1 : -Infinity, value > 0 ? Infinity : -near - 1);
    this.distances.set(key, distance);
    return distance;
  }

  private variable(node: Lazy, field: Field, index: number, unit: number): Size {
    const value = measured(node, field, index);
    return this.symbols ? this.note(node, field, index, mul(this.symbols.variable(value / unit), unit), unit) : value;
  }

  private note({ place }: Lazy, field: Field, index: number, size: Size, unit = 0): Size {
    this.measures.push({ place, field, index, size, unit });
    return size;
  }
}
