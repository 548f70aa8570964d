// How a value of any number of lanes lies in vector registers, and the moves between such layouts.
import { isSigned, type Scalar, type ScalarType, SIZE, showScalar } from '../../types/scalar.js';
import { bytesOf, type Control, range } from '../lanes.js';
import type { Code, Register } from './code.js';
import { CONDITIONS } from './encode.js';
import { letterOf } from './opcodes.js';

/**
 * The lanes start at the low end of the first register, and what lies after the last is arbitrary. A bool lane is all
 * ones or all zeros, as wide as whatever made it.
 */
export interface Vector {
  readonly type: ScalarType;
  readonly lanes: number;
  /** Bytes per lane. */
  readonly width: number;
  readonly registers: readonly Register[];
  /** Set if it is one known value, which then fills its register. */
  readonly literal?: Scalar;
}

const JOINS: Readonly<Record<number, string>> = {
  1: 'vpunpcklbw',
  2: 'vpunpcklwd',
  4: 'vpunpckldq',
  8: 'vpunpcklqdq',
  16: 'vinserti128',
  32: 'vinserti64x4',
};

export class Vectors implements Control<Vector> {
  /** Of a whole register. */
  readonly bytes: number;
  readonly hasMasks: boolean;
  private readonly spreads = new Map<Register, Register>();

  constructor(readonly code: Code) {
    this.bytes = code.target.vectorBytes;
    this.hasMasks = code.target.name === 'avx512';
  }

  /** The shortest register that holds so many lanes, or else the longest. */
  lengthOf(lanes: number, width: number): number {
    return Math.max(16, Math.min(this.bytes, lanes * width));
  }

  make(type: ScalarType, lanes: number, width: number, register: (at: number, length: number) => Register): Vector {
    const length = this.lengthOf(lanes, width);
    return {
      type,
      lanes,
      width,
      registers: range(Math.ceil((lanes * width) / length)).map((at) => register(at, length)),
    };
  }

  constant(type: ScalarType, values: (lane: number) => Scalar): Register {
    const bytes = bytesOf(type, this.bytes, values);
    return this.code.constant('vector', bytes.join(), () => bytes);
  }

  literal(type: ScalarType, literal: Scalar): Vector {
    const register = this.code.constant('vector', type + showScalar(literal), () =>
      bytesOf(type, this.bytes, () => literal),
    );
    return { type, lanes: 1, width: SIZE[type], registers: [register], literal };
  }

  /** Register `at` of `vector`, where it meets others of `lanes` lanes. */
  registerOf(vector: Vector, at: number, lanes: number): Register {
    const { code, spreads } = this;
    const { registers, literal, type, width } = vector;
    if (vector.lanes > 1 || lanes === 1) return registers[at];
    if (literal !== undefined) return this.literal(type, literal).registers[0];
    const [single] = registers;
    const [name, length] = [`vpbroadcast${letterOf(width)}`, this.lengthOf(lanes, width)];
    const fills = (register: Register | undefined): register is Register => register?.definition?.opcode?.name === name;
    const known = fills(single) ? single : spreads.get(single);
    if (fills(known) && known.definition && code.isUsable(known)) {
      known.bytes = known.definition.length = Math.max(known.bytes, length);
      return known;
    }
    const spread = code.value(name, length, [single]);
    if (!single.isVariable) spreads.set(single, spread);
    return spread;
  }

  /** Applies `instruction` register by register to vectors of one width. */
  map(
    type: ScalarType,
    args: readonly Vector[],
    instruction: (length: number, registers: Register[]) => Register,
  ): Vector {
    const lanes = Math.max(...args.map((arg) => arg.lanes));
    return this.make(type, lanes, args[0].width, (at, length) =>
      instruction(
        length,
        args.map((arg) => this.registerOf(arg, at, lanes)),
      ),
    );
  }

  /** A register that starts with the `lanes` lanes of `vector` from `first` on, which lie in one register. */
  part(vector: Vector, first: number, lanes: number): Register {
    const { code, bytes } = this;
    const { width } = vector;
    let register = this.registerOf(vector, Math.floor((first * width) / bytes), lanes);
    const offset = (first * width) % bytes;
    if (offset === 0 || vector.lanes === 1) return register;
    if (lanes * width === 32) return code.value('vextracti64x4', 64, [register], 1);
    if (offset >= 16)
      register = code.value('vextracti128', this.lengthOf(vector.lanes, width), [register], offset >> 4);
    return offset % 16 === 0 ? register : code.value('vpsrldq', 16, [register], offset % 16);
  }

