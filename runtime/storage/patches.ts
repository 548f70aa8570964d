// The elements that a write replaced, saved so that they can be put back.

import { sizeOf } from '../../compiler/types/shape.js';
import { evaluateOne } from '../evaluate/evaluate.js';
import type { Layout } from '../graph/layout.js';
import { blockOf, copyOf, type Lazy } from '../graph/lazy.js';
import { keepHiddenClass } from '../memory/collector.js';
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

let log = new DataView(new ArrayBuffer(0));
let used = 0;

class LoggedPatch implements Patch {
  constructor(
    readonly layout: Layout,
    private readonly log: DataView,
    private readonly start: number,
  ) {}

  static of(node: Lazy, layout: Layout, bytes: number): LoggedPatch {
    if (used + bytes > log.byteLength) [log, used] = [new DataView(new ArrayBuffer(LOG_BYTES)), 0];
    const patch = new LoggedPatch(layout, log, used);
    used += bytes;
    patch.transfer(blockOf(node).memory.data, node.address + layout.offset, patch.start, 0, false);
    return patch;
  }

  apply(node: Lazy): void {
    this.transfer(blockOf(node).memory.data, node.address + this.layout.offset, this.start, 0, true);
  }

  counterpart(node: Lazy): Patch {
    return LoggedPatch.of(node, this.layout, sizeOf(this.layout.shape) * this.layout.dtype.itemsize);
  }

  release(): void {}

  /** Copies the axes from `axis` on, and gives the position in the log after them. */
  private transfer(data: DataView, address: number, position: number, axis: number, isBack: boolean): number {
    const { shape, strides, dtype } = this.layout;
    const { itemsize } = dtype;
    const count = axis < shape.length ? shape[axis] : 1;
    const stride = axis < shape.length ? strides[axis] : 0;
    if (axis + 1 < shape.length) {
      let next = position;
      for (let at = 0; at < count; at++) next = this.transfer(data, address + at * stride, next, axis + 1, isBack);
      return next;
    }
    const from = isBack ? this.log : data;
    const to = isBack ? data : this.log;
    for (let at = 0; at < count; at++) {
      const read = isBack ? position + at * itemsize : address + at * stride;
      const written = isBack ? address + at * stride : position + at * itemsize;
      let byte = 0;
      // As integers, so that no NaN is changed on the way.
      for (; byte + 4 <= itemsize; byte += 4) to.setInt32(written + byte, from.getInt32(read + byte, true), true);
      for (; byte < itemsize; byte++) to.setUint8(written + byte, from.getUint8(read + byte));
    }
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
