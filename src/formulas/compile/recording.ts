// One trace of a compiled function, as a graph that later calls fill with their arguments and compute.

import { topologicalOrder } from '../../../compiler/graph/node.js';
import type { Scalar } from '../../../compiler/types/scalar.js';
import { evaluate } from '../../../runtime/evaluate/evaluate.js';
import type { Layout } from '../../../runtime/graph/layout.js';
import { copyOf, Lazy } from '../../../runtime/graph/lazy.js';
import { viewOf } from '../../../runtime/storage/selection.js';
import { Storage } from '../../../runtime/storage/storage.js';
import { cannotTrace, Trace, tracing } from '../../../runtime/tracing.js';
import { isPlainObject } from '../../array/arguments/describe.js';
import { isBare, TracedNumber, weakOf } from '../../array/arguments/scalars.js';
import { denseLayout } from '../../array/make.js';
import { NDArray } from '../../array/ndarray.js';

/** Makes one node of a call's graph, from its arguments and the nodes before. Nothing for a number that the trace does not cover. */
type Maker = (args: readonly unknown[], nodes: readonly Lazy[]) => Lazy | undefined;

/** Builds a call's result from the computed roots. */
type Rebuild = (results: readonly Storage[]) => unknown;

/** Makes, within a trace, an array of the layout of `a` on memory that each call supplies. */
function placeholder(a: NDArray, index: number): () => NDArray {
  const { layout, writeable } = a.placed;
  // Byte 0 is the array's first element. The shape matches no view's, so every use of it is one.
  const node = new Lazy({ kind: 'parameter', index }, layout.dtype, [Infinity]);
  return () => new NDArray({ storage: new Storage(node), layout: { ...layout, offset: 0 }, writeable, base: null });
}

/** Finds the arrays in a traced result, and the nodes that must be computed for them. */
class Outputs {
  readonly roots: Lazy[] = [];
  private readonly storages = new Map<Storage, number>();

  constructor(private readonly trace: Trace) {}

  of(result: unknown, depth = 0): Rebuild {
    if (result instanceof NDArray) return this.array(result);
    if (depth < 32 && Array.isArray(result)) {
      const items = result.map((each) => this.of(each, depth + 1));
      return (results) => items.map((each) => each(results));
    }
    if (depth < 32 && isPlainObject(result)) {
      const fields = Object.entries(result).map(([key, each]) => [key, this.of(each, depth + 1)] as const);
      return (results) => Object.fromEntries(fields.map(([key, each]) => [key, each(results)]));
    }
    // A promise may reject because the trace stops, and nobody else can catch that.
    if (result instanceof Promise) result.catch(() => {});
    // Any other object could hold a placeholder.
    return Object(result) === result ? cannotTrace() : () => result;
  }

  private array(a: NDArray): Rebuild {
    if (a.dtype.hasobject || a.constructor !== NDArray) cannotTrace();
    if (a.masked?.isPlain) {
      const at = this.roots.push(a.masked.compressed()) - 1;
      return (results) => arrayOn(results[at], denseLayout(results[at].node.dtype, results[at].node.shape), true);
    }
    const { storage, layout, writeable } = a.placed;
    // A view of an argument, or of an outer array, must write through to it.
    if (storage.trace !== this.trace || storage.node.op.kind === 'parameter') cannotTrace();
    const { node } = storage;
    // Each call's result needs memory of its own.
    const at =
      this.storages.get(storage) ?? this.roots.push(node.block || node.kind === 'view' ? copyOf(node) : node) - 1;
    this.storages.set(storage, at);
    return (results) => arrayOn(results[at], layout, writeable);
  }
}

const arrayOn = (storage: Storage, layout: Layout, writeable: boolean): NDArray =>
  new NDArray({ storage, layout, writeable, base: null });

const isLeaf = ({ kind, block }: Lazy): boolean => block !== undefined || kind === 'old';

