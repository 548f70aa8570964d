// Finishes machine code as a function of the System V calling convention.
import { Unsupported } from '../../target.js';
import { allocateRegisters } from './allocate.js';
import { withoutCopies, withoutDeadCode } from './clean.js';
import { type Code, type Instruction, isMove, MOVES, type Operand, Register, SLOT_BYTES } from './code.js';
import { type Address, Encoder, GENERAL } from './encode.js';

/** The constants, and from `entry` on the code. It runs at any address that is a multiple of 64. */
export interface MachineCode {
  readonly bytes: Uint8Array;
  readonly entry: number;
}

const { rax, rbx, rbp, rsp } = GENERAL;
const CALLEE_SAVED = [rbx, rbp, 12, 13, 14, 15];
/** Far less than the stack that a foreign call gets. */
const MAX_STACK_BYTES = 1 << 17;

const numbered = (operand: Operand): number | Address =>
  operand instanceof Register
    ? operand.number
    : { base: operand.base?.number, index: operand.index?.number, scale: operand.scale, offset: operand.offset };

function encodeOperation(encoder: Encoder, instruction: Instruction): void {
  const { opcode, target, length, immediate, mask } = instruction;
  if (!opcode) return;
  const operands = instruction.sources.map(numbered);
  if (target && isMove(instruction) && operands[0] === target.number) return;
  if (target && opcode.isTied) {
    const first = operands.shift() as number;
    if (first !== target.number) encoder.emit(MOVES[target.bank], [target.number, first], { length });
  }
  if (target) operands.unshift(target.number);
  encoder.emit(opcode, operands, { length, immediate, mask: mask?.number });
}

export function assemble(code: Code): MachineCode {
  const instructions = allocateRegisters(code, withoutCopies(withoutDeadCode(code.instructions)));
  if (code.stackBytes > MAX_STACK_BYTES) throw new Unsupported();
  const encoder = new Encoder(code.target.name === 'avx512');
  const { bytes } = encoder;
  const entry = SLOT_BYTES * code.constants.length;
  for (let at = 0; at < entry; at++) bytes.push(code.constants[Math.floor(at / SLOT_BYTES)][at % SLOT_BYTES] ?? 0);

  for (const register of CALLEE_SAVED) encoder.emit('push', [register]);
  encoder.emit('mov', [rax, rsp]);
  encoder.emit('lea', [rsp, { base: rsp, offset: -code.stackBytes }]);
  encoder.emit('and(imm)', [rsp], { immediate: -SLOT_BYTES });
  encoder.emit('mov(store)', [{ base: rsp, offset: 0 }, rax]);

  for (const instruction of instructions) {
    encodeOperation(encoder, instruction);
    instruction.position = instruction.goal ? encoder.jump(instruction.condition) : bytes.length;
  }
  for (const { goal, position } of instructions) if (goal) encoder.aim(position, goal.position);

  encoder.emit('mov', [rsp, { base: rsp, offset: 0 }]);
  for (const register of CALLEE_SAVED.toReversed()) encoder.emit('pop', [register]);
  // Code with 128-bit instructions is slow while the upper halves of the registers are in use.
  encoder.emit('vzeroupper');
  encoder.emit('ret');
  return { bytes: Uint8Array.from(bytes), entry };
}
