import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { expectRefusal, gives, grid, onEachBackend, refuses, SEEDED } from '../../support/expect.js';

const given = () => ({
  x: np.array([3, -1, 4]),
  i: np.array([1, 2], 'int32'),
  f: np.array([1, 2], 'float32'),
  m: grid(2, 3),
});
const run = (text: string, names: object = given()) => np.evaluate(text, names);

onEachBackend('formulas', () => {
  it.each([
    ['-2**2 + 2**-1 + 2**3**2', 'float64', 508.5],
    ['1 | 6 ^ 3 & 5 << 1 + 1', 'int64', 7],
    ['[-7 // 2, -7 % 2, 7 % -2, ~5, True + True]', 'int64', [-4, 1, -1, -6, 2]],
    ['[-7.5 // 2, -7.5 % 2, 1 // 0.1, 1/2]', 'float64', [-4, 0.5, 9, 0.5]],
    ['1_000 + 0xff + 0b11 + 0o7', 'int64', 1265],
    ['10**30 + 1 - 10**30', 'int64', 1],
    ['10**400 / 10**399', 'float64', 10],
    [
      '[1 < 2 < 3, 3 > 2 > 2, 2**53 + 1 == 2.0**53, not nan, 4 in x, None is None]',
      'bool',
      [true, false, false, false, true, true],
    ],
    ['0 or 2 and 3', 'int64', 3],
    ['missing if x.sum() < 0 else 2', 'int64', 2],
    ['i * 2', 'int32', [2, 4]],
    ['i * 2.0', 'float64', [2, 4]],
    ['i * (4 / 2)', 'float64', [2, 4]],
    ['f * 2.0', 'float32', [2, 4]],
    ['maximum(f, 2.0)', 'float32', [2, 2]],
    ['where(f > 1, 1.0, 0)', 'float64', [0, 1]],
    ['i.clip(max=1.0)', 'float64', [1, 1]],
    ['i * f[0].item()', 'float64', [1, 2]],
    ['i + [1, 2]', 'int64', [2, 4]],
    ['full(2, 3)', 'int64', [3, 3]],
    ['arange(2.0)', 'float64', [0, 1]],
    ['m[1, ::-2]', 'int64', [5, 3]],
    ['m[..., None][0, 1:, 0]', 'int64', [1, 2]],
    ['m[nonzero(m > 3)]', 'int64', [4, 5]],
    ['m[[1, 0], -1] @ i', 'int64', 9],
    ['m.T.shape[::-1] + x[:2]', 'float64', [5, 2]],
    ['np.add.reduce(m, axis=1).astype(float32) / len(m)', 'float32', [1.5, 6]],
    ['x[x > 0].mean()  # of the positive ones', 'float64', 3.5],
  ])('%s', (text, dtype, values) => {
    const result = run(text);
    expect([result.dtype.name, result.tolist()]).toEqual([dtype, values]);
  });

  gives([
    [() => np.expr`${[1, 2]} * ${3} + ${new Int8Array([1, 1])}`, ['float64', [4, 7]]],
    [() => np.expr`${grid(2, 2)}.astype(${'i1'})[${np.slice(1)}]`, ['int8', [[0, 1]]]],
    [() => run('größe * π + pi', { größe: 2, π: 3, pi: 1 }), ['int64', 7]],
    [() => run('concatenate(parts) + parts[0]', { parts: [np.ones(1), np.zeros(2)] }), ['float64', [2, 1, 1]]],
    [() => run('2**63 - 1').item({ bigint: true }), 2n ** 63n - 1n],
    [() => np.compile((a, k) => np.expr`${a} * (${k} + 1)`)(given().f, 2), ['float32', [3, 6]]],
  ]);

  it('runs nothing until it is read, and then one kernel', () => {
    const x = np.arange(300_000).compute();
    const before = np.stats().kernelsRun;
    const result = np.expr`sqrt(${x} * 2.0 + 1)[1:] - 1`;
    expect(np.stats().kernelsRun).toBe(before);
    result.compute();
    expect(np.stats().kernelsRun).toBe(before + 1);
  });
});

describe('refusals', () => {
  refuses([
    [() => run('x + * 2'), 'SyntaxError', 'column 5\n  x + * 2\n      ^'],
    [() => run('(x +\n 1'), 'SyntaxError', 'line 2, column 3'],
    [() => run('x && x'), 'SyntaxError', 'write &'],
    [() => run('1__0'), 'SyntaxError', 'not a number'],
    [() => run('"a'), 'SyntaxError', 'never closed'],
    [() => run('sum(axis=0, x)'), 'SyntaxError', 'follow a keyword'],
    [() => run('0 < x < 4'), 'ValueError', '& | ~ and where'],
    [() => run('1 if x else 0'), 'ValueError', 'where'],
    [() => run('1 / 0'), 'ZeroDivisionError', 'division by zero'],
    [() => run('[1] * 2'), 'TypeError', 'array('],
    [() => run('x[1.0]'), 'IndexError'],
    [() => run('x["1:"]'), 'IndexError'],
    [() => run('x', new Map()), 'TypeError', 'object'],
    [() => np.expr('1 + 1' as never), 'TypeError', 'template tag'],
    [() => np.expr`${'1 + 1'} + 1`, 'TypeError'],
  ]);
});

