// The names of `np.recfunctions`.
export { append_fields, merge_arrays, stack_arrays } from './combine.js';
export { assign_fields_by_name, drop_fields, get_names, rename_fields, repack_fields, require_fields } from './edit.js';
export { join_by } from './join.js';
export { apply_along_fields, structured_to_unstructured, unstructured_to_structured } from './unstructured.js';
