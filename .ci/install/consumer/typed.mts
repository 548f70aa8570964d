import * as np from 'numfuse';

using x = np.zeros([2, 3], 'float32');
export const sums: np.NDArray = np.sqrt(x).sum(1);
export const solved: np.NDArray = np.linalg.solve(np.eye(2), [1, 2]);
export const runs: number = np.stats().threadedRuns;

// @ts-expect-error The declarations are not `any`.
np.configure({ backend: 'gpu' });
