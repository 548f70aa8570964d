import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { cost, sample } from '../../support/cost.js';
import { after, expectRefusal, gives, grid, onEachBackend, refuses, SEEDED } from '../../support/expect.js';

const { ma } = np;
/** `[[--, 1, 2], [--, 4, --]]` */
const table = () => ma.array(grid(2, 3), { mask: [1, 0, 0, 1, 0, 1] });
const records = () =>
  ma.array(
    [
      [1, 2.5],
      [2, 3.5],
    ],
    {
      dtype: 'i4,f8',
      mask: [
        [true, false],
        [false, false],
      ],
    },
  );

onEachBackend('masked arrays', () => {
  gives([
    [
      () => table().tolist(),
      [
        [null, 1, 2],
        [null, 4, null],
      ],
    ],
    [() => table().at(0).filled(), ['int64', [999999, 1, 2]]],
    [() => table().compressed(), ['int64', [1, 2, 4]]],
    [() => [table().item(0, 0), table().item(0, 1)], [null, 1]],
    [() => String(table()), '[[-- 1 2]\n [-- 4 --]]'],
    [() => String(ma.array([1, ma.masked, 2.5])), '[1.0 -- 2.5]'],
    [() => String(records()), '[(--, 2.5) (2, 3.5)]'],
    [() => JSON.stringify(records()), '[{"f0":null,"f1":2.5},{"f0":2,"f1":3.5}]'],
    [() => records().field('f0').filled(-1), ['int32', [-1, 2]]],
    [() => ma.array([2n ** 62n, 1n], { mask: [1, 0] }).tolist(), [null, 1]],
    [() => ma.masked_equal([1, 2], 2).fill_value, 2],
    [() => ma.masked_outside([1, 2, 3], 3, 2).tolist(), [null, 2, 3]],
    [() => ma.fix_invalid([1, NaN], { fill_value: 0 }).data, ['float64', [1, 0]]],
    [() => ma.sqrt([-1, 4, Infinity]).tolist(), [null, 2, null]],
    [() => np.sqrt(ma.array([-1, 4, Infinity])).tolist(), [null, 2, Infinity]],
    [
      () =>
        np
          .array([1, 2, 3])
          .div(ma.array([0, 4, 1], { mask: [0, 0, 1] }))
          .tolist(),
      [null, 0.5, null],
    ],
    [() => ma.power(2, ma.masked_less([-1n, 3n], 0)).tolist(), [null, 8]],
    [() => np.mean(table(), 0).tolist(), [null, 2.5, 2]],
    [() => table().var(1, { ddof: 1 }).tolist(), [0.5, null]],
    [() => table().min(1, { keepdims: true }).tolist(), [[1], [4]]],
    [() => np.argmax(table(), 1), ['int64', [2, 1]]],
    [() => np.cumsum(table()).tolist(), [null, 1, 3, null, 7, null]],
    [() => ma.median(table(), 0).tolist(), [null, 2.5, 2]],
    [() => ma.average(table(), 1, [1, 1, 3]).tolist(), [1.75, 4]],
    [() => table().dot([1, 1, 2]).tolist(), [5, 4]],
    [() => ma.sort([NaN, ma.masked, 2]).tolist(), [2, NaN, null]],
    [() => ma.unique([3, ma.masked, 1, 3, ma.masked]).tolist(), [1, 3, null]],
    [() => ma.where([true, false], 1, ma.masked).tolist(), [1, null]],
    [() => ma.hstack([table().at(1), [7]]).tolist(), [null, 4, null, 7]],
  ]);

  it('shares data and mask with views, and not with copies', () => {
    const a = table();
    const [row, copy] = [a.at(0), a.copy()];
    row.set(0, 9);
    row.set(1, ma.masked);
    expect(a.at(0).tolist()).toEqual([9, null, 2]);
    expect(copy.tolist()).toEqual(table().tolist());
  });

  it('reads an index before it writes', () => {
    const a = table();
    a.set(a.mask, 7);
    expect(a.ravel().tolist()).toEqual([7, 1, 2, 7, 4, 7]);
  });

  it('leaves the mask alone when a write is refused', () => {
    const a = table();
    expectRefusal(() => a.set(0, [1, 2]), 'ValueError');
    expect(a.tolist()).toEqual(table().tolist());
  });

  it('survives a scope, and leaves borrowed data alive', () => {
    const x = np.array([1, 2]);
    np.scope(() => void ma.array(x));
    expect(np.scope(() => ma.masked_less(x, 2).add(x)).tolist()).toEqual([null, 4]);
  });

  it('fuses masking into a reduction', () => {
    const x = sample(300_000);
    expect(cost(() => ma.masked_invalid(x).mean().item()).bytesAllocated).toBeLessThan(x.size / 4);
    expect(cost(() => ma.log(x).mul(2).sum().item()).bytesAllocated).toBeLessThan(x.size / 4);
  });

  it('sums and counts what compressed keeps', () => {
    const entries = fc.array(fc.tuple(fc.integer({ min: -99, max: 99 }), fc.boolean()), { maxLength: 9 });
    const holds = (pairs) => {
      const a = ma.array(
        pairs.map(([value]) => value),
        { mask: pairs.map(([, flag]) => flag) },
      );
      const kept = a.compressed();
      expect([a.count().item(), a.sum().item()]).toEqual([kept.size, kept.size ? kept.sum().item() : null]);
    };
    fc.assert(fc.property(entries, holds), SEEDED);
  });
});

