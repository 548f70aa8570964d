// The elements that a write replaced, saved so that they can be put back.

import { sizeOf } from '../../compiler/types/shape.js';
import { evaluateOne } from '../evaluate/evaluate.js';
import type { Layout } from '../graph/layout.js';
import { blockOf, copyOf, type Lazy } from '../graph/lazy.js';
import { keepHiddenClass } from '../memory/collector.js';
import { Memory } from '../memory/memory.js';
import { overwrite } from './overwrite.js';
import { readFrom, type Subset } from './subset.js';

export interface Patch {
  /** All the elements lie within this. */
  readonly layout: Layout;
  /** Puts them back into the memory of `node`. */
  apply(node: Lazy): void;
  /** What `node` has in their place. */
  counterpart(node: Lazy): Patch;
  release(): void;
}

/** Up to this size, a patch is copied by a plain loop into a log, which costs the heap no garbage. */
const LOGGED_BYTES = 2048;
const LOG_BYTES = 1 << 15;

let log = new Memory(new ArrayBuffer(0));
let used = LOG_BYTES;

function copyElements(
  from: Memory,
  read: number,
  step: number,
  to: Memory,
  written: number,
  stride: number,
  count: number,
  itemsize: number,
): void {
  let at = 0;
  if (itemsize === 8 && ((read | step | written | stride) & 7) === 0) {
    const [source, target] = [from.elements('f64') as Float64Array, to.elements('f64') as Float64Array];
    const [sourceStep, targetStep] = [step / 8, stride / 8];
    // An engine may change the bits of a NaN, so from the first one on they go as bytes.
    for (
      let i = read / 8, j = written / 8;
      at < count && !Number.isNaN(source[i]);
      at++, i += sourceStep, j += targetStep
    )
      target[j] = source[i];
  }
  for (; at < count; at++) {
    const [source, target] = [read + at * step, written + at * stride];
    let byte = 0;
    for (; byte + 4 <= itemsize; byte += 4)
      to.data.setInt32(target + byte, from.data.getInt32(source + byte, true), true);
    for (; byte < itemsize; byte++) to.data.setUint8(target + byte, from.data.getUint8(source + byte));
  }
}

class LoggedPatch implements Patch {
  constructor(
    readonly layout: Layout,
    private readonly log: Memory,
    private readonly start: number,
  ) {}

  static of(node: Lazy, layout: Layout, bytes: number): LoggedPatch {
    if (used + bytes > LOG_BYTES) [log, used] = [new Memory(new ArrayBuffer(LOG_BYTES)), 0];
    const patch = new LoggedPatch(layout, log, used);
    used += (bytes + 7) & -8;
    patch.transfer(blockOf(node).memory, node.address + layout.offset, patch.start, 0, false);
    return patch;
  }

  apply(node: Lazy): void {
    this.transfer(blockOf(node).memory, node.address + this.layout.offset, this.start, 0, true);
  }

  counterpart(node: Lazy): Patch {
    return LoggedPatch.of(node, this.layout, sizeOf(this.layout.shape) * this.layout.dtype.itemsize);
  }

  release(): void {}

  /** Copies the axes from `axis` on, and gives the position in the log after them. */
  private transfer(memory: Memory, address: number, position: number, axis: number, isBack: boolean): number {
    const { shape, strides, dtype } = this.layout;
    const { itemsize } = dtype;
    const count = axis < shape.length ? shape[axis] : 1;
    const stride = axis < shape.length ? strides[axis] : 0;
    if (axis + 1 < shape.length) {
      let next = position;
      for (let at = 0; at < count; at++) next = this.transfer(memory, address + at * stride, next, axis + 1, isBack);
      return next;
    }
    if (isBack) copyElements(this.log, position, itemsize, memory, address, stride, count, itemsize);
    else copyElements(memory, address, stride, this.log, position, itemsize, count, itemsize);
    return position + count * itemsize;
  }
}

function keptCopy(node: Lazy): Lazy {
  const copy = copyOf(node);
  copy.readers++;
  evaluateOne(copy);
  return copy;
}

/** Copied by kernels. The indices of `subset` must be in memory of their own. */
class ComputedPatch implements Patch {
  readonly layout: Layout;
  private readonly saved: Lazy;

  constructor(
    node: Lazy,
    private readonly subset: Subset,
  ) {
    this.layout = subset.layout;
    this.saved = keptCopy(readFrom(node, subset));
  }

  apply(node: Lazy): void {
    overwrite(node, this.subset, this.saved);
  }

  counterpart(node: Lazy): Patch {
    return new ComputedPatch(node, this.subset);
  }

  release(): void {
    this.saved.dropReader();
  }
}

/** Saves the elements that `node` has in `subset`. */
export const patchOf = (node: Lazy, subset: Subset, bytes: number): Patch =>
  bytes <= LOGGED_BYTES && subset.indices.length === 0
    ? LoggedPatch.of(node, subset.layout, bytes)
    : new ComputedPatch(node, { ...subset, indices: subset.indices.map(keptCopy) });

keepHiddenClass(new LoggedPatch({} as Layout, log, 0));
