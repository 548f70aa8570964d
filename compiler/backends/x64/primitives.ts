import {
  integerType,
  isBig,
  isFloat,
  isSigned,
  isUnsigned,
  type Scalar,
  type ScalarType,
  SIZE,
  toScalar,
} from '../../types/scalar.js';
import type { Primitive, Term } from '../../ufuncs/term.js';
import { LaneEmitter, quotientByFloats, range } from '../lanes.js';
import type { Register } from './code.js';
import { convert } from './convert.js';
import { GENERAL } from './encode.js';
import { gather, onStack } from './memory.js';
import { letterOf } from './opcodes.js';
import type { Vector, Vectors } from './vectors.js';

type Translation = (emit: NativeEmitter, args: readonly Term[], type: ScalarType) => Term;

const suffixOf = (type: ScalarType): string => (type === 'f64' ? 'pd' : type === 'f32' ? 'ps' : letterOf(SIZE[type]));
const signOf = (type: ScalarType): string => (isSigned(type) ? 's' : 'u');
const topBit = (type: ScalarType): bigint => 1n << BigInt(8 * SIZE[type] - 1);
const wider = (type: ScalarType): ScalarType => integerType(2 * SIZE[type], isSigned(type));

const arithmetic =
  (name: string): Translation =>
  (emit, args, type) =>
    emit.instruction(`v${isFloat(type) ? '' : 'p'}${name}${suffixOf(type)}`, type, args);
const bitwise =
  (name: string): Translation =>
  (emit, args, type) =>
    emit.instruction(name, type, args);
/** The immediate also keeps an inexact result from raising a flag. */
const rounding =
  (mode: number): Translation =>
  (emit, args, type) =>
    emit.instruction(`vround${suffixOf(type)}`, type, args, 8 + mode);

function multiply(emit: NativeEmitter, [x, y]: readonly Term[], type: ScalarType): Term {
  const name = `v${isFloat(type) ? 'mul' : 'pmull'}${suffixOf(type)}`;
  if (emit.has(name)) return emit.instruction(name, type, [x, y]);
  if (SIZE[type] === 1) return x.to('i16').mul(y.to('i16')).to(type);
  const [a, b] = [x.bits('u64'), y.bits('u64')];
  const lows = (p: Term, q: Term): Term => emit.instruction('vpmuludq', 'u64', [p, q]);
  return lows(a.shr(32), b)
    .add(lows(a, b.shr(32)))
    .shl(32)
    .add(lows(a, b))
    .bits(type);
}

const PREDICATES = { eq: 0, lt: 1, le: 2, ne: 4 } as const;

function comparison(name: keyof typeof PREDICATES): Translation {
  return (emit, [x, y]) => {
    const { type } = x;
    const suffix = suffixOf(type);
    if (type === 'bool') {
      if (name === 'eq' || name === 'ne') return name === 'ne' ? x.xor(y) : x.xor(y).not();
      return name === 'lt' ? x.not().and(y) : x.not().or(y);
    }
    const compare = isFloat(type) ? `vcmp${suffix}` : `vpcmp${isUnsigned(type) ? 'u' : ''}${suffix}`;
    if (emit.vectors.hasMasks) return emit.throughMask(`${compare}(k)`, [x, y], PREDICATES[name]);
    if (isFloat(type)) return emit.instruction(compare, 'bool', [x, y], PREDICATES[name]);
    if (name === 'eq') return emit.instruction(`vpcmpeq${suffix}`, 'bool', [x, y]);
    if (name !== 'lt') return (name === 'ne' ? x.eq(y) : y.lt(x)).not();
    const ordered = (term: Term): Term => (isUnsigned(type) ? term.xor(topBit(type)) : term);
    return emit.instruction(`vpcmpgt${suffix}`, 'bool', [ordered(y), ordered(x)]);
  };
}

