// numfuse/parquet: Parquet files, to columns and back.

// Arrays get their methods from here.
export {} from '../index.js';
export type { Columns, ReadColumnsOptions, TableLike } from '../io/columns.js';
export { read_parquet } from '../io/parquet/read.js';
export { write_parquet } from '../io/parquet/write.js';
