// Loads and stores of vectors. None touches a byte before the first element that it is given, or after the last.
import { type ScalarType, SIZE } from '../../types/scalar.js';
import { range } from '../lanes.js';
import type { Memory, Register } from './code.js';
import { letterOf } from './opcodes.js';
import type { Vector, Vectors } from './vectors.js';

/** Where the lanes lie: `stride` bytes apart from `first` on, or each at an address of its own. */
export type Addresses = { readonly first: Memory; readonly stride: number } | ((lane: number) => Memory);

export const moved = (memory: Memory, bytes: number): Memory => ({ ...memory, offset: memory.offset + bytes });

const eachOf = (addresses: Addresses): ((lane: number) => Memory) =>
  typeof addresses === 'function' ? addresses : (lane) => moved(addresses.first, lane * addresses.stride);

/** Fetches each lane by itself. */
export function gather(vectors: Vectors, type: ScalarType, lanes: number, address: (lane: number) => Memory): Vector {
  const { code } = vectors;
  const width = SIZE[type];
  const [letter, step] = [letterOf(width), Math.min(lanes, 16 / width)];
  return vectors.fromParts(type, lanes, width, step, (first) =>
    range(step - 1).reduce(
      (sofar, lane) => code.value(`vpinsr${letter}`, 16, [sofar, address(first + lane + 1)], lane + 1),
      code.value(`vpbroadcast${letter}`, 16, [address(first)]),
    ),
  );
}

/** The offsets of runs of `length` bytes that cover `span` bytes, and no more. */
const runsOver = (span: number, length: number): number[] =>
  range(Math.ceil(span / length)).map((run) => Math.min(run * length, span - length));

/** Reads whole registers over lanes that lie a few elements apart, and shuffles the lanes out of them. */
function loadStrided(vectors: Vectors, type: ScalarType, lanes: number, first: Memory, stride: number): Vector {
  const { code } = vectors;
  const width = SIZE[type];
  const permutes = vectors.hasMasks && width >= 4 && stride % 4 === 0;
  const length = permutes ? vectors.lengthOf(lanes, width) : 16;
  const step = length / width;
  const lowest = Math.min(0, (step - 1) * stride);
  const runs = runsOver((step - 1) * Math.abs(stride) + width, length);
  /** Where byte `byte` of the result lies in run `run`, if that is the first to have it. */
  function placeIn(run: number, byte: number): number | undefined {
    const at = Math.floor((byte % length) / width) * stride + (byte % width) - lowest;
    return runs.findIndex((start) => at < start + length) === run ? at - runs[run] : undefined;
  }
  return vectors.fromParts(type, lanes, width, step, (lane) => {
    const [head, ...rest] = runs.map((start) => moved(first, lane * stride + lowest + start));
    if (!permutes) {
      const picked = [head, ...rest].map((address, run) =>
        code.value('vpshufb', 16, [
          code.value('vmovups', 16, [address]),
          vectors.constant('u8', (byte) => placeIn(run, byte) ?? 0x80),
        ]),
      );
      return picked.reduce((sofar, each) => code.value('vpor', 16, [sofar, each]));
    }
    const indices = (index: (byte: number) => number): Register =>
      vectors.constant('u32', (word) => index(4 * word) / 4);
    if (rest.length === 0) return code.value('vpermd', length, [indices((byte) => placeIn(0, byte) ?? 0), head]);
    return rest.reduce(
      (sofar, address, at) => {
        const kept = (byte: number): number => (at === 0 ? (placeIn(0, byte) ?? 0) : byte % length);
        const index = (byte: number): number => length + (placeIn(at + 1, byte) ?? kept(byte) - length);
        return code.value('vpermt2d', length, [sofar, indices(index), address]);
      },
      code.value('vmovups', length, [head]),
    );
  });
}

/** Up to this many elements apart, reading all that lies between the lanes is faster than fetching each. */
const MAX_SHUFFLED_STRIDE = 4;

