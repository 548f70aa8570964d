// One array in the .npy format.

import { allAxes } from '../../array/arguments/integers.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { Made } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { permuted } from '../../operations/shape/axes.js';
import type { Sink } from '../sink.js';
import type { Bytes } from '../source.js';
import { readElements, sendElements } from './elements.js';
import { headerBytes, readHeader } from './header.js';

/** Reads `bytes` in order, so they may come from a stream. */
export function readNpy(bytes: Bytes, maxHeaderBytes?: number): Made {
  const { dtype, shape, fortran, dataOffset } = readHeader(bytes, maxHeaderBytes);
  if (!fortran) return readElements(bytes, dataOffset, dtype, shape);
  return scope(() => reversed(readElements(bytes, dataOffset, dtype, shape.toReversed())));
}

const reversed = (a: NDArray): Made => permuted(a, allAxes(a.ndim).reverse());

export function writeNpy(value: unknown, sink: Sink): void {
  scope(() => {
    const a = toArray(value);
    const fortran = a.flags.f_contiguous && !a.flags.c_contiguous;
    sink(headerBytes(a.dtype, a.shape, fortran));
    sendElements(fortran ? reversed(a) : a, sink);
  });
}
