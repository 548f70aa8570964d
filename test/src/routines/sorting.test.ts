import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { gives, onEachBackend, refuses, SEEDED } from '../../support/expect.js';

onEachBackend('searching and sets', () => {
  gives([
    [() => np.searchsorted([1, 2, 2, NaN], [2, NaN, 9], 'right'), ['int64', [3, 4, 3]]],
    [() => np.searchsorted(['a', 'bb'], 'bbb'), ['int64', 2]],
    [() => np.digitize([0, 1, 5], [3, 1]), ['int64', [2, 1, 0]]],
    [() => np.unique([NaN, 1, NaN]), ['float64', [1, NaN]]],
    [
      () =>
        np.unique(
          [
            [1, 2],
            [0, 5],
            [1, 2],
          ],
          { axis: 0 },
        ),
      [
        'float64',
        [
          [0, 5],
          [1, 2],
        ],
      ],
    ],
    [
      () => np.unique([7, 3, 7], { return_index: true, return_inverse: true, return_counts: true }),
      [
        ['float64', [3, 7]],
        ['int64', [1, 0]],
        ['int64', [1, 0, 1]],
        ['int64', [1, 2]],
      ],
    ],
    [() => np.isin([NaN, 1], [NaN, 1]), ['bool', [false, true]]],
  ]);
  refuses([[() => np.digitize([1], [1, 3, 2]), 'ValueError', 'rise']]);

  it('agrees with plain lists', () => {
    const lists = fc.array(fc.integer({ min: -20, max: 20 }), { maxLength: 60, size: 'max' });
    const distinct = (list) => [...new Set<number>(list)].sort((a, b) => a - b);
    fc.assert(
      fc.property(lists, lists, fc.constantFrom('i1', 'i8', 'f8'), (x, y, dtype) => {
        const [a, b] = [np.array(x, dtype), np.array(y, dtype)];
        expect(np.isin(a, b).tolist()).toEqual(x.map((each) => y.includes(each)));
        expect(np.union1d(a, b).tolist()).toEqual(distinct([...x, ...y]));
        expect(np.intersect1d(a, b).tolist()).toEqual(distinct(x.filter((each) => y.includes(each))));
        expect(np.setdiff1d(a, b).tolist()).toEqual(distinct(x.filter((each) => !y.includes(each))));
        expect(np.searchsorted(np.sort(a), b).tolist()).toEqual(y.map((v) => x.filter((each) => each < v).length));
      }),
      SEEDED,
    );
  });
});
