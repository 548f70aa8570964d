// The loops of reductions: accumulators in lanes, and for floats the order that `nest/order.ts` sets.
import type { Expr, Fold } from '../nest/expr.js';
import { orderOf } from '../nest/nest.js';
import { inHalves, type Order } from '../nest/order.js';
import { isAtMost } from '../sizes/guards.js';
import { SIZE } from '../types/scalar.js';
import { reducer, startOf } from '../ufuncs/reducers.js';
import { lanesFor } from './lanes.js';
import { type Access, type Counter, type Index, plus, times, type Value } from './program.js';
import { Scope } from './scope.js';
import type { Writer } from './writer.js';

/** A pairwise sum holds one partial sum per bit of its count of blocks. */
const STACK_DEPTH = 48;

/** What reductions need from the builder of the program around them. */
export interface Host {
  readonly writer: Writer;
  value(scope: Scope, expr: Expr): Value;
  /** Gives scratch memory for as long as `use` runs. */
  withScratch(bytes: number, use: (start: number) => void): void;
}

const neutralOf = (writer: Writer, fold: Fold): Value[] =>
  startOf(fold.reducer, fold.args, (type, value) => writer.literal(type, value));

/** `total` and the element of a fused sum of products that `scope` is at. Nothing for any other fold. */
function multiplyAdd(host: Host, scope: Scope, { order, args: [term] }: Fold, total: Value): Value | undefined {
  if (!order?.isFused || term.kind !== 'apply' || term.name !== 'multiply') return undefined;
  const factors = term.args.map((factor) => host.value(scope, factor));
  return host.writer.applyIn(scope)('multiply_add', total.type, ...factors, total);
}

/** Combines the lanes of `state` in halves, until one is left. */
function acrossLanes(writer: Writer, scope: Scope, name: string, state: readonly Value[]): readonly Value[] {
  const lanes = state[0].lanes / 2;
  if (lanes < 1) return state;
  const [lower, upper] = [0, lanes].map((first) =>
    state.map((source) => {
      const target = writer.value(source.type, lanes);
      scope.statements.push({ kind: 'slice', target, source, first });
      return target;
    }),
  );
  return acrossLanes(writer, scope, name, reducer(name).combine(writer.applyIn(scope), lower, upper));
}

/** The running state of one fold: in `lanes` for the vector loop, and narrow for the rest. */
class Accumulator {
  private readonly narrow: Value[];
  private readonly wide: Value[] | undefined;

  constructor(
    private readonly host: Host,
    scope: Scope,
    private readonly fold: Fold,
    lanes: number,
    private readonly name: string = fold.reducer,
  ) {
    const { writer } = host;
    const start = fold.start ? [host.value(scope, fold.start)] : neutralOf(writer, fold);
    this.narrow = start.map((value) => writer.declare(scope, value, scope.lanesOf(fold.free)));
    this.wide = lanes > 1 ? start.map((value) => writer.declare(scope, value, lanes)) : undefined;
  }

  /** Takes in the element that `scope` is at. */
  add(scope: Scope): void {
    const { host } = this;
    const running = this.wide && scope.lanes > 1 ? this.wide : this.narrow;
    const fused = multiplyAdd(host, scope, this.fold, running[0]);
    const state = (): Value[] => this.fold.args.map((arg) => host.value(scope, arg));
    const next = fused ? [fused] : reducer(this.name).combine(host.writer.applyIn(scope), running, state());
    for (const [part, target] of running.entries())
      scope.statements.push({ kind: 'assign', target, source: next[part] });
  }

  total(scope: Scope): readonly Value[] {
    if (!this.wide) return this.narrow;
    const { writer } = this.host;
    const { anyOrder } = reducer(this.fold.reducer);
    return reducer(anyOrder).combine(
      writer.applyIn(scope),
      acrossLanes(writer, scope, anyOrder, this.wide),
      this.narrow,
    );
  }
}

