export { type ReadJsonlOptions, read_jsonl } from './read.js';
export { write_jsonl } from './write.js';
