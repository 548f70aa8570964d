import type { Scalar, ScalarType } from '../types/scalar.js';

/** The operations that each back end implements. Every ufunc is a formula over these. */
export type Primitive =
  | 'add'
  | 'sub'
  | 'mul'
  | 'div'
  | 'neg'
  | 'abs'
  | 'sqrt'
  | 'floor'
  | 'ceil'
  | 'trunc'
  | 'rint'
  | 'copysign'
  | 'min'
  | 'max'
  | 'lesser'
  | 'greater'
  | 'quot'
  | 'eq'
  | 'ne'
  | 'lt'
  | 'le'
  | 'and'
  | 'or'
  | 'xor'
  | 'not'
  | 'shl'
  | 'shr'
  | 'select'
  | 'convert'
  | 'bitcast';

/** Float functions of the JavaScript host: those of `Math`, and `fmod` for the `%` operator. */
export type HostFunction =
  | 'exp'
  | 'expm1'
  | 'log'
  | 'log2'
  | 'log10'
  | 'log1p'
  | 'pow'
  | 'cbrt'
  | 'hypot'
  | 'fmod'
  | 'sin'
  | 'cos'
  | 'tan'
  | 'asin'
  | 'acos'
  | 'atan'
  | 'atan2'
  | 'sinh'
  | 'cosh'
  | 'tanh'
  | 'asinh'
  | 'acosh'
  | 'atanh';

/** What a back end offers to formulas. Each call emits code and returns a handle on the result. */
export interface Emitter {
  literal(type: ScalarType, value: Scalar): Term;
  primitive(name: Primitive, type: ScalarType, args: readonly Term[]): Term;
  /** `x * y + addend`, rounded once where the machine can. */
  fma?(x: Term, y: Term, addend: Term): Term;
  host(name: HostFunction, args: readonly Term[]): Term;
  /** Another ufunc, in the form that suits this back end. */
  ufunc(name: string, args: readonly Term[]): Term;
  unless(usual: Term, rare: Term, careful: () => Term): Term;
  repeat(state: readonly Term[], going: Form, step: (...state: Term[]) => Term[]): Term[];
}

/** A term, or a literal that takes the type of the term beside it. */
export type TermLike = Term | Scalar;

/** A formula for one ufunc. */
export type Form = (...args: Term[]) => Term;

/**
 * A value in a formula. Its methods emit code, so a formula reads as arithmetic and serves all back ends.
 * Operands of one operation have one type. Integers wrap.
 */
export class Term {
  constructor(
    private readonly emitter: Emitter,
    readonly type: ScalarType,
    /** The back end's own name for this value. */
    readonly handle: number,
  ) {}

  /** `value` in this term's type. */
  constant(value: Scalar): Term {
    return this.emitter.literal(this.type, value);
  }

  literal(type: ScalarType, value: Scalar): Term {
    return this.emitter.literal(type, value);
  }

  add(y: TermLike): Term {
    return this.binary('add', y);
  }
  sub(y: TermLike): Term {
    return this.binary('sub', y);
  }
  mul(y: TermLike): Term {
    return this.binary('mul', y);
  }
  /** `this * y + addend` of floats. Its last bit depends on the target. */
  fma(y: Term, addend: Term): Term {
    return this.emitter.fma?.(this, y, addend) ?? this.mul(y).add(addend);
  }
  /** Floats only, as are `sqrt`, the roundings and `copysign`. */
  div(y: TermLike): Term {
    return this.binary('div', y);
  }
  neg(): Term {
    return this.unary('neg');
  }
  abs(): Term {
    return this.unary('abs');
  }
  sqrt(): Term {
    return this.unary('sqrt');
  }
  floor(): Term {
    return this.unary('floor');
  }
  ceil(): Term {
    return this.unary('ceil');
  }
  trunc(): Term {
    return this.unary('trunc');
  }
  /** Rounds halves to even. */
  rint(): Term {
    return this.unary('rint');
  }
  copysign(sign: TermLike): Term {
    return this.binary('copysign', sign);
  }

