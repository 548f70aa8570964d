// What `np.ma` holds.

import './methods.js';

export { maskedAverage as average, maskedMedian as median } from './averages.js';
export * from './conditions.js';
export { masked, nomask } from './constant.js';
export {
  type MaskedLike,
  type MaskedOptions,
  masked_all,
  maskedArray as array,
  maskedArray as masked_array,
} from './creation.js';
export * from './functions.js';
export {
  concatenateMasked as concatenate,
  hstackMasked as hstack,
  stackMasked as stack,
  vstackMasked as vstack,
  whereMasked as where,
} from './joining.js';
export { MaskedArray } from './masked-array.js';
export * from './queries.js';
export { maskedSort as sort, maskedUnique as unique } from './sorting.js';
export * from './ufuncs.js';
