// The one walk over a pending graph. It lists the nodes, finds their form, and chooses which results on the way are worth
// keeping. It runs for every small operation, often before the JIT has seen it. Hence the plain loops.

import { STORE_COST } from '../../compiler/tuning.js';
import { costOf } from '../../compiler/ufuncs/table.js';
import { denseLayout, type Layout } from '../graph/layout.js';
import { isLeaf, type Lazy, type LazyOpOf } from '../graph/lazy.js';
import { emptyForm, type Form } from './forms.js';

/** Up to this many elements, an array stays in cache, and one more pass over it costs little. */
export const SMALL_SIZE = 1 << 18;
/** A result of up to this size is kept as soon as it is computed. A larger one would mostly be garbage. */
const KEPT_BYTES = 2048;
/** A pending array that is needed twice is kept, unless it is this much larger than all that it is made from. */
const KEPT_GROWTH = 4;
const ALWAYS_KEPT_KIB = 64;
/** More than the axes of any node. */
const RANKS = 128;

/** Whether a plan reads `node` from memory. A view's offset stays out of the plan, so that all rows share one. */
export const isInput = (node: Lazy): boolean => isLeaf(node.kind === 'view' ? node.sources[0] : node);

/** The node that has the memory of an input. */
export const holderOf = (input: Lazy): Lazy => (input.kind === 'view' ? input.sources[0] : input);

/** Where an input lies in that node. */
export function layoutIn({ kind, op, dtype, shape }: Lazy): Layout {
  if (kind !== 'view') return denseLayout(dtype, shape);
  const { strides, offset } = op as LazyOpOf<'view'>;
  return { dtype, shape, strides, offset };
}

/** One cheap step from memory takes no longer to redo than to read back. */
function isCostly({ op, kind, sources }: Lazy): boolean {
  for (let at = 0; at < sources.length; at++) if (sources[at].sources.length > 0 && !isInput(sources[at])) return true;
  if (kind === 'ufunc') return costOf((op as LazyOpOf<'ufunc'>).name) > STORE_COST;
  return kind !== 'cast' && kind !== 'view' && kind !== 'pack' && sources.length > 0;
}

/** Without keeping such an array, a loop that reads a total of its state at every step would replay all steps so far. */
const isNeededAgain = (node: Lazy): boolean =>
  node.wasFused && node.bytes <= 1024 * Math.max(ALWAYS_KEPT_KIB, KEPT_GROWTH * node.retained) && isCostly(node);

/** A program that looks at a part of a small array goes on to its other parts. */
const isLookedInto = (source: Lazy, view: Lazy): boolean =>
  2 * view.size <= source.size && source.size <= SMALL_SIZE && !source.mayFault && !source.onDisk;

/** A graph, taken apart for the plan cache. The places of its nodes are valid until the next walk. */
export class Capture {
  /** Each node after its sources. */
  readonly nodes: Lazy[] = [];
  /** What the plan stores: the nodes that were asked for, and those that are kept. */
  readonly roots: Lazy[] = [];
  form: Form = emptyForm();
  /** Whether every input lies in the heap. */
  isInHeap = true;
  /** The inputs that read an old version, which must be restored before a plan can run. */
  stale: Lazy[] | undefined = undefined;
  /** The nodes that get memory of their own before a write begins. */
  buffered: readonly Lazy[] | undefined = undefined;
  /** How often the graph reads `target`, and how many of those readers end with the write. */
  targetReads = 0;
  endingReads = 0;

  constructor(
    /** Whether results on the way may be kept. */
    private readonly keeps: boolean,
    /** The node that the graph writes to, if any. */
    private readonly target: Lazy | undefined,
  ) {}

  addRoot(node: Lazy): void {
    if (node.isIn(this.nodes)) {
      if (this.roots.includes(node)) return;
    } else this.enter(node, this.keeps, true);
    this.store(node);
  }

  buffer(nodes: readonly Lazy[]): void {
    this.buffered = nodes;
    for (let at = 0; at < nodes.length; at++) this.form = this.form.next('buffer', nodes[at].place);
  }

  private store(node: Lazy): void {
    this.roots.push(node);
    this.form = this.form.next('root', node.place);
  }

