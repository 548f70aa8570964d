// The x86-64 instructions that kernels use, with their encodings from Intel's manual.
import { invariant } from '../../errors.js';

export type Bank = 'general' | 'vector' | 'mask';

/**
 * How an instruction is encoded. `vector` takes VEX under AVX2 and EVEX under AVX-512. `avx2` and `avx512` exist only
 * there, and `vex` is the same on both.
 */
export type Encoding = 'legacy' | 'vex' | 'vector' | 'avx2' | 'avx512';

export interface Opcode {
  readonly name: string;
  readonly encoding: Encoding;
  /**
   * Where each operand goes, in Intel's order: `r` in ModRM.reg, `v` in vvvv, `x` in the immediate's high half, and `m` in
   * ModRM.rm. `n` goes there too, but may not be memory.
   */
  readonly form: string;
  /** 0 for none, then 66, F3 and F2. */
  readonly prefix: number;
  /** 0 for none, then 0F, 0F38 and 0F3A. */
  readonly map: number;
  readonly code: number;
  /** What ModRM.reg holds if no operand does. */
  readonly digit: number;
  readonly w: number;
  readonly immediateBytes: number;
  /** The bank of the result. */
  readonly bank: Bank;
  /** Whether the result replaces the first source. */
  readonly isTied: boolean;
}

export const OPCODES = new Map<string, Opcode>();

/** The flags of a spelling: W1, a /digit, an immediate (ib, id), a tied result, and the bank of the result if it is unusual. */
function define(encoding: Encoding, form: string, spellings: Record<string, string>): void {
  for (const [name, spelling] of Object.entries(spellings)) {
    const [bytes, ...flags] = spelling.split(' ');
    const parts = bytes.split('.');
    OPCODES.set(name, {
      name,
      encoding,
      form,
      code: Number.parseInt(parts.pop() as string, 16),
      prefix: ['66', 'F3', 'F2'].indexOf(parts[0]) + 1,
      map: ['0F', '0F38', '0F3A'].indexOf(parts[parts.length - 1]) + 1,
      digit: Number(flags.find((flag) => flag[0] === '/')?.[1] ?? 0),
      w: Number(flags.includes('W1')),
      immediateBytes: flags.includes('id') ? 4 : Number(flags.includes('ib')),
      bank: flags.includes('k') ? 'mask' : encoding === 'legacy' || flags.includes('gpr') ? 'general' : 'vector',
      isTied: flags.includes('tied'),
    });
  }
}

/** Instructions in both float widths. A suffix in brackets tells one name's encodings apart. */
function floats(encoding: Encoding, form: string, codes: Record<string, string>): void {
  for (const [name, code] of Object.entries(codes))
    define(encoding, form, { [name.replace('*', 'ps')]: `0F.${code}`, [name.replace('*', 'pd')]: `66.0F.${code} W1` });
}

/** The instructions of one family for bytes, words, doublewords and quadwords. A `!` marks those that only AVX-512 has. */
function integers(encoding: Encoding, form: string, families: Record<string, string>, flags = ''): void {
  for (const [name, codes] of Object.entries(families))
    for (const [at, code] of codes.split(' ').entries())
      if (code !== '-')
        define(code[0] === '!' ? 'avx512' : encoding, form, {
          [name.replace('*', 'bwdq'[at])]:
            `66.${code.replace(/^!|\+$/g, '')}${at === 3 || code.endsWith('+') ? ' W1' : ''}${flags}`,
        });
}

