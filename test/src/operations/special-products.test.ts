import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { onEachBackend } from '../../support/expect.js';

/** Small whole numbers, whose sums are exact in any order. */
const wholes = (shape, seed = 1) => np.random.default_rng(seed).integers(-9, 10, shape).astype('f8').compute();
const same = (a, b) => expect([a.shape, np.array_equal(a, b)]).toEqual([b.shape, true]);

onEachBackend('a product of a matrix with its own transpose', () => {
  it.each([
    [[130, 101], 'f8'],
    [[128, 96], 'f8'],
    [[2, 140, 197], 'f4'],
    [[129, 100], 'i8'],
  ])('of %j in %s equals that with a copy', (shape, dtype) => {
    const a = wholes(shape).astype(dtype).compute();
    same(a.mT.matmul(a), a.mT.matmul(a.copy().compute()));
    const centred = a.mT.sub(1);
    same(centred.matmul(centred.mT), a.mT.sub(1).matmul(a.sub(1)));
  });

  it('is not mistaken for one with another view, also once the loop has a launcher', () => {
    const a = wholes([130, 101]);
    const [left, right] = [a.at(':, :100'), a.at(':, 1:')];
    for (let round = 0; round < 14; round++) {
      const other = round % 7 < 6 ? left : right;
      same(left.T.matmul(other).compute(), left.T.matmul(other.copy().compute()));
    }
  });
});

onEachBackend('a complex product', () => {
  const complexes = (shape, seed) => wholes(shape, seed).add(wholes(shape, seed + 1).mul({ re: 0, im: 1 }));
  const byParts = (a, b) =>
    a.real
      .matmul(b.real)
      .sub(a.imag.matmul(b.imag))
      .add(a.real.matmul(b.imag).add(a.imag.matmul(b.real)).mul({ re: 0, im: 1 }));

  it.each([
    ['dense factors', () => [complexes([20, 21], 1), complexes([21, 23], 3).compute()]],
    ['transposed factors', () => [complexes([21, 20], 1).compute().T, complexes([23, 21], 3).compute().T]],
    ['reversed factors', () => [complexes([20, 42], 1).at('::-1, ::2'), complexes([22, 24], 3).at(':0:-1, 1:')]],
    ['stacks that broadcast', () => [complexes([3, 1, 20, 21], 1), complexes([2, 21, 19], 3)]],
    ['a real factor', () => [wholes([20, 21]), complexes([21, 23], 3).astype('c8')]],
  ])('of %s equals four real ones', (_, make) => {
    const [a, b] = make();
    same(a.matmul(b), byParts(a, b));
  });
});
