import { isBig, isFloat, isSigned, type Scalar, type ScalarType, SIZE, toScalar } from '../../types/scalar.js';
import type { HostFunction, Primitive, Term } from '../../ufuncs/term.js';
import { LaneEmitter, quotientByFloats } from '../lanes.js';
import { type Code, i32, op } from './assembler.js';
import { convert } from './convert.js';
import { laneOf, shapeOf, type Vector, type Vectors } from './vectors.js';

type Translation = (emit: WasmEmitter, args: readonly Term[], type: ScalarType) => Term;

const sign = (type: ScalarType): string => (isSigned(type) ? '_s' : '_u');

/** One instruction of the operands' shape. */
const native =
  (name: string): Translation =>
  (emit, args, type) =>
    emit.instruction(type, args, (shape) => `${shape}.${name}`);
const bitwise =
  (name: string): Translation =>
  (emit, args, type) =>
    emit.instruction(type, args, () => `v128.${name}`);

function ordering(name: 'lt' | 'le'): Translation {
  return (emit, [x, y]) => {
    if (x.type === 'bool') return name === 'lt' ? x.not().and(y) : x.not().or(y);
    if (x.type === 'u64')
      return x
        .xor(1n << 63n)
        .bits('i64')
        [name](y.xor(1n << 63n).bits('i64'));
    return native(isFloat(x.type) ? name : name + sign(x.type))(emit, [x, y], 'bool');
  };
}

function extreme(name: 'min' | 'max', spreadsNaN: boolean): Translation {
  return (emit, [x, y], type) => {
    if (type === 'bool') return name === 'min' ? x.and(y) : x.or(y);
    if (isBig(type)) return y.when(name === 'min' ? y.lt(x) : x.lt(y), x);
    if (!isFloat(type)) return native(name + sign(type))(emit, [x, y], type);
    // The standard min and max take eight instructions on x86. This keeps a NaN in x, and a mask of ones is one too.
    const picked = native(`p${name}`)(emit, [x, y], type);
    return spreadsNaN ? bitwise('or')(emit, [picked, y.isNaN()], type) : picked;
  };
}

function shift(name: (type: ScalarType) => string): Translation {
  return (emit, [x, y], type) => {
    const count = emit.vectorOf(y);
    if (count.lanes > 1) return emit.perLane(type, [x, y], (a, b) => op(`${a.type}.${name(type)}`, [a, b]));
    const lane = count.literal === undefined ? laneOf(count, 0) : i32(Number(count.literal));
    const by = lane.type === 'i64' ? op('i32.wrap_i64', [lane]) : lane;
    const vector = emit.vectorOf(x);
    return emit.term(
      emit.vectors.map(type, [vector], (register) => op(`${shapeOf(vector)}.${name(type)}`, [register, by])),
    );
  };
}

const PRIMITIVES: Readonly<Record<Primitive, Translation>> = {
  add: native('add'),
  sub: native('sub'),
  mul: (emit, [x, y], type) =>
    SIZE[type] === 1 ? x.to('i16').mul(y.to('i16')).to(type) : native('mul')(emit, [x, y], type),
  div: native('div'),
  neg: native('neg'),
  abs: (emit, [x], type) => (isFloat(type) || isSigned(type) ? native('abs')(emit, [x], type) : x),
  sqrt: native('sqrt'),
  floor: native('floor'),
  ceil: native('ceil'),
  trunc: native('trunc'),
  rint: native('nearest'),
  copysign: (emit, [x, y], type) =>
    bitwise('or')(emit, [x.abs(), bitwise('and')(emit, [y, y.constant(-0)], type)], type),
  min: extreme('min', true),
  max: extreme('max', true),
  lesser: extreme('min', false),
  greater: extreme('max', false),
  quot(emit, [x, y], type) {
    if (isBig(type)) return emit.perLane(type, [x, y], (a, b) => op(`i64.div${sign(type)}`, [a, b]));
    return quotientByFloats(x, y, type);
  },
  eq: native('eq'),
  ne: native('ne'),
  lt: ordering('lt'),
  le: ordering('le'),
  and: bitwise('and'),
  or: bitwise('or'),
  xor: bitwise('xor'),
  not: bitwise('not'),
  shl: shift(() => 'shl'),
  shr: shift((type) => `shr${sign(type)}`),
  select(emit, [condition, x, y], type) {
    if (Object.is(Number(emit.vectorOf(y).literal), 0)) return bitwise('and')(emit, [x, condition], type);
    if (Object.is(Number(emit.vectorOf(x).literal), 0)) return bitwise('andnot')(emit, [y, condition], type);
    return bitwise('bitselect')(emit, [x, y, condition], type);
  },
  convert: (emit, [x], type) => emit.term(convert(emit.vectors, emit.vectorOf(x), type)),
  bitcast: (emit, [x], type) => emit.term({ ...emit.vectorOf(x), type, literal: undefined }),
};

/** Emits formulas as SIMD instructions. */
export class WasmEmitter extends LaneEmitter<Vector, Vectors> {
  constructor(
    vectors: Vectors,
    private readonly hasFma: boolean,
  ) {
    super(vectors);
  }

  /** One instruction per register, named by the operands' shape. Bools take the width of the other operands. */
  instruction(type: ScalarType, args: readonly Term[], name: (shape: string) => string): Term {
    const given = args.map(this.vectorOf);
    const wide = given.filter(({ lanes }) => lanes > 1);
    const width =
      given.find((each) => each.type !== 'bool')?.width ??
      Math.min(...(wide.length > 0 ? wide : given).map((each) => each.width));
    const operands = given.map((each) => this.vectors.resize(each, width));
    const instruction = name(shapeOf(operands[0]));
    return this.term(this.vectors.map(type, operands, (...registers) => op(instruction, registers)));
  }

  perLane(type: ScalarType, args: readonly Term[], scalar: (...operands: Code[]) => Code): Term {
    const operands = args.map(this.vectorOf);
    const lanes = Math.max(...operands.map((each) => each.lanes));
    return this.term(this.vectors.gather(type, lanes, (lane) => scalar(...operands.map((each) => laneOf(each, lane)))));
  }

  literal(type: ScalarType, value: Scalar): Term {
    return this.term(this.vectors.literal(type, toScalar(value, type)));
  }

  primitive(name: Primitive, type: ScalarType, args: readonly Term[]): Term {
    return PRIMITIVES[name](this, args, type);
  }

  host(name: HostFunction, args: readonly Term[]): Term {
    const doubles = args.map((arg) => arg.to('f64'));
    return this.perLane('f64', doubles, (...operands) => this.vectors.asm.call(name, operands)).to(args[0].type);
  }

  fma(x: Term, y: Term, addend: Term): Term {
    return this.hasFma ? native('relaxed_madd')(this, [x, y, addend], x.type) : x.mul(y).add(addend);
  }
}
