// One trace of a compiled function, as a plan that later calls run without building a graph.

import type { Scalar } from '../../../compiler/types/scalar.js';
import { isAligned } from '../../../runtime/graph/capture.js';
import { blockOf, captureFresh } from '../../../runtime/graph/evaluate.js';
import type { Layout } from '../../../runtime/graph/layout.js';
import { copyOf, Lazy, type LazyOp } from '../../../runtime/graph/lazy.js';
import { runnerFor } from '../../../runtime/graph/plans.js';
import type { Block } from '../../../runtime/memory/block.js';
import type { PlanRunner } from '../../../runtime/run/plan.js';
import { Storage } from '../../../runtime/storage/storage.js';
import { cannotTrace, Trace, tracing } from '../../../runtime/tracing.js';
import { isPlainObject } from '../../array/arguments/describe.js';
import { TracedNumber, weakOf } from '../../array/arguments/scalars.js';
import { denseLayout } from '../../array/make.js';
import { NDArray } from '../../array/ndarray.js';

/** An input of the plan: `offset` bytes into an argument, or into an array that the function made or closed over. */
type Source = { readonly offset: number } & ({ readonly index: number } | { readonly node: Lazy });

/** Builds a call's result from the plan's. */
type Rebuild = (results: readonly Storage[]) => unknown;

/** Makes, within a trace, an array of the layout of `a` on memory that each call supplies. */
function placeholder(a: NDArray, index: number): () => NDArray {
  const { storage, layout, writeable } = a.placed;
  const { dtype } = layout;
  const alignment = isAligned(storage.computed(), layout.offset, dtype) ? dtype.word.itemsize : 0;
  // Byte 0 is the array's first element. The shape matches no view's, so every use of it is one.
  const node = new Lazy({ kind: 'parameter', index, alignment }, dtype, [Infinity]);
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
    // Any other object could hold a placeholder.
    return Object(result) === result ? cannotTrace() : () => result;
  }

  private array(a: NDArray): Rebuild {
    if (a.dtype.hasobject) cannotTrace();
    if (a.masked?.isPlain) {
      const at = this.roots.push(a.masked.compressed()) - 1;
      return (results) => arrayOn(results[at], denseLayout(results[at].node.dtype, results[at].node.shape), true);
    }
    const { storage, layout, writeable } = a.placed;
    // A view of an argument, or of an outer array, must write through to it.
    if (storage.trace !== this.trace || storage.node.op.kind === 'parameter') cannotTrace();
    const at = this.storages.get(storage) ?? this.roots.push(copyOf(storage.node)) - 1;
    this.storages.set(storage, at);
    return (results) => arrayOn(results[at], layout, writeable);
  }
}

const arrayOn = (storage: Storage, layout: Layout, writeable: boolean): NDArray =>
  new NDArray({ storage, layout, writeable, base: null });

export class Recording {
  private readonly runner: PlanRunner;
  private readonly sources: readonly Source[];
  private readonly scalars: readonly LazyOp[];
  private readonly results: readonly Pick<Lazy, 'dtype' | 'shape'>[];
  private readonly closure: readonly [Storage, number][];

  private constructor(
    trace: Trace,
    roots: readonly Lazy[],
    private readonly rebuild: Rebuild,
  ) {
    const capture = captureFresh(roots);
    this.runner = runnerFor(capture);
    this.sources = capture.inputs.map(({ source, offset }) => {
      if (source.op.kind === 'parameter') return { index: source.op.index, offset };
      // A hold that is no reader: a write goes in place, and is noticed by its version.
      return { node: Lazy.stored(source.dtype, source.shape, blockOf(source).retain(), source.address), offset };
    });
    this.scalars = capture.scalars.map(({ op }) => op);
    this.results = roots.map(({ dtype, shape }) => ({ dtype, shape }));
    this.closure = [...trace.closure];
  }

  /** Traces `fn`; nothing if what it does depends on the values of its arguments. */
  static of(fn: (...args: unknown[]) => unknown, args: readonly unknown[]): Recording | undefined {
    const trace = new Trace();
    const makers = args.map((arg, index): (() => unknown) => {
      if (arg instanceof NDArray) return placeholder(arg, index);
      return () => (typeof arg === 'number' || typeof arg === 'bigint' ? new TracedNumber(index, weakOf(arg)) : arg);
    });
    return tracing(trace, () => {
      const standIns = makers.map((make) => make());
      const outputs = new Outputs(trace);
      const rebuild = outputs.of(fn(...standIns));
      return new Recording(trace, outputs.roots, rebuild);
    });
  }

  /** Whether the arrays that the function closed over are as they were. */
  get isCurrent(): boolean {
    for (const [storage, version] of this.closure) if (storage.version !== version) return false;
    return true;
  }

  /** The values of the plan's scalars for `args`; nothing if a number is one that the trace does not cover. */
  scalarsFor(args: readonly unknown[]): Scalar[] | undefined {
    const values: Scalar[] = [];
    for (const op of this.scalars) {
      const value =
        op.kind === 'number' ? op.fit(args[op.index] as Scalar) : op.kind === 'value' ? op.value : undefined;
      if (value === undefined) return undefined;
      values.push(value);
    }
    return values;
  }

  /** The arrays among `args` have been computed. */
  replay(args: readonly unknown[], scalars: readonly Scalar[]): unknown {
    const blocks: Block[] = [];
    const addresses: number[] = [];
    for (const source of this.sources) {
      const placed = 'index' in source ? (args[source.index] as NDArray).placed : undefined;
      const node = placed ? placed.storage.node : (source as { node: Lazy }).node;
      blocks.push(blockOf(node));
      addresses.push(node.address + source.offset + (placed?.layout.offset ?? 0));
    }
    const results = this.runner.run({ blocks, addresses, scalars, onDisk: false, progress: undefined });
    return this.rebuild(
      results.map(({ block, length }, at) => {
        const { dtype, shape } = this.results[at];
        return new Storage(Lazy.stored(dtype, length === undefined ? shape : [length], block));
      }),
    );
  }
}
