import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as np from '../../../../src/index.js';
import { onEachBackend, SEEDED } from '../../../support/expect.js';

onEachBackend('sort', () => {
  test('leaves zeros of both signs in their order', () => {
    const row = fc.array(fc.constantFrom(0, -0, -1, 2, -5e-324), { minLength: 6, maxLength: 6 });
    const property = fc.property(fc.array(row, { minLength: 1 }), (rows) => {
      expect(np.sort(rows).tolist()).toEqual(rows.map((each) => each.toSorted((a, b) => a - b)));
    });
    fc.assert(property, SEEDED);
  });
});