/** Writes the loop of sibling folds, of which some must be reduced in `order`. */
class OrderedLoop {
  private readonly writer: Writer;
  private readonly ordered: readonly Fold[];
  private readonly others: ReadonlyMap<Fold, Accumulator>;
  /** The lanes that the loops around give each total. Without any, this loop may have `lanes` of its own. */
  private readonly width: number;
  private readonly lanes: number;
  /** Where the scratch memory of the folds starts: for each, its running totals, and then its stack of blocks. */
  private scratch = 0;

  constructor(
    private readonly host: Host,
    private readonly scope: Scope,
    folds: readonly Fold[],
    private readonly order: Order,
    lanes: number,
  ) {
    this.writer = host.writer;
    this.width = scope.lanesOf(folds[0].free);
    this.lanes = Math.min(lanes, order.ways);
    this.ordered = folds.filter((fold) => fold.order);
    const others = folds.filter((fold) => !fold.order);
    this.others = new Map(
      others.map((fold) => [fold, new Accumulator(host, scope, fold, this.lanes, reducer(fold.reducer).anyOrder)]),
    );
  }

  private get bytesEach(): number {
    return (this.order.ways + STACK_DEPTH) * this.width * SIZE.f64;
  }

  write(): void {
    const { scope, order, ordered } = this;
    const [{ axes, free }] = ordered;
    const { extent } = axes[0];
    // One short sum is not worth a kernel of its own, but many are.
    const isOneBlock = (free.length > 0 || typeof extent === 'number') && isAtMost(extent, order.block);
    this.host.withScratch(ordered.length * this.bytesEach, (start) => {
      this.scratch = start;
      const end = this.writer.end(scope, axes[0]);
      const totals = isOneBlock ? this.block(scope, 0, end) : this.blocks(end);
      for (const [at, fold] of ordered.entries()) scope.values.set(fold, [totals[at]]);
    });
    for (const [fold, accumulator] of this.others) scope.values.set(fold, accumulator.total(scope));
  }

  private cell(at: number, index: Index): Access {
    return this.writer.scratch(this.ordered[at].type, this.scratch + at * this.bytesEach, times(index, this.width));
  }

  private combine(scope: Scope, at: number, earlier: Value, later: Value): Value {
    return this.writer.applyIn(scope)(this.ordered[at].reducer, earlier.type, earlier, later);
  }

  /** Combines the totals of blocks as a binary counter carries: two meet only if they cover equally many blocks. */
  private blocks(end: Index): Value[] {
    const { writer, scope, order, width } = this;
    const [first, count, top] = [0, 0, order.ways].map((value) => writer.counter(scope, value));
    const popOnto = (within: Scope, initial: readonly Value[], pops: Index): Value[] => {
      const totals = initial.map((value) => writer.declare(within, value, width));
      writer.loop(new Scope(within, undefined, writer.counter(within, 0)), writer.counter(within, pops), 1, (inner) => {
        inner.statements.push({ kind: 'count', target: top, value: plus(top, -1) });
        for (const [at, target] of totals.entries()) {
          const source = this.combine(inner, at, writer.load(inner, this.cell(at, top), width), target);
          inner.statements.push({ kind: 'assign', target, source });
        }
      });
      return totals;
    };
    writer.loop(new Scope(scope, undefined, first), end, order.block, (inner) => {
      const stop = writer.counter(inner, { kind: 'min', a: plus(first, order.block), b: end });
      for (const [at, source] of popOnto(inner, this.block(inner, first, stop), { kind: 'ones', a: count }).entries())
        inner.statements.push({ kind: 'store', access: this.cell(at, top), source, lanes: width });
      for (const target of [top, count]) inner.statements.push({ kind: 'count', target, value: plus(target, 1) });
    });
    const neutral = this.ordered.map((fold) => neutralOf(writer, fold)[0]);
    return popOnto(scope, neutral, plus(top, -order.ways));
  }

