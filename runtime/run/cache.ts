/** A map that forgets entries that have not been used lately once their weights add up to its capacity. */
export class BoundedCache<Key, Value> {
  private readonly entries = new Map<Key, { value: Value; weight: number; used: boolean }>();
  private weight = 0;

  constructor(
    private readonly capacity: number,
    private readonly weigh: (value: Value, key: Key) => number = () => 1,
  ) {}

  get size(): number {
    return this.entries.size;
  }

  get(key: Key): Value | undefined {
    const entry = this.entries.get(key);
    if (entry) entry.used = true;
    return entry?.value;
  }

  set(key: Key, value: Value): Value {
    const weight = this.weigh(value, key);
    this.weight += weight - (this.entries.get(key)?.weight ?? 0);
    this.entries.delete(key);
    // A hit only sets a flag. Here, a flagged entry gets a second chance at the back of the queue.
    for (const [oldest, entry] of this.entries) {
      if (this.weight <= this.capacity) break;
      this.entries.delete(oldest);
      if (entry.used) this.entries.set(oldest, { ...entry, used: false });
      else this.weight -= entry.weight;
    }
    this.entries.set(key, { value, weight, used: false });
    return value;
  }
}
