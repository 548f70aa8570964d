// Holds the x86-64 encoder against objdump: every instruction, on each target, with many registers and addresses.
//   node --import tsx .ci/encoder.mjs
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Encoder } from '../compiler/backends/x64/encode.ts';
import { OPCODES, opcode } from '../compiler/backends/x64/opcodes.ts';

const GENERAL = ['ax', 'cx', 'dx', 'bx', 'sp', 'bp', 'si', 'di'];
const SAMPLES = 40;

/** The operands that are no vectors: g for a general register, k for a mask. */
const BANKS = [
  [/^(bzhi)$/, 'ggg'],
  [/^kmovq\(to/, 'kg'],
  [/^kmovq\(from/, 'gk'],
  [/^kmovq/, 'kk'],
  [/\(k\)|2m$/, 'k'],
  [/^vpmovm2/, 'vk'],
  [/\(from\)|^vpextr|movmsk|2si$/, 'g'],
  [/^vmovq$/, 'vg'],
  [/^vpinsr/, 'vvg'],
];
/** The only vector lengths that some instructions have. */
const LENGTHS = [
  [/^(bzhi|kmov|vzeroupper|vmov[dq]|vpextr|vpinsr|vcvttsd)/, [16]],
  [/64x4$/, [64]],
  [/128$|^vpermd$/, [32, 64]],
];
const TAKES_MASK = /^(vpblendm|vpcompress|vmovup.\(store)/;
const MEMORY_ONLY = /^(lea|kmovq\(store\))$/;

let seed = 1;
function below(count) {
  seed = (seed * 48271) % 2147483647;
  return seed % count;
}
const pick = (list) => list[below(list.length)];
const lookUp = (table, name) => table.find(([pattern]) => pattern.test(name))?.[1];

function addressSample() {
  const index = pick([undefined, 0, 1, 5, 7, 8, 12, 13, 15]);
  const [base, scale, offset] = [below(16), pick([1, 2, 4, 8]), pick([0, 8, -64, 127, 128, -129, 1 << 20])];
  return {
    operand: { base, index, scale, offset },
    text: `[${base} ${index === undefined ? '' : `${index}*${scale}`} ${offset}]`,
  };
}

function sampleOf(op, isEvex) {
  const banks = op.encoding === 'legacy' ? 'ggg' : (lookUp(BANKS, op.name) ?? '');
  const counts = { g: 16, k: 8, v: isEvex ? 32 : 16 };
  const operands = [...op.form].map((role, at) => {
    if (role === 'm' && (MEMORY_ONLY.test(op.name) || below(2))) return addressSample();
    const bank = banks[at] ?? 'v';
    const operand = below(counts[bank]);
    return { operand, text: bank + operand };
  });
  const length = pick((lookUp(LENGTHS, op.name) ?? [16, 32, 64]).filter((each) => isEvex || each < 64));
  const mask = isEvex && TAKES_MASK.test(op.name) ? 1 + below(7) : 0;
  // objdump names a comparison by its predicate, and leaves the immediate out.
  const immediate = op.name === 'xgetbv' ? 0xd0 : /cmp.*\(k\)|^vcmp/.test(op.name) ? 1 : 9;
  return { operands, details: { length, mask, immediate } };
}

function numberOf(name) {
  const numbered = /^r(\d+)/.exec(name);
  return numbered ? Number(numbered[1]) : GENERAL.findIndex((each) => name.includes(each) || name === `${each[0]}l`);
}

/** An operand of objdump's, in the words of the samples. */
function normalised(text) {
  const address = /\[(\w+)(?:\+(\w+)\*(\d))?([+-]0x\w+)?\]/.exec(text);
  if (address) {
    const [, base, index, scale, offset = '+0'] = address;
    const distance = (offset[0] === '-' ? -1 : 1) * Number(offset.slice(1));
    return `[${numberOf(base)} ${index && index !== 'riz' ? `${numberOf(index)}*${scale}` : ''} ${distance || 0}]`;
  }
  const bare = text.replace(/\{k\d\}/, '');
  if (bare.startsWith('0x')) return `${Number(bare)}`;
  return /^[xyz]mm/.test(bare) ? `v${bare.slice(3)}` : bare[0] === 'k' ? bare : `g${numberOf(bare)}`;
}

/** The name that objdump gives. */
function nameOf({ name }, isEvex) {
  const bare = name.replace(/\(.*/, '').replace(/^(vp?cmp)(u?[bwdq]|p[sd])$/, '$1lt$2');
  return isEvex
    ? bare
        .replace(/^vp(and|andn|or|xor)$/, '$&d')
        .replace('i128', 'i32x4')
        .replace('vround', 'vrndscale')
    : bare;
}

function check(isEvex, file) {
  const encoder = new Encoder(isEvex);
  const expected = [];
  for (const op of OPCODES.values()) {
    if (op.encoding === (isEvex ? 'avx2' : 'avx512')) continue;
    for (let sample = 0; sample < SAMPLES; sample++) {
      const { operands, details } = sampleOf(op, isEvex);
      encoder.emit(
        op,
        operands.map(({ operand }) => operand),
        details,
      );
      const texts = operands.map(({ text }) => text);
      if (op.immediateBytes > 0 && details.immediate === 9 && !op.form.includes('x')) texts.push('9');
      const hasVector = texts.some((text) => text[0] === 'v');
      expected.push({ text: `${nameOf(op, isEvex)} ${texts} ${details.mask}`, length: hasVector && details.length });
    }
  }
  writeFileSync(file, Uint8Array.from(encoder.bytes));
  const flags = ['-D', '-b', 'binary', '-m', 'i386:x86-64', '-M', 'intel', '--no-show-raw-insn', file];
  const lines = execFileSync('objdump', flags, { encoding: 'utf8', maxBuffer: 1 << 26 }).match(/(?<=^ *\w+:\t).*/gm);
  const wrong = expected.flatMap(({ text, length }, at) => {
    const [, name, rest] = /^(?:\{evex\} |rex\S* )?(\S+) *(.*)/.exec(lines[at] ?? '(none)');
    const got = `${name} ${rest ? rest.split(',').map(normalised) : ''} ${/\{k(\d)\}/.exec(rest)?.[1] ?? 0}`;
    const longest = /zmm/i.test(rest) ? 64 : /ymm/i.test(rest) ? 32 : 16;
    return got === text && (!length || length === longest) ? [] : `${text} (${length} bytes) came out as ${lines[at]}`;
  });
  for (const line of wrong.slice(0, 20)) console.log(line);
  console.log(
    `${isEvex ? 'AVX-512' : 'AVX2'}: ${expected.length - wrong.length} of ${expected.length} instructions agree`,
  );
  return wrong.length === 0;
}

opcode('ret');
const folder = mkdtempSync(join(tmpdir(), 'numfuse-encoder-'));
try {
  if (![false, true].map((isEvex) => check(isEvex, join(folder, 'code'))).every(Boolean)) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
