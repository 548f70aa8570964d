export type { MapMode } from './mapping.js';
export { type MemmapOptions, memmap } from './memmap.js';
export { type OpenMemmapOptions, open_memmap } from './npy.js';
