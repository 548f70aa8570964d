// All that a formula may name. Nothing here writes, touches a file or a setting, draws at random or takes a callback.

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

export const FUNCTIONS = words(`
  abs absolute acos acosh add arccos arccosh arcsin arcsinh arctan arctan2 arctanh asin asinh atan atan2 atanh
  bitwise_and bitwise_count bitwise_invert bitwise_left_shift bitwise_not bitwise_or bitwise_right_shift bitwise_xor
  cbrt ceil conj conjugate copysign cos cosh deg2rad degrees divide divmod equal exp exp2 expm1 fabs float_power floor
  floor_divide fmax fmin fmod frexp gcd greater greater_equal heaviside hypot invert isfinite isinf isnan lcm ldexp
  left_shift less less_equal log log10 log1p log2 logaddexp logaddexp2 logical_and logical_not logical_or logical_xor
  maximum minimum mod modf multiply negative nextafter not_equal positive pow power rad2deg radians reciprocal remainder
  right_shift rint sign signbit sin sinh spacing sqrt square subtract tan tanh true_divide trunc

  angle datetime64 timedelta64 iscomplex isreal isnat around clip diff fix imag isneginf isposinf nan_to_num real round sinc unwrap where

  all amax amin any argmax argmin count_nonzero cumprod cumsum max mean min prod ptp std sum var

  arange array asarray astype copy eye full full_like geomspace identity linspace logspace ones ones_like zeros
  zeros_like

  atleast_1d atleast_2d atleast_3d broadcast_arrays broadcast_to column_stack concatenate dstack expand_dims hstack
  matrix_transpose moveaxis ndim ravel reshape shape size squeeze stack swapaxes transpose vstack

  append argwhere array_split block choose compress delete diag diag_indices diagflat diagonal dsplit extract
  flatnonzero flip fliplr flipud hsplit indices insert ix_ meshgrid nonzero pad ranges ravel_multi_index repeat resize
  roll rot90 select sliding_window_view split take take_along_axis tile tri tril tril_indices trim_zeros triu
  triu_indices unravel_index vander vsplit

  argpartition argsort digitize in1d intersect1d isin lexsort partition searchsorted setdiff1d setxor1d sort union1d
  unique unique_all unique_counts unique_inverse unique_values

  accumarray average bincount convolve corrcoef correlate cov ediff1d gradient histogram histogram2d
  histogram_bin_edges interp median nanargmax nanargmin nancumprod nancumsum nanmax nanmean nanmedian nanmin
  nanpercentile nanprod nanquantile nanstd nansum nanvar percentile polyfit polyval quantile trapezoid

  allclose array_equal array_equiv isclose

  cross dot einsum inner kron matmul matvec outer tensordot trace vdot vecdot vecmat

  concat cumulative_prod cumulative_sum diag_indices_from histogramdd packbits permute_dims polyder polyint rollaxis
  tril_indices_from triu_indices_from unpackbits unstack
  bfill ewm ffill groupby join rank rolling top_k

  bartlett blackman hamming hanning i0 kaiser poly polyadd polydiv polymul polysub roots
  busday_count busday_offset is_busday datetime_as_string real_if_close sort_complex
`);

export const LINALG_FUNCTIONS = words(`
  cholesky cond det eig eigh eigvals eigvalsh inv lstsq matrix_norm matrix_power matrix_rank mldivide multi_dot norm pinv qr slogdet
  solve svd svdvals vector_norm
`);

/** Every function in these namespaces is allowed, but for `chebinterpolate`, which calls back. */
export const NAMESPACES = words('char emath fft polynomial strings');

export const isAllowedInNamespace = (name: string): boolean => /^[a-z]/.test(name) && name !== 'chebinterpolate';

export const UFUNC_METHODS = words('accumulate outer reduce reduceat');

export const METHODS = words(`
  all any argmax argmin argpartition argsort astype choose clip compress conj conjugate copy cumprod cumsum diagonal dot
  flatten item max mean min nonzero prod ravel repeat reshape round searchsorted squeeze std sum swapaxes take trace
  transpose var
`);

/** Of what `groupby`, `rolling` and `ewm` give. */
export const GROUP_MEMBERS = words(`
  all any argmax argmin corr count cov cumsum first keys labels last max mean median min nunique prod quantile rank shift
  size std sum var
`);

export const ATTRIBUTES = words('T dtype imag itemsize mT nbytes ndim real shape size');

export const DTYPES = words(`
  bool complex complex64 complex128 float float16 float32 float64 int int8 int16 int32 int64 uint8 uint16 uint32 uint64
`);
