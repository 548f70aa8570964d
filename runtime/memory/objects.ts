// An element of an object array is a handle: the number of a list of values, and a place in it. Kernels move handles
// as they move any words. A list lives for as long as some node `keeps` it, and zeros stand for `null`.
import { settings } from '../settings.js';
import { collector } from './collector.js';
import type { Memory } from './memory.js';

const lists = new Map<number, WeakRef<unknown[]>>();
const forgetting = new FinalizationRegistry((id: number) => lists.delete(id));
let lastId = 0;

/** The values that one conversion hands out handles for. */
export class ObjectList {
  readonly values: unknown[] = [];
  private id = 0;

  write({ data }: Memory, address: number, value: unknown): void {
    if (this.id === 0) {
      this.id = ++lastId;
      // A synchronous loop of writes would otherwise keep every list until it ends.
      if (this.id % 1024 === 0 && settings.collect) collector()?.endJob();
      lists.set(this.id, new WeakRef(this.values));
      forgetting.register(this.values, this.id);
    }
    data.setUint32(address, this.id, true);
    data.setUint32(address + 4, this.values.push(value) - 1, true);
  }
}

export function readObject({ data }: Memory, address: number): unknown {
  const id = data.getUint32(address, true);
  return id === 0 ? null : lists.get(id)?.deref()?.[data.getUint32(address + 4, true)];
}