  /** The totals of the elements `first..stop-1`. */
  private block(scope: Scope, first: Index, stop: Index): Value[] {
    const { writer, ordered, width, lanes } = this;
    const { ways } = this.order;
    const counter = writer.counter(scope, first);
    if (ways === 1) return this.run(scope, counter, stop);

    // Each pass over the block makes as many of the running totals as there are lanes.
    const pass = (within: Scope, way: Index): void => {
      within.statements.push({ kind: 'count', target: counter, value: plus(first, way) });
      const end = lanes === 1 ? stop : writer.counter(within, plus(plus(stop, way), 1 - ways));
      for (const [at, source] of this.run(within, counter, end).entries())
        within.statements.push({ kind: 'store', access: this.cell(at, way), source, lanes: width * lanes });
    };
    if (lanes === ways) pass(scope, 0);
    else {
      const way = writer.counter(scope, 0);
      writer.loop(new Scope(scope, undefined, way), ways, lanes, (inner) => pass(inner, way));
    }
    if (lanes > 1) this.rest(scope, counter, stop);
    return ordered.map((fold, at) => {
      if (width === 1 && writer.target.backend !== 'js')
        return acrossLanes(writer, scope, fold.reducer, [writer.load(scope, this.cell(at, 0), ways)])[0];
      const totals = Array.from({ length: ways }, (_, way) => writer.load(scope, this.cell(at, way), width));
      return inHalves(totals, (x, y) => this.combine(scope, at, x, y));
    });
  }

  /** The running totals of every `ways`-th element from `counter` on, in each lane. */
  private run(scope: Scope, counter: Counter, end: Index): Value[] {
    const { writer, ordered, lanes } = this;
    const totals = ordered.map((fold) => writer.declare(scope, neutralOf(writer, fold)[0], this.width * lanes));
    writer.loop(new Scope(scope, ordered[0].axes[0], counter, lanes), end, this.order.ways, (inner) => {
      for (const [at, target] of totals.entries()) {
        const source =
          multiplyAdd(this.host, inner, ordered[at], target) ??
          this.combine(inner, at, target, this.host.value(inner, ordered[at].args[0]));
        inner.statements.push({ kind: 'assign', target, source });
      }
      for (const accumulator of this.others.values()) accumulator.add(inner);
    });
    return totals;
  }

  /** Takes the elements that the vectors have left into their running totals, one by one. */
  private rest(scope: Scope, counter: Counter, stop: Index): void {
    const { writer, ordered } = this;
    scope.statements.push({ kind: 'count', target: counter, value: plus(counter, this.lanes - this.order.ways) });
    const way = writer.counter(scope, 0);
    writer.loop(new Scope(scope, ordered[0].axes[0], counter), stop, 1, (inner) => {
      for (const [at, fold] of ordered.entries()) {
        const access = this.cell(at, way);
        const source = this.combine(inner, at, writer.load(inner, access, 1), this.host.value(inner, fold.args[0]));
        inner.statements.push({ kind: 'store', access, source, lanes: 1 });
      }
      for (const accumulator of this.others.values()) accumulator.add(inner);
      inner.statements.push({ kind: 'count', target: way, value: plus(way, 1) });
    });
  }
}

/** Writes one set of loops into `scope` for all of `folds`, which are siblings, and records their results there. */
export function writeFolds(host: Host, scope: Scope, folds: readonly Fold[]): void {
  const { writer } = host;
  const [{ axes, free }] = folds;
  const order = orderOf(folds);
  const terms = folds.flatMap(({ args }) => args);
  const isRepeated = !order && free.length + axes.length > 1;
  const lanes =
    scope.lanesOf(free) > 1 || order?.ways === 1
      ? 1
      : lanesFor(writer.target, axes[axes.length - 1], terms, isRepeated);
  if (order && order.block < Infinity) {
    new OrderedLoop(host, scope, folds, order, lanes).write();
    return;
  }
  const accumulators = folds.map((fold) => new Accumulator(host, scope, fold, lanes));
  function sweep(within: Scope, at: number): void {
    if (at === axes.length) for (const accumulator of accumulators) accumulator.add(within);
    else
      writer.sweep(
        within,
        axes[at],
        [0, writer.end(within, axes[at])],
        at === axes.length - 1 && lanes > 1 ? [lanes, 1] : [1],
        (inner) => sweep(inner, at + 1),
      );
  }
  sweep(scope, 0);
  for (const [at, fold] of folds.entries()) scope.values.set(fold, accumulators[at].total(scope));
}