function defineGeneral(): void {
  define('legacy', 'rm', {
    mov: '8B W1',
    'mov(32)': '8B',
    lea: '8D W1',
    movsxd: '63 W1',
    'movzx(8)': '0F.B6 W1',
    'movzx(16)': '0F.B7 W1',
    'movsx(8)': '0F.BE W1',
    'movsx(16)': '0F.BF W1',
    imul: '0F.AF W1 tied',
    'imul(imm)': '69 W1 id',
    cmp: '3B W1',
    cmovg: '0F.4F W1 tied',
    cmova: '0F.47 W1 tied',
    cmove: '0F.44 W1 tied',
    tzcnt: 'F3.0F.BC W1',
    popcnt: 'F3.0F.B8 W1',
  });
  define('legacy', 'mr', { 'mov(store)': '89 W1', test: '85 W1' });
  define('legacy', 'm', {
    'mov(imm)': 'C7 W1 id',
    'cmp(imm)': '81 /7 W1 id',
    'and(imm)': '81 /4 W1 id tied',
    'shr(imm)': 'C1 /5 W1 ib tied',
    'sar(imm)': 'C1 /7 W1 ib tied',
    not: 'F7 /2 W1 tied',
    div: 'F7 /6 W1',
    idiv: 'F7 /7 W1',
    jmp: 'FF /4',
    push: 'FF /6',
    pop: '8F',
  });
  define('legacy', '', { ret: 'C3', cpuid: '0F.A2', xgetbv: '0F.01 ib' });
  define('vex', '', { vzeroupper: '0F.77' });
  define('vex', 'rmv', { bzhi: '0F38.F5 W1 gpr' });
  define('vex', 'rn', { 'kmovq(to)': 'F2.0F.92 W1 k', 'kmovq(from)': 'F2.0F.93 W1 gpr' });
  define('vex', 'rm', { kmovq: '0F.90 W1 k' });
  define('vex', 'mr', { 'kmovq(store)': '0F.91 W1' });
}

function defineArithmetic(): void {
  floats('vector', 'rvm', { 'vadd*': '58', 'vmul*': '59', 'vsub*': '5C', 'vmin*': '5D', 'vdiv*': '5E', 'vmax*': '5F' });
  floats('vector', 'rm', { 'vsqrt*': '51' });
  floats('avx2', 'rvm', { 'vcmp*': 'C2 ib' });
  floats('avx512', 'rvm', { 'vcmp*(k)': 'C2 ib k' });
  define('vector', 'rm', { vroundps: '66.0F3A.08 ib', vroundpd: '66.0F3A.09 W1 ib' });
  define('vector', 'rvm', {
    vfmadd231ps: '66.0F38.B8 tied',
    vfmadd231pd: '66.0F38.B8 W1 tied',
    vpand: '66.0F.DB',
    vpandn: '66.0F.DF',
    vpor: '66.0F.EB',
    vpxor: '66.0F.EF',
    vpmuludq: '66.0F.F4 W1',
  });
  integers('vector', 'rvm', {
    'vpadd*': '0F.FC 0F.FD 0F.FE 0F.D4',
    'vpsub*': '0F.F8 0F.F9 0F.FA 0F.FB',
    'vpmull*': '- 0F.D5 0F38.40 !0F38.40',
    'vpmins*': '0F38.38 0F.EA 0F38.39 !0F38.39',
    'vpmaxs*': '0F38.3C 0F.EE 0F38.3D !0F38.3D',
    'vpminu*': '0F.DA 0F38.3A 0F38.3B !0F38.3B',
    'vpmaxu*': '0F.DE 0F38.3E 0F38.3F !0F38.3F',
    'vpsllv*': '- !0F38.12+ 0F38.47 0F38.47',
    'vpsrlv*': '- !0F38.10+ 0F38.45 0F38.45',
    'vpsrav*': '- !0F38.11+ 0F38.46 !0F38.46',
  });
  integers('vector', 'rm', { 'vpabs*': '0F38.1C 0F38.1D 0F38.1E !0F38.1F' });
  integers('vector', 'vn', { 'vpsll*': '- 0F.71 0F.72 0F.73' }, ' /6 ib');
  integers('vector', 'vn', { 'vpsrl*': '- 0F.71 0F.72 0F.73' }, ' /2 ib');
  integers('vector', 'vn', { 'vpsra*': '- 0F.71 0F.72 !0F.72' }, ' /4 ib');
  integers('avx2', 'rvm', { 'vpcmpeq*': '0F.74 0F.75 0F.76 0F38.29', 'vpcmpgt*': '0F.64 0F.65 0F.66 0F38.37' });
  integers(
    'avx512',
    'rvm',
    { 'vpcmp*(k)': '0F3A.3F 0F3A.3F+ 0F3A.1F 0F3A.1F', 'vpcmpu*(k)': '0F3A.3E 0F3A.3E+ 0F3A.1E 0F3A.1E' },
    ' ib k',
  );
  integers('avx512', 'rvm', { 'vpblendm*': '0F38.66 0F38.66+ 0F38.64 0F38.64' });
  define('avx2', 'rvmx', { vpblendvb: '66.0F3A.4C ib' });
  define('avx512', 'rvm', { vpternlogd: '66.0F3A.25 ib tied' });
}

