/** A map that forgets an entry that has not been used lately once it is full. */
export class BoundedCache<Key, Value> {
  private readonly entries = new Map<Key, { value: Value; used: boolean }>();

  constructor(private readonly capacity: number) {}

  get size(): number {
    return this.entries.size;
  }

  get(key: Key): Value | undefined {
    const entry = this.entries.get(key);
    if (entry) entry.used = true;
    return entry?.value;
  }

  set(key: Key, value: Value): Value {
    // A hit only sets a flag. Here, a flagged entry gets a second chance at the back of the queue.
    for (const [oldest, entry] of this.entries) {
      if (this.entries.size < this.capacity) break;
      this.entries.delete(oldest);
      if (entry.used) this.entries.set(oldest, { value: entry.value, used: false });
    }
    this.entries.set(key, { value, used: false });
    return value;
  }
}
