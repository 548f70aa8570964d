import type { Op } from '../../compiler/graph/node.js';
import type { DType } from '../../compiler/types/dtype.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import { type Shape, sizeOf } from '../../compiler/types/shape.js';
import type { Block } from '../memory/block.js';
import { type Span, spanOf } from './layout.js';

/** Exchanges the elements that a write replaced with those in `memory`. Doing it twice changes nothing. */
export type Patch = (memory: Lazy) => void;

/** The compiler's ops, and the leaves and states that only a running program has. */
export type LazyOp =
  | Exclude<Op, { kind: 'input' | 'argument' }>
  /** Computed: the elements lie in `block`. */
  | { readonly kind: 'stored' }
  /** One number, which no plan depends on. */
  | { readonly kind: 'value'; readonly value: Scalar }
  /** [successor]: what an array held before a small write. */
  | { readonly kind: 'stale'; readonly patch: Patch }
  /** While `compile` traces: the memory of argument `index`, or its number as `fit` converts it. */
  | { readonly kind: 'parameter'; readonly index: number; readonly alignment: number }
  | { readonly kind: 'number'; readonly index: number; readonly fit: (value: Scalar) => Scalar | undefined };

const STORED: LazyOp = { kind: 'stored' };
const NO_SOURCES: readonly Lazy[] = [];

/**
 * A node of the running program's graph. Its elements never change, but once computed it swaps its sources for a
 * block, which releases the graph behind it. Counting its users lets `dispose` free memory at once, and lets a write
 * go in place; a user that is never released only delays that until it is garbage.
 */
export class Lazy {
  block: Block | undefined = undefined;
  /** Where byte 0 would lie. The block may hold only the part that is still read. */
  address = 0;
  /** Whether an array's storage points here. */
  held = false;
  /** The pending nodes that have this as a source, how many of them read all of it, and the bytes that the others do. */
  readers = 0;
  wholeReaders = 0;
  readStart = Infinity;
  readEnd = 0;
  /** Whether this counts among the whole readers of its sources. */
  readsWhole = true;
  /** At least the number of pending nodes behind this one. */
  weight = 1;
  /** Whether computing this may be refused, as for an index out of bounds. */
  mayFault: boolean;
  /** Whether this lies in a file, or computing it reads one. */
  onDisk = false;
  /** Whether a kernel has computed this on the way to something else. */
  wasFused = false;
  /** The last capture that visited this, and its place there. */
  visit = 0;
  place = 0;
  /** For an object dtype: what keeps the values that its elements refer to alive. */
  keeps: Set<object> | undefined = undefined;

  constructor(
    public op: LazyOp,
    readonly dtype: DType,
    public shape: Shape,
    public sources: readonly Lazy[] = NO_SOURCES,
  ) {
    const { kind } = op;
    this.mayFault = kind === 'gather' || kind === 'check';
    if (dtype.hasobject) this.keeps = keeperFor(sources);
    if (op.kind === 'view') this.readPart(sources[0], spanOf(op.offset, shape, op.strides, dtype.itemsize));
    for (let at = 0; at < sources.length; at++) {
      const source = sources[at];
      if (this.readsWhole) source.addReader();
      this.weight += source.weight;
      this.mayFault ||= source.mayFault;
      this.onDisk ||= source.onDisk;
    }
  }

  /** Takes over the caller's hold on `block`. */
  static stored(dtype: DType, shape: Shape, block: Block, address: number = block.address): Lazy {
    const node = new Lazy(STORED, dtype, shape);
    node.block = block;
    node.address = address;
    node.onDisk = block.memory.onDisk;
    return node;
  }

  get bytes(): number {
    return sizeOf(this.shape) * this.dtype.itemsize;
  }

  /** Makes `block` this node's elements. Takes over the caller's hold on it. */
  settle(block: Block, address: number = block.address): void {
    const previous = this.block;
    this.become(STORED, NO_SOURCES);
    this.block = block;
    this.address = address;
    this.onDisk = block.memory.onDisk;
    previous?.release();
  }

  /** Gives up this node's block, which is about to be written: its elements are `successor`'s, but for `patch`. */
  supersede(successor: Lazy, patch: Patch, needed: Span): void {
    this.block?.release();
    this.block = undefined;
    this.become({ kind: 'stale', patch }, [successor]);
    this.readsWhole = false;
    successor.addReader(needed);
  }

  /** Frees this, and whatever only this was using, unless something still uses it. */
  releaseIfUnused(): void {
    if (this.held || this.readers > 0) return;
    const unused: Lazy[] = [this];
    for (let node = unused.pop(); node; node = unused.pop()) {
      node.block?.release();
      node.block = undefined;
      for (const source of node.sources) if (source.dropReader(node.readsWhole) && !source.held) unused.push(source);
      node.sources = NO_SOURCES;
    }
  }

  /** A reader of `span`, or of everything. */
  addReader(span?: Span): void {
    this.readers++;
    if (!span) this.wholeReaders++;
    else {
      this.readStart = Math.min(this.readStart, span[0]);
      this.readEnd = Math.max(this.readEnd, span[1]);
    }
  }

  /** Says whether that was the last. */
  dropReader(whole: boolean): boolean {
    if (whole) this.wholeReaders--;
    if (--this.readers > 0) return false;
    this.readStart = Infinity;
    this.readEnd = 0;
    return true;
  }

  /** Spans only add up, but whole readers can be counted off again. So a view of most of its source is one. */
  private readPart(source: Lazy, span: Span): void {
    this.readsWhole = 2 * (span[1] - span[0]) > source.bytes;
    if (!this.readsWhole) source.addReader(span);
  }

  private become(op: LazyOp, sources: readonly Lazy[]): void {
    const previous = this.sources;
    const whole = this.readsWhole;
    this.op = op;
    this.sources = sources;
    this.weight = 1;
    this.mayFault = false;
    for (let at = 0; at < previous.length; at++) if (previous[at].dropReader(whole)) previous[at].releaseIfUnused();
  }
}

function keeperFor(sources: readonly Lazy[]): Set<object> {
  const all = new Set(sources.flatMap(({ keeps }) => keeps ?? []));
  return all.size === 1 ? [...all][0] : all;
}

/** Keeps `nodes` from being freed while `use` runs, and then frees those that nothing else uses. */
export function borrowing<T>(nodes: readonly Lazy[], use: () => T): T {
  for (const node of nodes) node.addReader();
  try {
    return use();
  } finally {
    for (const node of nodes) if (node.dropReader(true)) node.releaseIfUnused();
  }
}

export const copyOf = (node: Lazy, dtype: DType = node.dtype): Lazy =>
  new Lazy({ kind: 'cast' }, dtype, node.shape, [node]);
