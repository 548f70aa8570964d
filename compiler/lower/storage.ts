import { type Node, topologicalOrder } from '../graph/node.js';
import { isAtMost, isLess } from '../sizes/guards.js';
import { productOf, type Sizes } from '../sizes/shapes.js';
import { add, mul, type Size, sub } from '../sizes/size.js';
import { INLINE_BUDGET, LARGE_TEMPORARY_BYTES, LAUNCH_COST, MAX_SIBLINGS, STORE_COST } from '../tuning.js';
import { dependsOnOrder } from '../ufuncs/reducers.js';
import { costOf } from '../ufuncs/table.js';

/** What it takes to compute one element of a node from stored ones. Shared sources count each time. */
interface Weight {
  readonly cost: Size;
  readonly operations: number;
}

interface Read {
  readonly node: Node;
  readonly before: Read | undefined;
  readonly count: number;
  readonly evaluations: Size;
}

const FREE: Weight = { cost: 0, operations: 0 };

/** Nodes with loops of their own kind, which nothing can be fused after. */
export const STANDING_ALONE: readonly string[] = [
  'scan',
  'compress',
  'write',
  'product',
  'sort',
  'pack',
  'scatter',
  'sweep',
  'butterfly',
];

const standsAlone = ({ op }: Node): boolean => STANDING_ALONE.includes(op.kind);

const sameShape = (a: Sizes, b: Sizes): boolean => a.length === b.length && a.every((size, axis) => size === b[axis]);

/**
 * Decides which nodes get memory; every other node is computed where it is read. Lowering reports each read,
 * and a node is stored once recomputing it would cost more. The set only grows, so lowering again settles it.
 */
export class StorageChoice {
  private readonly order: readonly Node[];
  private readonly stored: Set<Node>;
  private readonly weights = new Map<Node, Weight>();
  /** Each read adds to the one before it of the same node. */
  private reads: Read[] = [];
  private readonly lastReads = new Map<Node, Read | undefined>();

  constructor(roots: readonly Node[]) {
    this.order = topologicalOrder(roots);
    this.stored = new Set([...roots, ...this.order.filter((node) => standsAlone(node) || node.op.kind === 'buffer')]);
  }

  get count(): number {
    return this.stored.size;
  }

  has(node: Node): boolean {
    return this.stored.has(node);
  }

  store(node: Node): void {
    this.stored.add(node);
  }

  /** Stores what would bring loops of its own into `nodes`, or cut those around them. */
  flatten(nodes: readonly Node[]): void {
    for (const node of topologicalOrder(nodes, (each) => !this.has(each)))
      if (node.op.kind === 'reduce' || node.op.kind === 'concatenate') this.store(node);
  }

  /** Whether floats are summed over the same axes of the same shape as `node` reduces, so that the two could share a pass. */
  hasOrderedSibling({ op, sources: [data] }: Node): boolean {
    return this.order.some(
      ({ op: other, sources: [terms] }) =>
        other.kind === 'reduce' &&
        op.kind === 'reduce' &&
        dependsOnOrder(other.name, terms.dtype.scalar) &&
        sameShape(other.axes, op.axes) &&
        sameShape(terms.shape, data.shape),
    );
  }

  /** Starts a round of lowering: the stored nodes, in groups that can share a kernel, in the order to run them. */
  beginRound(): Node[][] {
    this.reads = [];
    this.lastReads.clear();
    const levels = new Map<Node, number>();
    const groups: { level: number; nodes: Node[] }[] = [];
    for (const node of this.order) {
      this.weights.set(node, this.weigh(node));
      const level = Math.max(0, ...node.sources.map((source) => (levels.get(source) ?? 0) + Number(this.has(source))));
      levels.set(node, level);
      if (!this.has(node)) continue;
      const group = groups.find((each) => each.level === level && canJoin(node, each.nodes));
      if (group) group.nodes.push(node);
      else groups.push({ level, nodes: [node] });
    }
    return groups.sort((a, b) => a.level - b.level).map(({ nodes }) => nodes);
  }

  /** Notes that `node` is about to be computed `evaluations` more times, and stores it instead if that pays. */
  read(node: Node, evaluations: Size): void {
    const { cost, operations } = this.weights.get(node) ?? FREE;
    // A view is cheap only because of what lies under it, and that is what should be stored.
    if (operations === 0 || node.op.kind === 'view') return;
    const before = this.lastReads.get(node);
    const [count, total] = [before?.count ?? 0, add(before?.evaluations ?? 0, evaluations)];
    const size = productOf(node.shape);
    const pays =
      total !== size &&
      isLess(add(mul(size, STORE_COST), LAUNCH_COST), mul(sub(total, size), cost)) &&
      !(isLess(LARGE_TEMPORARY_BYTES, mul(size, node.dtype.itemsize)) && isAtMost(total, mul(size, 4)));
    if (pays || count * operations > INLINE_BUDGET) {
      this.store(node);
      return;
    }
    const read = { node, before, count: count + 1, evaluations: total };
    this.reads.push(read);
    this.lastReads.set(node, read);
  }

  /** Gives a way to forget the reads from here on, for an attempt that may be dropped. */
  checkpoint(): () => void {
    const { length } = this.reads;
    return () => {
      for (const { node, before } of this.reads.splice(length).reverse()) this.lastReads.set(node, before);
    };
  }

  private weigh({ op, sources }: Node): Weight {
    const below = [...new Set(sources)].map((source) => (this.has(source) ? FREE : (this.weights.get(source) ?? FREE)));
    const cost = below.reduce((sum: Size, weight) => add(sum, weight.cost), 0);
    const operations = Math.min(
      INLINE_BUDGET / 4,
      below.reduce((sum, weight) => sum + weight.operations, 1),
    );
    switch (op.kind) {
      case 'ufunc':
        return { cost: add(cost, Math.ceil(costOf(op.name))), operations };
      case 'reduce':
        return { cost: mul(add(cost, 2), productOf(op.axes.map((axis) => sources[0].shape[axis]))), operations };
      case 'gather':
        return { cost: add(cost, STORE_COST), operations };
      case 'concatenate':
        return { cost: typeof cost === 'number' ? Math.ceil(cost / below.length) : cost, operations };
      case 'view':
        return below[0];
      default:
        return sources.length === 0 ? FREE : { cost: add(cost, 1), operations };
    }
  }
}

function canJoin(node: Node, group: readonly Node[]): boolean {
  if (node.op.kind === 'scatter' && group[0].op.kind === 'scatter')
    return (
      group.length < MAX_SIBLINGS && node.sources[0] === group[0].sources[0] && sameShape(node.shape, group[0].shape)
    );
  return (
    group.length < MAX_SIBLINGS && !standsAlone(node) && !standsAlone(group[0]) && sameShape(node.shape, group[0].shape)
  );
}
