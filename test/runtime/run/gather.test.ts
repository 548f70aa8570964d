import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import * as np from '../../../src/index.js';
import { sample } from '../../support/cost.js';
import { temporaryFolder } from '../../support/folder.js';

const { onDisk } = temporaryFolder();
afterAll(() => np.configure({ blockBytes: null }));

/** Each takes a view, an axis, and a place inside a larger array to write to. */
const JOBS = [
  (x, axis) => x.sum(axis),
  (x, axis) => x.argmax(axis),
  (x) => x.add(3, { out: x }).base,
  (x, axis) => np.positive(np.flip(x, axis), { out: x }).base,
  (x, _, out) => np.positive(x, { out }).base,
  (x, axis, out) => x.sub(x.max(axis, { keepdims: true }), { out }).base,
  (x, axis, out) => x.cumsum({ axis, out }).base,
];

test('views of arrays with long rows give on disk what they give in memory', () => {
  const shapes = fc.constantFrom([3, 9001], [20, 3001], [70, 2500], [5, 6, 2300], [33, 300, 9]);
  const slices = fc.array(fc.constantFrom(':', '::-1', '1:', '::2'), { minLength: 3, maxLength: 3 });
  const property = fc.property(
    shapes,
    slices,
    fc.boolean(),
    fc.nat(5),
    fc.constantFrom(...JOBS),
    fc.constantFrom(64, 4096),
    (shape, index, transposes, axis, job, blockBytes) =>
      np.scope(() => {
        np.configure({ blockBytes });
        const [got, want] = [onDisk, (a) => a].map((place) => {
          const sliced = place(sample(...shape)).at(...index.slice(0, shape.length));
          const x = transposes ? sliced.T : sliced;
          return job(x, axis % x.ndim, place(np.full(x.shape.with(-1, x.shape.at(-1) + 2), 7)).at('..., 1:-1'));
        });
        expect(np.array_equal(got.ravel(), want.ravel())).toBe(true);
      }),
  );
  fc.assert(property, { seed: 5, numRuns: 120 });
});
