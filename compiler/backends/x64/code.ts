// Machine code on as many registers as it likes. `allocate.ts` then fits those into the processor's.
import type { Target } from '../../target.js';
import { GENERAL } from './encode.js';
import { type Bank, findOpcode, type Opcode, opcode } from './opcodes.js';

/** A body of a loop or of a branch. */
interface Block {
  readonly parent: Block | undefined;
  readonly isLoop: boolean;
  /** A guess at how often it runs. */
  readonly frequency: number;
  readonly instructions: Instruction[];
  isOpen: boolean;
}

export class Register {
  /** The processor's register, which a fixed one has from the start. */
  number = -1;
  isFixed = false;
  /** Whether it is assigned more than once. */
  isVariable = false;
  definition: Instruction | undefined = undefined;
  /** Where its value lies while it has no register. */
  home: Memory | undefined = undefined;
  /** What the allocator finds out: its readers, the positions between which it is live, and what a spill would cost. */
  uses = 0;
  start = 0;
  end = 0;
  weight = 0;
  isSpilled = false;

  constructor(
    readonly bank: Bank,
    public bytes: number,
    readonly block?: Block,
  ) {}

  static fixed(number: number): Register {
    return Object.assign(new Register('general', 8), { number, isFixed: true, isVariable: true });
  }
}

/** `base + index * scale + offset`. Without a base, it lies among the constants before the code. */
export interface Memory {
  readonly base: Register | undefined;
  readonly index?: Register | undefined;
  readonly scale?: number;
  readonly offset: number;
}

export type Operand = Register | Memory;

/** An operation, a label or a jump. */
export class Instruction {
  /** A jump's label and condition. A jump without a condition is always taken. */
  goal: Instruction | undefined = undefined;
  condition: number | undefined = undefined;
  /** Among the instructions, and at last among the bytes. */
  position = -1;

  constructor(
    readonly opcode: Opcode | undefined,
    readonly frequency: number,
    public length: number = 16,
    public target: Register | undefined = undefined,
    public sources: Operand[] = [],
    readonly immediate: number = 0,
    public mask: Register | undefined = undefined,
  ) {}
}

/** The instructions that copy a register of each bank from a register or from memory, and to memory. */
export const MOVES: Readonly<Record<Bank, string>> = { general: 'mov', vector: 'vmovups', mask: 'kmovq' };

export const SLOT_BYTES = 64;
const TURNS_OF_A_LOOP = 16;
const RARITY = 64;

export class Code {
  readonly stackPointer = Register.fixed(GENERAL.rsp);
  /** The general registers that the allocator must leave alone. */
  readonly reserved = new Set<number>([GENERAL.rsp]);
  /** Each gets a slot before the code. */
  readonly constants: Uint8Array[] = [];
  /** The first slot keeps the caller's stack pointer. */
  stackBytes = SLOT_BYTES;
  private block: Block = { parent: undefined, isLoop: false, frequency: 1, instructions: [], isOpen: true };
  private readonly pool = new Map<string, { home: Memory; register: Register | undefined }>();

  constructor(readonly target: Target) {}

  get instructions(): Instruction[] {
    return this.block.instructions;
  }

  /** Whether the target has this instruction. */
  has(name: string): boolean {
    const found = findOpcode(name);
    return found !== undefined && found.encoding !== (this.target.name === 'avx512' ? 'avx2' : 'avx512');
  }

  reserve(number: number): Register {
    this.reserved.add(number);
    return Register.fixed(number);
  }

  stackSlot(bytes: number = SLOT_BYTES): Memory {
    const offset = Math.ceil(this.stackBytes / Math.min(bytes, SLOT_BYTES)) * Math.min(bytes, SLOT_BYTES);
    this.stackBytes = offset + bytes;
    return { base: this.stackPointer, offset };
  }

  /** The result of an instruction that has no other effect. It is computed outside the loops that cannot change it. */
  value(name: string, length: number, sources: Operand[], immediate?: number, mask?: Register): Register {
    let { block } = this;
    const isFixedIn = (operand: Operand | undefined): boolean =>
      operand === undefined ||
      (operand instanceof Register
        ? !operand.isVariable && operand.block !== block
        : operand.base === undefined || (name === 'lea' && isFixedIn(operand.base) && isFixedIn(operand.index)));
    while (block.isLoop && isFixedIn(mask) && sources.every(isFixedIn)) block = block.parent as Block;
    return this.define(block, name, length, sources, immediate, mask);
  }

