import fc from 'fast-check';
import { expect, test } from 'vitest';
import { along, fixed, rangeOf, sum, unflatten } from '../../../compiler/nest/affine.js';
import { Exprs } from '../../../compiler/nest/expr.js';

const valueAt = ({ constant, summands }, counters) =>
  summands.reduce((total, { atom, coefficient }) => total + coefficient * counters.get(atom), constant);

test('where unflatten answers, it agrees with division at every step', () => {
  let answered = 0;
  const loop = fc.tuple(fc.integer({ min: 2, max: 4 }), fc.integer({ min: -24, max: 24 }));
  const property = fc.property(
    fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 2, maxLength: 3 }),
    loop,
    loop,
    fc.nat(100),
    (shape, [m, p], [n, q], start) => {
      const exprs = new Exprs();
      const [i, j] = [exprs.freshAxis(m), exprs.freshAxis(n)];
      const flat = sum(fixed(start), along(i, p), along(j, q));
      const [least, greatest] = rangeOf(flat);
      const indices = least >= 0 && greatest < shape.reduce((a, b) => a * b) && unflatten(flat, shape);
      if (!indices) return;
      answered++;
      for (let step = 0; step < m * n; step++) {
        const counters = new Map([
          [i, step % m],
          [j, Math.floor(step / m)],
        ]);
        const digits = indices.map((index) => valueAt(index, counters));
        expect(digits.every((digit, axis) => digit >= 0 && digit < shape[axis])).toBe(true);
        expect(digits.reduce((total, digit, axis) => total * shape[axis] + digit)).toBe(valueAt(flat, counters));
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 20_000 });
  expect(answered).toBeGreaterThan(20);
});

test('a loop that crosses rows has no answer', () => {
  expect(unflatten(along(new Exprs().freshAxis(12)), [3, 4])).toBeUndefined();
});
