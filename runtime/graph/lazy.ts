import { refuse } from '../../compiler/errors.js';
import type { Op } from '../../compiler/graph/node.js';
import type { DType } from '../../compiler/types/dtype.js';
import { float64 } from '../../compiler/types/dtype.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import { NO_AXES, type Shape, sizeOf } from '../../compiler/types/shape.js';
import type { Block } from '../memory/block.js';
import { keepHiddenClass } from '../memory/collector.js';
import type { Layout } from './layout.js';

/** What an array held before a write, which has no memory until a reader needs it. */
export interface OldVersion {
  readonly kind: 'old';
  /** Gives `reader` memory to read. It is `version` itself, or a view on it. */
  restore(version: Lazy, reader: Lazy): void;
}

/** The compiler's ops, and the leaves and states that only a running program has. */
export type LazyOp =
  | Exclude<Op<number>, { kind: 'input' | 'argument' }>
  /** Computed: the elements lie in `block`. */
  | { readonly kind: 'stored' }
  /** One number, which no plan depends on. */
  | { readonly kind: 'value'; readonly value: Scalar }
  | OldVersion
  /** An input of a formula that is being written. It has no value, and so nothing made from it can be computed. */
  | { readonly kind: 'parameter' };

export type LazyOpOf<Kind extends LazyOp['kind']> = Extract<LazyOp, { kind: Kind }>;

/** How a computed node could be made again from its sources, which it goes on reading. */
export interface History extends OldVersion {
  readonly sources: readonly Lazy[];
  /** How many writes that would replay at most. */
  readonly replays: number;
}

/** The bits of `Lazy.traits`. The build writes an enum's values into the code, which a constant's it does not. */
export enum Trait {
  MayFault = 1,
  OnDisk = 2,
  Borrowed = 4,
  Parameter = 8,
  /** A pending node takes those four over from its sources. */
  Inherited = 15,
  InHeap = 16,
  HasHistory = 32,
}

/** Counts and hints stay below this, and so stay small integers. */
enum Limit {
  Count = 0xfffffff,
}

const STORED: LazyOp = { kind: 'stored' };
const CAST: LazyOp = { kind: 'cast' };
/** Cut from a list of objects, so that the JIT finds one kind of list in every node. */
const NO_SOURCES = [STORED].slice(1) as unknown as readonly Lazy[];

/**
 * A node of the running program's graph. Its elements never change, but once computed it swaps its sources for a
 * block, which releases the graph behind it. Counting its users lets `dispose` free memory at once, and lets a write
 * go in place; a user that is never released only delays that until it is garbage.
 */
export class Lazy {
  op: LazyOp;
  /** That of `op`, where it is quicker to read. */
  kind: LazyOp['kind'];
  readonly dtype: DType;
  shape: Shape;
  size: number;
  sources: readonly Lazy[];
  block: Block | undefined = undefined;
  /** Where byte 0 lies in the block's memory. */
  address = 0;
  /** Whether an array points here, and how many nodes have this as a source. */
  held = false;
  readers = 0;
  /** Whether a kernel has computed this on the way to something else. */
  wasFused = false;
  traits = 0;
  /** At least the number of nodes behind this one that have not been counted yet. */
  pending = 1;
  /** The KiB of the largest block in memory that this keeps alive. */
  retained = 0;
  /** A hash of the graph behind this as it was built, which only says where to look for its launcher. */
  hint: number;
  /** This node's index in the list of the last walk that came by. */
  place = 0;
  history: History | undefined = undefined;
  /** For an object dtype: what keeps the values that its elements refer to alive. */
  keeps: Set<object> | undefined = undefined;

  /** For the usual nodes, of real numbers and up to two sources; `nodeOf` makes any. `code` tells the operation from others. */
  constructor(op: LazyOp, kind: LazyOp['kind'], code: number, dtype: DType, shape: Shape, x?: Lazy, y?: Lazy) {
    this.op = op;
    this.kind = kind;
    this.dtype = dtype;
    this.shape = shape;
    this.size = shape.length === 1 ? shape[0] : sizeOf(shape);
    this.sources = x === undefined ? NO_SOURCES : y === undefined ? [x] : [x, y];
    this.hint = code;
    if (x !== undefined) this.read(x);
    if (y !== undefined) this.read(y);
  }

