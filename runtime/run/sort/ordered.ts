// Rows that are in order already, either way. Looking costs next to nothing, since other rows fail within a few keys.

/** 1 if no key is less than the one before it, -1 if each is, else 0. A key is two words, the low one first. */
function trendOf(words: Uint32Array): number {
  const falls = (at: number): boolean =>
    words[at + 1] < words[at - 1] || (words[at + 1] === words[at - 1] && words[at] < words[at - 2]);
  const isFalling = falls(2);
  for (let at = 4; at < words.length; at += 2) if (falls(at) !== isFalling) return 0;
  return isFalling ? -1 : 1;
}

/** Sorts the keys of `source` into `target` if they are in order, and says whether they were. */
export function copyIfOrdered(source: Uint32Array, target: Uint32Array): boolean {
  const trend = trendOf(source);
  if (trend !== 0 && target.byteOffset !== source.byteOffset) target.set(source);
  if (trend < 0) new BigUint64Array(target.buffer, target.byteOffset, target.length / 2).reverse();
  return trend !== 0;
}

/** The same for the positions that sort them. */
export function countIfOrdered(source: Uint32Array, order: Uint32Array): boolean {
  const trend = trendOf(source);
  const first = trend < 0 ? order.length - 1 : 0;
  if (trend !== 0) for (let at = 0; at < order.length; at++) order[at] = first + trend * at;
  return trend !== 0;
}
