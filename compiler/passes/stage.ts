// A reduction runs where it is read, unless it has too few results to share among threads, or runs down the columns of
// a large array. Then a nest of its own reduces blocks into a temporary, and only the blocks are reduced in place.
import type { Buffers } from '../lower/buffers.js';
import { type Affine, along, coefficientOf, fixed, flatten, rangeOf, scale, sum } from '../nest/affine.js';
import { blockSizeFor, blocksOf } from '../nest/blocks.js';
import { type Axis, type Expr, type Exprs, type Fold, iterations, type Place } from '../nest/expr.js';
import { expressionsUnder, isLoad, type Nest, rootsOf, siblingFolds, type Write, workOf } from '../nest/nest.js';
import { Rewriter, substituting } from '../nest/rewrite.js';
import { CACHE_BYTES, MIN_TASKS, PARALLEL_WORK, ROWS_ABREAST, SUM_BLOCK } from '../tuning.js';
import { isFloat, type ScalarType, SIZE } from '../types/scalar.js';
import { reducer, startOf } from '../ufuncs/reducers.js';
import { byStride } from './order.js';

interface Staged {
  readonly nests: readonly Nest[];
  /** What stands in for each fold. */
  readonly parts: ReadonlyMap<Fold, readonly Expr[]>;
}

const span = ({ address }: Place): number => rangeOf(address)[1] - rangeOf(address)[0];

/** The largest array that the folds read, if it is too large for the cache and they cross its rows. */
function columnsRead(folds: readonly Fold[]): Place | undefined {
  const [{ axes, free }] = folds;
  const rows = axes[axes.length - 1];
  const places = expressionsUnder(folds)
    .filter(isLoad)
    .map(({ place }) => place);
  const [largest] = places
    .filter(({ address }) => coefficientOf(address, rows) !== 0)
    .sort((a, b) => span(b) - span(a));
  if (!largest || span(largest) <= CACHE_BYTES || rows.extent <= 2 * ROWS_ABREAST) return undefined;
  const stride = (axis: Axis): number => Math.abs(coefficientOf(largest.address, axis));
  return free.some((axis) => stride(axis) > 0 && stride(axis) < stride(rows)) ? largest : undefined;
}

class Stager {
  constructor(
    private readonly exprs: Exprs,
    private readonly buffers: Buffers,
  ) {}

  stage(nest: Nest, done: Set<Axis> = new Set()): Nest[] {
    for (const folds of siblingFolds(rootsOf(nest))) {
      const staged = this.choose(folds, done);
      if (!staged) continue;
      const rewriter = new Rewriter(this.exprs, { fold: (fold) => staged.parts.get(fold) });
      return [...staged.nests, ...this.stage({ ...nest, writes: nest.writes.map(rewriter.write) }, done)];
    }
    return [nest];
  }

  private choose(folds: readonly Fold[], done: Set<Axis>): Staged | undefined {
    const [{ axes, free }] = folds;
    if ([...axes, ...free].some(({ limit }) => limit)) return undefined;
    const columns = columnsRead(folds);
    if (columns) return this.downColumns(folds, byStride(free, [columns]), done);
    const isLong = iterations(axes) >= MIN_TASKS && !done.has(axes[0]) && workOf([], folds) >= PARALLEL_WORK;
    return iterations(free) < MIN_TASKS && isLong ? this.inBlocks(folds, done) : undefined;
  }

  /** Cuts one of the folds' loops into blocks, which threads can take. */
  private inBlocks(folds: readonly Fold[], done: Set<Axis>): Staged {
    const { exprs } = this;
    const [{ axes, free }] = folds;
    const axis = axes.find(({ extent }) => extent >= MIN_TASKS) ?? axes.reduce((a, b) => (b.extent > a.extent ? b : a));
    const { outer, inner, index } = blocksOf(exprs, axis, blockSizeFor(axis.extent, 1, iterations(axes) / axis.extent));
    const inBlock = substituting(exprs, axis, index).expr;
    const writes: Write[] = [];
    const parts = this.viaPartials(folds, outer, free, (fold, places) => {
      const state = exprs.fold(fold.reducer, axes.with(axes.indexOf(axis), inner), fold.args.map(inBlock));
      writes.push(...places.map((place, part) => ({ place, value: state[part] })));
    });
    done.add(outer);
    return { nests: [{ kind: 'nest', axes: [outer, ...free], ordered: [], writes }], parts };
  }

