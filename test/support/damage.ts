// Damaging files, and watching what their readers make of them.
import fc from 'fast-check';
import { afterEach, beforeEach, expect, vi } from 'vitest';
import * as np from '../../src/index.js';
import { SEEDED } from './expect.js';

/** The warnings of the running test. */
export function watchWarnings(): string[] {
  const warnings: string[] = [];
  beforeEach(() => {
    warnings.length = 0;
    vi.spyOn(console, 'warn').mockImplementation((text) => void warnings.push(text));
  });
  afterEach(() => void vi.restoreAllMocks());
  return warnings;
}

/** Each column's name, dtype and values. Times are their counts, which a `Date` would round. */
export const listed = (columns) =>
  Object.entries<np.NDArray>(columns).map(([name, a]) => [
    name,
    a.dtype.name,
    ('mM'.includes(a.dtype.kind) ? a.astype('i8') : a).tolist({ bigint: true }),
  ]);

export const rowCounts = (columns) => Object.values<np.NDArray>(columns).map(({ length }) => length);

export const refusal = (name: np.ErrorName, part: string) =>
  expect.objectContaining({ name, message: expect.stringContaining(part) });

export function flipped(bytes: Uint8Array, bit: number): Uint8Array {
  const copy = Uint8Array.from(bytes);
  copy[bit >> 3] ^= 1 << (bit & 7);
  return copy;
}

/** One flipped bit in every byte, and every ninth truncation. With `FUZZ_RUNS` set, all bits and all truncations. */
export function* singleFaults(bytes: Uint8Array): Generator<Uint8Array> {
  const isThorough = process.env.FUZZ_RUNS !== undefined;
  for (const [at, bit] of fc.sample(fc.nat(7), { ...SEEDED, numRuns: bytes.length }).entries()) {
    for (const each of isThorough ? [0, 1, 2, 3, 4, 5, 6, 7] : [bit]) yield flipped(bytes, 8 * at + each);
    if (isThorough || at % 9 === 0) yield bytes.subarray(0, at);
  }
}

/** Copies of `bytes` with a few short stretches overwritten. */
export function overwritten(bytes: Uint8Array): Uint8Array[] {
  const edit = fc.tuple(fc.nat(bytes.length - 1), fc.nat(5), fc.oneof(fc.constantFrom(0, 127, 255), fc.nat(255)));
  const numRuns = Number(process.env.FUZZ_RUNS ?? 200);
  return fc
    .sample(fc.array(edit, { minLength: 1, maxLength: 3 }), { ...SEEDED, numRuns })
    .map((edits) =>
      edits.reduce((copy, [at, more, byte]) => copy.fill(byte, at, at + 1 + more), Uint8Array.from(bytes)),
    );
}

/**
 * Each of `files` is refused as damaged, or read to columns that pass `check`. With `mayChangeSchema` it may also be
 * refused for a column: a file that states its schema once can turn into a sound one with an odd type or name.
 */
export async function expectDamageFound(
  read,
  files: Iterable<Uint8Array>,
  check,
  mayChangeSchema = false,
): Promise<void> {
  let refused = 0;
  for (const file of files) {
    const result = await read(file).catch((error) => error);
    if (!(result instanceof Error)) check(result);
    else if (!(mayChangeSchema && result instanceof np.NumfuseError && result.message.endsWith('{ columns }'))) {
      expect(`${result.name}: ${result.message}`).toMatch(/^ValueError: .*damaged/s);
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(0);
}
