// Stores the chosen lanes of a vector one after another. Nothing after the last is touched, since that may be another thread's.
import type { Counter, StatementOf } from '../../loops/program.js';
import { SCRATCH_BYTES } from '../../tuning.js';
import type { Register } from './code.js';
import type { Indices } from './indices.js';
import { forEachLane, storeLane } from './memory.js';
import { letterOf } from './opcodes.js';
import type { Vector, Vectors } from './vectors.js';

function advance({ code }: Vectors, indices: Indices, cursor: Counter, count: Register, width: number): void {
  indices.set(
    cursor,
    code.value('lea', 16, [{ base: indices.register(cursor), index: count, scale: width, offset: 0 }]),
  );
}

/** AVX-512 packs a register's lanes in one instruction, and stores them under a mask. */
function compress(vectors: Vectors, indices: Indices, cursor: Counter, values: Vector, mask: Vector): void {
  const { code } = vectors;
  const { lanes, width } = mask;
  const length = vectors.lengthOf(lanes, width);
  const asMask = (bits: Register): Register => code.value('kmovq(to)', 16, [bits]);
  for (const [at, register] of mask.registers.entries()) {
    const bits = vectors.bitsOf(register, width, Math.min(lanes, length / width));
    const count = code.value('popcnt', 16, [bits]);
    const packed = code.value(
      `vpcompress${letterOf(width)}`,
      length,
      [vectors.registerOf(values, at, lanes)],
      0,
      asMask(bits),
    );
    const filled = asMask(code.value('bzhi', 16, [indices.register(-1), count]));
    const address = indices.clamped(indices.register(cursor));
    code.effect(width === 8 ? 'vmovupd(store)' : 'vmovups(store)', length, [address, packed], 0, filled);
    advance(vectors, indices, cursor, count, width);
  }
}

/** Without a branch: a lane that is not chosen goes to scratch memory. */
function laneByLane(vectors: Vectors, indices: Indices, cursor: Counter, values: Vector, mask: Vector): void {
  const { code } = vectors;
  const step = Math.min(mask.lanes, vectors.bytes);
  const discarded = indices.register({ kind: 'add', a: { kind: 'scratch' }, b: SCRATCH_BYTES - 16 });
  const bits = vectors.resize(mask, 1).registers.map((register) => vectors.bitsOf(register, 1, step));
  forEachLane(vectors, values, mask.lanes, (lane, register, within) => {
    const shifted = code.value('shr(imm)', 16, [bits[Math.floor(lane / step)]], lane % step);
    const chosen = code.value('and(imm)', 16, [shifted], 1);
    code.effect('test', 16, [chosen, chosen]);
    const address = code.pinned('cmove', [indices.register(cursor), discarded]);
    storeLane(vectors, register, values.width, within, indices.clamped(address));
    advance(vectors, indices, cursor, chosen, values.width);
  });
}

export function append(
  vectors: Vectors,
  indices: Indices,
  { cursor, lanes }: StatementOf<'append'>,
  values: Vector,
  when: Vector,
): void {
  const mask = when.lanes === lanes ? when : vectors.variable(when, lanes);
  const store = (): void =>
    vectors.hasMasks && values.width >= 4 && lanes > 1
      ? compress(vectors, indices, cursor, values, vectors.resize(mask, values.width))
      : laneByLane(vectors, indices, cursor, values, mask);
  // A sparse mask skips most vectors, and a dense one hardly any, so this branch is easy to predict.
  if (lanes >= 8) vectors.code.when(vectors.any(mask), store);
  else store();
}
