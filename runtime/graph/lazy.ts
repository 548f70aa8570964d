import { refuse } from '../../compiler/errors.js';
import type { Op, OpOf } from '../../compiler/graph/node.js';
import type { DType } from '../../compiler/types/dtype.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import { isDense, type Shape, sizeOf } from '../../compiler/types/shape.js';
import type { Block } from '../memory/block.js';
import { stridesAs } from './layout.js';
import { Region } from './region.js';

/** What an array held before a write, which has no memory until a reader needs it. */
export interface OldVersion {
  readonly kind: 'old';
  /** Gives `reader` memory to read. It is `version` itself, or a view on it. */
  restore(version: Lazy, reader: Lazy): void;
}

/** The compiler's ops, and the leaves and states that only a running program has. */
export type LazyOp =
  | Exclude<Op, { kind: 'input' | 'argument' }>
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
}

/** The most axes of a node that runs without a plan. */
export const MAX_DIRECT_AXES = 7;
/** The `reach` of a node that needs a plan, and the `age` of one that could not be computed again. */
export const BEYOND = 2 ** 30 - 1;
/** This many views of a node are told apart. Older ones count only by their common region. */
const LISTED_VIEWS = 24;

const STORED: LazyOp = { kind: 'stored' };
const CAST: LazyOp = { kind: 'cast' };
const NO_SOURCES: readonly Lazy[] = [];
const viewed = new Region();

