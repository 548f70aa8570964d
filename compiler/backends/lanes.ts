// What the back ends with vectors have in common: formulas are emitted for all lanes at once.
import { isBig, type Scalar, type ScalarType, SIZE } from '../types/scalar.js';
import { expand } from '../ufuncs/expand.js';
import { type Emitter, type Form, type HostFunction, type Primitive, Term } from '../ufuncs/term.js';

export function range(length: number): number[] {
  const numbers: number[] = [];
  for (let at = 0; at < length; at++) numbers.push(at);
  return numbers;
}

/** `bytes` bytes of elements, as a register holds them. True is all ones. */
export function bytesOf(type: ScalarType, bytes: number, values: (lane: number) => Scalar): Uint8Array {
  const view = new DataView(new ArrayBuffer(bytes));
  for (let at = 0; at < bytes; at += SIZE[type]) {
    const value = values(at / SIZE[type]);
    if (type === 'f64') view.setFloat64(at, Number(value), true);
    else if (type === 'f32') view.setFloat32(at, Number(value), true);
    else if (isBig(type)) view.setBigUint64(at, BigInt(value), true);
    else if (type === 'bool') view.setInt8(at, -Number(value));
    else for (let byte = 0; byte < SIZE[type]; byte++) view.setUint8(at + byte, Number(value) >> (8 * byte));
  }
  return new Uint8Array(view.buffer);
}

/** Vectors divide only floats. One with twice the digits cannot round a quotient up to the next whole number. */
export function quotientByFloats(x: Term, y: Term, type: ScalarType): Term {
  const float = SIZE[type] === 4 ? 'f64' : 'f32';
  return x.to(float).div(y.to(float)).to(type);
}

/** The variables and the control flow of a back end's vectors. */
export interface Control<Vector> {
  /** A copy of `source` in registers of its own, for `assign`. */
  variable(source: Vector, lanes: number): Vector;
  assign(target: Vector, source: Vector): void;
  /** Runs `body` if some lane of `mask` holds, which is seldom. */
  whenAny(mask: Vector, body: () => void): void;
  /** Runs `body`, and again for as long as some lane of its result holds. */
  whileAny(body: () => Vector): void;
}

export abstract class LaneEmitter<Vector extends { type: ScalarType; lanes: number }, Vectors extends Control<Vector>>
  implements Emitter
{
  private readonly known: Vector[] = [];
  /** The lanes of the ufunc being emitted. A value that a branch or a loop assigns must have them all. */
  private lanes = 1;

  constructor(readonly vectors: Vectors) {}

  abstract literal(type: ScalarType, value: Scalar): Term;
  abstract primitive(name: Primitive, type: ScalarType, args: readonly Term[]): Term;
  abstract host(name: HostFunction, args: readonly Term[]): Term;

  term(vector: Vector): Term {
    return new Term(this, vector.type, this.known.push(vector) - 1);
  }

  readonly vectorOf = (term: Term): Vector => this.known[term.handle];

  ufunc(name: string, args: readonly Term[]): Term {
    return expand(name, args[0].type, args, 'vector');
  }

  unless(usual: Term, rare: Term, careful: () => Term): Term {
    const { vectors } = this;
    const result = vectors.variable(this.vectorOf(usual), this.lanes);
    vectors.whenAny(this.vectorOf(rare), () => vectors.assign(result, this.vectorOf(careful().when(rare, usual))));
    return this.term(result);
  }

  repeat(initial: readonly Term[], going: Form, step: (...state: Term[]) => Term[]): Term[] {
    const { vectors } = this;
    const state = initial.map((term) => this.term(vectors.variable(this.vectorOf(term), this.lanes)));
    vectors.whileAny(() => {
      const next = step(...state).map((term) => vectors.variable(this.vectorOf(term), this.lanes));
      for (const [at, term] of state.entries()) vectors.assign(this.vectorOf(term), next[at]);
      return this.vectorOf(going(...state));
    });
    return state;
  }

  apply(name: string, type: ScalarType, args: readonly Vector[]): Vector {
    this.lanes = Math.max(...args.map(({ lanes }) => lanes));
    const terms = args.map((arg) => this.term(arg));
    return this.vectorOf(expand(name, type, terms, 'vector'));
  }
}
