import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { expectRefusal, gives, onEachBackend, refuses, SEEDED } from '../../support/expect.js';

const rf = np.recfunctions;
const xy = (): np.NDArray =>
  np.array(
    [
      [1, 2.5],
      [3, 4],
    ],
    [
      ['x', 'i4'],
      ['y', 'f8'],
    ],
  );
const xs = (): np.NDArray =>
  np.array(
    [
      [7, 'c'],
      [3, 'ab'],
    ],
    [
      ['x', 'i8'],
      ['y', 'U2'],
    ],
  );
const nested = (): np.NDArray =>
  np.array(
    [[1, [2, [3, 4]]]],
    [
      ['a', 'i2'],
      [
        'b',
        [
          ['c', 'f4'],
          ['d', 'u1', [2]],
        ],
      ],
    ],
  );
const rows = (table: { toJSON(): unknown }): unknown[] => (table.toJSON() as object[]).map(Object.values);

onEachBackend('np.recfunctions', () => {
  gives([
    [() => rf.structured_to_unstructured(nested()), ['float32', [[1, 2, 3, 4]]]],
    [() => rf.unstructured_to_structured([[1, 2, 3, 4]], nested().dtype).eq(nested()), ['bool', [true]]],
    [() => rf.apply_along_fields((a, options) => a.sum(options), xy()), ['float64', [3.5, 7]]],
    [() => rf.drop_fields(nested(), ['c', 'd']).tolist(), [{ a: 1 }]],
    [() => rf.get_names(rf.rename_fields(nested(), { c: 'z' }).dtype), ['a', ['b', ['z', 'd']]]],
    [() => [rf.repack_fields(xy().field(['y'])).itemsize, rf.repack_fields(xy().dtype, true).itemsize], [8, 16]],
    [
      () =>
        rows(
          rf.require_fields(xy(), [
            ['z', 'u1'],
            ['y', 'i2'],
          ]),
        ),
      [
        [0, 2],
        [0, 4],
      ],
    ],
    [
      () => rows(rf.merge_arrays([xy(), [5]])),
      [
        [{ x: 1, y: 2.5 }, 5],
        [{ x: 3, y: 4 }, -1],
      ],
    ],
    [
      () => rows(rf.merge_arrays([xy(), [5]], { flatten: true, usemask: true })),
      [
        [1, 2.5, 5],
        [3, 4, null],
      ],
    ],
    [
      () => rows(rf.append_fields(xy(), 'z', [5])),
      [
        [1, 2.5, 5],
        [3, 4, null],
      ],
    ],
    [
      () => rows(rf.append_fields(rf.append_fields(xy(), 'z', [5]), ['w'], [[6, 7]])),
      [
        [1, 2.5, 5, 6],
        [3, 4, null, 7],
      ],
    ],
    [
      () => rf.append_fields(xy(), 'z', [5, 6], { dtypes: 'u1', usemask: false, asrecarray: true }).z,
      ['uint8', [5, 6]],
    ],
    [
      () => rows(rf.drop_fields(rf.append_fields(xy(), 'z', [5]), 'y')),
      [
        [1, 5],
        [3, null],
      ],
    ],
    [
      () => rows(rf.stack_arrays([xy(), xy().field(['y']).at(':1')])),
      [
        [1, 2.5],
        [3, 4],
        [null, 2.5],
      ],
    ],
    [
      () =>
        rf
          .stack_arrays([xy(), xy().field(['y'])], { defaults: { x: 9 } })
          .filled()
          .field('x'),
      ['int32', [1, 3, 9, 9]],
    ],
    [
      () => rows(rf.join_by('x', xy(), xs(), 'outer')),
      [
        [1, 2.5, null],
        [3, 4, 'ab'],
        [7, null, 'c'],
      ],
    ],
    [
      () => rf.join_by('x', xy(), xs(), 'leftouter', { usemask: false, defaults: { y2: 'q' } }).tolist(),
      [
        { x: 1, y1: 2.5, y2: 'q' },
        { x: 3, y1: 4, y2: 'ab' },
      ],
    ],
    [() => rf.join_by('k', np.from_columns({ k: [NaN, 1] }), np.from_columns({ k: [1, NaN] }), 'outer').length, 3],
  ]);

  refuses([
    [() => rf.structured_to_unstructured([1]), 'ValueError', 'records'],
    [() => rf.structured_to_unstructured(xy(), { dtype: 'i4', casting: 'safe' }), 'TypeError'],
    [() => rf.unstructured_to_structured([1, 2, 3], xy().dtype), 'ValueError', '3 elements'],
    [() => rf.append_fields(xy(), 'x', [1, 2]), 'ValueError', 'twice'],
    [() => rf.stack_arrays([xy(), xs()]), 'TypeError', 'autoconvert'],
    [() => rf.join_by('q', xy(), xs()), 'ValueError', 'no field'],
    [() => rf.join_by('x', xy(), xs(), 'inner', '', ''), 'ValueError', 'twice'],
  ]);

  it('gives views of evenly spaced fields', () => {
    const table = np.zeros(1, 'f4,f4,f4');
    const plain = rf.structured_to_unstructured(table.field(['f2', 'f0']));
    plain.set('...', [1, 2]);
    expect(rows(table)).toEqual([[2, 0, 1]]);
    expect(np.shares_memory(rf.unstructured_to_structured(rf.structured_to_unstructured(table)), table)).toBe(true);
  });

  it('assigns by name, wholly or not at all', () => {
    const table = xy();
    expectRefusal(() => rf.assign_fields_by_name(table, xs()), 'ValueError');
    expect(rows(table)).toEqual(rows(xy()));
    rf.assign_fields_by_name(table, xs().field(['x']));
    expect(rows(table)).toEqual([
      [7, 0],
      [3, 0],
    ]);
  });

  it('joins as two nested loops would', () => {
    const keys = fc.array(fc.integer({ min: 0, max: 4 }), { maxLength: 5 });
    const table = (k: number[]): np.NDArray => np.from_columns({ k, row: np.arange(k.length) });
    const agrees = (left: number[], right: number[]): void => {
      const pairs = left.flatMap((k, i) => right.flatMap((other, j) => (k === other ? [[k, i, j]] : [])));
      expect(rows(rf.join_by('k', table(left), table(right)))).toEqual(pairs.sort((a, b) => a[0] - b[0]));
    };
    fc.assert(fc.property(keys, keys, agrees), { ...SEEDED, numRuns: 6 });
  });
});