let visits = 0;
/** A mark for one walk of the graph. */
export function newVisit(): number {
  visits = visits === BEYOND ? 1 : visits + 1;
  return visits;
}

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
  /** Where byte 0 would lie. The block may hold only the part that is still read. */
  address = 0;
  /** A copy of the elements that lasts while one value is being computed. */
  loan: Block | undefined = undefined;
  history: History | undefined = undefined;

  /** Whether an array's storage points here. */
  held = false;
  /** The pending nodes that have this as a source, and how many of them read all of it. */
  readers = 0;
  wholeReaders = 0;
  /** The others: the latest views, and what the rest read. */
  views: Lazy[] | undefined = undefined;
  region: Region | undefined = undefined;
  /** Whether this counts among the whole readers of its sources. */
  readsWhole: boolean;

  /** At least the number of pending nodes behind this one. */
  weight: number;
  /** At least the steps of the longest loop that computing this takes. */
  reach: number;
  /** The KiB of the largest computed node behind this one. */
  pins: number;
  /** How long a history of writes lies behind this. */
  age: number;
  /** Whether computing this may be refused, as for an index out of bounds. */
  mayFault: boolean;
  /** Whether this lies in a file, or computing it reads one. */
  onDisk: boolean;
  hasParameter: boolean;
  /** How often a kernel has computed this on the way to something else. */
  timesFused = 0;
  /** The last walk that visited this, and what that noted. */
  visit = 0;
  place = 0;
  /** For an object dtype: what keeps the values that its elements refer to alive. */
  keeps: Set<object> | undefined;

  constructor(op: LazyOp, dtype: DType, shape: Shape, sources: readonly Lazy[] = NO_SOURCES) {
    const { kind } = op;
    const size = sizeOf(shape);
    const isView = kind === 'view';
    let weight = 1;
    let reach = shape.length > MAX_DIRECT_AXES || size > BEYOND || kind === 'parameter' ? BEYOND : size;
    let pins = 0;
    let age = 0;
    let mayFault = kind === 'gather' || kind === 'check';
    let onDisk = false;
    for (let at = 0; at < sources.length; at++) {
      const source = sources[at];
      if (!isView) source.addReader();
      const isLookedInto = isView ? source.block !== undefined : at === 0 && kind === 'gather' && source.isEven;
      if (source.reach > reach && !isLookedInto) reach = source.reach;
      if (source.pins > pins) pins = source.pins;
      if (source.age > age) age = source.age;
      if (source.mayFault) mayFault = true;
      if (source.onDisk) onDisk = true;
      weight += source.weight;
    }
    this.op = op;
    this.kind = kind;
    this.dtype = dtype;
    this.shape = shape;
    this.size = size;
    this.sources = sources;
    this.readsWhole = !isView;
    this.weight = Math.min(weight, BEYOND);
    this.reach = reach;
    this.pins = pins;
    this.age = age;
    this.mayFault = mayFault;
    this.onDisk = onDisk;
    this.hasParameter = kind === 'parameter' || sources.some((source) => source.hasParameter);
    this.keeps = dtype.hasobject ? keeperFor(sources) : undefined;
    if (isView) sources[0].addView(this);
  }

  /** Takes over the caller's hold on `block`. */
  static stored(dtype: DType, shape: Shape, block: Block, address: number = block.address): Lazy {
    const node = new Lazy(STORED, dtype, shape);
    node.take(block, address);
    return node;
  }

  get bytes(): number {
    return this.size * this.dtype.itemsize;
  }

  /** Whether the elements lie in memory with one stride from each to the next. */
  get isEven(): boolean {
    if (this.kind !== 'view') return this.block !== undefined;
    const { strides } = this.op as OpOf<'view'>;
    return (
      this.sources[0].block !== undefined && (strides.length === 1 || isDense(this.shape, strides, this.dtype.itemsize))
    );
  }

  /** Makes `block` this node's elements. Takes over the caller's hold on it. */
  settle(block: Block, address: number = block.address): void {
    const previous = this.block;
    // These four go together, with no call between them at which an interruption could fall.
    this.block = block;
    this.address = address;
    this.op = STORED;
    this.kind = 'stored';
    this.take(block, address);
    this.become(STORED, NO_SOURCES);
    previous?.release();
  }

  /** Makes a number the one element of this pending node. */
  settleAs(value: Scalar): void {
    this.become({ kind: 'value', value }, NO_SOURCES);
    this.reach = 1;
    this.pins = 0;
    this.age = 0;
  }

  /** Makes a view that only reshapes another look at that one's source, so that the other needs no memory. */
  skipView(): void {
    const { shape, dtype, sources } = this;
    const inner = sources[0];
    if (inner.kind !== 'view' || inner.dtype !== dtype || inner.size !== this.size || this.size === 0) return;
    const own = this.op as OpOf<'view'>;
    const { offset, strides: innerStrides } = inner.op as OpOf<'view'>;
    const strides =
      own.offset === 0 &&
      isDense(shape, own.strides, dtype.itemsize) &&
      stridesAs(shape, inner.shape, innerStrides, dtype.itemsize);
    if (!strides) return;
    this.op = { kind: 'view', offset, strides };
    this.sources = inner.sources;
    inner.sources[0].addView(this);
    if (inner.loseReader(this)) inner.releaseIfUnused();
    this.skipView();
  }

  /** Notes how this computed node came about. */
  remember(history: History, age: number): void {
    for (const source of history.sources) source.addReader();
    this.history = history;
    this.sources = history.sources;
    this.readsWhole = true;
    this.age = age;
  }

  forget(): void {
    this.become(STORED, NO_SOURCES);
    this.age = 0;
  }

  /** Gives up this node's block, since its history can make the elements again. */
  retire(): void {
    this.op = this.history as History;
    this.kind = 'old';
    this.history = undefined;
    this.dropBlock();
  }

  /** Gives up this node's block, which has been written: `old` gets its elements from what `successor` has in `needed`. */
  supersede(old: OldVersion, successor: Lazy, needed: Region): void {
    this.dropBlock();
    this.become(old, [successor]);
    this.readsWhole = false;
    successor.readers++;
    successor.region = needed;
  }

  /** Frees this, and whatever only this was using, unless something still uses it. */
  releaseIfUnused(): void {
    if (this.held || this.readers > 0) return;
    let unused: Lazy[] | undefined;
    for (let node: Lazy | undefined = this; node; ) {
      const { sources }: Lazy = node;
      let next: Lazy | undefined;
      node.dropBlock();
      node.sources = NO_SOURCES;
      node.history = undefined;
      for (let at = 0; at < sources.length; at++) {
        if (!sources[at].loseReader(node) || sources[at].held) continue;
        if (next) {
          unused ??= [];
          unused.push(next);
        }
        next = sources[at];
      }
      node = next ?? unused?.pop();
    }
  }

  /** A reader of all the elements. */
  addReader(): void {
    this.readers++;
    this.wholeReaders++;
  }

  /** Undoes `addReader` for a caller that goes on using this. */
  returnReader(): void {
    this.readers--;
    this.wholeReaders--;
  }

  /** Undoes `addReader`, and frees this if nothing else uses it. */
  dropReader(): void {
    this.returnReader();
    this.releaseIfUnused();
  }

  /** Counts `view`, which has been taken off the list, by its region. */
  mergeView({ op, shape, dtype }: Lazy): void {
    const { offset, strides } = op as OpOf<'view'>;
    this.region ??= new Region();
    this.region.include(viewed.walk(offset, shape, strides, dtype.itemsize));
  }

  private addView(view: Lazy): void {
    const { views } = this;
    this.readers++;
    if (!views) this.views = [view];
    else {
      if (views.length === LISTED_VIEWS) while (views.length > 0) this.mergeView(views.pop() as Lazy);
      views.push(view);
    }
  }

  /** Says whether that was the last. */
  private loseReader(reader: Lazy): boolean {
    const { views } = this;
    this.readers--;
    if (reader.readsWhole) this.wholeReaders--;
    else if (views) {
      let at = views.length - 1;
      while (at >= 0 && views[at] !== reader) at--;
      if (at >= 0) {
        views[at] = views[views.length - 1];
        views.pop();
      }
    }
    if (this.region && this.readers === this.wholeReaders + (views ? views.length : 0)) this.region = undefined;
    return this.readers === 0;
  }

  private take(block: Block, address: number): void {
    this.block = block;
    this.address = address;
    this.onDisk = block.memory.onDisk;
    this.reach = this.shape.length > MAX_DIRECT_AXES ? BEYOND : Math.min(this.size, BEYOND);
    this.pins = Math.min(Math.ceil(block.bytes / 1024), BEYOND);
    // Its owner may change a borrowed buffer at any time.
    this.age = block.borrowed ? BEYOND : 0;
  }

  private dropBlock(): void {
    this.block?.release();
    this.block = undefined;
  }

  private become(op: LazyOp, sources: readonly Lazy[]): void {
    const previous = this.sources;
    this.op = op;
    this.kind = op.kind;
    this.sources = sources;
    this.history = undefined;
    this.weight = 1;
    this.mayFault = false;
    for (let at = 0; at < previous.length; at++) if (previous[at].loseReader(this)) previous[at].releaseIfUnused();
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
    for (const node of nodes) node.dropReader();
  }
}

export const copyOf = (node: Lazy, dtype: DType = node.dtype): Lazy => new Lazy(CAST, dtype, node.shape, [node]);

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