  /** NaN if either is NaN. */
  min(y: TermLike): Term {
    return this.binary('min', y);
  }
  max(y: TermLike): Term {
    return this.binary('max', y);
  }
  /** `y < this ? y : this`: one instruction on floats, and `this` where either is NaN. */
  lesser(y: TermLike): Term {
    return this.binary('lesser', y);
  }
  /** `this < y ? y : this`. */
  greater(y: TermLike): Term {
    return this.binary('greater', y);
  }

  /** Integer division towards zero. The divisor is not 0, and not -1 for a signed type. */
  quot(y: TermLike): Term {
    return this.binary('quot', y);
  }

  eq(y: TermLike): Term {
    return this.binary('eq', y, 'bool');
  }
  ne(y: TermLike): Term {
    return this.binary('ne', y, 'bool');
  }
  lt(y: TermLike): Term {
    return this.binary('lt', y, 'bool');
  }
  le(y: TermLike): Term {
    return this.binary('le', y, 'bool');
  }
  gt(y: TermLike): Term {
    return this.lift(y).lt(this);
  }
  ge(y: TermLike): Term {
    return this.lift(y).le(this);
  }
  isNaN(): Term {
    return this.ne(this);
  }

  /** Bitwise, on integers and bools. */
  and(y: TermLike): Term {
    return this.binary('and', y);
  }
  or(y: TermLike): Term {
    return this.binary('or', y);
  }
  xor(y: TermLike): Term {
    return this.binary('xor', y);
  }
  not(): Term {
    return this.unary('not');
  }
  /** The count is below the width of the type. `shr` copies the sign bit of a signed type. */
  shl(count: TermLike): Term {
    return this.binary('shl', count);
  }
  shr(count: TermLike): Term {
    return this.binary('shr', count);
  }

  /** `this` where the bool `condition` holds, else `otherwise`. Both are computed. */
  when(condition: Term, otherwise: TermLike): Term {
    return this.emitter.primitive('select', this.type, [condition, this, this.lift(otherwise)]);
  }

  /** `value` where the bool `condition` holds, else `this`. */
  except(condition: Term, value: TermLike): Term {
    return this.lift(value).when(condition, this);
  }

  /** `careful()` where `rare` holds, else `this`. A branch: `careful` costs nothing until some lane needs it. */
  unless(rare: Term, careful: () => Term): Term {
    return this.emitter.unless(this, rare, careful);
  }

  /** Applies `step` to this and `rest` until `going` fails in every lane. It must leave finished lanes as they are. */
  repeat(rest: readonly Term[], going: Form, step: (...state: Term[]) => Term[]): Term[] {
    return this.emitter.repeat([this, ...rest], going, step);
  }

  /** The same value in another type. A float must fit the integer type it goes to, or the result is arbitrary. */
  to(type: ScalarType): Term {
    return type === this.type ? this : this.emitter.primitive('convert', type, [this]);
  }

  /** The same bits as another type of the same size. */
  bits(type: ScalarType): Term {
    return type === this.type ? this : this.emitter.primitive('bitcast', type, [this]);
  }

  /** Calls the host with this and `rest`. From WASM that is a call per lane. */
  host(name: HostFunction, ...rest: Term[]): Term {
    return this.emitter.host(name, [this, ...rest]);
  }

  /** Applies the ufunc `name` to this and `rest`. */
  ufunc(name: string, ...rest: Term[]): Term {
    return this.emitter.ufunc(name, [this, ...rest]);
  }

  private lift(value: TermLike): Term {
    return value instanceof Term ? value : this.constant(value);
  }

  private unary(name: Primitive): Term {
    return this.emitter.primitive(name, this.type, [this]);
  }

  private binary(name: Primitive, y: TermLike, type: ScalarType = this.type): Term {
    return this.emitter.primitive(name, type, [this, this.lift(y)]);
  }
}