function extreme(name: 'min' | 'max', spreadsNaN: boolean): Translation {
  return (emit, [x, y], type) => {
    if (type === 'bool') return name === 'min' ? x.and(y) : x.or(y);
    if (!isFloat(type)) {
      const instruction = `vp${name}${signOf(type)}${suffixOf(type)}`;
      return emit.has(instruction)
        ? emit.instruction(instruction, type, [x, y])
        : y.when(name === 'min' ? y.lt(x) : x.lt(y), x);
    }
    // The instruction gives its second operand if either is NaN, and a mask of ones is a NaN too.
    const picked = arithmetic(name)(emit, [y, x], type);
    return spreadsNaN ? emit.instruction('vpor', type, [picked, y.isNaN()]) : picked;
  };
}

function shift(isLeft: boolean): Translation {
  return (emit, [x, y], type) => {
    const stem = isLeft ? 'vpsll' : isSigned(type) ? 'vpsra' : 'vpsrl';
    const { literal } = emit.vectorOf(y);
    const name = `${stem}${literal === undefined ? 'v' : ''}${suffixOf(type)}`;
    if (emit.has(name)) return emit.instruction(name, type, literal === undefined ? [x, y] : [x], Number(literal ?? 0));
    if (isBig(type)) {
      const signs = x.constant(-1).when(x.lt(0), 0);
      const count = literal === undefined ? y.bits('u64') : literal;
      return x.xor(signs).bits('u64').shr(count).bits(type).xor(signs);
    }
    const [wide, count] = [x.to(wider(type)), literal ?? y.to(wider(type))];
    return (isLeft ? wide.shl(count) : wide.shr(count)).to(type);
  };
}

/** The bits of `vpternlog` that choose its second operand where its first is set, and else its third. */
const CHOOSE = 0xca;

function select(emit: NativeEmitter, [condition, x, y]: readonly Term[], type: ScalarType): Term {
  const { vectors } = emit;
  const { code } = vectors;
  if (Object.is(Number(emit.vectorOf(y).literal), 0)) return emit.instruction('vpand', type, [condition, x]);
  if (Object.is(Number(emit.vectorOf(x).literal), 0)) return emit.instruction('vpandn', type, [condition, y]);
  if (!vectors.hasMasks) return emit.instruction('vpblendvb', type, [y, x, condition]);
  const operands = emit.aligned([condition, x, y]);
  const [{ width }] = operands;
  const chosen = vectors.map(type, operands, (length, [mask, yes, no]) => {
    const origin = vectors.originOf(mask, width);
    return origin
      ? code.value(`vpblendm${letterOf(width)}`, length, [no, yes], 0, origin)
      : code.value('vpternlogd', length, [mask, yes, no], CHOOSE);
  });
  return emit.term(chosen);
}

/** Only a general register divides integers. The formulas have ruled out the divisors that would trap. */
function divideBig(emit: NativeEmitter, args: readonly Term[], type: ScalarType): Term {
  const { vectors } = emit;
  const { code } = vectors;
  const [dividends, divisors] = args.map((arg) => onStack(vectors, emit.vectorOf(arg)));
  const lanes = Math.max(...args.map((arg) => emit.vectorOf(arg).lanes));
  const [low, high] = [code.reserve(GENERAL.rax), code.reserve(GENERAL.rdx)];
  const quotients = range(lanes).map((lane) => {
    const slot = code.stackSlot(8);
    const dividend = code.value('mov', 16, [dividends(lane)]);
    code.assign(high, isSigned(type) ? code.value('sar(imm)', 16, [dividend], 63) : code.pinned('mov(imm)', []));
    code.assign(low, dividend);
    code.effect(isSigned(type) ? 'idiv' : 'div', 16, [divisors(lane)]);
    code.effect('mov(store)', 16, [slot, low]);
    return slot;
  });
  return emit.term(gather(vectors, type, lanes, (lane) => quotients[lane]));
}

