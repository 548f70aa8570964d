// numfuse/arrow: Apache Arrow's tables and vectors, to arrays and back.

// The modules of the core import each other in a cycle, which must be entered here.
import '../methods.js';

export {} from '../index.js';

export { columns_from_arrow, from_arrow } from '../io/arrow/read.js';
export { to_arrow_table, to_arrow_vector } from '../io/arrow/write.js';
