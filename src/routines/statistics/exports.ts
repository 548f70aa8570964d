export { convolve, correlate } from '../math/convolve.js';
export { gradient } from '../math/gradient.js';
export { interp } from '../math/interp.js';
export { polyder, polyint, polyval } from '../math/polynomials.js';
export { cumulative_prod, cumulative_sum, trapezoid, unwrap } from '../math/series.js';
export { fix, isneginf, isposinf, nan_to_num, sinc } from '../math/special.js';
export { type AverageOptions, average } from './average.js';
export { type CovarianceOptions, corrcoef, cov } from './covariance.js';
export { accumarray, bincount } from './groups.js';
export { type HistogramOptions, histogram, histogram_bin_edges, histogram2d, histogramdd } from './histogram.js';
export { median, nanmedian } from './median.js';
export {
  nanargmax,
  nanargmin,
  nancumprod,
  nancumsum,
  nanmax,
  nanmean,
  nanmin,
  nanprod,
  nanstd,
  nansum,
  nanvar,
} from './nan.js';
export { nanpercentile, nanquantile, percentile, type QuantileOptions, quantile } from './quantile.js';
export type { QuantileMethod } from './ranks.js';
