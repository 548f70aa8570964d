// Every ufunc, on every dtype that it takes, through every back end and instruction set, and in every lane.
import { expect, test } from 'vitest';
import { i32, i64, op } from '../../../compiler/backends/wasm/assembler.js';
import * as np from '../../../src/index.js';
import { NATIVE, on } from '../../support/backends.js';

const DTYPES = ['bool', 'i1', 'u1', 'i2', 'u2', 'i4', 'u4', 'i8', 'u8', 'f2', 'f4', 'f8'];
const INTEGERS = [
  0n,
  1n,
  -1n,
  2n,
  3n,
  -7n,
  31n,
  64n,
  127n,
  -128n,
  65535n,
  2n ** 31n,
  2n ** 53n + 1n,
  -(2n ** 63n),
  2n ** 63n - 1n,
];
const FLOATS = [0, -0, 1, -1, 0.5, -2.5, 0.1, 7.25, 1e-40, 5e-324, 300, -1e10, 1e300, NaN, Infinity, -Infinity, 0.999];
const ROUNDED = /^(exp|log|sin|cos|tan|arc|cbrt|hypot|power|float_power)/;

const ufuncs = [...new Set(Object.values(np).filter((f) => f?.nin))];
const sampleOf = (dtype) =>
  np
    .array(dtype[0] === 'f' ? FLOATS : INTEGERS)
    .astype(dtype)
    .compute();

function valuesOn(backend, make) {
  try {
    return on(backend, () => [make()].flat().flatMap((result) => [...result.toTypedArray()]));
  } catch (error) {
    if (error instanceof np.NumfuseError) return [error.name];
    throw error;
  }
}

/** The values as JavaScript and as WebAssembly. Native code must give exactly the latter. */
function onBoth(make, label) {
  const wasm = valuesOn('wasm', make);
  for (const target of NATIVE) expect(valuesOn(target, make), `${target} ${label}`).toEqual(wasm);
  return [valuesOn('js', make), wasm];
}

test.each(ufuncs.map((f) => [f.name, f]))('%s', (name, f) => {
  for (const dtype of DTYPES) {
    const a = sampleOf(dtype);
    const [js, wasm] = onBoth(
      () => (f.nin === 1 ? f(a) : f(a.at(':, None'), name === 'ldexp' ? sampleOf('i2') : a)),
      dtype,
    );
    const tolerance = ROUNDED.test(name)
      ? ({ 1: 2e-3, 2: dtype === 'f2' ? 2e-3 : 1e-6 }[a.itemsize] ?? (dtype === 'f4' ? 1e-6 : 2e-15))
      : 0;
    const differs = (x, y) =>
      !Object.is(x, y) &&
      !(tolerance > 0 && typeof x === 'number' && Math.abs(x - y) <= tolerance * Math.abs(x) + 1e-44);
    expect(wasm.map((y, at) => [dtype, at, js[at], y]).filter(([, , x, y]) => differs(x, y))).toEqual([]);
  }
});

test.each(DTYPES)('casts from %s', (from) => {
  for (const to of [...DTYPES, '>i4', '>f8']) {
    const [js, wasm] = onBoth(() => sampleOf(from).astype(to), to);
    expect(wasm, to).toEqual(js);
  }
});

test('the assembler refuses an operand of the wrong type', () => {
  expect(op('i64.add', [i64(1), i64(2)]).type).toBe('i64');
  expect(() => op('i64.add', [i64(1), i32(2)])).toThrow(/i64.add takes/);
});
