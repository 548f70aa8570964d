// The loops of reductions: accumulators in lanes, and pairwise sums of floats.
import { type Expr, type Fold, iterations } from '../nest/expr.js';
import { SUM_BLOCK } from '../tuning.js';
import { isFloat, SIZE } from '../types/scalar.js';
import { reducer, startOf } from '../ufuncs/reducers.js';
import { lanesFor } from './lanes.js';
import { type Access, type Counter, type Index, plus, times, type Value } from './program.js';
import { Scope } from './scope.js';
import type { Writer } from './writer.js';

/** A pairwise sum holds one partial sum per bit of its count of blocks. */
const STACK_DEPTH = 40;

/** What reductions need from the builder of the program around them. */
export interface Host {
  readonly writer: Writer;
  /** The most elements that one lane of a float sum adds before it goes pairwise. */
  readonly sumRun: number;
  value(scope: Scope, expr: Expr): Value;
  /** Lends scratch memory for as long as `use` runs. */
  withScratch(bytes: number, use: (start: number) => void): void;
}

/** The running state of one fold: in `lanes` for the vector loop, and narrow for the rest. */
class Accumulator {
  private readonly narrow: Value[];
  private readonly wide: Value[] | undefined;

  constructor(
    private readonly writer: Writer,
    scope: Scope,
    private readonly fold: Fold,
    lanes: number,
  ) {
    const start = startOf(fold.reducer, fold.args, (type, value) => writer.literal(type, value));
    this.narrow = start.map((value) => writer.declare(scope, value, scope.lanesOf(fold.free)));
    this.wide = lanes > 1 ? start.map((value) => writer.declare(scope, value, lanes)) : undefined;
  }

  add(scope: Scope, state: readonly Value[]): void {
    const running = this.wide && scope.lanes > 1 ? this.wide : this.narrow;
    const next = reducer(this.fold.reducer).combine(this.writer.applyIn(scope), running, state);
    for (const [part, target] of running.entries())
      scope.statements.push({ kind: 'assign', target, source: next[part] });
  }

  /** Folds the lanes in halves, and then in the rest. */
  total(scope: Scope): readonly Value[] {
    let state = this.wide;
    if (!state) return this.narrow;
    const { combine } = reducer(reducer(this.fold.reducer).anyOrder);
    const apply = this.writer.applyIn(scope);
    for (let lanes = state[0].lanes / 2; lanes >= 1; lanes /= 2) {
      const half =
        (first: number) =>
        (source: Value): Value => {
          const target = this.writer.value(source.type, lanes);
          scope.statements.push({ kind: 'slice', target, source, first });
          return target;
        };
      state = combine(apply, state.map(half(0)), state.map(half(lanes)));
    }
    return combine(apply, state, this.narrow);
  }
}

/** Adds the totals of blocks as a binary counter carries: two sums meet only if they cover equally many blocks. */
class PairwiseSums {
  private readonly blocks: Counter;
  private readonly depth: Counter;
  private readonly lanes: number;

  constructor(
    private readonly writer: Writer,
    scope: Scope,
    private readonly folds: readonly Fold[],
    private readonly start: number,
  ) {
    this.blocks = writer.counter(scope, 0);
    this.depth = writer.counter(scope, 0);
    this.lanes = scope.lanesOf(folds[0].free);
  }

  static bytesFor(scope: Scope, folds: readonly Fold[]): number {
    return folds.length * STACK_DEPTH * scope.lanesOf(folds[0].free) * SIZE.f64;
  }

  push(scope: Scope, totals: readonly Value[]): void {
    const sums = this.popOnto(scope, totals, { kind: 'ones', a: this.blocks });
    for (const [at, source] of sums.entries())
      scope.statements.push({ kind: 'store', access: this.top(at), source, lanes: this.lanes });
    for (const target of [this.depth, this.blocks])
      scope.statements.push({ kind: 'count', target, value: plus(target, 1) });
  }

