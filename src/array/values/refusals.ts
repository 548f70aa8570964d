// Refusals of data that cannot become an array.

import { refuse } from '../../../compiler/errors.js';
import { type Shape, showShape } from '../../../compiler/types/shape.js';
import { describe } from '../arguments/describe.js';
import { overrides } from '../override.js';

export function refuseRagged(first: Shape, other: Shape): never {
  return refuse(
    'ValueError',
    `the items of a list must have one shape, but there are ${showShape(first)} and ${showShape(other)}; pad or concatenate them`,
  );
}

export function refuseData(value: unknown): never {
  if (overrides(value))
    refuse(
      'TypeError',
      'this would drop the mask of a masked array; use the function of np.ma, or pass a.filled(value) or a.compressed()',
    );
  return refuse(
    'TypeError',
    `cannot make an array from ${describe(value)}; give numbers, bigints, booleans, strings, dates, typed arrays, arrays or lists of them, or the dtype 'O'`,
  );
}
