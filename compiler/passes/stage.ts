// A reduction runs where it is read, unless it has too few results to share among threads, or runs down the columns of
// a large array. Then a nest of its own reduces blocks into a temporary, and only the blocks are reduced in place. Each
// way keeps the order of a float sum.
import { type Buffers, temporaryOver } from '../lower/buffers.js';
import { along, coefficientOf, fixed, spanOf, strideOf, sum } from '../nest/affine.js';
import { blockSizeFor, blocksOf } from '../nest/blocks.js';
import { type Axis, type Expr, type Exprs, type Fold, iterations, type Place } from '../nest/expr.js';
import {
  expressionsUnder,
  isLoad,
  type Nest,
  orderOf,
  rootsOf,
  siblingFolds,
  type Write,
  workOf,
} from '../nest/nest.js';
import { inHalves, PAIRWISE, SEQUENTIAL } from '../nest/order.js';
import { Rewriter, substituting } from '../nest/rewrite.js';
import { isAtMost, isLess } from '../sizes/guards.js';
import { ceilDiv, mul } from '../sizes/size.js';
import { CACHE_BYTES, DIVISIBLE_WORK, MIN_TASKS, ROWS_ABREAST, SUM_BLOCK } from '../tuning.js';
import { reducer, startOf } from '../ufuncs/reducers.js';
import { byStride } from './order.js';

/** A term that costs this much is worth a place in a temporary, which then lets threads share even a few terms. */
const COSTLY_TERM = 256;

interface Staged {
  readonly nests: readonly Nest[];
  /** What stands in for each fold. */
  readonly parts: ReadonlyMap<Fold, readonly Expr[]>;
}

/** The largest array that the folds read, if it is too large for the cache and they cross its rows. */
function columnsRead(folds: readonly Fold[]): Place | undefined {
  const [{ axes, free }] = folds;
  const rows = axes[axes.length - 1];
  if (free.length === 0) return undefined;
  const isCrossed = ({ address }: Place): boolean =>
    free.some((axis) => strideOf(address, axis) !== 0 && isLess(strideOf(address, axis), strideOf(address, rows)));
  const large = expressionsUnder(folds)
    .filter(isLoad)
    .map(({ place }) => place)
    .filter(({ address }) => coefficientOf(address, rows) !== 0 && isLess(CACHE_BYTES, spanOf(address)));
  if (large.length === 0) return undefined;
  const largest = large.reduce((a, b) => (isLess(spanOf(a.address), spanOf(b.address)) ? b : a));
  return isCrossed(largest) && isLess(2 * ROWS_ABREAST, rows.extent) ? largest : undefined;
}

class Stager {
  /** The loops over blocks, which are not cut again. */
  private readonly done = new Set<Axis>();

  constructor(
    private readonly exprs: Exprs,
    private readonly buffers: Buffers,
  ) {}

  stage(nest: Nest): Nest[] {
    for (const folds of siblingFolds(rootsOf(nest))) {
      const staged = this.choose(folds);
      if (!staged) continue;
      const rewriter = new Rewriter(this.exprs, { fold: (_, __, fold) => staged.parts.get(fold) });
      return [...staged.nests, ...this.stage({ ...nest, writes: nest.writes.map(rewriter.write) })];
    }
    return [nest];
  }

  private choose(folds: readonly Fold[]): Staged | undefined {
    const [{ axes, free }] = folds;
    if ([...axes, ...free].some(({ limit }) => limit) || folds.some(({ start }) => start)) return undefined;
    if (axes.some((axis) => this.done.has(axis))) return undefined;
    const columns = columnsRead(folds);
    if (columns) return this.downColumns(folds, byStride(free, [columns]));
    const work = workOf([], folds);
    if (isLess(work, DIVISIBLE_WORK) || isAtMost(MIN_TASKS, iterations(free)) || isLess(iterations(axes), MIN_TASKS))
      return undefined;
    const hasFewTerms =
      orderOf(folds) &&
      (isLess(axes[0].extent, 4 * SUM_BLOCK) || isLess(mul(iterations([...free, ...axes]), COSTLY_TERM), work));
    return hasFewTerms ? this.byTerms(folds) : this.inBlocks(folds);
  }

  /** Stores every term, which threads can do side by side. */
  private byTerms(folds: readonly Fold[]): Staged {
    const { exprs } = this;
    const [{ axes, free }] = folds;
    const writes: Write[] = [];
    const parts = folds.map((fold): [Fold, readonly Expr[]] => {
      const places = fold.args.map((arg) => temporaryOver(this.buffers, [...free, ...axes], arg));
      writes.push(...places.map((place, part) => ({ place, value: fold.args[part] })));
      return [
        fold,
        exprs.fold(
          fold,
          places.map((place) => exprs.load(place)),
        ),
      ];
    });
    this.done.add(axes[0]);
    return { nests: [{ kind: 'nest', axes: [...free, ...axes], ordered: [], writes }], parts: new Map(parts) };
  }

