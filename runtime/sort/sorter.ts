// A stable distribution sort of 64-bit keys, each a pair of words with the low one first. A run is spread over about as
// many bins as it has keys, by where each key lies between the least and the greatest; insertion then finishes it.

/** The memory of one sort. `order` is empty unless positions are asked for. */
export type SortViews = readonly [
  source: Uint32Array,
  keys: Uint32Array,
  order: Uint32Array,
  /** The bucket of each slice of the range of keys. */
  table: Uint32Array,
  /** For each block of the source, a row with a count or a cursor for each bucket. */
  cursors: Uint32Array,
  /** The start and end of each bucket that must be sorted. */
  runs: Uint32Array,
];

/** What tasks do: sort whole rows, or for one long row, count its blocks, scatter them, and sort its buckets. */
export const PHASE = { rows: 0, count: 1, scatter: 2, buckets: 3 } as const;

/** A key lies in slice `(key - (high, low) - least) * scale` of the table. */
export type SortNumbers = readonly [
  phase: number,
  length: number,
  blockLength: number,
  buckets: number,
  high: number,
  low: number,
  least: number,
  scale: number,
];

export type Sorter = (views: SortViews, numbers: SortNumbers, from: number, to: number) => void;

/** Workers get this function as text, so it must use nothing from outside. */
export function makeSorter(): Sorter {
  const WORD = 2 ** 32;
  /** A run up to this long is quicker to insert than to spread. */
  const SHORT = 20;
  /** A longer run has fewer bins than keys, or it would leave the cache. */
  const MAX_BINS = 1 << 14;
  const FEW_BINS = 1 << 10;
  const counts = new Int32Array(MAX_BINS + 1);
  const kept = {
    keys: new Uint32Array(2 * MAX_BINS),
    order: new Uint32Array(MAX_BINS),
    bins: new Uint16Array(MAX_BINS),
  };

  /** Inserts the keys that lie `shift` places before `start..end-1` in `from`, in order, into that range of `keys`. */
  function insert(
    keys: Uint32Array,
    order: Uint32Array,
    from: Uint32Array,
    fromOrder: Uint32Array,
    shift: number,
    start: number,
    end: number,
  ): void {
    const hasOrder = order.length > 0;
    for (let next = start; next < end; next++) {
      const low = from[2 * (next - shift)];
      const high = from[2 * (next - shift) + 1];
      const position = hasOrder ? fromOrder[next - shift] : 0;
      let at = next;
      for (; at > start; at--) {
        const before = keys[2 * at - 1];
        if (before < high || (before === high && keys[2 * at - 2] <= low)) break;
        keys[2 * at] = keys[2 * at - 2];
        keys[2 * at + 1] = before;
        if (hasOrder) order[at] = order[at - 1];
      }
      keys[2 * at] = low;
      keys[2 * at + 1] = high;
      if (hasOrder) order[at] = position;
    }
  }

  /** Gives each key of a run its bin, counts the bins, and says how many there are: none if all keys are equal. */
  function bin(keys: Uint32Array, start: number, end: number, bins: Uint16Array): number {
    // Distances from one of the keys are exact where the keys are close.
    const low = keys[2 * start];
    const high = keys[2 * start + 1];
    let least = 0;
    let greatest = 0;
    for (let at = start; at < end; at++) {
      const distance = (keys[2 * at + 1] - high) * WORD + (keys[2 * at] - low);
      if (distance < least) least = distance;
      if (distance > greatest) greatest = distance;
    }
    if (least === greatest) return 0;
    const used = 2 * (end - start) <= MAX_BINS ? 2 * (end - start) : end - start <= 2 * MAX_BINS ? MAX_BINS : FEW_BINS;
    const scale = (used - 0.5) / (greatest - least);
    counts.fill(0, 0, used);
    for (let at = start; at < end; at++) {
      const each = (((keys[2 * at + 1] - high) * WORD + (keys[2 * at] - low) - least) * scale) | 0;
      bins[at - start] = each;
      counts[each]++;
    }
    return used;
  }

  /** Sorts a run but for its long bins, which it adds to `pending`. */
  function spread(keys: Uint32Array, order: Uint32Array, start: number, end: number, pending: number[]): void {
    const length = end - start;
    const hasOrder = order.length > 0;
    const bins = length <= MAX_BINS ? kept.bins : new Uint16Array(length);
    const used = bin(keys, start, end, bins);
    if (used === 0) return;
    const first = pending.length;
    for (let each = 0, total = 0; each < used; each++) {
      const count = counts[each];
      if (count > SHORT) pending.push(start + total, start + total + count);
      counts[each] = total;
      total += count;
    }
    const spare = length <= MAX_BINS ? kept.keys : new Uint32Array(2 * length);
    const spareOrder = length <= MAX_BINS || !hasOrder ? kept.order : new Uint32Array(length);
    for (let at = start; at < end; at++) {
      const to = counts[bins[at - start]]++;
      spare[2 * to] = keys[2 * at];
      spare[2 * to + 1] = keys[2 * at + 1];
      if (hasOrder) spareOrder[to] = order[at];
    }
    let done = start;
    for (let at = first; at < pending.length; at += 2) {
      const from = pending[at];
      insert(keys, order, spare, spareOrder, start, done, from);
      done = pending[at + 1];
      keys.set(spare.subarray(2 * (from - start), 2 * (done - start)), 2 * from);
      if (hasOrder) order.set(spareOrder.subarray(from - start, done - start), from);
    }
    insert(keys, order, spare, spareOrder, start, done, end);
  }

  /** Each round narrows the range of a bin's keys fortyfold or more, so no key goes through more than 13. */
  function sortRun(keys: Uint32Array, order: Uint32Array, start: number, end: number): void {
    if (end - start <= SHORT) {
      insert(keys, order, keys, order, 0, start, end);
      return;
    }
    const pending = [start, end];
    while (pending.length > 0) {
      const to = pending.pop() as number;
      spread(keys, order, pending.pop() as number, to, pending);
    }
  }

  function sortRows([source, keys, order]: SortViews, length: number, from: number, to: number): void {
    keys.set(source.subarray(2 * from * length, 2 * to * length), 2 * from * length);
    for (let start = from * length; start < to * length; start += length) {
      if (order.length > 0) for (let at = 0; at < length; at++) order[start + at] = at;
      sortRun(keys, order, start, start + length);
    }
  }

  /** Counts a block's keys by bucket, or moves each to its bucket's cursor. */
  function visitBlock(
    [source, keys, order, table, cursors]: SortViews,
    numbers: SortNumbers,
    block: number,
    moves: boolean,
  ): void {
    const [, length, blockLength, buckets, high, low, least, scale] = numbers;
    const end = Math.min(length, (block + 1) * blockLength) | 0;
    const last = table.length - 1;
    const hasOrder = order.length > 0;
    if (moves) counts.set(cursors.subarray(block * buckets, (block + 1) * buckets));
    else counts.fill(0, 0, buckets);
    for (let at = (block * blockLength) | 0; at < end; at++) {
      const slice = ((source[2 * at + 1] - high) * WORD + (source[2 * at] - low) - least) * scale;
      const to = counts[table[slice <= 0 ? 0 : slice >= last ? last : slice | 0]]++;
      if (!moves) continue;
      keys[2 * to] = source[2 * at];
      keys[2 * to + 1] = source[2 * at + 1];
      if (hasOrder) order[to] = at;
    }
    if (!moves) cursors.set(counts.subarray(0, buckets), block * buckets);
  }

  return (views, numbers, from, to) => {
    const [phase, length] = numbers;
    const [, keys, order, , , runs] = views;
    if (phase === 0) sortRows(views, length | 0, from | 0, to | 0);
    else if (phase === 3)
      for (let run = from; run < to; run++) sortRun(keys, order, runs[2 * run] | 0, runs[2 * run + 1] | 0);
    else for (let block = from; block < to; block++) visitBlock(views, numbers, block, phase === 2);
  };
}
