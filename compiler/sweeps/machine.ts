// A sweep is a loop with state: a procedure that walks along one axis, with variables, branches and memory of its own.
// It is written once against this machine, and so runs on every back end, with the expressions that it reads fused in.

import type { Scalar, ScalarType } from '../types/scalar.js';
import type { Term } from '../ufuncs/term.js';

/** Holds where `a < b`. */
export interface Less {
  readonly a: Position;
  readonly b: Position;
}

/** Whole-number arithmetic for counters and addresses. It is the same in all lanes. */
export interface Position {
  add(y: Position | number): Position;
  sub(y: Position | number): Position;
  mul(y: Position | number): Position;
  min(y: Position | number): Position;
  /** Rounded down, for one that is not negative. */
  half(): Position;
  lt(y: Position | number): Less;
  gt(y: Position | number): Less;
}

export interface Row {
  get(at: Position): Term;
  set(at: Position, value: Term): void;
}

export interface Machine {
  /** The elements that this task writes, and how many of its sources' come before the first of those. */
  readonly length: Position;
  readonly before: Position;
  readonly output: Row;
  readonly rooms: readonly Row[];
  readonly sources: readonly { readonly length: Position; get(at: Position): Term }[];
  /** A number that arrives with the run, so that it causes no new kernel. */
  number(value: number): Term;
  whole(value: number): Position;
  literal(type: ScalarType, value: Scalar): Term;
  fixed(value: number): Position;
  /** The value is the same in all lanes, and a uint32 or a bool. */
  positionOf(value: Term): Position;
  valueOf(at: Position): Term;
  variable(initial: Term): Term;
  assign(variables: readonly Term[], values: readonly Term[]): void;
  counter(initial: Position): Position;
  move(counter: Position, to: Position): void;
  for(end: Position, body: (at: Position) => void): void;
  /** With lanes, only on positions. */
  if(test: Term | Less, body: () => void): void;
  /** Runs `body`, and once more whenever it comes to its call of `again`. */
  repeat(body: (again: () => void) => void): void;
}

export interface Procedure {
  /** How many of the last sources are vectors that every task reads at will. The others lie along the axis. */
  readonly tables?: number;
  /** Cuts the axis into tasks of `length`, each of which also reads `before` earlier elements. */
  readonly segment?: { readonly length: number; readonly before: number };
  /** Each task's own memory. It starts unset. */
  readonly rooms?: readonly { readonly type: ScalarType; readonly length: number }[];
  /** How many tasks may run in SIMD lanes, if every task takes the same steps whatever its data. */
  readonly lanes?: number;
  /** The additions that one element costs. */
  readonly cost: number;
  /** It must stay within its rows whatever the sources hold, since a cluster's worker runs what it is sent. */
  run(machine: Machine): void;
}

/** A procedure for these settings. */
export type Sweep = (settings: readonly number[], formula: string) => Procedure;