  totals(scope: Scope): Value[] {
    return this.popOnto(
      scope,
      this.folds.map(({ type }) => this.writer.literal(type, 0)),
      this.depth,
    );
  }

  private popOnto(scope: Scope, initial: readonly Value[], count: Index): Value[] {
    const { writer } = this;
    const sums = initial.map((value) => writer.declare(scope, value, this.lanes));
    writer.loop(new Scope(scope, undefined, writer.counter(scope, 0)), writer.counter(scope, count), 1, (inner) => {
      inner.statements.push({ kind: 'count', target: this.depth, value: plus(this.depth, -1) });
      for (const [at, target] of sums.entries()) {
        const source = writer.applyIn(inner)('add', target.type, writer.load(inner, this.top(at), this.lanes), target);
        inner.statements.push({ kind: 'assign', target, source });
      }
    });
    return sums;
  }

  private top(at: number): Access {
    return this.writer.scratch(
      this.folds[at].type,
      this.start + at * STACK_DEPTH * this.lanes * SIZE.f64,
      times(this.depth, this.lanes),
    );
  }
}

/** Writes one set of loops into `scope` for all of `folds`, which are siblings, and records their results there. */
export function writeFolds(host: Host, scope: Scope, folds: readonly Fold[]): void {
  const { writer, sumRun } = host;
  const sumsFloats = (fold: Fold): boolean =>
    fold.reducer === 'add' && isFloat(fold.type) && iterations(fold.axes) > sumRun;
  const [{ axes, free }] = folds;
  const last = axes[axes.length - 1];
  const lanes =
    scope.lanesOf(free) > 1
      ? 1
      : lanesFor(
          writer.backend,
          last,
          folds.flatMap(({ args }) => args),
        );
  const accumulators = (within: Scope, some: readonly Fold[]): Map<Fold, Accumulator> =>
    new Map(some.map((fold) => [fold, new Accumulator(writer, within, fold, lanes)]));

  const sweepLast = (within: Scope, range: [Index, Index], running: Map<Fold, Accumulator>): void =>
    writer.sweep(within, last, range, lanes, (inner) => {
      for (const [fold, accumulator] of running)
        accumulator.add(
          inner,
          fold.args.map((arg) => host.value(inner, arg)),
        );
    });
  const sweepOuter = (within: Scope, body: (inner: Scope) => void, at = 0): void =>
    at === axes.length - 1
      ? body(within)
      : writer.sweep(within, axes[at], [0, writer.end(within, axes[at])], 1, (inner) =>
          sweepOuter(inner, body, at + 1),
        );

  const sums = folds.filter(sumsFloats);
  const others = accumulators(
    scope,
    folds.filter((fold) => !sumsFloats(fold)),
  );
  if (sums.length === 0) sweepOuter(scope, (inner) => sweepLast(inner, [0, writer.end(inner, last)], others));
  else {
    host.withScratch(PairwiseSums.bytesFor(scope, sums), (start) => {
      const pairwise = new PairwiseSums(writer, scope, sums, start);
      const size = Math.min(SUM_BLOCK, sumRun * lanes);
      sweepOuter(scope, (row) => {
        const [first, end] = [writer.counter(row, 0), writer.end(row, last)];
        writer.loop(new Scope(row, undefined, first), end, size, (block) => {
          const inBlock = accumulators(block, sums);
          sweepLast(
            block,
            [first, writer.counter(block, { kind: 'min', a: plus(first, size), b: end })],
            new Map([...inBlock, ...others]),
          );
          pairwise.push(
            block,
            [...inBlock.values()].map((accumulator) => accumulator.total(block)[0]),
          );
        });
      });
      for (const [at, total] of pairwise.totals(scope).entries()) scope.values.set(sums[at], [total]);
    });
  }
  for (const [fold, accumulator] of others) scope.values.set(fold, accumulator.total(scope));
}
