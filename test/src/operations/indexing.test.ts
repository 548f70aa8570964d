// The expected values in the tables are those of NumPy 2.4.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { after, expectRefusal, gives, grid, onEachBackend, refuses, SEEDED } from '../../support/expect.js';

onEachBackend('reading', () => {
  gives([
    [
      () => grid(3, 4).at('1:, ::-2'),
      [
        'int64',
        [
          [7, 5],
          [11, 9],
        ],
      ],
    ],
    [() => grid(3, 4).at(-1, np.slice(1, 3)), ['int64', [9, 10]]],
    [() => grid(5).at(np.slice(2)), ['int64', [0, 1]]],
    [() => grid(5).at('4:1'), ['int64', [], [0]]],
    [() => grid(2, 3).at(1, 2), ['int64', 5]],
    [() => grid(2).at('...', null), ['int64', [[0], [1]]]],
    [() => grid(2).at('None, ...'), ['int64', [[0, 1]]]],
    [
      () => grid(3, 2).at([2, -3]),
      [
        'int64',
        [
          [4, 5],
          [0, 1],
        ],
      ],
    ],
    [() => grid(3, 4).at([0, 2], [1, 3]), ['int64', [1, 11]]],
    [
      () => grid(3, 4).at([[0], [2]], [1, 3]),
      [
        'int64',
        [
          [1, 3],
          [9, 11],
        ],
      ],
    ],
    [
      () => grid(2, 3, 4).at([0, 1], ':', [1, 2]),
      [
        'int64',
        [
          [1, 5, 9],
          [14, 18, 22],
        ],
      ],
    ],
    [() => grid(2, 3).at(grid(2, 3).gt(3)), ['int64', [4, 5]]],
    [
      () => grid(2, 3).at(':', [true, false, true]),
      [
        'int64',
        [
          [0, 2],
          [3, 5],
        ],
      ],
    ],
    [() => np.take(grid(2, 3), [5, 0]), ['int64', [5, 0]]],
    [() => grid(2, 3).take([2], { axis: 1 }), ['int64', [[2], [5]]]],
    [() => np.take(grid(3), [-4, 4], { mode: 'wrap' }), ['int64', [2, 1]]],
    [() => np.take(grid(3), [-4, 4], { mode: 'clip' }), ['int64', [0, 2]]],
    [() => after(grid(2), (out) => np.take(grid(5), [4, 3], { out })), ['int64', [4, 3]]],
    [
      () =>
        np.nonzero([
          [0, 1],
          [2, 0],
        ]),
      [
        ['int64', [0, 1]],
        ['int64', [1, 0]],
      ],
    ],
    [() => grid(3).nonzero(), [['int64', [1, 2]]]],
    [
      () =>
        np.flatnonzero([
          [0, NaN],
          [2, 0],
        ]),
      ['int64', [1, 2]],
    ],
  ]);
  refuses([
    [() => grid(3).at(7), 'IndexError', '7', '3'],
    [() => grid(3).at([0, -4]), 'IndexError', '-4'],
    [() => grid(3).at([0.5]), 'IndexError', '0.5'],
    [() => grid(3).at(0, 0), 'IndexError'],
    [() => grid(3).at('::0'), 'ValueError', 'step'],
    [() => grid(3).at([true, false]), 'IndexError', '3', '2'],
    [() => grid(3, 3).at([0, 1], [0, 1, 2]), 'IndexError', '(2,)', '(3,)'],
    [() => np.take(grid(3), [5]), 'IndexError', '5'],
  ]);
});

onEachBackend('writing', () => {
  gives([
    [
      () => after(grid(2, 3), (a) => a.set(':', 1, [8, 9])),
      [
        'int64',
        [
          [0, 8, 2],
          [3, 9, 5],
        ],
      ],
    ],
    [() => after(grid(4), (a) => a.set(a.gt(1), -1)), ['int64', [0, 1, -1, -1]]],
    [() => after(grid(4), (a) => a.set([0, 0, 3], [7, 8, 9])), ['int64', [8, 1, 2, 9]]],
    [() => after(grid(4), (a) => a.set('1:', a.at(':-1'))), ['int64', [0, 0, 1, 2]]],
    [() => after(grid(4), (a) => a.set('...', a.at('::-1'))), ['int64', [3, 2, 1, 0]]],
    [() => after(grid(4), (a) => a.at('::2').fill(7)), ['int64', [7, 1, 7, 3]]],
    [() => after(grid(4), (a) => a.at([0, 1]).fill(7)), ['int64', [0, 1, 2, 3]]],
    [
      () => after(grid(2, 2), (a) => a.at(0, 1, '...').fill(7)),
      [
        'int64',
        [
          [0, 7],
          [2, 3],
        ],
      ],
    ],
    [() => after(grid(3), (a) => np.copyto(a, 9, { where: [true, false, true] })), ['int64', [9, 1, 9]]],
    [() => after(grid(2), (a) => np.copyto(a, [1.5, 2.5], { casting: 'unsafe' })), ['int64', [1, 2]]],
  ]);
  refuses([[() => np.broadcast_to(grid(2), [2, 2]).set(0, 1), 'ValueError', 'read-only']]);
});

onEachBackend('indexing', () => {
  it.each<[string, (a: np.NDArray) => unknown, np.ErrorName, string[]]>([
    ['an index out of bounds', (a) => a.set([0, 7], 9), 'IndexError', ['7']],
    ['a value of the wrong shape', (a) => a.set(':', [8, 9]), 'ValueError', ['(2,)', '(3,)']],
    ['too many values for a mask', (a) => a.set(a.gt(0), [7, 8, 9]), 'ValueError', ['3', '2']],
    ['an unsafe copy', (a) => np.copyto(a, [0.5]), 'TypeError', ['float64', 'int64']],
    ['an unsafe result', (a) => a.add(0.5, { out: a }), 'TypeError', ['float64', 'int64']],
    ['ufunc.at out of bounds', (a) => np.add.at(a, [0, 7], 1), 'IndexError', ['7']],
  ])('changes nothing when it refuses %s', (_, write, name, parts) => {
    const a = grid(3);
    expectRefusal(() => write(a), name, ...parts);
    expect(a.tolist()).toEqual([0, 1, 2]);
  });

  it('slices as Array.prototype.slice does, in both directions', () => {
    const bound = fc.integer({ min: -12, max: 12 });
    fc.assert(
      fc.property(fc.nat(9), bound, bound, fc.integer({ min: 1, max: 4 }), (length, start, stop, step) => {
        const list = Array.from({ length }, (_, at) => at);
        const stepped = (values: number[]) => values.filter((_, at) => at % step === 0);
        expect(grid(length).at(`${start}:${stop}:${step}`).tolist()).toEqual(stepped(list.slice(start, stop)));
        expect(
          grid(length)
            .at(np.slice(start, stop, -step))
            .tolist(),
        ).toEqual(stepped(list.toReversed().slice(-1 - start, -1 - stop)));
      }),
      SEEDED,
    );
  });
});

it('refuses an index without a value, and keeps the elements', () => {
  const a = grid(3);
  expectRefusal(() => a.set(a.gt(1)), 'TypeError', 'an index and a value');
  expect(a.tolist()).toEqual([0, 1, 2]);
});
