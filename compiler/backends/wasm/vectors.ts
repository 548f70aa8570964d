// How a value of any number of lanes lies in 128-bit registers, and the moves between such layouts.
import { isFloat, isSigned, type Scalar, type ScalarType, SIZE, showScalar } from '../../types/scalar.js';
import { bytesOf, type Control, range } from '../lanes.js';
import { type Assembler, type Code, i32, type Local, op } from './assembler.js';

/**
 * A value with one lane fills its register with copies, so it meets any other without a move. With more lanes, the
 * end of the last register may be unused. A bool lane is all ones or all zeros, as wide as whatever made it.
 */
export interface Vector {
  readonly type: ScalarType;
  readonly lanes: number;
  /** Bytes per lane. */
  readonly width: number;
  readonly registers: readonly Local[];
  readonly literal?: Scalar;
}

const BYTES = 16;

export const integerShape = (width: number): string => `i${width * 8}x${BYTES / width}`;
export const shapeOf = ({ type, width }: Pick<Vector, 'type' | 'width'>): string =>
  isFloat(type) ? `${type}x${BYTES / width}` : integerShape(width);
const registersFor = (lanes: number, width: number): number => Math.ceil((lanes * width) / BYTES);

/** Register `at` of a vector, or the only one of a value that is the same in all lanes. */
export const registerOf = ({ registers }: Vector, at: number): Local => registers[at % registers.length];

/** Picks bytes from two registers, of which the second starts at byte 16. */
export const shuffle = (low: Code, high: Code, source: (byte: number) => number): Code =>
  op('i8x16.shuffle', [low, high], range(BYTES).map(source));

export function laneOf(vector: Vector, lane: number): Code {
  const perRegister = BYTES / vector.width;
  const at = lane % vector.lanes;
  const suffix = vector.width < 4 && isSigned(vector.type) ? '_s' : '';
  return op(
    `${shapeOf(vector)}.extract_lane${suffix}`,
    [vector.registers[Math.floor(at / perRegister)]],
    [at % perRegister],
  );
}

export const constantOf = (type: ScalarType, values: (lane: number) => Scalar): Code =>
  op('v128.const', [], [...bytesOf(type, BYTES, values)]);

/** Makes vectors in an assembler's locals. */
export class Vectors implements Control<Vector> {
  private readonly literals = new Map<string, Vector>();
  private spare: Local[] = [];
  private recent: Local[] = [];

  constructor(readonly asm: Assembler) {}

  hold(code: Code): Local {
    const local = this.spare.pop() ?? this.asm.local('v128');
    this.recent.push(local);
    return this.asm.set(local, code);
  }

  /** Lets later code reuse the locals taken since the last call, but for those of `result`. Few locals compile faster. */
  keepOnly(result?: Vector): void {
    this.spare.push(...this.recent.filter((local) => !result?.registers.includes(local)));
    this.recent = [];
  }

  make(type: ScalarType, lanes: number, width: number, register: (at: number) => Code): Vector {
    return { type, lanes, width, registers: range(registersFor(lanes, width)).map((at) => this.hold(register(at))) };
  }

  literal(type: ScalarType, value: Scalar): Vector {
    const key = `${type} ${showScalar(value)}`;
    const vector = this.literals.get(key) ?? {
      type,
      lanes: 1,
      width: SIZE[type],
      registers: [this.asm.constant(constantOf(type, () => value))],
      literal: value,
    };
    this.literals.set(key, vector);
    return vector;
  }

  /** Applies `instruction` register by register to vectors of one width. */
  map(type: ScalarType, args: readonly Vector[], instruction: (...registers: Code[]) => Code): Vector {
    const widest = args.reduce((a, b) => (b.lanes > a.lanes ? b : a));
    const width = type === 'bool' ? widest.width : SIZE[type];
    return this.make(type, widest.lanes, width, (at) => instruction(...args.map((arg) => registerOf(arg, at))));
  }

  /** Builds a vector from scalar code for each lane. */
  gather(type: ScalarType, lanes: number, scalar: (lane: number) => Code): Vector {
    const width = SIZE[type];
    const [shape, perRegister] = [shapeOf({ type, width }), BYTES / width];
    return this.make(type, lanes, width, (at) =>
      range(Math.min(lanes, perRegister) - 1).reduce(
        (sofar, lane) => op(`${shape}.replace_lane`, [sofar, scalar(at * perRegister + lane + 1)], [lane + 1]),
        op(`${shape}.splat`, [scalar(at * perRegister)]),
      ),
    );
  }

  /** Integers or bools in lanes of another width: extended by their sign if they have one, or cut. */
  resize(vector: Vector, width: number): Vector {
    const { type, lanes, registers } = vector;
    if (vector.width === width) return vector;
    if (type === 'bool' && lanes === 1) return { ...vector, width };
    if (vector.width < width) {
      const sign = type === 'bool' || isSigned(type) ? 's' : 'u';
      const shape = integerShape(vector.width * 2);
      return this.resize(
        this.make(type, lanes, vector.width * 2, (at) =>
          op(`${shape}.extend_${at % 2 ? 'high' : 'low'}_${sign}`, [registers[at >> 1]]),
        ),
        width,
      );
    }
    const half = vector.width / 2;
    const narrower = this.make(type, lanes, half, (at) => {
      const [low, high] = [registerOf(vector, 2 * at), registerOf(vector, 2 * at + 1)];
      if (type === 'bool' && half < 4) return op(`${integerShape(half)}.narrow_s`, [low, high]);
      return shuffle(low, high, (byte) => 2 * byte - (byte % half));
    });
    return this.resize(narrower, width);
  }

  /** `lanes` lanes from `first` on. */
  slice(vector: Vector, first: number, lanes: number): Vector {
    const { type, width, registers } = vector;
    const start = first * width;
    const own = registers.slice(Math.floor(start / BYTES)).slice(0, registersFor(lanes, width));
    if (lanes > 1 && start % BYTES === 0) return { type, lanes, width, registers: own };
    return this.make(type, lanes, width, () =>
      shuffle(own[0], own[0], (byte) => (start % BYTES) + (byte % (lanes * width))),
    );
  }

  /** Not zero if some lane of the bool `mask` holds. */
  any(mask: Vector): Code {
    const all = mask.registers
      .slice(1)
      .reduce<Code>((sofar, register) => op('v128.or', [sofar, register]), mask.registers[0]);
    if (mask.lanes === 1 || mask.lanes * mask.width >= BYTES) return op('v128.any_true', [all]);
    return op('i32.and', [op(`${integerShape(mask.width)}.bitmask`, [all]), i32(2 ** mask.lanes - 1)]);
  }

  whenAny(mask: Vector, body: () => void): void {
    this.asm.when(this.any(mask), body);
  }

  whileAny(body: () => Vector): void {
    this.asm.repeat(() => this.any(body()));
  }

  assign(target: Vector, source: Vector): void {
    const fitted = source.type === 'bool' ? this.resize(source, target.width) : source;
    for (const [at, register] of target.registers.entries()) this.asm.set(register, registerOf(fitted, at));
  }

  variable(source: Vector, lanes: number): Vector {
    return this.make(source.type, lanes, source.width, (at) => registerOf(source, at));
  }
}
