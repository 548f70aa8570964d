export { imag, real } from '../operations/complex.js';
export { asarray as asanyarray } from '../operations/creation/copies.js';
export { datetime64, timedelta64 } from '../operations/creation/moments.js';
export { transpose as permute_dims } from '../operations/shape/axes.js';
export { concatenate as concat } from '../operations/shape/concatenate.js';
export { packbits, unpackbits } from './bits.js';
export {
  type BusinessCalendar,
  busday_count,
  busday_offset,
  busdaycalendar,
  type CalendarOptions,
  is_busday,
} from './business-days.js';
export {
  diag,
  diag_indices,
  diag_indices_from,
  diagflat,
  diagonal,
  fill_diagonal,
  identity,
  trace,
} from './creation/diagonals.js';
export {
  fromfunction,
  fromiter,
  indices,
  ix_,
  type MeshgridOptions,
  meshgrid,
  mgrid,
  ogrid,
} from './creation/grids.js';
export { geomspace, logspace, vander } from './creation/powers.js';
export {
  tri,
  tril,
  tril_indices,
  tril_indices_from,
  triu,
  triu_indices,
  triu_indices_from,
} from './creation/triangles.js';
export { datetime_as_string, datetime_data, isnat } from './datetime.js';
export {
  array_str,
  array2string,
  base_repr,
  binary_repr,
  format_float_positional,
  format_float_scientific,
  printoptions,
} from './formats.js';
export { apply_along_axis, apply_over_axes, frompyfunc } from './functional.js';
export { put_along_axis, take_along_axis } from './indexing/along.js';
export { choose, piecewise, selectFirst as select } from './indexing/choose.js';
export { argwhere, ravel_multi_index, unravel_index } from './indexing/coordinates.js';
export { compress, extract, trim_zeros } from './indexing/filter.js';
export { type FlatIterator, ndenumerate, ndindex } from './indexing/flat.js';
export { place, put, putmask } from './indexing/put.js';
export { sliding_window_view } from './indexing/windows.js';
export { allclose, array_equal, array_equiv, isclose } from './logic.js';
export { block } from './manipulation/block.js';
export { flip, fliplr, flipud, roll, rollaxis, rot90 } from './manipulation/flip.js';
export { append, insert, remove as delete } from './manipulation/insert.js';
export { elementCount as size, extentsOf as shape, rankOf as ndim } from './manipulation/measures.js';
export { type PadMode, type PadOptions, pad } from './manipulation/pad.js';
export { ranges, repeat, resize, tile } from './manipulation/repeat.js';
export { c_, r_ } from './manipulation/rows.js';
export { array_split, dsplit, hsplit, split, unstack, vsplit } from './manipulation/split.js';
export { angle, iscomplex, iscomplexobj, isreal, isrealobj } from './math/complex.js';
export { diff, ediff1d } from './math/differences.js';
export * as emath from './math/emath.js';
export { around, clip, round } from './math/rounding.js';
export type { Difference } from './testing/difference.js';
export * as testing from './testing/testing.js';
export {
  asarray_chkfinite,
  common_type,
  isdtype,
  isfortran,
  isscalar,
  iterable,
  mask_indices,
  min_scalar_type,
  mintypecode,
  real_if_close,
  sort_complex,
} from './types.js';
