import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import * as np from '../../../../src/index.js';
import { gives } from '../../../support/expect.js';

const texts = (a: np.NDArray): string[] => [String(a), np.array_repr(a)];

describe('str and repr match NumPy 2.4', () => {
  gives([
    [
      () =>
        texts(
          np.array([
            { re: 1, im: 2.5 },
            { re: NaN, im: Infinity },
            { re: -1.25, im: -10 },
          ]),
        ),
      ['[ 1.   +2.5j   nan +infj -1.25-10.j ]', 'array([ 1.   +2.5j,   nan +infj, -1.25-10.j ])'],
    ],
    [() => texts(np.array({ re: 0.1, im: -2 }, 'c8')), ['(0.1-2j)', 'array(0.1-2.j, dtype=complex64)']],
    [
      () => texts(np.array(['a\xe9\0\'"', ''], 'S')),
      ["[b'a\\xe9\\x00\\'\"' b'']", "array([b'a\\xe9\\x00\\'\"', b''], dtype='|S5')"],
    ],
    [() => texts(np.array(["it's", 'é\n'])), ["[\"it's\" 'é\\n']", "array([\"it's\", 'é\\n'], dtype='<U4')"]],
    [() => texts(np.array('a b')), ['a b', "array('a b', dtype='<U3')"]],
    [
      () => texts(np.array(['a\xe9'], 'S3').view('V3')),
      ["[b'\\x61\\xE9\\x00']", "array([b'\\x61\\xE9\\x00'], dtype='|V3')"],
    ],
    [
      () => texts(np.array(['2020-01-01', 'NaT'], 'M8[D]')),
      ["['2020-01-01'        'NaT']", "array(['2020-01-01',        'NaT'], dtype='datetime64[D]')"],
    ],
    [
      () => texts(np.array('2020-01-01T00:00:00.000000001', '>M8[ns]')),
      ['2020-01-01T00:00:00.000000001', "array('2020-01-01T00:00:00.000000001', dtype='>M8[ns]')"],
    ],
    [
      () => texts(np.array([1, 'NaT', -20], 'm8[s]')),
      ["[    1 'NaT'   -20]", "array([    1, 'NaT',   -20], dtype='timedelta64[s]')"],
    ],
    [() => texts(np.array(5, 'm8[s]')), ['5 seconds', "array(5, dtype='timedelta64[s]')"]],
    [
      () => texts(np.array([1, 'a', null, [1, 2], { a: 1 }, 2.5, true], 'O')),
      [
        "[1 'a' None list([1, 2]) {'a': 1} 2.5 True]",
        "array([1, 'a', None, list([1, 2]), {'a': 1}, 2.5, True], dtype=object)",
      ],
    ],
    [() => texts(np.array('a', 'O')), ['a', "array('a', dtype=object)"]],
    [() => texts(np.zeros(0, 'U3')), ['[]', "array([], dtype='<U3')"]],
    [
      () => texts(np.array([1, 'a', true, [1.5, 2], '2020'], 'f4,U2,?,2f8,M8[Y]')),
      [
        "(1.0, 'a', True, [1.5, 2.0], '2020')",
        "array((1., 'a', True, [1.5, 2. ], '2020'),\n      dtype=[('f0', '<f4'), ('f1', '<U2'), ('f2', '?'), ('f3', '<f8', (2,)), ('f4', '<M8[Y]')])",
      ],
    ],
    [
      () =>
        texts(
          np.array(
            [
              [1, [2.5, true]],
              [-30, [4, false]],
            ],
            [
              ['a', 'i2'],
              ['b', 'f4,?'],
            ],
          ),
        ),
      [
        '[(  1, (2.5,  True)) (-30, (4. , False))]',
        "array([(  1, (2.5,  True)), (-30, (4. , False))],\n      dtype=[('a', '<i2'), ('b', [('f0', '<f4'), ('f1', '?')])])",
      ],
    ],
    [
      () => texts(np.zeros(2, '?,(2,2)i4,2?')),
      [
        '[(False, [[0, 0], [0, 0]], [False, False])\n (False, [[0, 0], [0, 0]], [False, False])]',
        "array([(False, [[0, 0], [0, 0]], [False, False]),\n       (False, [[0, 0], [0, 0]], [False, False])],\n      dtype=[('f0', '?'), ('f1', '<i4', (2, 2)), ('f2', '?', (2,))])",
      ],
    ],
    [
      () =>
        texts(
          np.zeros(1, [
            ['a', 'i4', [1001]],
            ['b', 'i4', [0]],
          ]),
        ),
      [
        '[([0, 0, 0, ..., 0, 0, 0], [])]',
        "array([([0, 0, 0, ..., 0, 0, 0], [])],\n      dtype=[('a', '<i4', (1001,)), ('b', '<i4', (0,))])",
      ],
    ],
    [
      () => texts(np.broadcast_to(np.ones([], 'u1,'), [1e12])),
      [
        '[(1,) (1,) (1,) ... (1,) (1,) (1,)]',
        "array([(1,), (1,), (1,), ..., (1,), (1,), (1,)],\n      shape=(1000000000000,), dtype=[('f0', 'u1')])",
      ],
    ],
    [
      () =>
        texts(
          np.rec.fromrecords(
            [
              [1, 2.5],
              [3, 4],
            ],
            'i4,f8',
          ),
        ),
      ['[(1, 2.5) (3, 4. )]', "rec.array([(1, 2.5), (3, 4. )],\n          dtype=[('f0', '<i4'), ('f1', '<f8')])"],
    ],
  ]);
});

it('prints objects that hold themselves, and runs no getter', () => {
  const a = np.empty(2, 'O');
  const loop = {
    a,
    list: [] as unknown[],
    get trap(): never {
      throw new Error('ran');
    },
  };
  loop.list.push(loop);
  a.set(0, loop);
  expect(inspect(a)).toBe("[{'a': array(...), 'list': [{...}], 'trap': <getter>} None]");
});
