import { expect, test } from 'vitest';
import { roundToHalf } from '../../../runtime/memory/elements.js';
import * as np from '../../../src/index.js';

test('one number rounds to float16 as a kernel rounds it, at every tie and beside it', () => {
  const values = [65519.99, 65520, 1e9, 2 ** -26, NaN];
  for (let exponent = -25; exponent < 16; exponent++) {
    for (let steps = 0; steps < 2048; steps += 37)
      for (const nudge of [1 - 2 ** -40, 1, 1 + 2 ** -40]) values.push(-(2 ** exponent) * (1 + steps / 2048) * nudge);
  }
  expect(values.map(roundToHalf)).toEqual(np.array(values).astype('f2').tolist());
  expect([2049, 2051, 65519, 65520].map(roundToHalf)).toEqual([2048, 2052, 65504, Infinity]);
});
