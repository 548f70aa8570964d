import '../../../../src/index.js';
import { dtypeOf } from '../../../../src/array/dtypes/spelling.js';
import type { Printable, Value } from '../../../../src/array/printing/printable.js';

export { dtypeOf };

/** An array that repeats `values` in C order to fill `shape`. */
export function arrayOf(code: string, shape: readonly number[], values: readonly Value[]): Printable {
  return {
    shape,
    dtype: dtypeOf(code),
    read: (index) => values[index.reduce((flat, i, axis) => flat * shape[axis] + i, 0) % values.length],
  };
}