  /** Cuts one of the folds' loops into blocks, which threads can take. */
  private inBlocks(folds: readonly Fold[]): Staged {
    const { exprs } = this;
    const [{ axes, free }] = folds;
    const axis =
      axes.find(({ extent }) => isAtMost(MIN_TASKS, extent)) ??
      axes.reduce((a, b) => (isLess(a.extent, b.extent) ? b : a));
    const each = iterations(axes.filter((other) => other !== axis));
    const { outer, inner, index } = blocksOf(exprs, axis, blockSizeFor(axis.extent, orderOf(folds)?.block ?? 1, each));
    const inBlock = substituting(exprs, axis, index).expr;
    const writes: Write[] = [];
    const parts = folds.map((fold): [Fold, readonly Expr[]] => {
      const places = fold.args.map((arg) => temporaryOver(this.buffers, [outer, ...free], arg));
      const state = exprs.fold({ ...fold, axes: axes.with(axes.indexOf(axis), inner) }, fold.args.map(inBlock));
      writes.push(...places.map((place, part) => ({ place, value: state[part] })));
      return [
        fold,
        this.overBlocks(
          fold,
          [outer],
          places.map((place) => exprs.load(place)),
        ),
      ];
    });
    return { nests: [{ kind: 'nest', axes: [outer, ...free], ordered: [], writes }], parts: new Map(parts) };
  }

  /**
   * Reads the array row by row as it lies in memory, a few rows abreast, and keeps rows of running totals for each block.
   * The rows that go into one running total lie `ways` apart.
   */
  private downColumns(folds: readonly Fold[], kept: readonly Axis[]): Staged {
    const { exprs } = this;
    const [{ axes }] = folds;
    const [rows, others] = [axes[axes.length - 1], axes.slice(0, -1)];
    const order = orderOf(folds);
    const ways = order?.ways ?? 1;
    const size =
      order && order.block < Infinity
        ? order.block
        : blockSizeFor(rows.extent, 16 * ROWS_ABREAST, ceilDiv(iterations(kept), 8));
    const { outer: block, inner } = blocksOf(exprs, rows, size);
    const way = exprs.freshAxis(ways);
    const left = sum(fixed(rows.extent), along(block, -size), along(way, -1));
    const group = exprs.freshAxis(inner.extent, ways * ROWS_ABREAST, left);
    const row = exprs.freshAxis(ways * ROWS_ABREAST, ways, sum(left, along(group, -1)));
    const inGroup = substituting(exprs, rows, sum(along(block, size), along(way), along(group), along(row))).expr;

    const starts: Write[] = [];
    const writes: Write[] = [];
    const parts = folds.map((fold): [Fold, readonly Expr[]] => {
      const { combine, anyOrder } = reducer(fold.reducer);
      const places = fold.args.map((arg) => temporaryOver(this.buffers, [...others, block, way, ...kept], arg));
      const start = startOf(fold.reducer, fold.args, (type, value) => exprs.constant(type, value));
      const [sofar, terms] = [places.map((place) => exprs.load(place, true)), fold.args.map(inGroup)];
      const state = fold.order
        ? exprs.fold({ ...fold, axes: [row], order: SEQUENTIAL, start: sofar[0] }, terms)
        : combine(exprs.apply, sofar, exprs.fold({ ...fold, axes: [row] }, terms));
      starts.push(...places.map((place, part) => ({ place, value: start[part] })));
      writes.push(...places.map((place, part) => ({ place, value: state[part] })));
      const totals = Array.from({ length: ways }, (_, at) =>
        places.map((place) => substituting(exprs, way, fixed(at)).expr(exprs.load(place))),
      );
      const total = inHalves(totals, (x, y) => reducer(anyOrder).combine(exprs.apply, x, y));
      return [fold, this.overBlocks(fold, [...others, block], total)];
    });
    const outermost = [...others, block, way, ...kept.slice(0, -1)];
    const column = kept[kept.length - 1];
    const nests: Nest[] = [
      { kind: 'nest', axes: [...outermost, column], ordered: [], writes: starts },
      { kind: 'nest', axes: [...outermost, group, column], ordered: [group], writes },
    ];
    return { nests, parts: new Map(parts) };
  }

  /** Reduces what the blocks of `fold` have left. The last of `axes` counts them. */
  private overBlocks(fold: Fold, axes: readonly Axis[], state: readonly Expr[]): readonly Expr[] {
    this.done.add(axes[axes.length - 1]);
    return this.exprs.fold({ reducer: reducer(fold.reducer).anyOrder, axes, order: fold.order && PAIRWISE }, state);
  }
}

export const stageReductions = (nest: Nest, exprs: Exprs, buffers: Buffers): Nest[] =>
  new Stager(exprs, buffers).stage(nest);
