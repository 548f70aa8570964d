export { put_along_axis, take_along_axis } from './along.js';
export { argwhere, ravel_multi_index, unravel_index } from './coordinates.js';
export { place, put, putmask } from './put.js';
