export {
  angle,
  datetime_as_string,
  datetime_data,
  datetime64,
  imag,
  iscomplex,
  iscomplexobj,
  isnat,
  isreal,
  isrealobj,
  real,
  timedelta64,
} from './functions.js';
export { frompyfunc } from './objects.js';
