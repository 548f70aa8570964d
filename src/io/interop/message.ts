// Arrays as plain data, which the structured clone of `postMessage` can carry.

import '../../ma/methods.js';
import { refuse } from '../../../compiler/errors.js';
import { type DType, fieldsOf } from '../../../compiler/types/dtype.js';
import { type Shape, showShape, sizeOf } from '../../../compiler/types/shape.js';
import { Lazy } from '../../../runtime/graph/lazy.js';
import { borrow } from '../../../runtime/memory/allocate.js';
import { describe, isPlainObject } from '../../array/arguments/describe.js';
import { checkShape, shapeOf } from '../../array/arguments/integers.js';
import { dtypeOf } from '../../array/dtypes/spelling.js';
import { fromNode } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { copyOut } from '../../array/reading.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { MaskedArray } from '../../ma/masked-array.js';
import { maskDType } from '../../ma/masks.js';

/** An array as plain data. */
export interface ArrayMessage {
  /** As `np.dtype` takes it. */
  dtype: unknown;
  shape: number[];
  /** The elements in C order. */
  data: ArrayBuffer;
}

/** That of a masked array. */
interface MaskedMessage extends ArrayMessage {
  mask: ArrayBuffer;
  fill_value: unknown;
}

/** Unlike `descr`, this can describe fields that overlap or are out of order. */
function specOf(dtype: DType): unknown {
  if (dtype.subdtype) return [specOf(dtype.base), dtype.shape];
  const fields = fieldsOf(dtype);
  if (!fields) return dtype.str;
  return {
    names: dtype.names,
    formats: fields.map((field) => specOf(field.dtype)),
    offsets: fields.map(({ offset }) => offset),
    titles: fields.map(({ title }) => title ?? null),
    itemsize: dtype.itemsize,
    aligned: dtype.isalignedstruct,
  };
}

function checkPlain(dtype: DType): DType {
  if (dtype.hasobject) refuse('TypeError', 'a message cannot hold objects; send tolist(), or cast them with astype');
  return dtype;
}

const bufferOf = (a: NDArray): ArrayBuffer => copyOut(a, checkPlain(a.dtype)).buffer as ArrayBuffer;

/** A copy of `a` and its transfer list, for `port.postMessage(message, transfer)`. `a` stays usable. */
export function to_message(a: MaskedArray): { message: MaskedMessage; transfer: ArrayBuffer[] };
export function to_message(a: ArrayLike): { message: ArrayMessage; transfer: ArrayBuffer[] };
export function to_message(a: ArrayLike | MaskedArray): {
  message: ArrayMessage | MaskedMessage;
  transfer: ArrayBuffer[];
} {
  return scope(() => {
    const arrays: readonly NDArray[] = a instanceof MaskedArray ? a.arrays : [toArray(a)];
    const transfer = arrays.map(bufferOf);
    const masking = a instanceof MaskedArray && { mask: transfer[1], fill_value: a.chosenFill };
    return {
      message: { dtype: specOf(arrays[0].dtype), shape: arrays[0].shape, data: transfer[0], ...masking },
      transfer,
    };
  });
}

function arrayOn(buffer: unknown, dtype: DType, shape: Shape): NDArray {
  if (Object.prototype.toString.call(buffer) !== '[object ArrayBuffer]')
    refuse('TypeError', `a message holds its elements in an ArrayBuffer, not in ${describe(buffer)}; use to_message`);
  const [{ byteLength }, needed] = [buffer as ArrayBuffer, sizeOf(shape) * dtype.itemsize];
  if (byteLength !== needed)
    refuse(
      'ValueError',
      `${dtype} of shape ${showShape(shape)} needs ${needed} bytes, but the message has ${byteLength}; was it transferred already?`,
    );
  // Even an empty buffer cannot be viewed once it has been transferred.
  const block = borrow(needed > 0 ? new DataView(buffer as ArrayBuffer) : new Uint8Array());
  return fromNode(Lazy.stored(dtype.base, checkShape([...shape, ...dtype.shape]), block));
}

/** The array that `to_message` described. It borrows the message's buffers. */
export function from_message(message: MaskedMessage): MaskedArray;
export function from_message(message: ArrayMessage): NDArray;
export function from_message(message: Partial<MaskedMessage>): NDArray | MaskedArray {
  if (!isPlainObject(message as unknown) || !Array.isArray(message.shape))
    refuse('TypeError', `from_message takes the message that to_message made, not ${describe(message)}`);
  const data = arrayOn(message.data, checkPlain(dtypeOf(message.dtype)), shapeOf(message.shape));
  if (message.mask === undefined) return data;
  const result = new MaskedArray(data, arrayOn(message.mask, maskDType(data.dtype), data.shape));
  result.fill_value = message.fill_value;
  return result;
}
