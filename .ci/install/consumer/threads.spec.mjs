test('runs threaded kernels', () => import('./import.mjs'), 60_000);
