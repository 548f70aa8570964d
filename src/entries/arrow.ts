// numfuse/arrow: Apache Arrow's tables and vectors, to arrays and back.

// Arrays get their methods from here.
import '../methods.js';

export {} from '../index.js';
export { read_ipc, write_ipc } from '../io/arrow/ipc.js';
export { columns_from_arrow, from_arrow } from '../io/arrow/read.js';
export { to_arrow_table, to_arrow_vector } from '../io/arrow/write.js';
export type { Columns, ReadColumnsOptions, TableLike } from '../io/columns.js';
