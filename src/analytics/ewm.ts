import { refuse } from '../../compiler/errors.js';
import type { SweepName } from '../../compiler/sweeps/table.js';
import { float64 } from '../../compiler/types/dtype.js';
import { numberOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { NO_OPTIONS, signature } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import { swept } from '../operations/grouping/sweep.js';
import { sqrt } from '../operations/ufuncs/ufuncs.js';
import type { Series } from './missing.js';
import { doublesIn, Kept, lineAxis } from './missing.js';

/** The keywords of `ewm`. Exactly one of the first four gives the decay. */
export interface EwmOptions {
  /** `alpha = 2 / (span + 1)` */
  span?: number;
  /** The steps after which a weight has halved. */
  halflife?: number;
  alpha?: number;
  /** `alpha = 1 / (com + 1)` */
  com?: number;
  /** Whether early results are divided by the weights so far. True by default. */
  adjust?: boolean;
  /** The last by default. */
  axis?: number;
}
const EWM = signature<EwmOptions>()([], ['span', 'halflife', 'alpha', 'com', 'adjust', 'axis']);
const BIAS = signature<{ bias?: boolean }>()(['bias']);

const DECAYS = {
  span: { range: 'at least 1', alpha: (span: number) => 2 / (span + 1) },
  halflife: { range: 'above 0', alpha: (steps: number) => (steps > 0 ? -Math.expm1(-Math.LN2 / steps) : NaN) },
  alpha: { range: 'above 0 and at most 1', alpha: (alpha: number) => alpha },
  com: { range: 'at least 0', alpha: (com: number) => 1 / (com + 1) },
};

function alphaOf(options: EwmOptions): number {
  const given = (Object.keys(DECAYS) as (keyof typeof DECAYS)[]).filter((name) => (options[name] ?? null) !== null);
  if (given.length !== 1)
    refuse('ValueError', `ewm takes exactly one of span, halflife, alpha and com, but got ${given.length}`);
  const [name] = given;
  const alpha = DECAYS[name].alpha(numberOf(name, options[name]));
  return alpha > 0 && alpha <= 1
    ? alpha
    : refuse('ValueError', `${name} must be ${DECAYS[name].range}, not ${options[name]}`);
}

/** Exponentially weighted windows along an axis, with pandas' definitions. What is not finite is skipped. */
export class Ewm {
  readonly #weighted: (name: SweepName, bias?: boolean) => NDArray;

  /** @internal */
  constructor(a: unknown, options: EwmOptions) {
    const [values, dtype] = doublesIn('ewm', a);
    const [kept, axis] = [new Kept(values), lineAxis('ewm', options.axis, values.ndim)];
    const decay = [alphaOf(options), Number(options.adjust ?? true)];
    this.#weighted = (name, bias = false) =>
      scope(() =>
        swept({ name, axis, settings: [...decay, Number(bias)] }, float64, [kept.array]).astype(dtype, { copy: false }),
      );
  }

  /** The weighted mean so far. */
  mean(...rest: []): NDArray {
    NO_OPTIONS('mean', rest);
    return this.#weighted('weighted_mean');
  }

  /** The weighted variance, corrected for its bias unless `bias` is true. */
  var(...rest: Rest<typeof BIAS>): NDArray {
    return this.#weighted('weighted_var', BIAS('var', rest).bias);
  }

  /** The root of `var`. */
  std(...rest: Rest<typeof BIAS>): NDArray {
    return scope(() => sqrt(this.#weighted('weighted_var', BIAS('std', rest).bias)));
  }
}

/** Exponentially weighted windows: `np.ewm(prices, { span: 30 }).mean()`. */
export const ewm = (a: Series, options: EwmOptions): Ewm => scope(() => new Ewm(a, EWM('ewm', [options])));
