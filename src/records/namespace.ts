// The names of `np.rec`.
export { fromarrays, fromrecords, recArray as array } from './create.js';
export { recarray } from './recarray.js';