  /** Reads the array row by row as it lies in memory, a few rows abreast, and keeps a row of totals per block. */
  private downColumns(folds: readonly Fold[], kept: readonly Axis[], done: Set<Axis>): Staged {
    const { exprs } = this;
    const [{ axes }] = folds;
    const rows = axes[axes.length - 1];
    const sumsFloats = folds.some((fold) => fold.reducer === 'add' && isFloat(fold.type));
    const groups = Math.ceil(blockSizeFor(rows.extent, 16 * ROWS_ABREAST, iterations(kept) / 8) / ROWS_ABREAST);
    const size = Math.min(groups * ROWS_ABREAST, sumsFloats ? SUM_BLOCK : Infinity);
    const { outer: block, inner } = blocksOf(exprs, rows, size);
    const left = sum(fixed(rows.extent), along(block, -size));
    const group = exprs.freshAxis(inner.extent, ROWS_ABREAST, left);
    const row = exprs.freshAxis(ROWS_ABREAST, 1, sum(left, along(group, -1)));
    const inGroup = substituting(exprs, rows, sum(along(block, size), along(group), along(row))).expr;

    const starts: Write[] = [];
    const writes: Write[] = [];
    const others = axes.slice(0, -1);
    const parts = this.viaPartials(
      folds,
      block,
      kept,
      (fold, places) => {
        const start = startOf(fold.reducer, fold.args, (type, value) => exprs.constant(type, value));
        const sofar = places.map((place) => exprs.load(place, true));
        const state = reducer(fold.reducer).combine(
          exprs.apply,
          sofar,
          exprs.fold(fold.reducer, [row], fold.args.map(inGroup)),
        );
        starts.push(...places.map((place, part) => ({ place, value: start[part] })));
        writes.push(...places.map((place, part) => ({ place, value: state[part] })));
      },
      others,
    );
    done.add(block);
    const outermost = [...others, block, ...kept.slice(0, -1)];
    const column = kept[kept.length - 1];
    const nests: Nest[] = [
      { kind: 'nest', axes: [...outermost, column], ordered: [], writes: starts },
      { kind: 'nest', axes: [...outermost, group, column], ordered: [group], writes },
    ];
    return { nests, parts };
  }

  /** Gives each fold a temporary per part, lets `fill` write them, and reduces them over the blocks. */
  private viaPartials(
    folds: readonly Fold[],
    block: Axis,
    kept: readonly Axis[],
    fill: (fold: Fold, places: readonly Place[]) => void,
    others: readonly Axis[] = [],
  ): Map<Fold, readonly Expr[]> {
    const axes = [...others, block, ...kept];
    const index: Affine = flatten(
      axes.map((axis) => along(axis)),
      axes.map(({ extent }) => extent),
    );
    const partial = ({ type }: { type: ScalarType }): Place => ({
      buffer: this.buffers.temporary(iterations(axes) * SIZE[type]),
      address: scale(index, SIZE[type]),
      type,
      aligned: true,
      swapped: false,
    });
    return new Map(
      folds.map((fold) => {
        const places = fold.args.map(partial);
        fill(fold, places);
        const state = places.map((place) => this.exprs.load(place));
        return [fold, this.exprs.fold(reducer(fold.reducer).anyOrder, [...others, block], state)];
      }),
    );
  }
}

export const stageReductions = (nest: Nest, exprs: Exprs, buffers: Buffers): Nest[] =>
  new Stager(exprs, buffers).stage(nest);
