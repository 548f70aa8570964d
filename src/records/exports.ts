export { frombuffer } from './bytes.js';
export { from_columns } from './fields.js';
