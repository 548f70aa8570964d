export { type FromFileOptions, fromfile } from './fromfile.js';
export { type LoadOptions, load } from './load.js';
export { save, savez, savez_compressed } from './save.js';
