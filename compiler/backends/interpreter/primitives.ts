// The primitives as functions, with the meaning that the JavaScript back end's templates have.
import { isBig, isFloat, type Scalar, type ScalarType, SIZE, toScalar } from '../../types/scalar.js';
import { expand } from '../../ufuncs/expand.js';
import { type Emitter, type Form, type HostFunction, type Primitive, Term } from '../../ufuncs/term.js';
import { HELPERS } from '../js/helpers.js';

/** JavaScript's operators take two numbers or two bigints alike, which its types cannot say. */
type Operation = (x: number, y: number, z: number) => Scalar;

const FIT: Readonly<Record<ScalarType, (x: number) => Scalar>> = {
  bool: (x) => x & 1,
  i8: (x) => (x << 24) >> 24,
  u8: (x) => x & 255,
  i16: (x) => (x << 16) >> 16,
  u16: (x) => x & 65535,
  i32: (x) => x | 0,
  u32: (x) => x >>> 0,
  i64: (x) => BigInt.asIntN(64, BigInt(x)),
  u64: (x) => BigInt.asUintN(64, BigInt(x)),
  f32: Math.fround,
  f64: (x) => x,
};

function converter(from: ScalarType, to: ScalarType): (x: number) => Scalar {
  if (isBig(to)) return isFloat(from) ? (x) => FIT[to](Math.trunc(x)) : FIT[to];
  if (!isBig(from)) return FIT[to];
  if (to === 'f32') return (x) => HELPERS.toFloat32(BigInt(x));
  return to === 'f64' ? Number : (x) => FIT[to](Number(BigInt.asIntN(32, BigInt(x))));
}

function bitcast(from: ScalarType, to: ScalarType): Operation {
  if (SIZE[from] < 4) return converter(from, to);
  const [source, target] = [HELPERS[from as 'f64'], HELPERS[to as 'f64']];
  return (x) => {
    source[0] = x;
    return target[0];
  };
}

/** Each before it is rounded or wrapped into its type. */
const EXACT: Readonly<Record<Exclude<Primitive, 'convert' | 'bitcast'>, Operation>> = {
  add: (x, y) => x + y,
  sub: (x, y) => x - y,
  mul: (x, y) => x * y,
  div: (x, y) => x / y,
  quot: (x, y) => x / y,
  neg: (x) => -x,
  abs: (x) => (typeof x === 'number' ? Math.abs(x) : x < 0 ? -x : x),
  sqrt: Math.sqrt,
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
  rint: (x) => HELPERS.rint(x),
  copysign: (x, y) => HELPERS.copysign(x, y),
  min: (x, y) => (y < x || Number.isNaN(y) ? y : x),
  max: (x, y) => (x < y || Number.isNaN(y) ? y : x),
  // biome-ignore lint/complexity/useMathMinMax: unlike Math.min, it takes bigints and keeps x beside a NaN
  lesser: (x, y) => (y < x ? y : x),
  // biome-ignore lint/complexity/useMathMinMax: as above
  greater: (x, y) => (x < y ? y : x),
  eq: (x, y) => Number(x === y),
  ne: (x, y) => Number(x !== y),
  lt: (x, y) => Number(x < y),
  le: (x, y) => Number(x <= y),
  and: (x, y) => x & y,
  or: (x, y) => x | y,
  xor: (x, y) => x ^ y,
  not: (x) => ~x,
  shl: (x, y) => x << y,
  shr: (x, y) => x >> y,
  select: (condition, x, y) => (condition ? x : y),
};

/** `type` is the result's, and `from` that of the last operand. */
function operationFor(name: Primitive, type: ScalarType, from: ScalarType): Operation {
  if (name === 'convert' || name === 'bitcast') return (name === 'convert' ? converter : bitcast)(from, type);
  const isWord = !isFloat(type) && !isBig(type);
  const exact: Operation =
    name === 'mul' && isWord ? Math.imul : name === 'shr' && type === 'u32' ? (x, y) => x >>> y : EXACT[name];
  const fit = FIT[type];
  return (x, y, z) => fit(exact(x, y, z) as number);
}

export type Action = () => void;

/** Emits formulas as closures over a row of registers. A term's handle is its register. */
export class ClosureEmitter implements Emitter {
  readonly registers: Scalar[] = [];
  private actions: Action[] = [];

  add(action: Action): void {
    this.actions.push(action);
  }

  /** What `body` emits, as one action. */
  block(body: () => void): Action {
    const outer = this.actions;
    const actions: Action[] = [];
    this.actions = actions;
    body();
    this.actions = outer;
    return () => {
      for (let at = 0; at < actions.length; at++) actions[at]();
    };
  }

  literal(type: ScalarType, value: Scalar): Term {
    return new Term(this, type, this.registers.push(toScalar(value, type)) - 1);
  }

  /** A new register, which gets what `compute` gives each time. */
  computed(type: ScalarType, compute: () => Scalar): Term {
    const target = this.literal(type, 0);
    const { registers } = this;
    this.add(() => {
      registers[target.handle] = compute();
    });
    return target;
  }

  copy(source: Term): Term {
    return this.computed(source.type, () => this.registers[source.handle]);
  }

  assign(target: Term, source: Term): void {
    this.add(() => {
      this.registers[target.handle] = this.registers[source.handle];
    });
  }

  primitive(name: Primitive, type: ScalarType, args: readonly Term[]): Term {
    return this.call(type, operationFor(name, type, args[args.length - 1].type), args);
  }

  host(name: HostFunction, args: readonly Term[]): Term {
    const [{ type }] = args;
    const exact = name === 'fmod' ? (x: number, y: number): number => x % y : Math[name];
    return this.call(type, (x, y) => FIT[type](exact(x, y)), args);
  }

  ufunc(name: string, args: readonly Term[]): Term {
    return expand(name, args[0].type, args, 'form');
  }

  unless(usual: Term, rare: Term, careful: () => Term): Term {
    const result = this.copy(usual);
    const redo = this.block(() => this.assign(result, careful()));
    this.add(() => void (this.registers[rare.handle] && redo()));
    return result;
  }

  repeat(initial: readonly Term[], going: Form, step: (...state: Term[]) => Term[]): Term[] {
    const state = initial.map((term) => this.copy(term));
    const goesOn = this.literal('bool', 0);
    const test = this.block(() => this.assign(goesOn, going(...state)));
    const advance = this.block(() => {
      for (const [at, next] of step(...state)
        .map((term) => this.copy(term))
        .entries())
        this.assign(state[at], next);
    });
    this.add(() => {
      for (test(); this.registers[goesOn.handle]; test()) advance();
    });
    return state;
  }

  private call(type: ScalarType, operation: Operation, args: readonly Term[]): Term {
    const [x, y = x, z = x] = args.map(({ handle }) => handle);
    const registers = this.registers as number[];
    return this.computed(type, () => operation(registers[x], registers[y], registers[z]));
  }
}
