import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { after, gives, grid, onEachBackend, refuses, SEEDED } from '../../support/expect.js';

onEachBackend('products', () => {
  gives([
    [() => np.dot(grid(2, 3), grid(3)), ['int64', [5, 14]]],
    [() => np.dot(grid(2, 3), grid(4, 3, 5)).shape, [2, 4, 5]],
    [() => np.dot([1, 2], 3), ['float64', [3, 6]]],
    [() => np.dot([true, false], [true, true]), ['bool', true]],
    [() => np.vdot(grid(2, 2), grid(2, 2).T), ['int64', 13]],
    [() => np.inner(grid(2, 2), grid(2)), ['int64', [1, 3]]],
    [() => np.outer([2], grid(2, 2)), ['float64', [[0, 2, 4, 6]]]],
    [() => np.kron([1, 10], grid(1, 2)), ['float64', [[0, 1, 0, 10]]]],
    [
      () =>
        np.tensordot(grid(2, 3), grid(3, 2), [
          [0, 1],
          [1, 0],
        ]),
      ['int64', 50],
    ],
    [() => np.cross([1, 2, 3], [4, 5, 7]), ['float64', [-1, 5, -3]]],
    [() => np.cross([1, 2], [4, 5, 7]), ['float64', [14, -7, -3]]],
    [() => np.vecdot(grid(2, 2), grid(2, 2), { axis: 0 }), ['int64', [4, 10]]],
    [() => np.matvec(grid(2, 2), [1, 1]), ['float64', [1, 5]]],
    [() => np.vecmat([1, 1], grid(2, 2)), ['float64', [2, 4]]],
    [() => np.einsum('ii', grid(3, 3)), ['int64', 12]],
    [() => np.einsum('ba', grid(2, 3)).shape, [3, 2]],
    [() => np.einsum('...j,j', grid(2, 3), [2]), ['float64', [6, 24]]],
    [() => np.einsum(grid(2, 3), [0, '...'], ['...']), ['int64', [3, 5, 7]]],
    [() => after(grid(2, 2), (a) => np.einsum('ii->i', a).fill(9)).ravel(), ['int64', [9, 1, 2, 9]]],
  ]);
  refuses([
    [() => np.dot(grid(2, 3), grid(2)), 'ValueError', '(2, 3)'],
    [() => np.dot([1], [1], np.zeros([], 'f4')), 'ValueError', 'float32'],
    [() => np.vecdot([1], [1, 2]), 'ValueError'],
    [() => np.cross(grid(4), grid(4)), 'ValueError', '(4,)'],
    [() => np.einsum('i,i', grid(2), grid(3)), 'ValueError', '2 and 3'],
    [() => np.einsum('i->j', grid(2)), 'ValueError', 'j'],
    [() => np.einsum('i!', grid(2)), 'ValueError', 'letters'],
    [() => np.einsum('i', grid(2, 2)), 'ValueError', '(2, 2)'],
  ]);
});

it('einsum is the sum of products over all values of its subscripts', () => {
  const extents = [2, 3, 1, 2];
  const term = fc.array(fc.nat(3), { maxLength: 3 });
  fc.assert(
    fc.property(fc.array(term, { minLength: 1, maxLength: 4 }), fc.shuffledSubarray([0, 1, 2, 3]), (terms, wanted) => {
      const used = terms.flat();
      const output = wanted.filter((label) => used.includes(label));
      const operands = terms.map((labels) => grid(...labels.map((label) => extents[label])).add(1));
      const spell = (labels: number[]): string => labels.map((label) => 'ijkl'[label]).join('');
      const result = np.einsum(`${terms.map(spell).join()}->${spell(output)}`, ...operands);
      const expected = new Array(result.size).fill(0);
      const visit = (at: number[]): void => {
        if (at.length < extents.length) {
          for (let i = 0; i < (used.includes(at.length) ? extents[at.length] : 1); i++) visit([...at, i]);
          return;
        }
        const flat = (labels: number[]): number => labels.reduce((sum, label) => sum * extents[label] + at[label], 0);
        expected[flat(output)] += terms.reduce((product, labels) => product * (flat(labels) + 1), 1);
      };
      visit([]);
      expect(result.ravel().tolist()).toEqual(expected);
    }),
    SEEDED,
  );
});
