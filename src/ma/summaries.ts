import type { DTypeName } from '../../compiler/types/dtype.js';
import type { Rest } from '../array/arguments/keywords.js';
import type { NDArray } from '../array/ndarray.js';
import type { MaskedArray } from './masked-array.js';
import { MaskedOperators } from './operators.js';
import {
  type BOUND,
  type COUNTED,
  type POSITION,
  type RUNNING,
  reduceMasked,
  type SPREAD,
  type TOTAL,
  type VERDICT,
} from './reductions.js';

/** The reductions of a masked array. A result is masked where all that went into it was. */
export abstract class MaskedSummaries<out Name extends DTypeName> extends MaskedOperators<Name> {
  /** The number of elements over `axis` that are not masked. */
  count(...rest: Rest<typeof COUNTED>): NDArray<'int64'> {
    return reduceMasked('count', this, rest);
  }
  /** The sum of what is not masked, over `axis` or in all. */
  sum(...rest: Rest<typeof TOTAL>): MaskedArray {
    return reduceMasked('sum', this, rest);
  }
  /** The product of what is not masked. */
  prod(...rest: Rest<typeof TOTAL>): MaskedArray {
    return reduceMasked('prod', this, rest);
  }
  /** The mean of what is not masked. */
  mean(...rest: Rest<typeof TOTAL>): MaskedArray {
    return reduceMasked('mean', this, rest);
  }
  /** The variance of what is not masked, with `count - ddof` as the divisor. */
  var(...rest: Rest<typeof SPREAD>): MaskedArray {
    return reduceMasked('var', this, rest);
  }
  /** The standard deviation of what is not masked. */
  std(...rest: Rest<typeof SPREAD>): MaskedArray {
    return reduceMasked('std', this, rest);
  }
  /** The least element that is not masked. */
  min(...rest: Rest<typeof BOUND>): MaskedArray<Name> {
    return reduceMasked('min', this, rest);
  }
  /** The greatest element that is not masked. */
  max(...rest: Rest<typeof BOUND>): MaskedArray<Name> {
    return reduceMasked('max', this, rest);
  }
  /** The greatest minus the least element that is not masked. */
  ptp(...rest: Rest<typeof BOUND>): MaskedArray<Name> {
    return reduceMasked('ptp', this, rest);
  }
  /** The position of the first least element that is not masked. */
  argmin(...rest: Rest<typeof POSITION>): NDArray<'int64'> {
    return reduceMasked('argmin', this, rest);
  }
  /** The position of the first greatest element that is not masked. */
  argmax(...rest: Rest<typeof POSITION>): NDArray<'int64'> {
    return reduceMasked('argmax', this, rest);
  }
  /** Whether any element that is not masked is true. */
  any(...rest: Rest<typeof VERDICT>): MaskedArray<'bool'> {
    return reduceMasked('any', this, rest);
  }
  /** Whether every element that is not masked is true. */
  all(...rest: Rest<typeof VERDICT>): MaskedArray<'bool'> {
    return reduceMasked('all', this, rest);
  }
  /** The running sum. Masked elements add nothing, and stay masked. */
  cumsum(...rest: Rest<typeof RUNNING>): MaskedArray {
    return reduceMasked('cumsum', this, rest);
  }
  /** The running product. Masked elements count as 1, and stay masked. */
  cumprod(...rest: Rest<typeof RUNNING>): MaskedArray {
    return reduceMasked('cumprod', this, rest);
  }
}