  /**
   * Follows an edge from `reader` to `node`. Says whether a small reduction lies behind it that nothing keeps yet.
   * `isEnding` says that the reader is released once the roots are computed.
   */
  private visit(node: Lazy, reader: Lazy, mayKeep: boolean, isEnding: boolean): boolean {
    if (node === this.target) this.countRead(isEnding);
    if (node.isIn(this.nodes)) {
      this.form = this.form.next('again', node.place);
      return false;
    }
    if (!node.held || node.kind === 'stored' || node.kind === 'value')
      return this.enter(node, mayKeep, isEnding && !node.held && node.readers === 1);
    const isWanted = (mayKeep && isNeededAgain(node)) || (reader.kind === 'view' && isLookedInto(node, reader));
    const reduces = this.enter(node, mayKeep && !isWanted, false);
    if (!this.keeps || isInput(node) || !(isWanted || (reduces && node.bytes <= KEPT_BYTES))) return reduces;
    this.store(node);
    return false;
  }

  private enter(node: Lazy, mayKeep: boolean, isEnding: boolean): boolean {
    const { kind, sources } = node;
    const type = node.dtype.id * RANKS + node.shape.length;
    let reduces = false;
    if (kind === 'value') this.form = this.form.next(kind, type);
    else if (isInput(node)) this.addInput(node, type, isEnding);
    else {
      for (let at = 0; at < sources.length; at++) if (this.visit(sources[at], node, mayKeep, isEnding)) reduces = true;
      if (kind === 'ufunc') this.form = this.form.next((node.op as LazyOpOf<'ufunc'>).name, type);
      else {
        this.form = withDetails(this.form.next(kind, type), node);
        if (kind === 'reduce' || kind === 'product' || kind === 'sort' || kind === 'scan')
          reduces = sources[0].size <= SMALL_SIZE && !node.onDisk;
      }
    }
    node.place = this.nodes.push(node) - 1;
    return reduces;
  }

  private addInput(node: Lazy, type: number, isEnding: boolean): void {
    const holder = holderOf(node);
    this.form = this.form.next(holder === node ? 'stored' : 'window', type);
    if (holder !== node && holder === this.target) this.countRead(isEnding);
    if (holder.isInHeap) return;
    this.isInHeap = false;
    if (holder.kind === 'old') this.stale = [...(this.stale ?? []), node];
  }

  private countRead(isEnding: boolean): void {
    this.targetReads++;
    if (isEnding) this.endingReads++;
  }
}

/** `form`, and all about the operation of `node` that is no size. */
function withDetails(form: Form, { op, kind, sources }: Lazy): Form {
  const withEach = (start: Form, word: string, codes: readonly number[]): Form => {
    let end = start;
    for (let at = 0; at < codes.length; at++) end = end.next(word, codes[at]);
    return end.next(word, -1);
  };
  if (kind === 'view' || kind === 'cast') return form;
  switch (op.kind) {
    case 'reduce':
      return withEach(form, op.name, op.axes);
    case 'scan':
      return form.next(op.name, op.axis);
    case 'scatter':
      return form.next(op.name, 0);
    case 'sweep':
      return form.next(op.name, op.axis).next(op.formula, sources.length).next(op.settings.join(), 0);
    case 'check':
      return form.next(op.fault.error, 0).next(op.fault.before, 0).next(op.fault.after, 0);
    case 'butterfly':
    case 'concatenate':
      return form.next(kind, op.axis).next(kind, sources.length);
    case 'gather':
    case 'write':
      return op.lookups.length === 0
        ? form
        : op.lookups.reduce((before, { axis }) => before.next('lookup', axis), form);
    case 'pack':
      return withEach(form, kind, op.offsets);
    case 'sort':
      return form.next(op.gives, op.settled?.length ?? -1);
    default:
      return form;
  }
}

/** Captures `roots` as they are. Nothing is computed or restored. */
export function captureOf(roots: readonly Lazy[], keeps = true, target?: Lazy): Capture {
  const capture = new Capture(keeps, target);
  for (let at = 0; at < roots.length; at++) capture.addRoot(roots[at]);
  return capture;
}

/** Captures `roots` once all that they read is in memory. */
export function captureFresh(roots: readonly Lazy[], keeps = true, target?: Lazy): Capture {
  for (;;) {
    const capture = captureOf(roots, keeps, target);
    if (!capture.stale) return capture;
    for (const input of capture.stale) {
      // Restoring one may have restored or released the next.
      const holder: Lazy | undefined = holderOf(input);
      if (holder?.op.kind === 'old') holder.op.restore(holder, input);
    }
  }
}