  /** A vector from registers that each start with `step` of its lanes. */
  fromParts(type: ScalarType, lanes: number, width: number, step: number, part: (first: number) => Register): Vector {
    const joined = (first: number, count: number): Register => {
      if (count <= step) return part(first);
      const half = (count / 2) * width;
      const halves = [joined(first, count / 2), joined(first + count / 2, count / 2)];
      return this.code.value(JOINS[half], Math.max(16, 2 * half), halves, 1);
    };
    const perRegister = Math.min(lanes, this.bytes / width);
    return this.make(type, lanes, width, (at) => joined(at * perRegister, perRegister));
  }

  /** Applies an instruction whose result has lanes of another width. */
  convert(vector: Vector, type: ScalarType, width: number, name: string): Vector {
    const wider = Math.max(width, vector.width);
    const step = Math.min(vector.lanes, this.bytes / wider);
    return this.fromParts(type, vector.lanes, width, step, (first) =>
      this.code.value(name, this.lengthOf(step, wider), [this.part(vector, first, step)]),
    );
  }

  /** Integers or bools in lanes of another width: extended by their sign if they have one, or cut. */
  resize(vector: Vector, width: number): Vector {
    const { type, lanes, registers } = vector;
    if (vector.width === width) return vector;
    if (type === 'bool' && vector.literal !== undefined) return { ...vector, width };
    const letters = letterOf(vector.width) + letterOf(width);
    if (vector.width < width)
      return this.convert(vector, type, width, `vpmov${type === 'bool' || isSigned(type) ? 's' : 'z'}x${letters}`);
    if (lanes === 1) return { type, lanes, width, registers };
    if (this.hasMasks) return this.convert(vector, type, width, `vpmov${letters}`);
    const step = Math.min(lanes, 16 / vector.width);
    const low = this.constant('u8', (byte) => (Math.floor(byte / width) * vector.width + (byte % width)) % 16);
    return this.fromParts(type, lanes, width, step, (first) =>
      this.code.value('vpshufb', 16, [this.part(vector, first, step), low]),
    );
  }

  /** `lanes` lanes from `first` on. */
  slice(vector: Vector, first: number, lanes: number): Vector {
    const { type, width } = vector;
    const step = Math.min(lanes, this.bytes / width);
    return this.make(type, lanes, width, (at) => this.part(vector, first + at * step, step));
  }

  /** The mask register that a register of bools was made from, if it was. */
  originOf({ definition }: Register, width: number): Register | undefined {
    return definition?.opcode?.name === `vpmovm2${letterOf(width)}` ? (definition.sources[0] as Register) : undefined;
  }

  /** A general register with a bit for each of the first `count` lanes of `register`. Under AVX2 they are not 2 bytes wide. */
  bitsOf(register: Register, width: number, count: number): Register {
    const { code } = this;
    const length = this.lengthOf(count, width);
    const bits = this.hasMasks
      ? code.value('kmovq(from)', 16, [
          this.originOf(register, width) ?? code.value(`vpmov${letterOf(width)}2m`, length, [register]),
        ])
      : code.value(width === 1 ? 'vpmovmskb' : width === 4 ? 'vmovmskps' : 'vmovmskpd', length, [register]);
    return count * width < length || (this.hasMasks && count < 16)
      ? code.value('and(imm)', 16, [bits], 2 ** count - 1)
      : bits;
  }

  /** Sets the flags, and gives the condition that they meet if some lane of `mask` holds. */
  any({ lanes, width, registers }: Vector): number {
    const length = this.lengthOf(lanes, width);
    const all = registers.reduce((sofar, register) => this.code.value('vpor', length, [sofar, register]));
    const bytes = Math.min(length, lanes * width);
    const bits = width === 2 ? this.bitsOf(all, 1, bytes) : this.bitsOf(all, width, bytes / width);
    this.code.effect('test', 16, [bits, bits]);
    return CONDITIONS.notZero;
  }

  whenAny(mask: Vector, body: () => void): void {
    this.code.when(this.any(mask), body, true);
  }

  whileAny(body: () => Vector): void {
    this.code.repeat(() => this.any(body()));
  }

  assign(target: Vector, source: Vector): void {
    const fitted = source.type === 'bool' ? this.resize(source, target.width) : source;
    for (const [at, register] of target.registers.entries())
      this.code.assign(register, this.registerOf(fitted, at, target.lanes));
  }

  variable(source: Vector, lanes: number): Vector {
    const variable = this.make(source.type, lanes, source.width, (_, length) => this.code.variable('vector', length));
    this.assign(variable, source);
    return variable;
  }
}
