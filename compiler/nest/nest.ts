import { add, mul, type Size } from '../sizes/size.js';
import type { Procedure } from '../sweeps/machine.js';
import type { Target } from '../target.js';
import { costOf } from '../ufuncs/table.js';
import type { Affine } from './affine.js';
import { type Axis, type Expr, type Fold, iterations, type Load, lookupsIn, type Place } from './expr.js';
import type { Order } from './order.js';

export interface Write {
  readonly place: Place;
  readonly value: Expr;
  /** Makes this an append: where it holds, the value goes to the next free element from `place` on. */
  readonly when?: Expr;
}

/** A procedure that takes the place of a nest's body. The nest's writes only say where its output and rooms lie. */
export interface Sweeping {
  readonly procedure: Procedure;
  /** The element of each source at a counter that the procedure sets. */
  readonly reads: readonly { readonly axis: Axis; readonly value: Expr }[];
  /** That counter for each write. Rooms without a write lie in scratch memory. */
  readonly rows: readonly Axis[];
  readonly before: number;
  readonly mostLanes: number;
}

/** Loops around writes. Reductions are expressions with loops of their own. */
export interface Nest {
  readonly kind: 'nest';
  /** Outermost first. */
  readonly axes: readonly Axis[];
  /** The axes whose iterations depend on earlier ones. They get neither threads nor lanes. */
  readonly ordered: readonly Axis[];
  readonly writes: readonly Write[];
  /** The length of the innermost loop, a power of two, where lowering has arranged the loops itself. Passes leave such a nest alone. */
  readonly lanes?: number;
  /** Set if its sums multiply and add in one step, which makes their bits depend on where it runs. */
  readonly target?: Target | undefined;
  readonly sweep?: Sweeping;
}

export function rootsOf({ writes, sweep }: Nest): Expr[] {
  if (sweep) return sweep.reads.map(({ value }) => value);
  return writes.flatMap(({ place, value, when }) => [value, ...(when ? [when] : []), ...lookupsIn(place.address)]);
}

/** Every expression under `roots`, each after those that it uses. The walk stops at any that `enters` rejects. */
export function expressionsUnder(roots: readonly Expr[], enters: (expr: Expr) => boolean = () => true): Expr[] {
  const found = new Set<Expr>();
  const visit = (expr: Expr): void => {
    if (found.has(expr) || !enters(expr)) return;
    expr.uses.forEach(visit);
    found.add(expr);
  };
  roots.forEach(visit);
  return [...found];
}

/** What must be computed anew at each step of `axis`. */
export const varyingWith = (axis: Axis, roots: readonly Expr[]): Expr[] =>
  expressionsUnder(roots, (expr) => expr.volatile || expr.free.includes(axis));

export const isFold = (expr: Expr): expr is Fold => expr.kind === 'fold';
export const isLoad = (expr: Expr): expr is Load => expr.kind === 'load';

/** Every address and position that the nest computes. */
export function affinesOf(nest: Nest): Affine[] {
  const read = expressionsUnder(rootsOf(nest)).flatMap((expr) =>
    expr.kind === 'load' ? expr.place.address : expr.kind === 'position' ? expr.index : [],
  );
  return [...read, ...nest.writes.map(({ place }) => place.address)];
}

/** The time of one evaluation, without what it uses, in additions. */
function ownCost(expr: Expr): number {
  if (expr.kind === 'apply') return costOf(expr.name);
  if (expr.kind === 'fold') return costOf(expr.reducer);
  if (expr.kind === 'scan') return 4;
  if (expr.kind === 'load') return expr.uses.length > 0 ? 8 : 1;
  return expr.kind === 'position' || expr.kind === 'check' ? 1 : 0;
}

export const totalCost = (exprs: readonly Expr[]): number => exprs.reduce((total, expr) => total + ownCost(expr), 0);

/** The time of evaluating `roots` for all of `axes`, in additions, given that invariants are hoisted. */
export function workOf(axes: readonly Axis[], roots: readonly Expr[]): Size {
  const costs = new Map<Size, number>([[iterations(axes), roots.length]]);
  for (const expr of expressionsUnder(roots)) {
    const times = iterations(isFold(expr) ? [...expr.free, ...expr.axes] : expr.free);
    costs.set(times, (costs.get(times) ?? 0) + ownCost(expr));
  }
  return [...costs].reduce((work: Size, [times, cost]) => add(work, mul(times, Math.ceil(cost))), 0);
}

/**
 * Folds that can share their loops, because they have the same axes and order, sit at the same depth and do not
 * need each other. Each group comes after those that it needs.
 */
export function siblingFolds(roots: readonly Expr[]): Fold[][] {
  const heights = new Map<Expr, number>();
  const groups = new Map<string, { height: number; folds: Fold[] }>();
  for (const expr of expressionsUnder(roots)) {
    const height = Math.max(0, ...expr.uses.map((used) => heights.get(used) ?? 0)) + Number(isFold(expr));
    heights.set(expr, height);
    if (!isFold(expr)) continue;
    let key = `${height} ${expr.axes.map(({ id }) => id)} ${expr.free.map(({ id }) => id)}`;
    const clashes = ({ order }: Fold): boolean => order !== undefined && order !== (expr.order ?? order);
    while (groups.get(key)?.folds.some(clashes)) key += '+';
    groups.set(key, { height, folds: [...(groups.get(key)?.folds ?? []), expr] });
  }
  return [...groups.values()].sort((a, b) => a.height - b.height).map(({ folds }) => folds);
}

export function workOfNest(nest: Nest): Size {
  const { axes, sweep } = nest;
  const work = workOf(axes, rootsOf(nest));
  return sweep ? add(work, mul(iterations([...axes, sweep.rows[0]]), Math.ceil(sweep.procedure.cost))) : work;
}

/** The order that some of these siblings must be reduced in. The others may go along with it. */
export const orderOf = (folds: readonly Fold[]): Order | undefined => folds.find(({ order }) => order)?.order;