function defineMoves(): void {
  define('vector', 'rm', { vmovups: '0F.10', vmovq: '66.0F.6E W1' });
  define('vector', 'mr', { 'vmovups(store)': '0F.11', 'vmovupd(store)': '66.0F.11 W1' });
  define('vector', 'mr', { 'vmovd(from)': '66.0F.7E gpr', 'vmovq(from)': '66.0F.7E W1 gpr' });
  integers('vector', 'rm', { 'vpbroadcast*': '0F38.78 0F38.79 0F38.58 0F38.59' });
  integers('vector', 'rvm', { 'vpinsr*': '0F3A.20 0F.C4 0F3A.22 0F3A.22' }, ' ib');
  integers('vector', 'mr', { 'vpextr*': '0F3A.14 0F3A.15 0F3A.16 0F3A.16' }, ' ib gpr');
  define('vector', 'rvm', {
    vpshufb: '66.0F38.00',
    vpunpcklbw: '66.0F.60',
    vpunpcklwd: '66.0F.61',
    vpunpckldq: '66.0F.62',
    vpunpcklqdq: '66.0F.6C W1',
    vinserti128: '66.0F3A.38 ib',
  });
  define('vector', 'vn', { vpsrldq: '66.0F.73 /3 ib' });
  define('vector', 'mr', { vextracti128: '66.0F3A.39 ib' });
  define('avx512', 'rvm', { vinserti64x4: '66.0F3A.3A W1 ib', vpermt2d: '66.0F38.7E tied', vpermd: '66.0F38.36' });
  define('avx512', 'mr', {
    vextracti64x4: '66.0F3A.3B W1 ib',
    vpcompressd: '66.0F38.8B',
    vpcompressq: '66.0F38.8B W1',
  });
  define('avx2', 'rn', { vpmovmskb: '66.0F.D7 gpr', vmovmskps: '0F.50 gpr', vmovmskpd: '66.0F.50 gpr' });
  for (const [at, code] of ['28', '28 W1', '38', '38 W1'].entries())
    define('avx512', 'rn', {
      [`vpmovm2${'bwdq'[at]}`]: `F3.0F38.${code}`,
      [`vpmov${'bwdq'[at]}2m`]: `F3.0F38.${code.replace('8', '9')} k`,
    });
}

function defineConversions(): void {
  for (const [at, [narrow, wide]] of ['bw', 'bd', 'bq', 'wd', 'wq', 'dq'].entries()) {
    define('vector', 'rm', {
      [`vpmovsx${narrow}${wide}`]: `66.0F38.2${at}`,
      [`vpmovzx${narrow}${wide}`]: `66.0F38.3${at}`,
    });
    define('avx512', 'mr', { [`vpmov${wide}${narrow}`]: `F3.0F38.3${at}` });
  }
  define('vector', 'rm', {
    vcvtdq2ps: '0F.5B',
    vcvtdq2pd: 'F3.0F.E6',
    vcvttps2dq: 'F3.0F.5B',
    vcvttpd2dq: '66.0F.E6 W1',
    vcvtps2pd: '0F.5A',
    vcvtpd2ps: '66.0F.5A W1',
    vcvttsd2si: 'F2.0F.2C W1 gpr',
  });
  define('avx512', 'rm', {
    vcvtudq2ps: 'F2.0F.7A',
    vcvtudq2pd: 'F3.0F.7A',
    vcvtqq2ps: '0F.5B W1',
    vcvtqq2pd: 'F3.0F.E6 W1',
    vcvtuqq2ps: 'F2.0F.7A W1',
    vcvtuqq2pd: 'F3.0F.7A W1',
    vcvttpd2qq: '66.0F.7A W1',
  });
}

/** The table is filled when it is first needed, since most short programs never get to native code. */
export function findOpcode(name: string): Opcode | undefined {
  if (OPCODES.size === 0) for (const fill of [defineGeneral, defineArithmetic, defineMoves, defineConversions]) fill();
  return OPCODES.get(name);
}

export function opcode(name: string): Opcode {
  const found = findOpcode(name);
  invariant(found, `${name} is an instruction`);
  return found;
}

/** The letter that names integers of `width` bytes. */
export const letterOf = (width: number): string => 'bwdq'[Math.log2(width)];
