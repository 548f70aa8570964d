// The names of `np.strings`.

export { add, equal, greater, greater_equal, less, less_equal, not_equal } from '../operations/ufuncs/ufuncs.js';
export { isalnum, isalpha, isdecimal, isdigit, islower, isnumeric, isspace, istitle, isupper } from './classes.js';
export { str_len } from './codes.js';
export {
  capitalize,
  center,
  count,
  decode,
  encode,
  expandtabs,
  ljust,
  lower,
  lstrip,
  multiply,
  partition,
  replace,
  rjust,
  rpartition,
  rstrip,
  slice,
  strip,
  swapcase,
  title,
  translate,
  upper,
  zfill,
} from './edit.js';
export { endswith, find, index, rfind, rindex, startswith } from './search.js';