const PRIMITIVES: Readonly<Record<Primitive, Translation>> = {
  add: arithmetic('add'),
  sub: arithmetic('sub'),
  mul: multiply,
  div: arithmetic('div'),
  neg: (emit, [x], type) =>
    isFloat(type) ? emit.instruction('vpxor', type, [x, x.constant(-0)]) : x.constant(0).sub(x),
  abs(emit, [x], type) {
    if (isFloat(type))
      return emit.instruction('vpand', type, [x, emit.literal(integerType(SIZE[type], false), topBit(type) - 1n)]);
    if (!isSigned(type)) return x;
    return emit.has(`vpabs${suffixOf(type)}`) ? arithmetic('abs')(emit, [x], type) : x.neg().when(x.lt(0), x);
  },
  sqrt: arithmetic('sqrt'),
  rint: rounding(0),
  floor: rounding(1),
  ceil: rounding(2),
  trunc: rounding(3),
  copysign: (emit, [x, y], type) =>
    emit.instruction('vpor', type, [x.abs(), emit.instruction('vpand', type, [y, y.constant(-0)])]),
  min: extreme('min', true),
  max: extreme('max', true),
  lesser: extreme('min', false),
  greater: extreme('max', false),
  quot(emit, [x, y], type) {
    if (isBig(type)) return divideBig(emit, [x, y], type);
    return quotientByFloats(x, y, type);
  },
  eq: comparison('eq'),
  ne: comparison('ne'),
  lt: comparison('lt'),
  le: comparison('le'),
  and: bitwise('vpand'),
  or: bitwise('vpor'),
  xor: bitwise('vpxor'),
  not: (_, [x], type) => x.xor(type === 'bool' ? 1 : -1),
  shl: shift(true),
  shr: shift(false),
  select,
  convert: (emit, [x], type) => convert(emit, x, type),
  bitcast: (emit, [x], type) => emit.term({ ...emit.vectorOf(x), type, literal: undefined }),
};

/** Emits formulas as AVX2 or AVX-512 instructions. */
export class NativeEmitter extends LaneEmitter<Vector, Vectors> {
  /** `leave` emits the end of a kernel that has met something that only the host can compute. */
  constructor(
    vectors: Vectors,
    private readonly leave: () => void,
  ) {
    super(vectors);
  }

  has(name: string): boolean {
    return this.vectors.code.has(name);
  }

  /** The vectors of `args`, of which bools take the width of the others. */
  aligned(args: readonly Term[]): Vector[] {
    const given = args.map(this.vectorOf);
    const wide = given.filter(({ lanes }) => lanes > 1);
    const width =
      given.find((each) => each.type !== 'bool')?.width ??
      Math.min(...(wide.length > 0 ? wide : given).map((each) => each.width));
    return given.map((each) => this.vectors.resize(each, width));
  }

  /** One instruction for each register. */
  instruction(name: string, type: ScalarType, args: readonly Term[], immediate?: number): Term {
    const { vectors } = this;
    return this.term(
      vectors.map(type, this.aligned(args), (length, registers) =>
        vectors.code.value(name, length, registers, immediate),
      ),
    );
  }

  /** AVX-512 compares into a mask register. Those who can read that find it through the vector made of it. */
  throughMask(name: string, args: readonly Term[], predicate: number): Term {
    const { code } = this.vectors;
    const widen = `vpmovm2${letterOf(SIZE[args[0].type])}`;
    const compare = (length: number, registers: Register[]): Register =>
      code.value(widen, length, [code.value(name, length, registers, predicate)]);
    return this.term(this.vectors.map('bool', args.map(this.vectorOf), compare));
  }

  literal(type: ScalarType, value: Scalar): Term {
    return this.term(this.vectors.literal(type, toScalar(value, type)));
  }

  primitive(name: Primitive, type: ScalarType, args: readonly Term[]): Term {
    return PRIMITIVES[name](this, args, type);
  }

  fma(x: Term, y: Term, addend: Term): Term {
    return this.instruction(`vfmadd231${suffixOf(x.type)}`, x.type, [addend, x, y]);
  }

  host(_: string, [x]: readonly Term[]): Term {
    this.leave();
    return x;
  }
}
