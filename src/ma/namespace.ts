// What `np.ma` holds.

import './methods.js';

export { maskedAverage as average, maskedMedian as median } from './averages.js';
export * from './conditions.js';
export { masked, nomask } from './constant.js';
export {
  type MaskedLike,
  type MaskedOptions,
  masked_all,
  masked_array,
  maskedArray as array,
} from './creation.js';
export * from './flags.js';
export * from './functions.js';
export { all as alltrue, any as sometrue, max as amax, min as amin, prod as product } from './functions.js';
export {
  concatenateMasked as concatenate,
  hstackMasked as hstack,
  stackMasked as stack,
  vstackMasked as vstack,
  whereMasked as where,
} from './joining.js';
export * from './lifted.js';
export { MaskedArray } from './masked-array.js';
export * from './queries.js';
export { isMaskedArray as isMA } from './queries.js';
export * from './routines.js';
export { maskedSort as sort, maskedUnique as unique } from './sorting.js';
export * from './ufuncs.js';
