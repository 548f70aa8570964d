const np = require('numfuse');

expect.addEqualityTesters([np.testing.same]);

test('compares arrays by their values', () => {
  expect(np.arange(3).add(1)).toEqual(np.arange(1, 4));
  expect(np.arange(3)).not.toEqual(np.arange(1, 4));
  expect({ a: np.arange(3) }).not.toMatchObject({ a: np.arange(1, 4) });
});

test('takes the Dates and bytes of another realm', () => {
  expect(np.array([require('node:fs').statSync(__filename).mtime]).dtype.name).toBe('datetime64[ms]');
  expect(np.load(np.save(null, np.array(['é']))).tolist()).toEqual(['é']);
});

test('runs large kernels, and leaves no thread behind', async () => {
  const [total] = await np.compute_async([np.arange(4e6).sum()]);
  expect(total.item()).toBe(7_999_998e6);
  expect(np.stats().threadedRuns).toBe(0);
});
