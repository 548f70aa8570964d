// Instructions on numbered registers, as bytes.
import { invariant } from '../../errors.js';
import { type Opcode, opcode } from './opcodes.js';

export const GENERAL = { rax: 0, rcx: 1, rdx: 2, rbx: 3, rsp: 4, rbp: 5, rsi: 6, rdi: 7, r8: 8, r9: 9 } as const;

/** `base + index * scale + offset`. Without a base, `offset` counts from the first byte of the code. */
export interface Address {
  readonly base: number | undefined;
  readonly index?: number;
  readonly scale?: number;
  readonly offset: number;
}

/** The conditions of jumps, by their codes. Flipping the last bit negates one. */
export const CONDITIONS = { zero: 4, notZero: 5, less: 12, notLess: 13 } as const;

export interface Details {
  /** The bytes of the longest vector among the operands. */
  readonly length?: number;
  readonly immediate?: number;
  /** The mask register that chooses lanes. */
  readonly mask?: number;
}

const PREFIXES = [0, 0x66, 0xf3, 0xf2];
const ESCAPES = [[], [0x0f], [0x0f, 0x38], [0x0f, 0x3a]];

const bit = (number: number, at: number): number => (number >> at) & 1;

/** VEX has one encoding of these for both widths of their elements, and refuses the W that EVEX needs. */
const isAlwaysW0 = ({ name }: Opcode): boolean => name === 'vpbroadcastq';

export class Encoder {
  readonly bytes: number[] = [];

  constructor(private readonly hasEvex: boolean) {}

  emit(name: string | Opcode, operands: readonly (number | Address)[] = [], details: Details = {}): void {
    const op = typeof name === 'string' ? opcode(name) : name;
    const { form, encoding } = op;
    invariant(operands.length === form.length, 'an instruction has its operands');
    let { immediate = 0 } = details;
    let [reg, vvvv] = [op.digit, 0];
    let rm: number | Address | undefined;
    for (let at = 0; at < form.length; at++) {
      const operand = operands[at];
      invariant(form[at] === 'm' || typeof operand === 'number', 'only one operand can be memory');
      if (form[at] === 'r') reg = operand as number;
      else if (form[at] === 'v') vvvv = operand as number;
      else if (form[at] === 'x') immediate = (operand as number) << 4;
      else rm = operand;
    }
    invariant(encoding !== (this.hasEvex ? 'avx2' : 'avx512'), 'the target has the instruction');
    const isEvex = this.hasEvex && (encoding === 'vector' || encoding === 'avx512');
    const b = typeof rm === 'object' ? bit(rm.base ?? 0, 3) : bit(rm ?? 0, 3);
    const x = typeof rm === 'object' ? bit(rm.index ?? 0, 3) : bit(rm ?? 0, 4);
    const rxb = (bit(reg, 3) << 2) | (x << 1) | b;
    if (encoding === 'legacy') this.legacy(op, rxb);
    else if (isEvex) this.evex(op, rxb, reg, vvvv, details);
    else this.vex(op, rxb, vvvv, details.length ?? 16);
    this.bytes.push(op.code);
    if (rm !== undefined) this.modRm(reg & 7, rm, isEvex, op.immediateBytes);
    this.number(immediate, op.immediateBytes);
  }

  /** A jump whose goal `aim` sets. Gives the place after it. */
  jump(condition: number | undefined): number {
    if (condition === undefined) this.bytes.push(0xe9);
    else this.bytes.push(0x0f, 0x80 + condition);
    this.number(0, 4);
    return this.bytes.length;
  }

  aim(jump: number, goal: number): void {
    for (let at = 0; at < 4; at++) this.bytes[jump - 4 + at] = ((goal - jump) >> (8 * at)) & 255;
  }

  private number(value: number, bytes: number): void {
    invariant((value | 0) === value, 'an immediate fits 32 bits');
    for (let at = 0; at < bytes; at++) this.bytes.push((value >> (8 * at)) & 255);
  }

  private legacy({ prefix, map, w }: Opcode, rxb: number): void {
    if (prefix > 0) this.bytes.push(PREFIXES[prefix]);
    if (w > 0 || rxb > 0) this.bytes.push(0x40 | (w << 3) | rxb);
    this.bytes.push(...ESCAPES[map]);
  }

  private vex(op: Opcode, rxb: number, vvvv: number, length: number): void {
    const w = isAlwaysW0(op) ? 0 : op.w;
    this.bytes.push(
      0xc4,
      ((~rxb & 7) << 5) | op.map,
      (w << 7) | ((~vvvv & 15) << 3) | ((length >> 5) << 2) | op.prefix,
    );
  }

  private evex({ map, w, prefix }: Opcode, rxb: number, reg: number, vvvv: number, details: Details): void {
    const { length = 16, mask = 0 } = details;
    this.bytes.push(
      0x62,
      ((~rxb & 7) << 5) | (bit(~reg, 4) << 4) | map,
      (w << 7) | ((~vvvv & 15) << 3) | 4 | prefix,
      ((length >> 5) << 5) | (bit(~vvvv, 4) << 3) | mask,
    );
  }

  private modRm(reg: number, rm: number | Address, isEvex: boolean, bytesAfter: number): void {
    const { bytes } = this;
    if (typeof rm === 'number') {
      bytes.push(0xc0 | (reg << 3) | (rm & 7));
      return;
    }
    const { base, index, scale = 1, offset } = rm;
    if (base === undefined) {
      bytes.push((reg << 3) | 5);
      this.number(offset - (bytes.length + 4 + bytesAfter), 4);
      return;
    }
    // EVEX scales a short offset by a factor of each instruction's own, so it always gets a long one.
    const isShort = offset === 0 || (!isEvex && offset >= -128 && offset < 128);
    const mode = offset === 0 && (base & 7) !== GENERAL.rbp ? 0 : isShort ? 1 : 2;
    if (index === undefined && (base & 7) !== GENERAL.rsp) bytes.push((mode << 6) | (reg << 3) | (base & 7));
    else bytes.push((mode << 6) | (reg << 3) | 4, (Math.log2(scale) << 6) | (((index ?? 4) & 7) << 3) | (base & 7));
    this.number(offset, mode === 2 ? 4 : mode);
  }
}
