// Loads and stores of vectors. Addresses come as an i32 and a constant offset, which the instruction adds for free.
import type { View } from '../../loops/program.js';
import { SIZE } from '../../types/scalar.js';
import { range } from '../lanes.js';
import { type Code, memoryAt, op } from './assembler.js';
import { registerOf, shuffle, type Vector, type Vectors } from './vectors.js';

export interface Address {
  readonly base: Code;
  readonly offset: number;
}

/** Neighbouring elements, or an address for each lane. */
export type Addresses = Address | readonly Address[];

const BYTES = 16;

const reverseBytes = (register: Code, size: number): Code => shuffle(register, register, (byte) => byte ^ (size - 1));

function loadContiguous({ base, offset }: Address, bytes: number, at: number): Code {
  const name = bytes >= BYTES ? 'load' : bytes >= 4 ? `load${bytes * 8}_zero` : `load${bytes * 8}_splat`;
  return op(`v128.${name}`, [base], memoryAt(offset + at * BYTES));
}

function loadLanes([first, ...rest]: readonly Address[], size: number): Code {
  return rest.reduce(
    (sofar, { base, offset }, lane) => op(`v128.load${size * 8}_lane`, [base, sofar], [...memoryAt(offset), lane + 1]),
    op(`v128.load${size * 8}_splat`, [first.base], memoryAt(first.offset)),
  );
}

export function load(vectors: Vectors, { type, swapped }: View, addresses: Addresses, lanes: number): Vector {
  const size = SIZE[type];
  const perRegister = BYTES / size;
  const raw = vectors.make(type, lanes, size, (at) => {
    if (!('base' in addresses)) return loadLanes(addresses.slice(at * perRegister, (at + 1) * perRegister), size);
    return lanes === 1 ? loadLanes([addresses], size) : loadContiguous(addresses, lanes * size, at);
  });
  if (type === 'bool')
    return vectors.map(type, [raw, vectors.literal(type, 0)], (bytes, zero) => op('i8x16.ne', [bytes, zero]));
  return swapped ? vectors.map(type, [raw], (register) => reverseBytes(register, size)) : raw;
}

/** `vector` as the bytes that memory holds. */
export function encode(vectors: Vectors, { type, swapped }: View, vector: Vector): Vector {
  if (type === 'bool') return vectors.map('u8', [vectors.resize(vector, 1)], (mask) => op('i8x16.neg', [mask]));
  return swapped ? vectors.map(type, [vector], (register) => reverseBytes(register, SIZE[type])) : vector;
}

export function storeLane(vectors: Vectors, encoded: Vector, lane: number, { base, offset }: Address): void {
  const perRegister = BYTES / encoded.width;
  const register = registerOf(encoded, Math.floor(lane / perRegister));
  vectors.asm.run(
    op(`v128.store${encoded.width * 8}_lane`, [base, register], [...memoryAt(offset), lane % perRegister]),
  );
}

export function store(vectors: Vectors, encoded: Vector, addresses: Addresses, lanes: number): void {
  const bytes = lanes * encoded.width;
  if (!('base' in addresses)) {
    for (const [lane, address] of addresses.entries()) storeLane(vectors, encoded, lane, address);
  } else if (bytes < BYTES) {
    storeLane(vectors, { ...encoded, width: bytes }, 0, addresses);
  } else {
    for (const at of range(bytes / BYTES)) {
      vectors.asm.run(
        op('v128.store', [addresses.base, registerOf(encoded, at)], memoryAt(addresses.offset + at * BYTES)),
      );
    }
  }
}
