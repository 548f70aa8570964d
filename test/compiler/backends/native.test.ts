// Native code against WebAssembly, bit for bit: on long, odd and strided arrays, each between guard bytes.
import { describe, expect, test } from 'vitest';
import { supportedTargets } from '../../../compiler/backends/x64/features.js';
import * as np from '../../../src/index.js';
import { NATIVE, on } from '../../support/backends.js';
import { cost, runScript } from '../../support/cost.js';

const DTYPES = ['bool', 'i1', 'u1', 'i2', 'u2', 'i4', 'u4', 'i8', 'u8', 'f4', 'f8', '>i2', '>f8'];
const GUARD = 160;
const rng = np.random.default_rng(3);

/** Small numbers, and among them arbitrary bits. */
function sample(dtype, size) {
  const small = rng.uniform(-9, 70, size).astype(dtype);
  if (dtype === 'bool') return rng.random(size).lt(0.4).compute();
  const bits = rng
    .integers(0, 256, size * small.itemsize)
    .astype('u1')
    .view(dtype);
  return np.where(rng.random(size).lt(0.3), bits, small).astype(dtype).compute();
}

/** Writes `value` into the middle of a larger array, and gives all of that. */
function guarded(value, step = 1) {
  const room = np.full(2 * GUARD + value.size * step, 85, value.dtype).compute();
  room.set(`${GUARD}:${-GUARD}:${step}`, value.ravel());
  return room.toTypedArray();
}

function agree(label, make) {
  const run = (backend) =>
    on(backend, () => {
      try {
        return [make()].flat().map((result) => (result instanceof np.NDArray ? guarded(result) : result));
      } catch (error) {
        if (error instanceof np.NumfuseError) return error.name;
        throw error;
      }
    });
  const wasm = run('wasm');
  const differs = (x, y) =>
    typeof x === 'string' ? x !== y : x.some((part, at) => part.some((value, each) => !Object.is(value, y[at][each])));
  for (const target of NATIVE) {
    const native = run(target);
    if (differs(wasm, native)) expect(native, `${label} on ${target}`).toEqual(wasm);
  }
  return wasm;
}

