// The keys of -0 and 0 are neighbours, so that each can be turned back into its float. As numbers they are equal, and a
// stable sort must leave them in the order in which they came.
import type { Sorting } from '../../../compiler/plan.js';
import type { Operands } from '../operands.js';

/** The key of 0 is the top bit alone, and that of -0 is one less. */
const TOP = 2 ** 31;

function isZero(data: DataView, address: number): boolean {
  const high = data.getUint32(address + 4, true);
  return high === TOP ? data.getInt32(address, true) === 0 : high === TOP - 1 && data.getInt32(address, true) === -1;
}

/** Where a sorted row has zeros of both signs, writes them again in the order of the source. */
export function restoreZeros({ source, keys, rows, length }: Sorting, { blocks, addresses }: Operands): void {
  const [given, sorted] = [blocks[source].memory.data, blocks[keys].memory.data];
  for (let row = 0; row < rows; row++) {
    const [from, to] = [addresses[source] + 8 * row * length, addresses[keys] + 8 * row * length];
    if (sorted.getUint32(to + 4, true) >= TOP) continue;
    let at = 0;
    for (let end = length; at < end; ) {
      const middle = (at + end) >>> 1;
      if (sorted.getUint32(to + 8 * middle + 4, true) < TOP) at = middle + 1;
      else end = middle;
    }
    if (at === length || !isZero(sorted, to + 8 * at) || !isZero(sorted, to + 8 * (at - 1))) continue;
    while (at > 0 && isZero(sorted, to + 8 * (at - 1))) at--;
    for (let address = from; address < from + 8 * length; address += 8) {
      if (isZero(given, address)) sorted.setBigUint64(to + 8 * at++, given.getBigUint64(address, true), true);
    }
  }
}
