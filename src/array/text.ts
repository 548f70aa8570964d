import { formatRepr, formatStr, type Printable } from '../printing/print.js';
import type { Value } from '../printing/printable.js';
import type { NDArray } from './ndarray.js';

const printable = (a: NDArray): Printable => ({
  shape: a.shape,
  dtype: a.dtype,
  read: (index) => a.item(...index, { bigint: true }) as Value,
});

export const toText = (a: NDArray): string => formatStr(printable(a));

/** The array as Python's `repr` writes it: `array([1., 2.], dtype=float32)`. */
export const array_repr = (a: NDArray): string => formatRepr(printable(a));
