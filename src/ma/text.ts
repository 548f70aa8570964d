// Masked arrays as text. As in NumPy, each element is written by itself, so columns do not line up.

import { complex128, float64, isReal } from '../../compiler/types/dtype.js';
import { fieldView } from '../array/fields.js';
import type { NDArray } from '../array/ndarray.js';
import { layOut } from '../array/printing/layout.js';
import { get_printoptions } from '../array/printing/options.js';
import { readShown, shownAxes } from '../array/printing/summary.js';
import { scope } from '../array/scope.js';

function elementText(value: NDArray, mask: NDArray, isQuoted: boolean): string {
  const { dtype } = value;
  if (value.ndim > 0) return `[${Array.from(value, (each, at) => elementText(each, mask.at(at), true)).join(', ')}]`;
  if (dtype.names) {
    const fields = dtype.names.map((name) => elementText(fieldView(value, name), fieldView(mask, name), true));
    return `(${fields.join(', ')}${fields.length === 1 ? ',' : ''})`;
  }
  if (mask.item()) return '--';
  if (!isQuoted) return value.toString();
  if (isReal(dtype) || dtype.kind === 'c')
    return value.astype(dtype.kind === 'f' ? float64 : dtype.kind === 'c' ? complex128 : dtype).toString();
  return value.reshape(1).toString().slice(1, -1);
}

/** Python's `str` of a masked array. */
export function maskedText(data: NDArray, mask: NDArray): string {
  const { shape, dtype } = data;
  if (data.size === 0) return '[]';
  const options = get_printoptions();
  const axes = shownAxes(shape, options);
  const words: string[] = [];
  const read = (index: readonly number[]): number =>
    words.push(scope(() => elementText(data.at(...index), mask.at(...index), shape.length > 0)));
  readShown({ shape, dtype, read }, axes);
  return layOut(words, axes, { comma: '', left: 0, right: options.linewidth });
}
