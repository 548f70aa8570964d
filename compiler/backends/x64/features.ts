// Which instructions the processor has, and whether the system saves their registers.
import { TARGETS, type Target } from '../../target.js';
import { Encoder, GENERAL } from './encode.js';

const { rax, rbx, rcx, rdx, rsi, rdi } = GENERAL;

/** A function of seven integers, which calls the address in the last with the other six. */
export function trampoline(): Uint8Array {
  const encoder = new Encoder(false);
  encoder.emit('jmp', [{ base: GENERAL.rsp, offset: 8 }]);
  return Uint8Array.from(encoder.bytes);
}

/** Functions of the form `uint64 f(uint64, uint64)`, to be loaded and called. */
export function probes(): Record<'cpuid' | 'xgetbv', Uint8Array> {
  const [cpuid, xgetbv] = [new Encoder(false), new Encoder(false)];
  // The first argument is the leaf. The second chooses among eax, ebx and ecx, which are pushed in turn.
  cpuid.emit('push', [rbx]);
  cpuid.emit('mov', [rax, rdi]);
  cpuid.emit('mov(imm)', [rcx]);
  cpuid.emit('cpuid');
  for (const register of [rcx, rbx, rax]) cpuid.emit('push', [register]);
  cpuid.emit('mov(32)', [rax, { base: GENERAL.rsp, index: rsi, scale: 8, offset: 0 }]);
  for (const register of [rdx, rdx, rdx, rbx]) cpuid.emit('pop', [register]);
  cpuid.emit('ret');

  xgetbv.emit('mov(imm)', [rcx]);
  xgetbv.emit('xgetbv', [], { immediate: 0xd0 });
  xgetbv.emit('ret');
  return { cpuid: Uint8Array.from(cpuid.bytes), xgetbv: Uint8Array.from(xgetbv.bytes) };
}

const [EAX, EBX, ECX] = [0, 1, 2];
const BASIC = { fma: 12, popcnt: 23, osxsave: 27, avx: 28 };
const EXTENDED = { bmi1: 3, avx2: 5, bmi2: 8 };
const AVX512 = { f: 16, dq: 17, bw: 30, vl: 31 };
const SAVED = { xmm: 1, ymm: 2 };
const SAVED_512 = { masks: 5, zmm: 6, upperZmm: 7 };

const hasAll = (word: number, bits: Record<string, number>): boolean =>
  Object.values(bits).every((at) => (word >>> at) & 1);

/** The native targets that this machine runs, the widest first. */
export function supportedTargets(cpuid: (leaf: number, register: number) => number, xgetbv: () => number): Target[] {
  // `xgetbv` itself is an illegal instruction without OSXSAVE.
  if (cpuid(0, EAX) < 7 || !hasAll(cpuid(1, ECX), BASIC)) return [];
  const [extended, saved] = [cpuid(7, EBX), xgetbv()];
  if (!hasAll(extended, EXTENDED) || !hasAll(saved, SAVED)) return [];
  return hasAll(extended, AVX512) && hasAll(saved, SAVED_512) ? [TARGETS.avx512, TARGETS.avx2] : [TARGETS.avx2];
}
