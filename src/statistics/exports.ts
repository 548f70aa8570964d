export { type AverageOptions, average } from './average.js';
export { convolve, correlate } from './convolve.js';
export { type CovarianceOptions, corrcoef, cov } from './covariance.js';
export { gradient } from './gradient.js';
export { accumarray, bincount } from './groups.js';
export { type HistogramOptions, histogram, histogram_bin_edges, histogram2d, histogramdd } from './histogram.js';
export { interp } from './interp.js';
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
export { polyder, polyint, polyval } from './polynomials.js';
export { nanpercentile, nanquantile, percentile, type QuantileOptions, quantile } from './quantile.js';
export type { QuantileMethod } from './ranks.js';
export { cumulative_prod, cumulative_sum, trapezoid, unwrap } from './series.js';
export { fix, isneginf, isposinf, nan_to_num, sinc } from './special.js';
