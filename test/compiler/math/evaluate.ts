import { type FloatType, isBig, type Scalar, type ScalarType, toScalar } from '../../../compiler/types/scalar.js';
import { type Emitter, type Form, type HostFunction, type Primitive, Term } from '../../../compiler/ufuncs/term.js';

const buffer = new ArrayBuffer(8);
const VIEWS: Partial<Record<ScalarType, Record<number, Scalar>>> = {
  f32: new Float32Array(buffer),
  i32: new Int32Array(buffer),
  u32: new Uint32Array(buffer),
  f64: new Float64Array(buffer),
  i64: new BigInt64Array(buffer),
  u64: new BigUint64Array(buffer),
};

function bitcast(value: Scalar, from: ScalarType, to: ScalarType): Scalar {
  const [source, target] = [VIEWS[from], VIEWS[to]];
  if (!source || !target) throw new Error(`No bitcast from ${from} to ${to}`);
  source[0] = value;
  return target[0];
}

/** Typed for numbers, though the operators serve bigints too. */
const OPERATIONS: Partial<Record<Primitive, (a: number, b: number, c: number) => number | boolean>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  neg: (a) => -a,
  abs: Math.abs,
  sqrt: Math.sqrt,
  floor: Math.floor,
  // biome-ignore lint/complexity/useMathMinMax: Math treats NaN and -0 differently
  lesser: (a, b) => (b < a ? b : a),
  // biome-ignore lint/complexity/useMathMinMax: Math treats NaN and -0 differently
  greater: (a, b) => (a < b ? b : a),
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  not: (a) => !a,
  shl: (a, b) => a << b,
  shr: (a, b) => a >> b,
  select: (condition, a, b) => (condition ? a : b),
  convert: (a) => a,
};

/** Runs a formula on one lane as it is emitted. */
class Evaluator implements Emitter {
  readonly values: Scalar[] = [];
  branches = 0;
  hostCalls = 0;

  literal(type: ScalarType, value: Scalar): Term {
    if (isBig(type) !== (typeof value === 'bigint')) throw new Error(`${value} is not a literal of ${type}`);
    return new Term(this, type, this.values.push(toScalar(value, type)) - 1);
  }

  primitive(name: Primitive, type: ScalarType, args: readonly Term[]): Term {
    const [a, b, c] = this.numbers(args);
    if (name === 'bitcast') return this.literal(type, bitcast(a, args[0].type, type));
    if (name === 'shr' && type === 'u32') return this.literal(type, a >>> b);
    const operation = OPERATIONS[name];
    if (!operation) throw new Error(`The evaluator lacks ${name}`);
    const result = operation(a, b, c);
    return this.literal(type, typeof result === 'boolean' ? Number(result) : result);
  }

  host(name: HostFunction, args: readonly Term[]): Term {
    this.hostCalls++;
    const [a, b] = this.numbers(args);
    return this.literal(args[0].type, name === 'fmod' ? a % b : Math[name](a, b));
  }

  ufunc(name: string): Term {
    throw new Error(`The evaluator lacks ${name}`);
  }

  unless(usual: Term, rare: Term, careful: () => Term): Term {
    if (!this.values[rare.handle]) return usual;
    this.branches++;
    return careful();
  }

  private numbers(args: readonly Term[]): number[] {
    return args.map((term) => this.values[term.handle] as number);
  }
}

export interface Outcome {
  readonly value: number;
  /** How many careful paths ran. */
  readonly branches: number;
  readonly hostCalls: number;
}

export function evaluate(form: Form, type: FloatType, args: readonly number[]): Outcome {
  const evaluator = new Evaluator();
  const result = form(...args.map((value) => evaluator.literal(type, value)));
  if (result.type !== type) throw new Error(`A formula on ${type} gave ${result.type}`);
  const { values, branches, hostCalls } = evaluator;
  return { value: values[result.handle] as number, branches, hostCalls };
}

export const round = (value: number, type: FloatType): number => (type === 'f32' ? Math.fround(value) : value);

/** The floats from one value to another; infinite if they differ in sign or in being finite or NaN. */
export function ulps(got: number, want: number, type: FloatType): number {
  if (Object.is(got, want)) return 0;
  if (!Number.isFinite(got) || !Number.isFinite(want)) return Infinity;
  const ordinal = (value: number): bigint => BigInt(bitcast(value, type, type === 'f32' ? 'u32' : 'u64'));
  return Math.abs(Number(ordinal(got) - ordinal(want)));
}
