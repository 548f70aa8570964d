import { expect, expectTypeOf, it } from 'vitest';
import * as np from '../../../src/index.js';
import { gives, onEachBackend, refuses } from '../../support/expect.js';

const points = () =>
  np.rec.fromrecords(
    [
      [1, 2.5],
      [3, 4],
    ],
    [
      ['x', 'i4'],
      ['y', 'f8'],
    ],
  );
const bytes = (): Uint8Array => new Uint8Array([9, 0, 1, 0, 0, 0, 2, 9]);

onEachBackend('np.rec', () => {
  gives([
    [
      () =>
        np.rec
          .fromarrays(
            [
              [1, 2],
              ['a', 'bc'],
            ],
            { names: 'n, s' },
          )
          .tolist(),
      [
        { n: 1, s: 'a' },
        { n: 2, s: 'bc' },
      ],
    ],
    [() => np.rec.fromarrays([[1], [2]], { formats: 'u1,f8', aligned: true }).itemsize, 16],
    [() => np.rec.fromarrays([[1], [2]], { names: 'a', titles: ['first'] }).first, ['float64', [1]]],
    [
      () =>
        String(
          np.rec.fromrecords([
            [1, 'a'],
            [2, 'bc'],
          ]).dtype,
        ),
      "[('f0', '<f8'), ('f1', '<U2')]",
    ],
    [() => np.rec.array([{ a: 1 }, { a: 2 }]).a, ['float64', [1, 2]]],
    [() => np.rec.array([np.arange(2), np.ones(2)]).f0, ['int64', [0, 1]]],
    [() => np.rec.array(bytes(), { formats: 'i2,i4', byteorder: 'big', offset: 1 }).tolist(), [{ f0: 1, f1: 2 }]],
    [() => np.rec.array(null, { formats: ['i2'], shape: 2 }).f0, ['int16', [0, 0]]],
    [() => new np.recarray([2], [['x', 'u1']]).x, ['uint8', [0, 0]]],
    [() => points().at(points().x.gt(1)).y, ['float64', [4]]],
    [() => points().reshape(2, 1).T.copy().x, ['int32', [[1, 3]]]],
    [() => [...points()].map((row) => row.y.item()), [2.5, 4]],
    [() => points().x instanceof np.recarray, false],
    [() => points().view(np.NDArray as never) instanceof np.recarray, false],
    [() => new np.recarray(1, [['p', [['q', 'i1']]]]).p.q, ['int8', [0]]],
  ]);

  refuses([
    [() => np.rec.fromarrays([[1], [2, 3]]), 'ValueError', 'f1', '(2,)'],
    [() => np.rec.fromarrays([[1]], 'i4,i4'), 'ValueError', '2 fields'],
    [() => np.rec.fromarrays([[1], [2]], { names: 'a,a' }), 'ValueError', 'twice'],
    [() => np.rec.fromrecords([[1, 2], [3]]), 'ValueError', 'one length'],
    [() => np.rec.array(bytes()), 'ValueError', 'formats'],
    [() => np.rec.array(bytes(), { formats: 'i4', shape: 3 }), 'ValueError', '12 bytes'],
  ]);

  it('assigns fields through a view, and not through a copy', () => {
    const plain = np.zeros(2, 'i4,f8');
    plain.view(np.recarray).f1 = np.arange(2);
    np.rec.array(plain).f0.fill(5);
    expect(plain.tolist()).toEqual([
      { f0: 0, f1: 0 },
      { f0: 0, f1: 1 },
    ]);
  });

  it('leaves members alone', () => {
    const r = np.rec.fromarrays([[1], [2], [3], [4]], { names: ['shape', '__proto__', 'masked', 'x'] });
    expect([r.shape, r.copy().x.item(), r.field('__proto__').item()]).toEqual([[1], 4, 2]);
  });

  it('leaves the class of out alone', () => {
    const out = np.zeros(1, points().dtype);
    expect(points().take([1], { out })).not.toBeInstanceOf(np.recarray);
  });
});

it('knows the fields of a literal dtype', () => {
  expectTypeOf(points().at(0).x.dtype).toEqualTypeOf<np.DType<'int32'>>();
  // @ts-expect-error There is no such field.
  expect(points().z).toBeUndefined();
});