refuses([
  [() => np.sort(table()), 'TypeError', 'np.ma', 'filled', 'compressed'],
  [() => np.array([table()], 'bool'), 'TypeError', 'np.ma'],
  [() => np.add(table(), 1, { out: grid(2, 3) }), 'TypeError', 'drop the mask'],
  [() => ma.array([1, 2, 3], { mask: [true, false] }), 'ValueError', 'does not fit'],
  [() => ma.masked_where([true], [1, 2]), 'IndexError', 'does not fit'],
  [() => records().sum(), 'TypeError', 'field'],
  [() => table().sum({ axes: 0 }), 'TypeError', 'axes'],
]);

onEachBackend('a chosen fill value in another dtype', () => {
  const readings = () => ma.masked_equal(np.array([1, -9999, 3], 'i4'), -9999);
  gives([
    [() => readings().astype('f8').filled(), ['float64', [1, -9999, 3]]],
    [() => readings().div(2).filled(), ['float64', [0.5, -9999, 1.5]]],
    [() => ma.array(readings(), 'f4').filled(), ['float32', [1, -9999, 3]]],
    [() => readings().astype('U8').filled(), ['str256', ['1', '-9999', '3']]],
    [() => readings().astype('i1').filled(), ['int8', [1, -15, 3]]],
    [() => ma.masked_equal([0, 2], 0).lt(1).filled(), ['bool', [false, false]]],
  ]);
});

// What lies under the mask would pass the test here.
const isCheap = () => ma.array([1, 0, 3], { mask: [false, true, false] }).lt(2);
const amounts = () => ma.array([10, 200, 30]);

gives([
  [() => amounts().at(isCheap()).tolist(), [10]],
  [() => amounts().data.at(isCheap()).tolist(), [10]],
  [() => amounts().compress(isCheap()).tolist(), [10]],
  [() => after(amounts(), (a) => a.set(isCheap(), 0)).tolist(), [0, 200, 30]],
  [() => after(amounts().data, (a) => a.set(isCheap(), 0)).tolist(), [0, 200, 30]],
  [() => amounts().astype({ dtype: 'f4' }).dtype.name, 'float32'],
  [() => amounts().data.astype({ dtype: 'f4', copy: false }).dtype.name, 'float32'],
]);

refuses([
  [() => ma.intersect1d([1, 2], [2, 3], { invert: true }), 'TypeError', 'no keyword'],
  [() => ma.setxor1d([1, 2], [2, 3], { invert: true }), 'TypeError', 'no keyword'],
  [() => ma.setdiff1d([1, 2], [2, 3], { invert: true }), 'TypeError', 'no keyword'],
]);
