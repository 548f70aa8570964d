// The expected values in the tables are those of NumPy 2.4.
import { describe, expect, it } from 'vitest';
import * as np from '../../../src/index.js';
import { after, expectRefusal, gives, grid, onEachBackend, refuses } from '../../support/expect.js';

onEachBackend('attributes and reading', () => {
  gives([
    [
      () => [grid(2, 3)].flatMap((a) => [a.shape, a.ndim, a.size, a.length, a.itemsize, a.nbytes, a.strides]),
      [[2, 3], 2, 6, 2, 8, 48, [24, 8]],
    ],
    [() => [grid(2, 3).item(1, -1), grid(2, 3).T.item(1), grid(3).gt(1).item(2)], [5, 3, true]],
    [() => np.array([2n ** 62n]).item(0, { bigint: true }), 4611686018427387904n],
    [() => grid(2).tolist({ bigint: true }), [0n, 1n]],
    [
      () => [...grid(2, 2)],
      [
        ['int64', [0, 1]],
        ['int64', [2, 3]],
      ],
    ],
    [() => Number(grid(4).sum()), 6],
    [() => grid(2, 3).copy('F').strides, [8, 16]],
  ]);
  refuses([
    [() => grid(2, 3).item(), 'ValueError', '(2, 3)'],
    [() => grid(2, 3).item(0, 5), 'IndexError', '5'],
    [() => Number(grid(2)), 'ValueError', '(2,)'],
    [() => np.array([2n ** 62n]).tolist(), 'ValueError', '4611686018427387904', 'bigint'],
  ]);
});

onEachBackend('memory', () => {
  it.each([
    ['bool', Uint8Array.of(0, 1, 1, 1)],
    ['f2', Float32Array.of(0, 2, 1, 3)],
    ['>i2', Int16Array.of(0, 2, 1, 3)],
    ['i8', BigInt64Array.of(0n, 2n, 1n, 3n)],
  ])('gives %s as a typed array in C order', (type, expected) => {
    expect(grid(2, 2).astype(type).T.toTypedArray()).toStrictEqual(expected);
  });

  it('borrows a typed array in asarray, and copies it in array', () => {
    const data = Float64Array.of(1, 2);
    const [borrowed, copied] = [np.asarray(data), np.array(data)];
    data[0] = 5;
    borrowed.set(1, 6);
    expect([borrowed.tolist(), [...data], copied.tolist()]).toEqual([
      [5, 6],
      [5, 6],
      [1, 2],
    ]);
  });

  it('tells its layout in flags', () => {
    expect(grid(2, 3).T.flags).toMatchObject({ c_contiguous: false, f_contiguous: true, writeable: true });
  });

  it('refuses a disposed array, but keeps its views and expressions', () => {
    const a = grid(3).compute();
    const [view, pending] = [a.at('1:'), a.add(1)];
    a.dispose();
    expectRefusal(() => a.tolist(), 'ValueError', 'disposed');
    expect([view.tolist(), pending.tolist()]).toEqual([
      [1, 2],
      [1, 2, 3],
    ]);
  });

  it('disposes of what a scope does not return', () => {
    let inner = grid(1);
    const { kept } = np.scope(() => {
      inner = grid(2);
      return { kept: inner.add(1) };
    });
    expect(kept.tolist()).toEqual([1, 2]);
    expectRefusal(() => inner.tolist(), 'ValueError', 'disposed');
  });
});

it('scope keeps the arrays in the fields of a returned instance', () => {
  class Fit {
    slope = np.ones(2);
  }
  expect(np.scope(() => new Fit()).slope.tolist()).toEqual([1, 1]);
});

describe('setflags', () => {
  const lock = (a) => a.setflags({ write: false });
  refuses([
    [() => after(np.zeros(2), lock).at(':').fill(1), 'ValueError', 'read-only'],
    [() => np.broadcast_to(1, [2]).setflags(true), 'ValueError', 'read-only'],
  ]);
  gives([[() => after(after(np.zeros(2), lock), (a) => [a.setflags(true), a.fill(1)]), ['float64', [1, 1]]]]);
});
