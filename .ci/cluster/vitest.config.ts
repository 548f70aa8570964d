import { defineConfig } from 'vitest/config';

// These need redis-server and the built package, so they are apart from `npm test`.
export default defineConfig({
  test: { root: import.meta.dirname, include: ['*.test.ts'], testTimeout: 120_000, hookTimeout: 60_000 },
});
