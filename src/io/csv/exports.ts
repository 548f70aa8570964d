export type { ReadCsvOptions } from './options.js';
export { read_csv } from './read.js';
export { type WriteCsvOptions, write_csv } from './write.js';
