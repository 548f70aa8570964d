// What `np.ma` holds.

export { type MaskedOptions, maskedArray as array } from './creation.js';
export { MaskedArray } from './masked-array.js';