  /** As `value`, for an instruction that stays where it is: it reads the flags, or is cheaper than keeping its result. */
  pinned(name: string, sources: Operand[], immediate?: number): Register {
    return this.define(this.block, name, 16, sources, immediate);
  }

  /** An instruction that writes memory or the flags. */
  effect(name: string, length: number, sources: Operand[], immediate?: number, mask?: Register): void {
    const { instructions, frequency } = this.block;
    instructions.push(new Instruction(opcode(name), frequency, length, undefined, sources, immediate, mask));
  }

  /** A register that holds the bytes that `key` names. Where none is free, instructions read them from memory. */
  constant(bank: Bank, key: string, bytes: () => Uint8Array): Register {
    let known = this.pool.get(key);
    if (!known) {
      known = { home: { base: undefined, offset: SLOT_BYTES * this.constants.length }, register: undefined };
      this.constants.push(bytes());
      this.pool.set(key, known);
    }
    if (!this.isUsable(known.register)) {
      known.register = this.value(MOVES[bank], bank === 'vector' ? this.target.vectorBytes : 16, [known.home]);
      known.register.home = known.home;
    }
    return known.register as Register;
  }

  /** Whether `register` has been computed on every way here. */
  isUsable(register: Register | undefined): boolean {
    return register?.block?.isOpen === true;
  }

  variable(bank: Bank, bytes: number): Register {
    const register = new Register(bank, bytes, this.block);
    register.isVariable = true;
    return register;
  }

  assign(variable: Register, source: Operand): Register {
    const { instructions, frequency } = this.block;
    const move = opcode(MOVES[variable.bank]);
    instructions.push(new Instruction(move, frequency, Math.max(16, variable.bytes), variable, [source]));
    return variable;
  }

  /** Runs `body` if the flags meet `condition`. */
  when(condition: number, body: () => void, isRare = false): void {
    const end = this.label();
    this.jump(condition ^ 1, end);
    this.nested(false, isRare ? 1 / RARITY : 1, body);
    this.instructions.push(end);
  }

  /** Runs `body`, and again for as long as the flags meet the condition that it gives. */
  repeat(body: () => number): void {
    this.nested(true, TURNS_OF_A_LOOP, () => {
      const top = this.label();
      this.instructions.push(top);
      this.jump(body(), top);
    });
  }

  /** A place to jump to, once it has been added to the instructions. */
  label(): Instruction {
    return new Instruction(undefined, this.block.frequency);
  }

  jump(condition: number | undefined, goal: Instruction): void {
    this.instructions.push(Object.assign(this.label(), { goal, condition }));
  }

  private nested(isLoop: boolean, factor: number, body: () => void): void {
    const parent = this.block;
    const inner: Block = { parent, isLoop, frequency: parent.frequency * factor, instructions: [], isOpen: true };
    this.block = inner;
    body();
    inner.isOpen = false;
    this.block = parent;
    for (const instruction of inner.instructions) parent.instructions.push(instruction);
  }

  private define(
    block: Block,
    name: string,
    length: number,
    sources: Operand[],
    immediate?: number,
    mask?: Register,
  ): Register {
    const op = opcode(name);
    const target = new Register(op.bank, op.bank === 'vector' ? length : 8, block);
    target.definition = new Instruction(op, block.frequency, length, target, sources, immediate, mask);
    block.instructions.push(target.definition);
    return target;
  }
}

/** Calls `visit` with each register that `instruction` reads, and the number of the source that has it. */
export function forEachRead({ sources, mask }: Instruction, visit: (register: Register, source: number) => void): void {
  for (let at = 0; at < sources.length; at++) {
    const source = sources[at];
    if (source instanceof Register) visit(source, at);
    else {
      if (source.base) visit(source.base, at);
      if (source.index) visit(source.index, at);
    }
  }
  if (mask) visit(mask, sources.length);
}

export const isMove = ({ opcode, target }: Instruction): boolean =>
  target !== undefined && opcode?.name === MOVES[target.bank];
