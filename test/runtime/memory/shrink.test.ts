import { expect, test } from 'vitest';
import { runScript } from '../../support/cost.js';

test('the heap is handed back after a large job, and arrays keep their values', () => {
  const printed = runScript(`
    const kept = np.arange(1e5).compute();
    np.scope(() => void np.arange(6e7).compute());
    const peak = process.memoryUsage.rss();
    const isBack = () => process.memoryUsage.rss() < peak - 3e8;
    for (let turn = 0; turn < 300 && !isBack(); turn++) {
      kept.add(turn).compute();
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
    console.log(isBack(), kept.sum().item());`);
  expect(printed).toBe('true 4999950000');
});

test('pending totals do not keep all their inputs', () => {
  const printed = runScript(`
    const means = Array.from({ length: 100 }, (_, at) => np.arange(1e6).add(at).compute().mean());
    console.log(np.stats().liveBytes < 5e8, means[3].item());`);
  expect(printed).toBe('true 500002.5');
});
