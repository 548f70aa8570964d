export {
  diag,
  diag_indices,
  diag_indices_from,
  diagflat,
  diagonal,
  fill_diagonal,
  identity,
  trace,
} from './diagonals.js';
export { ranges, repeat, resize, tile } from './repeat.js';
export { tri, tril, tril_indices, tril_indices_from, triu, triu_indices, triu_indices_from } from './triangles.js';
export { sliding_window_view } from './windows.js';
