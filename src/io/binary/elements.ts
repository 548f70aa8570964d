// An array's elements, to and from bytes, in parts.

import type { DType } from '../../../compiler/types/dtype.js';
import { type Shape, sizeOf } from '../../../compiler/types/shape.js';
import { allocateOnDisk } from '../../../runtime/disk/memory.js';
import { blockOf, Lazy } from '../../../runtime/graph/lazy.js';
import type { Memory } from '../../../runtime/memory/memory.js';
import { layoutOf, storageOf } from '../../array/core.js';
import { fromNode, viewAs } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { refuseObjectBytes } from '../../array/nodes/cast.js';
import { filledNode } from '../../array/nodes/filled.js';
import { isLongRun } from '../../array/partial.js';
import { scope } from '../../array/scope.js';
import type { Made } from '../../array/types.js';
import { withElements } from '../../array/values/read.js';
import type { Sink } from '../sink.js';
import type { Bytes } from '../source.js';

/** Small enough to copy at no cost in memory, and far less than one Uint8Array can span. */
const PART_BYTES = 1 << 24;

/** Calls `use` on the parts of a range of memory, with the bytes before each. */
function eachPart(
  memory: Memory,
  address: number,
  bytes: number,
  use: (part: Uint8Array, before: number) => void,
): void {
  for (let done = 0; done < bytes; done += PART_BYTES)
    use(memory.bytes(address + done, Math.min(PART_BYTES, bytes - done)), done);
}

/** A C-ordered array of the elements from `position` on, read straight into its storage. */
export function readElements(bytes: Bytes, position: number, dtype: DType, shape: Shape): Made {
  const node = filledNode(dtype, shape, (memory, address) =>
    eachPart(memory, address, sizeOf(shape) * dtype.itemsize, (part, before) => {
      bytes.read(part, position + before);
      // A part of a file is a copy.
      if (memory.onDisk) memory.write(part, address + before);
    }),
  );
  return fromNode(node);
}

/** Calls `use` on views that cover `a` in C order, each of one element or at most `most`. They last for that call. */
export function eachPiece(a: NDArray, most: number, use: (piece: NDArray) => void): void {
  const { shape, strides, offset } = layoutOf(a);
  if (a.size <= Math.max(most, 1)) {
    use(a);
    return;
  }
  const axis = shape.findIndex((extent) => extent > 1);
  const step = Math.max(1, Math.floor(most / sizeOf(shape.slice(axis + 1))));
  for (let at = 0; at < shape[axis]; at += step) {
    const rows = { shape: shape.with(axis, Math.min(step, shape[axis] - at)), offset: offset + at * strides[axis] };
    scope(() => eachPiece(viewAs(a, rows), most, use));
  }
}

/** Sends the bytes of `a` in C order. They come from its own memory, or are gathered a part at a time. */
export function sendElements(a: NDArray, sink: Sink): void {
  if (a.dtype.hasobject) refuseObjectBytes();
  if (a.nbytes === 0) return;
  if (isLongRun(a)) {
    scope(() => sendElements(viaTemporaryFile(a), sink));
    return;
  }
  const storage = storageOf(a);
  const layout = layoutOf(a);
  const node = storage.computed();
  const send = (memory: Memory, address: number, bytes: number): void =>
    eachPart(memory, address, bytes, (part) => sink(part));
  if (a.flags.c_contiguous) send(blockOf(node).memory, node.address + layout.offset, a.nbytes);
  else
    eachPiece(a, PART_BYTES / a.itemsize, (piece) =>
      withElements(piece.node(), (memory, address) => send(memory, address, piece.nbytes)),
    );
}

function viaTemporaryFile(a: NDArray): NDArray {
  const spilled = fromNode(Lazy.stored(a.dtype, a.shape, allocateOnDisk(a.nbytes)));
  spilled.set('...', a);
  return spilled;
}
