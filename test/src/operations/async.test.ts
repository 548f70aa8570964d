import { describe, expect, test } from 'vitest';
import * as np from '../../../src/index.js';
import { sample } from '../../support/cost.js';
import { withSettings } from '../../support/expect.js';

const JOBS = {
  reduction: (x) => np.sin(x).sum(),
  scores: (x) => x.sub(x.mean(0)).div(x.std(0)),
  sort: (x) => np.sort(x.ravel()),
  selection: (x) => x.at(x.gt(0)),
  scan: (x) => x.cumsum(),
  product: (x) => x.T.matmul(x),
};

describe.each([{ threads: 1 }, { threads: 2 }, { backend: 'js' }] as const)('compute_async with %o', (chosen) => {
  withSettings(chosen);

  test.each(Object.entries(JOBS))('gives the bits of compute, while its input is written to: %s', async (_, job) => {
    const x = sample(20_000, 50);
    const expected = job(x).tobytes();
    let writes = 0;
    const running = np.compute_async([job(x)]);
    const timer = setInterval(() => x.set(writes++, 7), 0);
    const [result] = await running.finally(() => clearInterval(timer));
    expect(Buffer.from(result.tobytes()).equals(expected)).toBe(true);
  });

  test('an abort rejects with its reason, and leaves the array pending', async () => {
    const [stop, total] = [new AbortController(), np.arange(2e7).mod(2).sum()];
    const onProgress = () => stop.abort('enough');
    await expect(np.compute_async([total], { signal: stop.signal, onProgress })).rejects.toBe('enough');
    expect(total.item()).toBe(1e7);
  });

  test('rejects with what only the data shows', () =>
    expect(np.compute_async([sample(10).at(np.arange(1e6))])).rejects.toMatchObject({ name: 'IndexError' }));
});
