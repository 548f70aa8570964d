// Two passes that remove instructions, before registers are allocated.
import { forEachRead, type Instruction, isMove, Register } from './code.js';

/** Drops the instructions whose results nothing reads, and counts the readers of the others. */
export function withoutDeadCode(instructions: readonly Instruction[]): Instruction[] {
  const count = (register: Register): void => void register.uses++;
  const kept: Instruction[] = [];
  for (let at = instructions.length - 1; at >= 0; at--) {
    const instruction = instructions[at];
    const { target } = instruction;
    if (target && !target.isVariable && target.uses === 0) continue;
    forEachRead(instruction, count);
    kept.push(instruction);
  }
  return kept.reverse();
}

/** Where a result is only made to be assigned to a variable, its instruction writes the variable itself. */
export function withoutCopies(instructions: readonly Instruction[]): Instruction[] {
  const kept: Instruction[] = [];
  let lastBranch = -1;
  // Until allocation, a register's `end` is the last position that has touched it.
  const touch = (register: Register): void => {
    register.end = kept.length;
  };
  for (const instruction of instructions) {
    const { target, sources, opcode } = instruction;
    const [source] = sources;
    const maker =
      isMove(instruction) && source instanceof Register && source.uses === 1 ? source.definition : undefined;
    if (maker && target && maker.position > lastBranch && target.end <= maker.position && canWrite(maker, target)) {
      maker.target = target;
      touch(target);
      continue;
    }
    if (!opcode) lastBranch = kept.length;
    forEachRead(instruction, touch);
    if (target) touch(target);
    instruction.position = kept.push(instruction) - 1;
  }
  return kept;
}

/** A tied instruction first copies its first source into its target, which the other sources must survive. */
function canWrite(maker: Instruction, variable: Register): boolean {
  return !maker.opcode?.isTied || maker.sources[0] === variable || !maker.sources.includes(variable);
}
