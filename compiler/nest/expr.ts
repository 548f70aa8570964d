import type { Fault } from '../graph/node.js';
import { type Scalar, type ScalarType, showScalar } from '../types/scalar.js';
import type { Apply } from '../ufuncs/reducers.js';
import { type Affine, keyOf } from './affine.js';

/** A loop counter. It goes from 0 in steps of `step`, and stays below `extent` and below `limit`, if there is one. */
export interface Axis {
  readonly kind: 'axis';
  readonly id: number;
  readonly extent: number;
  readonly step: number;
  /** Ends the last, shorter block of a loop that was cut into blocks. */
  readonly limit?: Affine;
}

/** One element's place in memory. */
export interface Place {
  readonly buffer: number;
  /** In bytes. */
  readonly address: Affine;
  readonly type: ScalarType;
  readonly aligned: boolean;
  readonly swapped: boolean;
}

export type Operation =
  | { readonly kind: 'constant'; readonly value: Scalar }
  | { readonly kind: 'argument'; readonly slot: number }
  | { readonly kind: 'position'; readonly index: Affine }
  /** A volatile load reads what its own nest writes, so it must not leave the innermost loop. */
  | { readonly kind: 'load'; readonly place: Place; readonly volatile: boolean }
  /** A ufunc, or `cast`. */
  | { readonly kind: 'apply'; readonly name: string }
  | { readonly kind: 'check'; readonly fault: Fault }
  /** Loops of its own that reduce `args`. Only `part` reads it. */
  | { readonly kind: 'fold'; readonly reducer: string; readonly axes: readonly Axis[] }
  | { readonly kind: 'part'; readonly index: number }
  /** The running total along the nest's innermost axis. */
  | { readonly kind: 'scan'; readonly name: string; readonly axis: Axis };

/** One scalar, as a function of loop counters. Equal expressions are one object. */
export type Expr = Operation & {
  readonly id: number;
  readonly type: ScalarType;
  readonly args: readonly Expr[];
  /** `args`, and the indices that its address looks up. */
  readonly uses: readonly Expr[];
  /** The counters that it depends on. */
  readonly free: readonly Axis[];
  readonly volatile: boolean;
};

export type Fold = Extract<Expr, { kind: 'fold' }>;
export type Load = Extract<Expr, { kind: 'load' }>;

const tripCount = (axis: Axis): number => Math.ceil(axis.extent / axis.step);
export const iterations = (axes: readonly Axis[]): number => axes.reduce((total, axis) => total * tripCount(axis), 1);

export function freeIn({ summands }: Affine): Axis[] {
  return summands.flatMap(({ atom }) => (atom.kind === 'axis' ? atom : atom.free));
}

export function lookupsIn({ summands }: Affine): Expr[] {
  return summands.flatMap(({ atom }) => (atom.kind === 'axis' ? [] : atom));
}

function affineOf(operation: Operation): Affine | undefined {
  if (operation.kind === 'load') return operation.place.address;
  return operation.kind === 'position' ? operation.index : undefined;
}

function detailOf(operation: Operation): string | number {
  switch (operation.kind) {
    case 'constant':
      return showScalar(operation.value);
    case 'argument':
      return operation.slot;
    case 'position':
      return keyOf(operation.index);
    case 'load':
      return `${operation.place.buffer} ${keyOf(operation.place.address)} ${operation.place.swapped} ${operation.volatile}`;
    case 'apply':
      return operation.name;
    case 'check':
      return operation.fault.before + operation.fault.after;
    case 'fold':
      return `${operation.reducer} ${operation.axes.map(({ id }) => id)}`;
    case 'part':
      return operation.index;
    case 'scan':
      return `${operation.name} ${operation.axis.id}`;
  }
}

function freeAxes(operation: Operation, args: readonly Expr[]): Axis[] {
  const affine = affineOf(operation);
  const free = affine ? freeIn(affine) : args.flatMap((arg) => arg.free);
  if (operation.kind === 'scan') free.push(operation.axis);
  const bound = operation.kind === 'fold' ? operation.axes : [];
  for (const { limit } of bound) if (limit) free.push(...freeIn(limit));
  return free.filter((axis, at) => free.indexOf(axis) === at && !bound.includes(axis)).sort((a, b) => a.id - b.id);
}

/** Makes the axes and expressions of one plan. */
export class Exprs {
  private readonly interned = new Map<string, Expr>();
  private readonly axesByExtent = new Map<number, Axis[]>();

  /** To rewrite a finished nest, start above the ids that it has. */
  constructor(private nextId = 0) {}

  freshAxis(extent: number, step = 1, limit?: Affine): Axis {
    return { kind: 'axis', id: this.nextId++, extent, step, limit };
  }

  /**
   * The first axis of this extent that is not `taken`. Reusing counters makes the bodies of separate loops equal
   * where they do the same work, which is how sibling reductions come to share a pass.
   */
  axis(extent: number, taken: readonly Axis[]): Axis {
    const known = this.axesByExtent.get(extent) ?? [];
    this.axesByExtent.set(extent, known);
    return known.find((axis) => !taken.includes(axis)) ?? known[known.push(this.freshAxis(extent)) - 1];
  }

  make(operation: Operation, type: ScalarType, args: readonly Expr[] = []): Expr {
    const key = args.reduce((text, { id }) => `${text} ${id}`, `${operation.kind} ${type} ${detailOf(operation)};`);
    const known = this.interned.get(key);
    if (known) return known;
    const affine = affineOf(operation);
    const expr = {
      ...operation,
      id: this.nextId++,
      type,
      args,
      uses: affine ? lookupsIn(affine) : args,
      free: freeAxes(operation, args),
      volatile: operation.kind === 'load' ? operation.volatile : args.some((arg) => arg.volatile),
    };
    this.interned.set(key, expr);
    return expr;
  }

  readonly apply: Apply<Expr> = (name, type, ...args) => this.make({ kind: 'apply', name }, type, args);

  constant(type: ScalarType, value: Scalar): Expr {
    return this.make({ kind: 'constant', value }, type);
  }

  position(type: ScalarType, index: Affine): Expr {
    return this.make({ kind: 'position', index }, type);
  }

  load(place: Place, volatile = false): Expr {
    return this.make({ kind: 'load', place, volatile }, place.type);
  }

  cast(value: Expr, type: ScalarType): Expr {
    return value.type === type ? value : this.apply('cast', type, value);
  }

  /** The parts of the state that `reducer` leaves after `state` has gone through it for all of `axes`. */
  fold(reducer: string, axes: readonly Axis[], state: readonly Expr[]): readonly Expr[] {
    if (axes.length === 0) return state;
    const fold = this.make({ kind: 'fold', reducer, axes }, state[0].type, state);
    return state.map(({ type }, index) => this.make({ kind: 'part', index }, type, [fold]));
  }
}
