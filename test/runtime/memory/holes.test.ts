import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Holes } from '../../../runtime/memory/holes.js';

test('ranges never overlap, and all join again once they are given back', () => {
  const property = fc.property(
    fc.array(fc.tuple(fc.boolean(), fc.integer({ min: 1, max: 500 })), { size: 'medium' }),
    (steps) => {
      const holes = new Holes();
      holes.give(0, 8192);
      const taken = [];
      for (const [takes, n] of steps) {
        const address = takes ? holes.take(n) : undefined;
        if (address !== undefined) {
          expect(taken.every(([start, bytes]) => address >= start + bytes || address + n <= start)).toBe(true);
          taken.push([address, n]);
        } else if (taken.length > 0) holes.give(...taken.splice(n % taken.length, 1)[0]);
      }
      for (const range of taken) holes.give(...range);
      expect(holes.take(8192)).toBe(0);
    },
  );
  fc.assert(property, { seed: 2 });
});
