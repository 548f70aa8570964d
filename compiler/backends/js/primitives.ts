import { isBig, isFloat, type Scalar, type ScalarType, toScalar } from '../../types/scalar.js';
import { expand } from '../../ufuncs/expand.js';
import { type Emitter, type Form, type HostFunction, type Primitive, Term } from '../../ufuncs/term.js';
import { type Code, js, type Lines } from './code.js';

/** Rounds or wraps a result into its type. A bool is 0 or 1; 64-bit integers are bigints. */
const FIT: Readonly<Record<ScalarType, (x: Code) => Code>> = {
  bool: (x) => js`(${x}) & 1`,
  i8: (x) => js`((${x}) << 24) >> 24`,
  u8: (x) => js`(${x}) & 255`,
  i16: (x) => js`((${x}) << 16) >> 16`,
  u16: (x) => js`(${x}) & 65535`,
  i32: (x) => js`(${x}) | 0`,
  u32: (x) => js`(${x}) >>> 0`,
  i64: (x) => js`BigInt.asIntN(64, ${x})`,
  u64: (x) => js`BigInt.asUintN(64, ${x})`,
  f32: (x) => js`Math.fround(${x})`,
  f64: (x) => x,
};

const SHARED_BYTES: Readonly<Partial<Record<ScalarType, Code>>> = {
  f64: js`h.f64`,
  f32: js`h.f32`,
  i64: js`h.i64`,
  u64: js`h.u64`,
  i32: js`h.i32`,
  u32: js`h.u32`,
};

export function convert(x: Code, from: ScalarType, to: ScalarType): Code {
  if (isBig(to)) return FIT[to](isBig(from) ? x : js`BigInt(${isFloat(from) ? js`Math.trunc(${x})` : x})`);
  if (!isBig(from)) return FIT[to](x);
  if (to === 'f32') return js`h.toFloat32(${x})`;
  return to === 'f64' ? js`Number(${x})` : FIT[to](js`Number(BigInt.asIntN(32, ${x}))`);
}

/** `type` is the result's, and `from` that of the last operand. */
type Translation = (args: readonly Code[], type: ScalarType, from: ScalarType) => Code;

const PRIMITIVES: Readonly<Record<Primitive, Translation>> = {
  add: ([x, y], type) => FIT[type](js`${x} + ${y}`),
  sub: ([x, y], type) => FIT[type](js`${x} - ${y}`),
  mul: ([x, y], type) => FIT[type](isFloat(type) || isBig(type) ? js`${x} * ${y}` : js`Math.imul(${x}, ${y})`),
  div: ([x, y], type) => FIT[type](js`${x} / ${y}`),
  quot: ([x, y], type) => FIT[type](js`${x} / ${y}`),
  neg: ([x], type) => FIT[type](js`-${x}`),
  abs: ([x], type) => FIT[type](isBig(type) ? js`${x} < 0n ? -${x} : ${x}` : js`Math.abs(${x})`),
  sqrt: ([x], type) => FIT[type](js`Math.sqrt(${x})`),
  floor: ([x]) => js`Math.floor(${x})`,
  ceil: ([x]) => js`Math.ceil(${x})`,
  trunc: ([x]) => js`Math.trunc(${x})`,
  rint: ([x]) => js`h.rint(${x})`,
  copysign: ([x, y]) => js`h.copysign(${x}, ${y})`,
  min: ([x, y]) => js`${y} < ${x} || ${y} !== ${y} ? ${y} : ${x}`,
  max: ([x, y]) => js`${x} < ${y} || ${y} !== ${y} ? ${y} : ${x}`,
  lesser: ([x, y]) => js`${y} < ${x} ? ${y} : ${x}`,
  greater: ([x, y]) => js`${x} < ${y} ? ${y} : ${x}`,
  eq: ([x, y]) => js`+(${x} === ${y})`,
  ne: ([x, y]) => js`+(${x} !== ${y})`,
  lt: ([x, y]) => js`+(${x} < ${y})`,
  le: ([x, y]) => js`+(${x} <= ${y})`,
  and: ([x, y], type) => FIT[type](js`${x} & ${y}`),
  or: ([x, y], type) => FIT[type](js`${x} | ${y}`),
  xor: ([x, y], type) => FIT[type](js`${x} ^ ${y}`),
  not: ([x], type) => FIT[type](js`~${x}`),
  shl: ([x, y], type) => FIT[type](js`${x} << ${y}`),
  shr: ([x, y], type) => (type === 'u32' ? js`${x} >>> ${y}` : js`${x} >> ${y}`),
  select: ([condition, x, y]) => js`${condition} ? ${x} : ${y}`,
  convert: ([x], type, from) => convert(x, from, type),
  bitcast([x], type, from) {
    const [source, target] = [SHARED_BYTES[from], SHARED_BYTES[type]];
    return source && target ? js`(${source}[0] = ${x}, ${target}[0])` : convert(x, from, type);
  },
};