describe('text from strangers', () => {
  it.each(['globalThis', 'constructor', '__proto__', 'toString', 'configure'])('does not know %s', (text) =>
    expectRefusal(() => run(text), 'NameError'),
  );

  it.each([
    ...['np.copyto', 'np.np.random', 'add.at'],
    ...[
      'x.constructor',
      'x.__proto__',
      'x.placed',
      'x.base',
      'x.dispose',
      'x.sort',
      'x.fill',
      'x.set',
      'x.dtype.native',
    ],
    ...['sin.call', 'sin.constructor', 'linalg.constructor', '"a".length', 'x.shape.length'],
  ])('does not reach %s', (text) => expectRefusal(() => run(text), 'AttributeError'));

  it.each([
    'add(x, 1, out=x)',
    'add(x, 1, x)',
    'add(x, 1, (x,))',
    'x.clip(0, 1, x)',
    'cumsum(x, 0, None, x)',
    'add(x, 1, options)',
  ])('does not write with %s', (text) => {
    const { x } = given();
    expect(() => run(text, { x, options: { out: x } })).toThrow(np.NumfuseError);
    expect(x.tolist()).toEqual([3, -1, 4]);
  });

  refuses([
    [() => run('a', Object.create({ a: 1 })), 'NameError'],
    [() => run('f(1)', { f: Math.sin }), 'TypeError', 'a function'],
    [() => run('sum(x, __proto__=1)'), 'TypeError', 'no keyword'],
    [() => run(`1${' '.repeat(102_400)}`), 'ValueError', '100 KB'],
    [() => run('é'.repeat(60_000)), 'ValueError', '100 KB'],
    [() => run(`${'('.repeat(201)}1${')'.repeat(201)}`), 'SyntaxError', '200 deep'],
    [() => run(`add(${'1,'.repeat(50_000)})`), 'TypeError', 'arguments'],
    [() => run('9**9**9**9'), 'OverflowError'],
    [() => run('1 << 10**12'), 'OverflowError'],
    [() => run(`${'99*'.repeat(30_000)}1`), 'OverflowError'],
  ]);

  gives([
    [() => run(`${'abs('.repeat(200)}1${')'.repeat(200)}`), ['int64', 1]],
    [() => run(`${'1+'.repeat(50_000)}1`), ['int64', 50_001]],
    [() => run(`${'-'.repeat(100_000)}1`), ['int64', 1]],
    [() => run(`${'1**-'.repeat(25_000)}1`), ['float64', 1]],
    [() => run(`${'not '.repeat(25_000)}1`), ['bool', true]],
    [() => run(`${'0 if 0 else '.repeat(8000)}1`), ['int64', 1]],
    [() => run(`i${'.T'.repeat(20_000)}`), ['int32', [1, 2]]],
    [() => run(`${'i+'.repeat(999)}i`), ['int32', [1000, 2000]]],
  ]);
});

describe('any text gives a result or a NumfuseError', () => {
  const atoms = 'x i f m 0 1 2 -1 2.0 1e400 2j 99999999999999999999 None True ... "i4" () [] float32 sum np'.split(' ');
  const operators = '+ - * / // % ** @ & | ^ << >> < == != and or in is ,'.split(' ');
  const functions = 'sum sin add where reshape concatenate stack clip sort take unique array diff len int8'.split(' ');
  const members = 'T shape dtype size sum reshape astype item transpose take round'.split(' ');
  const pick = (choices: string[]) => fc.constantFrom(...choices);
  const joined = (...parts: (string | fc.Arbitrary<string>)[]) =>
    fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(' '));
  const { formula } = fc.letrec<{ formula: string }>((tie) => {
    const inner = tie('formula');
    const list = fc.array(inner, { maxLength: 3 }).map(String);
    return {
      formula: fc.oneof(
        { maxDepth: 3 },
        { arbitrary: pick(atoms), weight: 6 },
        joined('(', inner, pick(operators), inner, ')'),
        joined(pick(['-', '~', 'not']), inner),
        joined('[', list, ']'),
        joined(inner, '[', inner, pick([':', ',', '::']), inner, ']'),
        joined(pick(functions), '(', list, pick([')', ', axis=0)']), ''),
        joined('m.', pick(members), '(', list, ')'),
      ),
    };
  });
  const soup = fc
    .array(pick([...atoms, ...operators, ...'()[]:.="\\#', 'if', 'else', 'not']))
    .map((all) => all.join(''));

  it.each([
    ['formulas', formula],
    ['shuffled tokens', soup],
    ['characters', fc.string({ unit: 'binary' })],
  ])('%s', (_, texts) => {
    const names = given();
    const holds = (text: string) => {
      try {
        return run(text, names).compute() instanceof np.NDArray;
      } catch (error) {
        if (error instanceof np.NumfuseError) return true;
        throw error;
      }
    };
    fc.assert(fc.property(texts, holds), { ...SEEDED, numRuns: 2000 });
  });
});

onEachBackend('complex literals', () => {
  gives([
    [() => run('1j**2'), ['complex128', { re: -1, im: 0 }]],
    [() => run('(1+1j)**-2'), ['complex128', { re: 0, im: -0.5 }]],
    [() => run('(1+2j).real + (1+2j).imag * i'), ['float64', [3, 5]]],
  ]);
  it('stay weak under a power', () => {
    expect(run('f * (1+2j)**2').dtype.name).toBe('complex64');
    expect(run('(1j**1j).real').item()).toBeCloseTo(Math.exp(-Math.PI / 2), 14);
  });
  refuses([[() => run('0j**-0.5'), 'ZeroDivisionError']]);
});