  /** Counts this among the readers of `source`, and takes over what a node inherits. */
  read(source: Lazy): void {
    source.readers++;
    this.traits |= source.traits & Trait.Inherited;
    this.pending = (this.pending + source.pending) & Limit.Count;
    this.hint = (this.hint + 3 * source.hint) & Limit.Count;
    if (source.retained > this.retained) this.retained = source.retained;
  }

  /** Takes over the caller's hold on `block`. */
  static stored(dtype: DType, shape: Shape, block: Block, address: number = block.address): Lazy {
    const node = new Lazy(STORED, 'stored', 0, dtype, shape);
    if (dtype.hasobject) node.keeps = new Set();
    node.take(block, address);
    return node;
  }

  get bytes(): number {
    return this.size * this.dtype.itemsize;
  }

  /** Whether computing this may be refused, as for an index out of bounds. */
  get mayFault(): boolean {
    return (this.traits & Trait.MayFault) !== 0;
  }

  /** Whether this lies in a file, or computing it reads one. */
  get onDisk(): boolean {
    return (this.traits & Trait.OnDisk) !== 0;
  }

  /** Whether this is a user's buffer, or computing it reads one. Its owner may change it at any time. */
  get isBorrowed(): boolean {
    return (this.traits & Trait.Borrowed) !== 0;
  }

  get hasParameter(): boolean {
    return (this.traits & Trait.Parameter) !== 0;
  }

  /** Whether this is computed, and lies in the heap. */
  get isInHeap(): boolean {
    return (this.traits & Trait.InHeap) !== 0;
  }

  /** Makes `block` this node's elements. Takes over the caller's hold on it. */
  settle(block: Block, address: number = block.address): void {
    const previous = this.block;
    this.take(block, address);
    this.become(STORED, NO_SOURCES);
    previous?.release();
  }

  /** Makes a number the one element of this pending node. */
  settleAs(value: Scalar): void {
    this.become({ kind: 'value', value }, NO_SOURCES);
    this.traits = this.hint = this.retained = 0;
  }

  /** Makes this view look at `source`, which has the same elements where it looks. */
  redirect(source: Lazy): void {
    source.readers++;
    this.become(this.op, [source]);
  }

  /** Notes how this computed node came about. */
  remember(history: History): void {
    for (const source of history.sources) source.readers++;
    this.history = history;
    this.sources = history.sources;
    this.traits |= Trait.HasHistory;
  }

  forget(): void {
    this.become(STORED, NO_SOURCES);
  }

  /** Gives up this node's block, since its history can make the elements again. */
  retire(): void {
    this.op = this.history as History;
    this.kind = 'old';
    this.history = undefined;
    this.dropBlock();
  }

  /** Gives up this node's block, which has been written. `old` can make the elements again from those of `successor`. */
  supersede(old: OldVersion, successor: Lazy): void {
    successor.readers++;
    this.become(old, [successor]);
    this.dropBlock();
  }

  /** Frees this, and whatever only this was using, unless something still uses it. */
  releaseIfUnused(): void {
    if (this.held || this.readers > 0) return;
    // A chain of versions may be long, so this does not recurse into the last source.
    for (let node: Lazy | undefined = this; node !== undefined; ) {
      const sources: readonly Lazy[] = node.sources;
      if (node.block !== undefined) node.dropBlock();
      node.sources = NO_SOURCES;
      node.history = undefined;
      node = undefined;
      for (let at = 0; at < sources.length; at++) {
        const source = sources[at];
        if (--source.readers > 0 || source.held) continue;
        node?.releaseIfUnused();
        node = source;
      }
    }
  }

  /** Undoes `readers++`, and frees this if nothing else uses it. */
  dropReader(): void {
    if (--this.readers === 0) this.releaseIfUnused();
  }

  /** Whether a walk that lists its nodes in `nodes` has come by. */
  isIn(nodes: readonly Lazy[]): boolean {
    return this.place < nodes.length && nodes[this.place] === this;
  }

  private take(block: Block, address: number): void {
    const { memory, bytes, borrowed } = block;
    // These go together, with no call between them at which an interruption could fall.
    this.block = block;
    this.address = address;
    this.op = STORED;
    this.kind = 'stored';
    this.traits = (memory.resident ? Trait.InHeap : memory.onDisk ? Trait.OnDisk : 0) | (borrowed ? Trait.Borrowed : 0);
    this.hint = leafHint(this.dtype, this.shape);
    this.retained = memory.onDisk ? 0 : (bytes / 1024) | 0;
  }

