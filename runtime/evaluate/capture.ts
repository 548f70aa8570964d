// The one walk over a pending graph. It lists the nodes, finds their form, and chooses which results on the way are worth
// keeping. It mostly runs before the JIT has seen it. Hence the plain loops.

import { STORE_COST } from '../../compiler/tuning.js';
import { costOf } from '../../compiler/ufuncs/table.js';
import { denseLayout, type Layout } from '../graph/layout.js';
import { isLeaf, type Lazy, type LazyOpOf } from '../graph/lazy.js';
import { keepHiddenClass } from '../memory/collector.js';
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

/** Whether each element of such a node takes a loop of its own. */
export const isReducing = (kind: Lazy['kind']): boolean =>
  kind === 'reduce' || kind === 'product' || kind === 'sort' || kind === 'scan';

/** One cheap step from memory takes no longer to redo than to read back. */
export function isCostly({ op, kind, sources }: Lazy): boolean {
  for (let at = 0; at < sources.length; at++) if (sources[at].sources.length > 0 && !isInput(sources[at])) return true;
  if (kind === 'ufunc') return costOf((op as LazyOpOf<'ufunc'>).name) > STORE_COST;
  return kind !== 'cast' && kind !== 'view' && kind !== 'pack' && sources.length > 0;
}

/** A question about a node and its reader, on which the choice of what to keep depends. A launcher asks it again. */
export type Question = (node: Lazy, reader: Lazy) => boolean;

/** Without keeping such an array, a loop that reads a total of its state at every step would replay all steps so far. */
const isNeededAgain: Question = (node) =>
  node.wasFused && node.held && node.bytes <= 1024 * Math.max(ALWAYS_KEPT_KIB, KEPT_GROWTH * node.retained);

/** A program that looks at a part of a small array goes on to its other parts. */
const isLookedInto: Question = (node, view) =>
  node.held && 2 * view.size <= node.size && node.size <= SMALL_SIZE && !node.mayFault && !node.onDisk;

const readsLittle: Question = (node) => node.sources[0].size <= SMALL_SIZE && !node.onDisk;
const isSmallResult: Question = (node) => node.held && node.bytes <= KEPT_BYTES;

/** A total that is written to one place may be written to the next, and storing it costs little beside computing it. */
const isSmallBesideInput: Question = (node) => node.held && 32 * node.bytes <= 1024 * node.retained && !node.onDisk;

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
  /** All that the walk has asked, and the answers. */
  readonly questions: { question: Question; node: Lazy; reader: Lazy; answer: boolean }[] = [];
  /** How often the graph reads `target`, and how many of those readers end with the write. */
  targetReads = 0;
  endingReads = 0;
  private reductions = 0;

  constructor(
    /** Whether results on the way may be kept. */
    private readonly keeps: boolean,
    /** The node that the graph writes to, if any. */
    readonly target: Lazy | undefined,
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
    const ends = isEnding && !node.held && node.readers === 1;
    if (!this.keeps || node.kind === 'value' || isInput(node)) return this.enter(node, false, ends);
    const isWanted =
      (mayKeep && isCostly(node) && this.ask(isNeededAgain, node, reader)) ||
      (reader.kind === 'view' && this.ask(isLookedInto, node, reader));
    const { reductions } = this;
    const reduces = this.enter(node, mayKeep && !isWanted, ends);
    const isKept =
      isWanted ||
      (reduces && this.ask(isSmallResult, node, reader)) ||
      (reader.kind === 'write' && this.reductions > reductions && this.ask(isSmallBesideInput, node, reader));
    if (!isKept) return reduces;
    this.store(node);
    return false;
  }

  private ask(question: Question, node: Lazy, reader: Lazy): boolean {
    const answer = question(node, reader);
    this.questions.push({ question, node, reader, answer });
    return answer;
  }

  private enter(node: Lazy, mayKeep: boolean, isEnding: boolean): boolean {
    const { kind, sources } = node;
    const type = node.dtype.id * RANKS + node.shape.length;
    let reduces = false;
    if (isInput(node)) this.addInput(node, type, isEnding);
    else {
      for (let at = 0; at < sources.length; at++) if (this.visit(sources[at], node, mayKeep, isEnding)) reduces = true;
      const details = detailsOf(node);
      let form = this.form.next(kind, type);
      for (let at = 0; at < details.length; at++) {
        const detail = details[at];
        form = typeof detail === 'string' ? form.next(detail, -1) : form.next('', detail);
      }
      this.form = form;
      if (isReducing(kind)) reduces = this.ask(readsLittle, node, node);
      if (kind === 'reduce') this.reductions++;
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

/** All about the operation of `node` that is no size, and how many sources it has where that may vary. */
export function detailsOf({ op, sources }: Lazy): readonly (string | number)[] {
  switch (op.kind) {
    case 'ufunc':
    case 'scatter':
      return [op.name];
    case 'reduce':
      return [op.name, ...op.axes];
    case 'scan':
      return [op.name, op.axis];
    case 'sweep':
      return [op.name, op.axis, op.formula, op.settings.join(), sources.length];
    case 'check':
      return [op.fault.error, op.fault.before, op.fault.after];
    case 'butterfly':
    case 'concatenate':
      return [op.axis, sources.length];
    case 'gather':
    case 'write':
      return op.lookups.map(({ axis }) => axis);
    case 'product':
      return [Number(op.isSymmetric)];
    case 'pack':
      return op.offsets;
    case 'sort':
      return [op.gives, op.settled?.length ?? -1];
    default:
      return [];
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

keepHiddenClass(new Capture(true, undefined));
