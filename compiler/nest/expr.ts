import type { Fault } from '../graph/node.js';
import { ceilDiv, mul, type Polynomial, type Size } from '../sizes/size.js';
import { type Scalar, type ScalarType, showScalar, toScalar } from '../types/scalar.js';
import type { Apply } from '../ufuncs/reducers.js';
import { type Affine, keyOf } from './affine.js';
import type { Order } from './order.js';

/** A loop counter. It goes from 0 in steps of `step`, and stays below `extent` and below `limit`, if there is one. */
export interface Axis {
  readonly kind: 'axis';
  readonly id: number;
  readonly extent: Size;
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

/** Loops that reduce the `args` of their expression. Only `part` reads it. */
export interface Folding {
  readonly reducer: string;
  readonly axes: readonly Axis[];
  /** Set where the result depends on it. There is then one axis. */
  readonly order?: Order;
  /** In sequential order: the total to go on from, in place of the neutral value. */
  readonly start?: Expr;
}

export type Operation =
  | { readonly kind: 'constant'; readonly value: Scalar | Polynomial }
  | { readonly kind: 'argument'; readonly slot: number }
  | { readonly kind: 'position'; readonly index: Affine }
  /** A volatile load reads what its own nest writes, so it must not leave the innermost loop. */
  | { readonly kind: 'load'; readonly place: Place; readonly volatile: boolean }
  /** A ufunc, or `cast`. */
  | { readonly kind: 'apply'; readonly name: string }
  | { readonly kind: 'check'; readonly fault: Fault }
  | ({ readonly kind: 'fold' } & Folding)
  | { readonly kind: 'part'; readonly index: number }
  /** The running total along the nest's innermost axis. */
  | { readonly kind: 'scan'; readonly name: string; readonly axis: Axis };

/** One scalar, as a function of loop counters. Equal expressions are one object. */
export type Expr = Operation & {
  readonly id: number;
  readonly type: ScalarType;
  readonly args: readonly Expr[];
  /** `args`, the indices that its address looks up, and the start of a fold. */
  readonly uses: readonly Expr[];
  /** The counters that it depends on. */
  readonly free: readonly Axis[];
  readonly volatile: boolean;
};

export type Fold = Extract<Expr, { kind: 'fold' }>;
export type Load = Extract<Expr, { kind: 'load' }>;

export const iterations = (axes: readonly Axis[]): Size =>
  axes.reduce((total: Size, { extent, step }) => mul(total, step === 1 ? extent : ceilDiv(extent, step)), 1);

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
      return typeof operation.value === 'object' ? `${operation.value}` : showScalar(operation.value);
    case 'argument':
      return operation.slot;
    case 'position':
      return keyOf(operation.index);
    case 'load':
      return `${operation.place.buffer} ${keyOf(operation.place.address)} ${operation.place.swapped} ${operation.volatile}`;
    case 'apply':
      return operation.name;
    case 'check':
      return operation.fault.before + operation.fault.after + operation.fault.size;
    case 'fold':
      return `${operation.reducer} ${operation.axes.map(({ id }) => id)} ${operation.order?.ways} ${operation.order?.block} ${operation.start?.id}`;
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
  private readonly axesByExtent = new Map<Size, Axis[]>();

  /** To rewrite a finished nest, start above the ids that it has. */
  constructor(private nextId = 0) {}

  freshAxis(extent: Size, step = 1, limit?: Affine): Axis {
    return { kind: 'axis', id: this.nextId++, extent, step, limit };
  }

  /**
   * The first axis of this extent that is not `taken`. Reusing counters makes the bodies of separate loops equal
   * where they do the same work, which is how sibling reductions come to share a pass.
   */
  axis(extent: Size, taken: readonly Axis[]): Axis {
    const known = this.axesByExtent.get(extent) ?? [];
    this.axesByExtent.set(extent, known);
    return known.find((axis) => !taken.includes(axis)) ?? known[known.push(this.freshAxis(extent)) - 1];
  }

  make(operation: Operation, type: ScalarType, args: readonly Expr[] = []): Expr {
    const key = args.reduce((text, { id }) => `${text} ${id}`, `${operation.kind} ${type} ${detailOf(operation)};`);
    const known = this.interned.get(key);
    if (known) return known;
    const affine = affineOf(operation);
    const start = operation.kind === 'fold' ? operation.start : undefined;
    const inputs = start ? [...args, start] : args;
    const expr = {
      ...operation,
      id: this.nextId++,
      type,
      args,
      uses: affine ? lookupsIn(affine) : inputs,
      free: freeAxes(operation, inputs),
      volatile: operation.kind === 'load' ? operation.volatile : inputs.some((arg) => arg.volatile),
    };
    this.interned.set(key, expr);
    return expr;
  }

  readonly apply: Apply<Expr> = (name, type, ...args) => this.make({ kind: 'apply', name }, type, args);

  constant(type: ScalarType, value: Scalar): Expr {
    return this.make({ kind: 'constant', value }, type);
  }

  /** An extent or another size, as a value of an integer type. */
  size(type: ScalarType, size: Size): Expr {
    return this.make({ kind: 'constant', value: typeof size === 'number' ? toScalar(size, type) : size }, type);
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

  /** The parts of the state that the reducer leaves after `state` has gone through it for all of the axes. */
  fold({ reducer, axes, order, start }: Folding, state: readonly Expr[]): readonly Expr[] {
    if (axes.length === 0) return state;
    const fold = this.make({ kind: 'fold', reducer, axes, order, start }, state[0].type, state);
    return state.map(({ type }, index) => this.make({ kind: 'part', index }, type, [fold]));
  }
}
