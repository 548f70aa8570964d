import { refuse } from '../../compiler/errors.js';
import type { SweepName } from '../../compiler/sweeps/table.js';
import { type DType, float64 } from '../../compiler/types/dtype.js';
import { promote } from '../../compiler/types/promotion.js';
import type { IntegerLike } from '../array/arguments/integers.js';
import { axisOf, integerOf, numberOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { NO_OPTIONS, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import { full } from '../operations/creation/filled.js';
import { swept } from '../operations/grouping/sweep.js';
import { broadcast_to } from '../operations/shape/broadcast.js';
import { concatenate } from '../operations/shape/concatenate.js';
import { sliceOn } from '../routines/axis.js';
import type { Series } from './missing.js';
import { doublesIn, fractionOf, Kept } from './missing.js';

/** The keywords of `rolling`. */
export interface RollingOptions {
  /** The last by default. */
  axis?: number;
  /** A window with fewer values gives NaN. By default, the length of the window. */
  min_count?: IntegerLike | null;
  /** Puts each result at the middle of its window, not at its end. */
  center?: boolean;
}
const ROLLING = signature<RollingOptions>()([], ['axis', 'min_count', 'center']);
const FREEDOM = signature<{ ddof?: number }>()(['ddof']);

/** Moving windows along an axis. NaN and masked values are skipped. Results are floats, in the array's shape. */
export class Rolling {
  readonly #values: Kept;
  readonly #dtype: DType;
  readonly #axis: number;
  readonly #window: number;
  readonly #least: number;
  /** How far a window reaches beyond its result. */
  readonly #ahead: number;

  /** @internal */
  constructor(a: unknown, length: unknown, { axis = -1, min_count, center }: RollingOptions) {
    const window = integerOf('window', length);
    if (window < 1) refuse('ValueError', `a window has at least 1 element, not ${window}`);
    this.#least = integerOf('min_count', min_count ?? window);
    if (this.#least < 0 || this.#least > window)
      refuse('ValueError', `min_count must lie between 0 and the window's ${window}, not ${this.#least}`);
    const [values, dtype] = doublesIn('rolling', a);
    this.#axis = axisOf(axis, values.ndim);
    const [extent, ahead] = [values.shape[this.#axis], center ? Math.floor((window - 1) / 2) : 0];
    this.#ahead = Math.min(ahead, extent);
    this.#window = Math.min(window - ahead, extent + 1) + this.#ahead;
    this.#values = new Kept(values);
    this.#dtype = dtype;
  }

  /** How many values each window has. */
  count(...rest: []): NDArray {
    return this.#plain('count', rest);
  }

  /** Their sum. */
  sum(...rest: []): NDArray {
    return this.#plain('sum', rest);
  }

  /** Their mean. */
  mean(...rest: []): NDArray {
    return this.#plain('mean', rest);
  }

  /** The least. */
  min(...rest: []): NDArray {
    return this.#plain('min', rest);
  }

  /** The greatest. */
  max(...rest: []): NDArray {
    return this.#plain('max', rest);
  }

  /** Their variance, over the count less `ddof`, which is 0 by default. */
  var(...rest: Rest<typeof FREEDOM>): NDArray {
    return this.#moving('moving_var', numberOf('ddof', FREEDOM('var', rest).ddof ?? 0));
  }

  /** The root of `var`. */
  std(...rest: Rest<typeof FREEDOM>): NDArray {
    return this.#moving('moving_std', numberOf('ddof', FREEDOM('std', rest).ddof ?? 0));
  }

  /** Their median. */
  median(...rest: []): NDArray {
    return this.quantile(0.5, ...rest);
  }

  /** The quantile `q`, by linear interpolation. */
  quantile(q: number, ...rest: []): NDArray {
    NO_OPTIONS('quantile', rest);
    return this.#moving('moving_quantile', fractionOf(q));
  }

  /** The covariance with `b`, over the pairs that lack no value. `ddof` is 1 by default, as in `np.cov`. */
  cov(b: Series, ...rest: Rest<typeof FREEDOM>): NDArray {
    return this.#moving('moving_cov', numberOf('ddof', FREEDOM('cov', rest).ddof ?? 1), b);
  }

  /** The correlation with `b`. */
  corr(b: Series, ...rest: []): NDArray {
    NO_OPTIONS('corr', rest);
    return this.#moving('moving_corr', 0, b);
  }

  #plain(name: 'count' | 'sum' | 'mean' | 'min' | 'max', rest: []): NDArray {
    NO_OPTIONS(name, rest);
    return this.#moving(`moving_${name}`, 0);
  }

  #moving(name: SweepName, setting: number, ...others: unknown[]): NDArray {
    const [axis, ahead] = [this.#axis, this.#ahead];
    return scope(() => {
      const values = this.#values.array;
      const pairs = others.map((other) => doublesIn('rolling', other));
      const sources = [values, ...pairs.map(([other]) => broadcast_to(other, values.shape))].map((each) =>
        ahead === 0 ? each : concatenate([each, full(each.shape.with(axis, ahead), NaN)], axis),
      );
      const result = swept({ name, axis, settings: [this.#window, this.#least, setting] }, float64, sources);
      const dtype = promote([this.#dtype, ...pairs.map(([, other]) => other)]);
      return ahead === 0 ? result.astype(dtype, { copy: false }) : sliceOn(result, axis, ahead, null).astype(dtype);
    });
  }
}

/** Moving windows of `window` elements. The time does not grow with the window, but for a logarithm in quantiles. */
export const rolling = (a: Series, window: IntegerLike, ...rest: Rest<typeof ROLLING>): Rolling =>
  scope(() => new Rolling(a, window, ROLLING('rolling', rest)));