export function load(vectors: Vectors, type: ScalarType, lanes: number, addresses: Addresses): Vector {
  const { code } = vectors;
  const width = SIZE[type];
  if (typeof addresses === 'function') return gather(vectors, type, lanes, addresses);
  const { first, stride } = addresses;
  const bytes = lanes * width;
  if (stride === width) {
    const name = bytes >= 16 ? 'vmovups' : `vpbroadcast${letterOf(bytes)}`;
    return vectors.make(type, lanes, width, (at, length) => code.value(name, length, [moved(first, at * length)]));
  }
  const isNear = Math.abs(stride) >= width && Math.abs(stride) <= MAX_SHUFFLED_STRIDE * width;
  const pays = bytes >= 16 && (width < 4 || (vectors.hasMasks && bytes >= 32 && stride % 4 === 0));
  return isNear && pays
    ? loadStrided(vectors, type, lanes, first, stride)
    : gather(vectors, type, lanes, eachOf(addresses));
}

/** Stores the element of `width` bytes that is number `lane` in the first 16 bytes of `register`. */
export function storeLane({ code }: Vectors, register: Register, width: number, lane: number, address: Memory): void {
  if (lane === 0 && width >= 4) code.effect(`vmov${letterOf(width)}(from)`, 16, [address, register]);
  else code.effect(`vpextr${letterOf(width)}`, 16, [address, register], lane);
}

/** Calls `use` with each of `lanes` lanes, a register that has it in its first 16 bytes, and its number there. */
export function forEachLane(
  vectors: Vectors,
  vector: Vector,
  lanes: number,
  use: (lane: number, register: Register, within: number) => void,
): void {
  const step = Math.min(vector.lanes, 16 / vector.width);
  for (let first = 0; first < lanes; first += step) {
    const register = vectors.part(vector, first % vector.lanes, step);
    for (let within = 0; within < step; within++) use(first + within, register, within);
  }
}

export function store(vectors: Vectors, vector: Vector, lanes: number, addresses: Addresses): void {
  const { width } = vector;
  const length = vectors.lengthOf(lanes, width);
  if (typeof addresses === 'function' || addresses.stride !== width) {
    const address = eachOf(addresses);
    forEachLane(vectors, vector, lanes, (lane, register, within) =>
      storeLane(vectors, register, width, within, address(lane)),
    );
  } else if (lanes * width < 16) {
    storeLane(vectors, vectors.registerOf(vector, 0, lanes), lanes * width, 0, addresses.first);
  } else {
    for (const at of range((lanes * width) / length))
      vectors.code.effect('vmovups(store)', length, [
        moved(addresses.first, at * length),
        vectors.registerOf(vector, at, lanes),
      ]);
  }
}

export const canInterleave = (vectors: Vectors, { width }: Vector, lanes: number): boolean =>
  vectors.hasMasks && width >= 4 && lanes * width >= 16;

/** Stores the lanes of `even` and `odd` in turn. */
export function storeInterleaved(vectors: Vectors, even: Vector, odd: Vector, lanes: number, first: Memory): void {
  const { code } = vectors;
  const { width } = even;
  const length = vectors.lengthOf(lanes, width);
  const [words, perLane] = [length / 4, width / 4];
  for (const at of range((lanes * width) / length))
    for (const half of [0, 1]) {
      const indices = vectors.constant('u32', (word) => {
        const lane = Math.floor(((word % words) + half * words) / perLane);
        return (lane % 2) * words + (lane >> 1) * perLane + (word % perLane);
      });
      const [x, y] = [even, odd].map((vector) => vectors.registerOf(vector, at, lanes));
      const mixed = code.value('vpermt2d', length, [x, indices, y]);
      code.effect('vmovups(store)', length, [moved(first, (2 * at + half) * length), mixed]);
    }
}

/** Copies `vector` to the stack, and gives the address of each lane there. */
export function onStack(vectors: Vectors, vector: Vector): (lane: number) => Memory {
  const { lanes, width } = vector;
  const first = vectors.code.stackSlot(lanes * width);
  store(vectors, vector, lanes, { first, stride: width });
  return (lane) => moved(first, (lane % lanes) * width);
}