  private dropBlock(): void {
    const { block } = this;
    this.block = undefined;
    this.traits &= Trait.Inherited;
    block?.release();
  }

  private become(op: LazyOp, sources: readonly Lazy[]): void {
    const previous = this.sources;
    this.op = op;
    this.kind = op.kind;
    this.sources = sources;
    this.history = undefined;
    this.pending = 1;
    this.traits &= ~(Trait.MayFault | Trait.HasHistory);
    for (let at = 0; at < previous.length; at++) previous[at].dropReader();
  }
}

function keeperFor(sources: readonly Lazy[]): Set<object> {
  const all = new Set(sources.flatMap(({ keeps }) => keeps ?? []));
  return all.size === 1 ? [...all][0] : all;
}

/** Keeps `nodes` from being freed while `use` runs, and then frees those that nothing else uses. */
export function borrowing<T>(nodes: readonly Lazy[], use: () => T): T {
  for (const node of nodes) node.readers++;
  try {
    return use();
  } finally {
    for (const node of nodes) node.dropReader();
  }
}

/** The number of a `value` or a `constant` node. */
export const numberIn = (node: Lazy): Scalar => (node.op as LazyOpOf<'value'>).value;

/** Whether `node` has memory, or stands for memory. Nothing behind it is computed with it. */
export const isLeaf = ({ kind }: Lazy): boolean => kind === 'stored' || kind === 'old' || kind === 'parameter';

/** Adds the pending graph behind `node` to `nodes`, with its leaves, each after its sources. */
export function graphBehind(node: Lazy, nodes: Lazy[] = []): Lazy[] {
  const { sources } = node;
  if (!isLeaf(node))
    for (let at = 0; at < sources.length; at++) if (!sources[at].isIn(nodes)) graphBehind(sources[at], nodes);
  node.place = nodes.push(node) - 1;
  return nodes;
}

/** `node`, with a hint for its graph as that is now, after some of it has been computed. */
export function rehinted(node: Lazy): Lazy {
  const nodes = graphBehind(node);
  let hint = 0;
  for (let at = 0; at < nodes.length; at++)
    hint = mixHint(hint, leafHint(nodes[at].dtype, nodes[at].shape) + 8 * nodes[at].kind.length);
  node.hint = hint;
  return node;
}

/** The block of a computed node. Refuses a borrowed buffer that has been taken away since. */
export function blockOf(node: Lazy): Block {
  const block = node.block as Block;
  if (block.borrowed && block.address + block.bytes > block.memory.size) {
    refuse(
      'ValueError',
      'the buffer that this array borrows was transferred or shrunk; make the array with np.array, which copies',
    );
  }
  return block;
}

export const mixHint = (hint: number, more: number): number =>
  (Math.imul(hint, 0x2c1b3c6d) + (hint >> 11) + more) & Limit.Count;

const leafHint = ({ id }: DType, shape: Shape): number => 64 * id + shape.length + 1000;

export function nodeOf(op: LazyOp, dtype: DType, shape: Shape, sources: readonly Lazy[] = NO_SOURCES): Lazy {
  const { kind } = op;
  const node = new Lazy(op, kind, leafHint(dtype, shape) + 8 * kind.length, dtype, shape);
  node.sources = sources;
  for (let at = 0; at < sources.length; at++) node.read(sources[at]);
  node.traits |= kind === 'gather' || kind === 'check' ? Trait.MayFault : kind === 'parameter' ? Trait.Parameter : 0;
  if (dtype.hasobject) node.keeps = keeperFor(sources);
  return node;
}

export const numberNode = (value: Scalar, dtype: DType): Lazy =>
  new Lazy({ kind: 'value', value }, 'value', 0, dtype, NO_AXES);

/** The elements of `layout` in `source`. */
export function viewNode(source: Lazy, { dtype, shape, strides, offset }: Layout): Lazy {
  const node = new Lazy({ kind: 'view', offset, strides }, 'view', shape.length, dtype, shape, source);
  if (source.keeps !== undefined && dtype.hasobject) node.keeps = source.keeps;
  return node;
}

export const copyOf = (node: Lazy, dtype: DType = node.dtype): Lazy => nodeOf(CAST, dtype, node.shape, [node]);

/** A node for the specimens of other classes too. */
export const SPECIMEN = numberNode(0, float64);
keepHiddenClass(SPECIMEN);
