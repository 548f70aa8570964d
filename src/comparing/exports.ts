export type { Difference } from './difference.js';
export { allclose, array_equal, array_equiv, isclose } from './equality.js';
export * as testing from './testing.js';
