export type { MapMode } from './mapping.js';
export { type MemmapOptions, memmap } from './memmap.js';