function makerFor(node: Lazy, places: ReadonlyMap<Lazy, number>): Maker {
  if (node.op.kind === 'old') node.op.restore(node, node);
  const { op, dtype, shape, sources, block } = node;
  if (block) {
    // A hold that is no reader: a write goes in place, and is noticed by its version.
    const own = Lazy.stored(dtype, shape, block.retain(), node.address);
    own.held = true;
    own.keeps = node.keeps;
    return () => own;
  }
  if (op.kind === 'number')
    return (args) => {
      const value = op.fit(args[op.index] as Scalar);
      return value === undefined ? value : new Lazy({ kind: 'value', value }, dtype, shape);
    };
  const parameter = op.kind === 'view' && sources[0].op;
  if (parameter && parameter.kind === 'parameter')
    return (args) => {
      const { storage, layout } = (args[parameter.index] as NDArray).placed;
      return viewOf(storage.node, { dtype, shape, strides: op.strides, offset: layout.offset + op.offset });
    };
  const from = sources.map((source) => places.get(source) as number);
  return (_, nodes) => {
    const made = new Array<Lazy>(from.length);
    for (let at = 0; at < from.length; at++) made[at] = nodes[from[at]];
    return new Lazy(op, dtype, shape, made);
  };
}

/** An error may be about a stand-in. If it is not, the plain call throws it again. */
function attempt(call: () => unknown): unknown {
  try {
    return call();
  } catch {
    return cannotTrace();
  }
}

export class Recording {
  private readonly makers: readonly Maker[];
  private readonly roots: readonly number[];
  private readonly guards: readonly (() => boolean)[];
  private readonly closure: readonly [Storage, number][];

  private constructor(
    trace: Trace,
    roots: readonly Lazy[],
    private readonly rebuild: Rebuild,
  ) {
    const pending = topologicalOrder(roots, (node) => !isLeaf(node) && node.kind !== 'parameter');
    const order = [...new Set(pending.flatMap(({ sources }) => sources.filter(isLeaf))), ...pending];
    const places = new Map(order.map((node, at) => [node, at]));
    this.makers = order.map((node) => makerFor(node, places));
    this.roots = roots.map((root) => places.get(root) as number);
    this.closure = [...trace.closure];
    this.guards = trace.guards;
  }

  /** Traces `fn`; nothing if what it does depends on the values of its arguments. */
  static of(
    fn: (...args: unknown[]) => unknown,
    args: readonly unknown[],
    standsIn: readonly boolean[],
  ): Recording | undefined {
    const trace = new Trace();
    const makers = args.map((arg, index): (() => unknown) => {
      if (arg instanceof NDArray) return placeholder(arg, index);
      return () => (standsIn[index] && isBare(arg) ? new TracedNumber(index, weakOf(arg)) : arg);
    });
    return tracing(trace, () => {
      const standIns = makers.map((make) => make());
      const outputs = new Outputs(trace);
      const rebuild = outputs.of(attempt(() => fn(...standIns)));
      return new Recording(trace, outputs.roots, rebuild);
    });
  }

  /** Whether the arrays that the function closed over are as they were. */
  get isCurrent(): boolean {
    for (const [storage, version] of this.closure) if (storage.version !== version) return false;
    return this.guards.every((holds) => holds());
  }

  /** The computed results for `args`, or nothing if a number is one that the trace does not cover. */
  replay(args: readonly unknown[]): { result: unknown } | undefined {
    const { makers } = this;
    const nodes: Lazy[] = [];
    for (let at = 0; at < makers.length; at++) {
      const node = makers[at](args, nodes);
      if (!node) {
        for (const each of nodes.reverse()) each.releaseIfUnused();
        return undefined;
      }
      nodes.push(node);
    }
    const roots = this.roots.map((place) => nodes[place]);
    evaluate(roots);
    return { result: this.rebuild(roots.map((root) => new Storage(root))) };
  }
}
