import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import * as np from '../../../src/index.js';
import { expectRefusal, SEEDED } from '../../support/expect.js';

afterEach(() => void vi.restoreAllMocks());

const column = (...cells: string[]) =>
  np.read_jsonl(Buffer.from(cells.map((cell) => `{"x":${cell}}\n`).join(''))).field('x');
const written = (x) => Buffer.from(np.write_jsonl(null, { x })).toString();
function holding(value: unknown) {
  const objects = np.empty([1], 'O');
  objects.set(0, { value });
  return objects;
}

describe('numbers', () => {
  test('whatever JSON.stringify makes of floats is read as those floats', () => {
    const whole = fc.double({ min: 2 ** 53, max: 1e21, noNaN: true });
    const floats = fc.oneof(
      whole,
      whole.map((x) => -x),
      fc.double({ min: 1e-300, noDefaultInfinity: true, noNaN: true }),
    );
    fc.assert(
      fc.property(fc.array(floats), (values) => {
        const x = column('1.5', '2e16', '20000000000000000', 'null', ...values.map((each) => JSON.stringify(each)));
        expect([x.dtype.name, x.tolist()]).toEqual(['float64', [1.5, 2e16, 2e16, NaN, ...values]]);
      }),
      SEEDED,
    );
  });

  test('an integer that a float would change stays exact', () => {
    expect(column('1.5', '9007199254740993').tolist()).toEqual([1.5, 9007199254740993n]);
    expect(column('1', '20000000000000000').dtype.name).toBe('int64');
  });

  test('infinity is finite for other readers, with a warning, and comes back to ours', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    const values = [Infinity, -Infinity, Number.MAX_VALUE, -Number.MAX_VALUE];
    const text = written(values);
    const parsed = text
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).x);
    expect(parsed).toEqual([1, -1, 1, -1].map((sign) => sign * Number.MAX_VALUE));
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/infinity.*"x"/)]]);
    const back = (x) =>
      np
        .read_jsonl(Buffer.from(written(x)))
        .field('x')
        .tolist();
    expect(back(values)).toEqual(values);
    expect(back(np.array([-Infinity], 'f4'))).toEqual([-Infinity]);
    expect(back(holding([Infinity]))).toEqual([{ value: [Infinity] }]);
  });

  test('other spellings of infinity are read', () =>
    expect(column('1e999', '-1e999', 'Infinity').tolist()).toEqual([Infinity, -Infinity, Infinity]));
});

test.each([
  [Uint8Array.of(255, 0, 128), '[255,0,128]'],
  [Buffer.from([1, 2]), '[1,2]'],
  [Uint8Array.of(1, 2).buffer, '[1,2]'],
  [new DataView(Uint8Array.of(1, 2, 3).buffer, 1), '[2,3]'],
  [BigInt64Array.of(2n ** 60n), '[1152921504606846976]'],
  [new Set([1, 'a']), '[1,"a"]'],
  [new Map([['k', Uint8Array.of(7)]]), '{"k":[7]}'],
  [new Date(0), '"1970-01-01T00:00:00.000Z"'],
])('the object %o is written as %s', (value, json) =>
  expect(written(holding(value))).toBe(`{"x":{"value":${json}}}\n`),
);

describe.each([
  ['read_jsonl', np.read_jsonl],
  ['read_csv', np.read_csv],
])('%s', (_, read) => {
  const rows = [{ a: 1 }, { a: 2 }];
  test.each([
    Buffer.from(JSON.stringify(rows)),
    Buffer.from(`\ufeff\n${JSON.stringify(rows, null, 2)}`),
    Buffer.from(`\ufeff${JSON.stringify(rows)}`, 'utf16le'),
    gzipSync(JSON.stringify(rows)),
  ])('refuses a JSON array as what it is (%#)', (bytes) =>
    expectRefusal(() => read(bytes), 'ValueError', 'a JSON array', 'JSON.parse'),
  );

  test('refuses an object that is spread over lines', () =>
    expectRefusal(() => read(Buffer.from(JSON.stringify({ rows }, null, 2))), 'ValueError', 'spread over lines'));
});
