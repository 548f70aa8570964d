import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { gives, onEachBackend, refuses, SEEDED } from '../../support/expect.js';

type Numeric = (...args: number[]) => unknown;

const EDGES = [
  ...[
    0,
    -0,
    1,
    -1,
    0.5,
    -0.5,
    0.49999999999999994,
    2,
    2.5,
    -2.5,
    3,
    33,
    -7.25,
    5e-324,
    1e300,
    NaN,
    Infinity,
    -Infinity,
  ],
  ...[2 ** 31, -(2 ** 31) - 1, 2 ** 32 + 5, 2 ** 52 + 1, 2 ** 63, -(2 ** 70) - 2 ** 20],
];
/** From text, so that no transform of the tests changes the source. */
const functionOf = (source: string): Numeric => new Function(`return ${source}`)();
/** A bound function has no source, so it is called per element. */
const perElement = (fn: Numeric) => np.vectorize(fn.bind(null));

/** Only a graph can be built from a pending array without running a kernel. */
function isCompiled(fn: Numeric): boolean {
  const pending = np.arange(4).add(1);
  const before = np.stats().kernelsRun;
  np.vectorize(fn)(pending, pending);
  return np.stats().kernelsRun === before;
}

function expectAgreement(fn: Numeric, tolerance = 0, values: np.ArrayLike = EDGES): void {
  const args = [np.array(values).at(':, None'), np.array(values)];
  const [got, wanted] = [np.vectorize(fn)(...args), perElement(fn)(...args)];
  expect([got.dtype, got.shape]).toEqual([wanted.dtype, wanted.shape]);
  const [ours, theirs] = [got, wanted].map((a) => Array.from(a.astype('f8').toTypedArray()));
  const isClose = (x: number, y: number) => Math.abs(x / y - 1) < tolerance;
  expect(ours.map((x, at) => (isClose(x, theirs[at]) ? theirs[at] : x))).toEqual(theirs);
}

const OPERATORS = '+ - * / % < <= > >= == != & | ^ << >> >>> && ||'.split(' ');
const EXACT = 'abs ceil floor trunc round sign sqrt fround clz32'.split(' ');
const ROUNDED = 'cbrt exp expm1 log log1p log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh';

onEachBackend('vectorize', () => {
  it.each([
    ...[...OPERATORS, '===', '!==', '??'].map((operator) => `(x, y) => x ${operator} y`),
    ...EXACT.map((name) => `x => Math.${name}(x)`),
    ...['min', 'max', 'imul'].map((name) => `(x, y) => Math.${name}(x, y)`),
    'x => x ** 0.5',
    'x => ~x + -x + !x + Math.max() * 0 ** 1 || Math.PI',
    '(x, y) => (x > 0) === y || (x > 0) == y',
    '(x, y) => Number.isInteger(x) && !isNaN(y) || Boolean(y) && Number.isFinite(x)',
    '(x, y) => (x && y > 1 ? 1 : NaN)',
    '() => !0',
    'function(t,n){var r;return t>n?(r=t,t=n):r=n,n&&(r+=t++),r-t}',
    '({ f(x, y) { "use strict"; if (x < 0) { if (y) return -0; x *= 2; } else if (y > 2) return y; return x; } }).f',
    '(x, y) => { let z; if (x) { const x = 3; z = x; } else z = y; z ||= 9; return z + x; }',
    'function (x, y) { var x; if (y > 0) return x; else { var z = --x; } return z; }',
  ])('compiles %s', (source) => {
    expect(isCompiled(functionOf(source))).toBe(true);
    expectAgreement(functionOf(source));
    expectAgreement(functionOf(source.replace(/Number\./g, '').replace('isInteger', 'Number')), 0, [true, false]);
  });

  it.each([
    ...ROUNDED.split(' ').map((name) => `x => Math.${name}(x)`),
    ...['pow', 'atan2', 'hypot'].map((name) => `(x, y) => Math.${name}(x, y)`),
    'x => x ** -3',
  ])('compiles %s to within rounding', (source) => {
    expect(isCompiled(functionOf(source))).toBe(true);
    expectAgreement(functionOf(source), 2e-15);
  });

  it('agrees with a call per element on random bodies', () => {
    const { body } = fc.letrec<{ body: string }>((tie) => ({
      body: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom('x', 'y', '0', '-0', '2.5', 'true', 'NaN'),
        fc
          .tuple(tie('body'), fc.constantFrom(...OPERATORS, '===', ','), tie('body'))
          .map((all) => `(${all.join(' ')})`),
        fc.tuple(tie('body'), tie('body'), tie('body')).map(([test, x, y]) => `(${test} ? ${x} : ${y})`),
        fc
          .tuple(fc.constantFrom('!', '-', '~', 'x = ', ...EXACT.map((name) => `Math.${name}`)), tie('body'))
          .map(([prefix, inner]) => `(${prefix}(${inner}))`),
      ),
    }));
    const agrees = (test: string, early: string, late: string) =>
      expectAgreement(functionOf(`(x, y) => { if (${test}) return ${early}; return ${late}; }`));
    fc.assert(fc.property(body, body, body, agrees), SEEDED);
  });
});

describe('vectorize', () => {
  it.each([
    '((k) => (x) => x * k)(3)',
    '((Math) => (x) => Math.abs(x))({ abs: (x) => x })',
    '((NaN) => (x) => x > 0 ? x : NaN)(1)',
    '(x) => { for (const i of [0, 1]) x += i; return x; }',
    '(x) => x > 2 && x',
    '(x, y, z = 2) => x + z',
    'Math.abs',
  ])('calls %s per element', (source) => {
    expect(isCompiled(functionOf(source))).toBe(false);
    expectAgreement(functionOf(source));
  });

  it.each(['x => { const y = 1; y = x; return y; }', 'x => { y = x; let y; return y; }'])('lets %s throw', (source) => {
    expect(() => np.vectorize(functionOf(source))([1])).toThrow(/constant|initialization/);
  });

  it('returns an array of its own', () => {
    const x = np.array([1, 2]);
    np.vectorize((each) => each)(x).fill(0);
    expect(x.tolist()).toEqual([1, 2]);
  });

  gives([
    [() => np.vectorize((x) => x * 2)(np.array([100], 'int8')), ['float64', [200]]],
    [() => np.vectorize((x) => x / 2, { otypes: ['i2'] })([-3, 5]), ['int16', [-1, 2]]],
    [() => np.vectorize(Math.abs, { otypes: 'f' })(-2), ['float32', 2]],
    [() => np.vectorize((x) => x > 0)(np.zeros([0, 2])), ['float64', [], [0, 2]]],
    [() => np.vectorize((x) => BigInt(x))([1]), ['int64', [1]]],
  ]);

  refuses([
    [() => np.vectorize('x' as never), 'TypeError', 'function'],
    [() => np.vectorize(Math.abs, { otypes: ['f4', 'f8'] }), 'ValueError', 'one dtype'],
    [() => np.vectorize(Math.abs, { excluded: [] } as never), 'TypeError', 'excluded'],
    [() => np.vectorize(Math.abs)(), 'TypeError', 'at least one'],
    [() => np.vectorize((x, y) => x + y)([1, 2], [1, 2, 3]), 'ValueError'],
    [() => np.vectorize((x) => (x > 1 ? x : undefined))([1, 2]), 'ValueError', 'one value'],
  ]);
});
