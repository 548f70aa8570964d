import { refuse } from '../../../compiler/errors.js';
import { showShape } from '../../../compiler/types/shape.js';
import { doublesIn } from '../../analytics/missing.js';
import { describe } from '../../array/arguments/describe.js';
import { axisOf } from '../../array/arguments/integers.js';
import type { Rest } from '../../array/arguments/keywords.js';
import { signature } from '../../array/arguments/keywords.js';
import type { NDArray } from '../../array/ndarray.js';
import { commonShape, tryCommonShape } from '../../array/nodes/views.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { MaskedArray } from '../../ma/masked-array.js';
import { array } from '../../operations/creation/copies.js';
import { swept } from '../../operations/grouping/sweep.js';
import { expand_dims, moveaxis } from '../../operations/shape/axes.js';
import { broadcast_to } from '../../operations/shape/broadcast.js';
import { extracting } from './extract.js';
import { varying } from './quantity.js';
import type { Elementwise } from './vectorize.js';
import { executorOf, isNumeric, unlessUncompilable } from './vectorize.js';
import '../../ma/methods.js';

const SCAN = signature<{ axis?: number }>()(['axis']);

/** Calls `fn` for each element, with the axis last. */
function stepByStep(fn: Elementwise, [initial, ...operands]: readonly NDArray[]): NDArray {
  const { shape } = initial;
  const [starts, ...columns] = [initial, ...operands].map((a) => a.ravel().tolist() as unknown[]);
  let state: unknown;
  const states = starts.map((start, at) => {
    state = fn(at % shape[shape.length - 1] === 0 ? start : state, ...columns.map((column) => column[at]));
    return typeof state === 'number' || typeof state === 'boolean'
      ? state
      : refuse('TypeError', `the function of scan must return a number or a boolean, but returned ${describe(state)}`);
  });
  return array(states as ArrayLike).reshape(shape);
}

/**
 * Every state of the recurrence `state = fn(state, ...elements)` along an axis, the last by default. `initial` is one
 * number, or one for each line. The function is compiled as that of `vectorize` is.
 */
export function scan(
  fn: ((state: number, ...elements: number[]) => unknown) | ((...elements: never[]) => unknown),
  initial: ArrayLike,
  arrays: NDArray | readonly ArrayLike[],
  ...rest: Rest<typeof SCAN>
): NDArray {
  if (typeof fn !== 'function') refuse('TypeError', `scan takes a function, not ${describe(fn)}`);
  const options = SCAN('scan', rest);
  const given = (Array.isArray(arrays) ? arrays : [arrays]).map((each) =>
    each instanceof MaskedArray ? doublesIn('scan', each)[0] : toArray(each),
  );
  const shape = [...commonShape(given.map((a) => a.shape))];
  if (shape.length === 0) refuse('ValueError', 'scan takes a list of arrays to walk along, as in scan(fn, 0, [x])');
  const axis = axisOf(options.axis ?? -1, shape.length);
  if (
    initial === undefined ||
    initial === null ||
    !tryCommonShape([toArray(initial).shape, shape.toSpliced(axis, 1)]) ||
    toArray(initial).ndim >= shape.length
  )
    refuse(
      'ValueError',
      `the initial state of scan is one number, or one for each line, in the shape ${showShape(shape.toSpliced(axis, 1))}`,
    );
  const sourcesOf = (): NDArray[] =>
    [expand_dims(broadcast_to(toArray(initial), shape.toSpliced(axis, 1)), axis), ...given].map((a) =>
      broadcast_to(isNumeric(a) ? varying(a).data : a, shape),
    );
  const compiled = scope(() => {
    const sources = sourcesOf();
    const dtypes = sources.map(({ dtype }) => dtype);
    const [formula, dtype] =
      (sources.every(isNumeric) && unlessUncompilable(() => extracting(dtypes, executorOf(fn as Elementwise)[1]))) ||
      [];
    return dtype === dtypes[0] ? swept({ name: 'recurrence', axis, formula }, dtype, sources) : undefined;
  });
  return (
    compiled ??
    moveaxis(
      stepByStep(
        fn as Elementwise,
        sourcesOf().map((a) => moveaxis(a, axis, -1)),
      ),
      -1,
      axis,
    ).copy()
  );
}
