// Register allocation by linear scan. A value keeps one register for its whole life, or else lives in memory. Its readers
// then take it from there, or through a register of one instruction's life, and the scan starts again.
import { invariant } from '../../errors.js';
import { range } from '../lanes.js';
import {
  type Code,
  forEachRead,
  Instruction,
  isMove,
  type Memory,
  MOVES,
  type Operand,
  Register,
  SLOT_BYTES,
} from './code.js';
import { type Bank, opcode } from './opcodes.js';

/** Instruction `i` reads at position `2i`, and writes at `2i + 1`. Gives the registers in the order of their starts. */
function findIntervals(instructions: readonly Instruction[]): Register[] {
  const registers = new Set<Register>();
  const loops: { start: number; end: number }[] = [];
  let [position, frequency, isTied] = [0, 0, false];
  function touch(register: Register, at: number): void {
    if (register.isFixed) return;
    if (!registers.has(register)) {
      registers.add(register);
      register.start = register.end = at;
      register.weight = register.block ? 0 : Infinity;
    }
    register.end = Math.max(register.end, at);
    register.weight += frequency;
  }
  const read = (register: Register, source: number): void => touch(register, position + Number(isTied && source > 0));
  for (const instruction of instructions) {
    const { target, goal } = instruction;
    instruction.position = position;
    frequency = instruction.frequency;
    isTied = instruction.opcode?.isTied === true;
    forEachRead(instruction, read);
    if (target) touch(target, position + 1);
    if (goal && isBackward(instruction, instructions)) loops.push({ start: goal.position, end: position });
    position += 2;
  }
  // What a loop reads from before it must last until its last turn. Inner loops come first.
  for (const { start, end } of loops)
    for (const register of registers) {
      if (register.start >= start) break;
      if (register.end >= start && register.end < end) register.end = end;
    }
  return [...registers];
}

/** A label that is still ahead has the position of an earlier pass. */
function isBackward({ goal, position }: Instruction, instructions: readonly Instruction[]): boolean {
  return goal !== undefined && goal.position < position && instructions[goal.position / 2] === goal;
}

/** The register whose number would spare a copy. */
function hintFor({ start }: Register, instructions: readonly Instruction[]): number {
  const maker = instructions[start >> 1];
  const [source] = maker.sources;
  return (maker.opcode?.isTied || isMove(maker)) && source instanceof Register ? source.number : -1;
}

/** Numbers the registers of one bank, or marks those that must be spilled. Says whether all have a number. */
function scan(
  registers: readonly Register[],
  numbers: readonly number[],
  instructions: readonly Instruction[],
): boolean {
  const holders: (Register | undefined)[] = [];
  let fits = true;
  for (const register of registers) {
    const { start } = register;
    const isFree = (number: number): boolean => (holders[number]?.end ?? -1) < start;
    const hint = hintFor(register, instructions);
    let number = numbers.includes(hint) && isFree(hint) ? hint : numbers.find(isFree);
    if (number === undefined) {
      // The one that is used least for the time that it would still take a register.
      const density = ({ weight, end }: Register): number => weight / (end - start + 8);
      let victim = register;
      for (const each of numbers)
        if (density(holders[each] as Register) < density(victim)) victim = holders[each] as Register;
      invariant(victim.weight < Infinity, 'one instruction has registers enough');
      victim.isSpilled = true;
      fits = false;
      if (victim === register) continue;
      number = victim.number;
    }
    register.number = number;
    holders[number] = register;
  }
  return fits;
}

/** Rewrites the instructions so that none has a spilled register. */
function withSpills(code: Code, instructions: readonly Instruction[]): Instruction[] {
  const rewritten: Instruction[] = [];
  const homeOf = (register: Register): Memory => {
    register.home ??= code.stackSlot(register.bank === 'vector' ? SLOT_BYTES : 8);
    return register.home;
  };
  const move = (name: string, { bytes }: Register, target: Register | undefined, sources: Operand[]): number =>
    rewritten.push(new Instruction(opcode(name), 0, Math.max(16, bytes), target, sources));
  function loaded<Given extends Register | undefined>(register: Given): Given | Register {
    if (!register?.isSpilled) return register;
    const copy = new Register(register.bank, register.bytes);
    move(MOVES[register.bank], register, copy, [homeOf(register)]);
    return copy;
  }
  for (const instruction of instructions) {
    const { opcode: op, target, sources } = instruction;
    // A constant is at home already.
    if (target?.isSpilled && target.home && sources[0] === target.home) continue;
    const inMemory = op ? op.form.indexOf('m') - Number(target !== undefined && !op.isTied) : -1;
    for (let at = 0; at < sources.length; at++) {
      const source = sources[at];
      if (!(source instanceof Register)) {
        if (source.base?.isSpilled || source.index?.isSpilled)
          sources[at] = { ...source, base: loaded(source.base), index: loaded(source.index) };
      } else if (source.isSpilled)
        sources[at] = at === inMemory && !(op?.isTied && at === 0) ? homeOf(source) : loaded(source);
    }
    instruction.mask = loaded(instruction.mask);
    rewritten.push(instruction);
    if (!target?.isSpilled) continue;
    instruction.target = new Register(target.bank, target.bytes);
    move(`${MOVES[target.bank]}(store)`, target, undefined, [homeOf(target), instruction.target]);
  }
  return rewritten;
}

/** Gives `given` again with the spills that it needs, and with a number in every register. */
export function allocateRegisters(code: Code, given: readonly Instruction[]): readonly Instruction[] {
  const banks: [Bank, number[]][] = [
    ['general', range(16).filter((number) => !code.reserved.has(number))],
    ['vector', range(code.target.registers)],
    // Mask 0 stands for no mask.
    ['mask', range(8).slice(1)],
  ];
  for (let instructions = given; ; instructions = withSpills(code, instructions)) {
    const registers = findIntervals(instructions);
    const fits = banks.map(([bank, numbers]) =>
      scan(
        registers.filter((register) => register.bank === bank),
        numbers,
        instructions,
      ),
    );
    if (fits.every(Boolean)) return instructions;
  }
}