const HOST: Readonly<Record<Exclude<HostFunction, 'fmod'>, Code>> = {
  exp: js`exp`,
  expm1: js`expm1`,
  log: js`log`,
  log2: js`log2`,
  log10: js`log10`,
  log1p: js`log1p`,
  pow: js`pow`,
  cbrt: js`cbrt`,
  hypot: js`hypot`,
  sin: js`sin`,
  cos: js`cos`,
  tan: js`tan`,
  asin: js`asin`,
  acos: js`acos`,
  atan: js`atan`,
  atan2: js`atan2`,
  sinh: js`sinh`,
  cosh: js`cosh`,
  tanh: js`tanh`,
  asinh: js`asinh`,
  acosh: js`acosh`,
  atanh: js`atanh`,
};

/** Emits formulas as JavaScript, for one lane. */
export class JsEmitter implements Emitter {
  private readonly names: Code[] = [];

  constructor(private readonly lines: Lines) {}

  term(type: ScalarType, name: Code): Term {
    return new Term(this, type, this.names.push(name) - 1);
  }

  readonly nameOf = (term: Term): Code => this.names[term.handle];

  literal(type: ScalarType, value: Scalar): Term {
    return this.term(type, js`${toScalar(value, type)}`);
  }

  primitive(name: Primitive, type: ScalarType, args: readonly Term[]): Term {
    return this.term(
      type,
      this.lines.constant(PRIMITIVES[name](args.map(this.nameOf), type, args[args.length - 1].type)),
    );
  }

  host(name: HostFunction, args: readonly Term[]): Term {
    const names = args.map(this.nameOf);
    const call = name === 'fmod' ? js`${names[0]} % ${names[1]}` : js`Math.${HOST[name]}(${names})`;
    return this.term(args[0].type, this.lines.constant(FIT[args[0].type](call)));
  }

  ufunc(name: string, args: readonly Term[]): Term {
    return expand(name, args[0].type, args, 'form');
  }

  unless(usual: Term, rare: Term, careful: () => Term): Term {
    const result = this.lines.variable(this.nameOf(usual));
    this.lines.block(js`if (${this.nameOf(rare)})`, () => this.lines.add(js`${result} = ${this.nameOf(careful())};`));
    return this.term(usual.type, result);
  }

  repeat(initial: readonly Term[], going: Form, step: (...state: Term[]) => Term[]): Term[] {
    const state = initial.map((term) => this.term(term.type, this.lines.variable(this.nameOf(term))));
    this.lines.block(js`for (;;)`, () => {
      this.lines.add(js`if (!${this.nameOf(going(...state))}) break;`);
      const next = step(...state).map((term) => this.lines.constant(this.nameOf(term)));
      for (const [at, term] of state.entries()) this.lines.add(js`${this.nameOf(term)} = ${next[at]};`);
    });
    return state;
  }
}
