import { isTime } from '../../compiler/types/dtype.js';
import { fieldView, partView } from './fields.js';
import { NDArray } from './ndarray.js';
import { formatObject } from './printing/objects.js';
import { formatRecarray, formatRepr, formatStr, type Printable } from './printing/print.js';
import type { Value } from './printing/printable.js';
import { scope } from './scope.js';
import { toArray } from './values/convert.js';

/** Only recarrays have this property. Their class cannot be imported here, since it extends one that imports this. */
export const IS_RECARRAY = Symbol('recarray');

/** An array within an object array, on one line. Its own objects are left out, since it may hold itself. */
function innerText(value: object): string | undefined {
  if (!(value instanceof NDArray)) return undefined;
  if (value.isDisposed) return 'array(<disposed>)';
  return value.dtype.hasobject ? 'array(...)' : array_repr(value).replace(/\n\s*/g, ' ');
}

export function printable(a: NDArray): Printable {
  const { shape, dtype } = a;
  const source: NDArray = isTime(dtype) ? partView(a, dtype.word, 0) : a;
  const read = (index: readonly number[]): Value => {
    const value = source.item(...index, { bigint: true });
    return dtype.kind === 'O' ? formatObject(value, innerText) : (value as Value);
  };
  return { shape, dtype, read, fields: dtype.names?.map((name) => printable(fieldView(a, name))) };
}

/** The array as Python's `str` writes it: `[1. 2.]`. */
export function toText(a: NDArray): string {
  const lone = a.dtype.kind === 'O' && a.ndim === 0 ? a.item() : undefined;
  return typeof lone === 'string' ? lone : scope(() => formatStr(printable(a)));
}

/** The array as Python's `repr` writes it: `array([1., 2.], dtype=float32)`. */
export const array_repr = (a: NDArray): string =>
  scope(() => {
    const array = toArray(a);
    return (IS_RECARRAY in array ? formatRecarray : formatRepr)(printable(array));
  });
