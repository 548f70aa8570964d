import { describe, expect, it } from 'vitest';
import * as math from '../../../compiler/math/index.js';
import { evaluate, round, ulps } from './evaluate.js';

type Name = keyof typeof math;

const FORMS = { ...math };

const REFERENCES: Record<Name, (x: number, y: number) => number> = {
  exp: Math.exp,
  exp2: (x) => 2 ** x,
  expm1: Math.expm1,
  log: Math.log,
  log2: Math.log2,
  log10: Math.log10,
  log1p: Math.log1p,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  arcsin: Math.asin,
  arccos: Math.acos,
  arctan: Math.atan,
  arctan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  arcsinh: Math.asinh,
  arccosh: Math.acosh,
  arctanh: Math.atanh,
  cbrt: Math.cbrt,
  hypot: Math.hypot,
  // JavaScript gives NaN in these two cases, and C gives 1.
  power: (x, y) => (x === 1 || (x === -1 && Math.abs(y) === Infinity) ? 1 : x ** y),
  fmod: (x, y) => x % y,
};
const NAMES = Object.keys(REFERENCES) as Name[];

/** Uniform in (-1, 1), from the minimal standard generator. */
function seeded(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return (2 * state) / 2147483647 - 1;
  };
}

const bothSigns = (values: number[]): number[] => values.flatMap((value) => [value, -value]);
const range = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, i) => first + i);

describe.each([
  { type: 'f32', digits: 24, top: 127, least: 2 ** -149, most: 3.4028234663852886e38, tens: 10 },
  { type: 'f64', digits: 53, top: 1023, least: Number.MIN_VALUE, most: Number.MAX_VALUE, tens: 22 },
] as const)('$type formulas', ({ type, digits, top, least, most, tens }) => {
  const at = (name: Name, ...args: number[]): number => evaluate(FORMS[name], type, args).value;

  function misses(name: Name, cases: number[][]): string[] {
    return cases.flatMap((unrounded) => {
      const args = unrounded.map((value) => round(value, type));
      const [got, want] = [at(name, ...args), round(REFERENCES[name](args[0], args[1]), type)];
      return ulps(got, want, type) <= (name === 'fmod' ? 0 : 4) ? [] : [`${name}(${args}) = ${got}, not ${want}`];
    });
  }

  it.each(NAMES)('%s is accurate over the whole range', (name) => {
    const random = seeded(20_240_229);
    const draws = [
      random,
      () => 5 * random(),
      () => 0.75 * top * random(),
      () => random() * 2 ** (30 * random()),
      () => random() * 2 ** (top * random()),
      () => 1 + 2 ** (-digits * Math.abs(random())) * random(),
      () => (Math.round(2 ** (30 * Math.abs(random()))) * Math.PI) / 2,
      () => least * 2 ** digits * random(),
    ];
    const cases = range(0, 511).map((i) => [draws[i % 8](), draws[(i >> 3) % 8]()]);
    expect(misses(name, cases)).toEqual([]);
  });

  it.each(NAMES)('%s handles special values', (name) => {
    const specials = [NaN, ...bothSigns([0, least, 0.5, 1, 2, 3, 2 ** digits - 1, most, Infinity])];
    const limits = bothSigns([top, top + 1, top + 1.9, top + digits - 2].flatMap((k) => [k, k * Math.LN2 - 0.01]));
    const cases =
      FORMS[name].length === 2
        ? specials.flatMap((x) => specials.map((y) => [x, y]))
        : [...specials, ...limits].map((x) => [x]);
    expect(misses(name, cases)).toEqual([]);
  });

  it('raises to powers that magnify the error of the logarithm', () => {
    const random = seeded(7);
    const bases = range(1, 300).map(() => Math.SQRT2 + random() / 50);
    expect(
      misses(
        'power',
        bases.map((x) => [x, (top * random()) / Math.log2(x)]),
      ),
    ).toEqual([]);
  });

  it('is exact at the landmarks', () => {
    const landmarks: [Name, number[], number][] = [
      ['exp', [0], 1],
      ['exp', [1], Math.E],
      ['log', [1], 0],
      ['log', [Math.E], 1],
      ['cos', [0], 1],
      ['cos', [Math.PI], -1],
      ['sin', [Math.PI / 2], 1],
      ['arcsin', [1], Math.PI / 2],
      ['arccos', [-1], Math.PI],
      ['arctan', [1], Math.PI / 4],
      ['tanh', [100], 1],
      ['hypot', [3, 4], 5],
      ['power', [4, 0.5], 2],
      ['power', [-2, -3], -0.125],
    ];
    for (const [name, args, want] of landmarks) expect(at(name, ...args), `${name}(${args})`).toBe(round(want, type));
  });

  it('is exact on powers of two and ten', () => {
    for (let n = top, x = 2 ** (top - 1) * 2; x >= least; n--, x /= 2)
      expect([at('exp2', n), at('log2', x)]).toEqual([x, n]);
    for (const n of range(0, tens)) {
      const x = Number(`1e${n}`);
      expect([at('log10', x), at('power', 10, n)]).toEqual([n, x]);
    }
  });

  it('is exact on whole powers and their roots', () => {
    for (const base of range(2, 100)) {
      expect([at('cbrt', -base * base * base), at('power', base * base, 0.5)]).toEqual([-base, base]);
      for (let n = 1, x = base; x < 2 ** digits; n++, x *= base) expect(at('power', base, n)).toBe(x);
    }
  });

  it('keeps the sine within 1 at its crest', () => {
    const random = seeded(11);
    const crest = range(1, 1000).map(() => at('sin', Math.PI / 2 + random() * 2 ** (1 - digits / 2)));
    expect(Math.max(...crest)).toBe(1);
  });

  it('takes no branch on ordinary arguments', () => {
    const branching = NAMES.filter(
      (name) => evaluate(FORMS[name], type, [name === 'arccosh' ? 1.7 : 0.7, 2.5]).branches,
    );
    expect(branching).toEqual([]);
  });

  it('leaves the host alone on values that data holds in bulk', () => {
    const common = [NaN, ...bothSigns([0, 1, 1000, 1e7, Infinity])];
    const callsHost = (name: Name): boolean =>
      common.some((x) => common.some((y) => evaluate(FORMS[name], type, [x, y]).hostCalls > 0));
    expect(NAMES.filter(callsHost)).toEqual([]);
  });
});
