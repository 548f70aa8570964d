// Tables of cases for the public API. A case is named after its own source text.
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { settings } from '../../runtime/settings.js';
import * as np from '../../src/index.js';

/** Declares the tests of `body` once for each backend. */
export function onEachBackend(name: string, body: () => void): void {
  describe.each(['js', 'wasm', 'native'] as const)(`${name} (%s)`, (backend) => {
    beforeEach(() => void np.configure({ backend }));
    afterEach(() => void np.configure({ backend: 'auto' }));
    body();
  });
}

const titleOf = (run: () => unknown): string =>
  String(run)
    .replace(/^\(\) => |__vi\w+__\./g, '')
    .replace(/\s+/g, ' ');

/** An array as `[dtype, values]`, with its shape last if it is empty. Other values stay as they are. */
function plain(value: unknown): unknown {
  if (value instanceof np.NDArray) return [value.dtype.name, value.tolist(), ...(value.size ? [] : [value.shape])];
  return Array.isArray(value) ? value.map(plain) : value;
}

/** Each call gives exactly this: `[dtype, values]` for an array, a list of those for several, or a plain value. */
export function gives(cases: [run: () => unknown, expected: unknown][]): void {
  for (const [run, expected] of cases) it(titleOf(run), () => expect(plain(run())).toEqual(expected));
}

/** Each call gives a float64 vector of these values, to 12 decimals. */
export function approximates(cases: [run: () => np.NDArray, expected: number[]][]): void {
  for (const [run, expected] of cases) {
    it(titleOf(run), () => expect(plain(run())).toEqual(['float64', expected.map((x) => expect.closeTo(x, 12))]));
  }
}

/** `run` throws a `NumfuseError` of this name, whose message holds each of `parts`. */
export function expectRefusal(run: () => unknown, name: np.ErrorName, ...parts: string[]): void {
  let error: unknown;
  try {
    run();
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(np.NumfuseError);
  expect((error as Error).name).toBe(name);
  for (const part of parts) expect((error as Error).message).toContain(part);
}

/** Each call is refused, as `expectRefusal` checks it. */
export function refuses(cases: Parameters<typeof expectRefusal>[]): void {
  for (const each of cases) it(`refuses ${titleOf(each[0])}`, () => expectRefusal(...each));
}

/** `array`, after `write` has been called on it. */
export function after(array: np.NDArray, write: (array: np.NDArray) => unknown): np.NDArray {
  write(array);
  return array;
}

/** The int64 array of this shape that counts from 0 in C order. */
export const grid = (...shape: number[]): np.NDArray => np.arange(shape.reduce((a, b) => a * b, 1)).reshape(shape);

/** Settings that make a property repeatable and quick. */
export const SEEDED = { seed: 7, numRuns: 40 };

/** Runs the tests of the enclosing suite with these settings. */
export function withSettings(chosen: Parameters<typeof np.configure>[0]): void {
  const { backend, threads } = settings;
  beforeEach(() => void np.configure(chosen));
  afterEach(() => void np.configure({ backend, threads }));
}
