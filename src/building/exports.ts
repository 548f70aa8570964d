export { asarray as asanyarray } from '../creation/copies.js';
export { transpose as permute_dims } from '../shape/axes.js';
export { concatenate as concat } from '../shape/concatenate.js';
export { block } from './block.js';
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
export { flip, fliplr, flipud, roll, rollaxis, rot90 } from './flip.js';
export { fromfunction, fromiter, indices, ix_, type MeshgridOptions, meshgrid, mgrid, ogrid } from './grids.js';
export { type PadMode, type PadOptions, pad } from './pad.js';
export { geomspace, logspace, vander } from './powers.js';
export { ranges, repeat, resize, tile } from './repeat.js';
export { c_, r_ } from './rows.js';
export { array_split, dsplit, hsplit, split, unstack, vsplit } from './split.js';
export { tri, tril, tril_indices, tril_indices_from, triu, triu_indices, triu_indices_from } from './triangles.js';
export { sliding_window_view } from './windows.js';