describe.skipIf(NATIVE.length === 0)('native code', () => {
  const ufuncs = [...new Set(Object.values(np).filter((f) => f?.nin && f.name !== 'ldexp'))];
  test.each(ufuncs.map((f) => [f.name, f]))('%s fills whole vectors', (name, f) => {
    const results = DTYPES.slice(0, 11).map((dtype) => {
      const [a, b] = [sample(dtype, 311), sample(dtype, 311)];
      return agree(`${name} of ${dtype}`, () => (f.nin === 1 ? f(a) : [f(a, b), f(a, b.at('7:8'))].flat()));
    });
    expect(results).toHaveLength(11);
  });

  test.each(DTYPES)('casts, strides, folds and selections of %s', (dtype) => {
    const a = sample(dtype, 7 * 3 * 5 * 13 * 2);
    const positions = rng.integers(-a.size, a.size, 301);
    const { nativeRuns } = cost(() => {
      for (const to of DTYPES) agree(`to ${to}`, () => a.astype(to));
      for (const step of [2, 3, 4, 5, -1, -2, -3, -17]) {
        agree(`read by ${step}`, () => a.at(`::${step}`));
        agree(`written by ${step}`, () => [guarded(a.at(':277'), Math.abs(step))]);
      }
      for (const name of ['sum', 'max', 'argmin', 'any', 'cumsum'])
        for (const [rows, axis] of [
          [1, 1],
          [21, 0],
          [21, 1],
          [910, 1],
          [910, 0],
        ])
          agree(`${name} of ${rows} along ${axis}`, () => a.reshape(rows, -1)[name](axis));
      agree('chosen', () => a.at(a.gt(3)));
      agree('looked up', () => a.at(positions));
      agree('transposed', () => a.reshape(42, 65).T);
    });
    expect(nativeRuns).toBeGreaterThan(50);
  });

  test('a long formula spills registers, and keeps its values', () => {
    const x = rng.uniform(1, 2, [40, 203]);
    const [values] = agree('formula', () => {
      const terms = Array.from({ length: 40 }, (_, row) => np.sin(x.at(row).mul(row + 0.5)));
      return terms.reduce((a, b) => a.add(b)).mul(terms.reduce((a, b) => b.sub(a)));
    });
    expect(values.every(Number.isFinite)).toBe(true);
  });

  test.each(NATIVE)('%s refuses an index out of bounds, and names it', (target) => {
    const a = sample('f8', 500);
    for (const at of [0, 37, 299]) {
      const positions = np.arange(300).compute();
      positions.set(at, 2n ** 40n);
      expect(() => on(target, () => a.at(positions.add(1)).compute())).toThrow(/1099511627777 is out of bounds/);
    }
  });

  test.each(NATIVE)('%s leaves huge angles to WebAssembly, also in place', (target) => {
    const angles = np.geomspace(1, 1e300, 999).compute();
    const want = on('wasm', () =>
      angles.add(np.sin(angles)).sub(angles.mul(0.5)).add(np.cos(angles).mul(angles)).tolist(),
    );
    expect(
      on(target, () => angles.add(np.sin(angles)).sub(angles.mul(0.5)).add(np.cos(angles).mul(angles)).tolist()),
    ).toEqual(want);
    const inPlace = () => {
      const copy = angles.copy().compute();
      return np.sin(copy, { out: copy }).tolist();
    };
    expect(on(target, inPlace)).toEqual(on('wasm', inPlace));
  });

  test('a large product has the same bits on each instruction set, the first time and later', () => {
    const [a, b] = [rng.random([211, 230]), rng.random([230, 203])];
    const [first, ...others] = [...NATIVE, 'auto', 'auto'].map((target) =>
      on(target, () => a.matmul(b).toTypedArray()),
    );
    for (const other of others) expect(other).toEqual(first);
    expect(
      np.allclose(
        np.array(first),
        on('wasm', () => a.matmul(b).ravel().compute()),
        { rtol: 1e-13 },
      ),
    ).toBe(true);
  });

  test('a kernel changes over to native code once that pays, and keeps its bits', () => {
    const script = `
      const x = np.random.default_rng(1).random(20000);
      const sums = new Set([np.exp(x).sum().item()]);
      const early = np.stats().nativeRuns;
      for (let turn = 0; turn < 2000; turn++) sums.add(np.exp(x).sum().item());
      console.log([early, np.stats().nativeRuns > 1000, sums.size].join(' '));`;
    expect(runScript(script)).toBe('0 true 1');
  });

  test('no page is writable and executable through us, and evicted code is freed', () => {
    const script = `
      import { readFileSync } from 'node:fs';
      import { theMachine } from ${JSON.stringify(new URL('../../../runtime/native/machine.ts', import.meta.url).href)};
      const protectionOf = (address) => readFileSync('/proc/self/maps', 'utf8').split('\\n').map((line) => line.split(/[- ]/))
        .filter(([start, end]) => parseInt(start, 16) <= address && address < parseInt(end, 16)).map((parts) => parts.slice(2, 4).join('-'))[0];
      const address = theMachine().install({ bytes: new Uint8Array(1 << 20).fill(0xc3), entry: 1 << 19 }, {});
      const before = protectionOf(address);
      for (let turn = 0; turn < 3; turn++) await new Promise((resolve) => setTimeout(resolve, 10, gc()));
      console.log(before, protectionOf(address) === before ? 'kept' : 'freed');`;
    expect(runScript(script, ['--expose-gc'])).toBe('r-xp freed');
  });

  test('explain names the instruction set', () => {
    const x = sample('f8', 100);
    expect(on(NATIVE[0], () => x.add(1).explain())).toMatch(/as native AVX(2|-512) on/);
    expect(on('wasm', () => x.add(1).explain())).toMatch(/as WASM SIMD on/);
  });
});

test('an instruction set counts only if the system saves its registers', () => {
  const names = (extended, saved) =>
    supportedTargets(
      (leaf) => (leaf === 0 ? 13 : leaf === 1 ? 0xffffffff : extended),
      () => saved,
    ).map(({ name }) => name);
  expect(names(0xffffffff, 0xe7)).toEqual(['avx512', 'avx2']);
  expect(names(0xffffffff, 0x07)).toEqual(['avx2']);
  expect(names(0x0000ffff, 0xe7)).toEqual(['avx2']);
  expect(names(0xffffffff, 0x03)).toEqual([]);
});
