// A write must leave every pending expression the elements that it saw. A dead temporary looks like a live reader, so
// that has to be cheap where nobody ever reads them. This is the choice; `write.ts` carries it out.

export type Strategy =
  /** Nobody needs the old elements. */
  | 'in place'
  /** The file is written, and the readers get each page before it changes. */
  | 'snapshot'
  /** The old version remembers the write that made it, and is made again if it is read. */
  | 'replay'
  /** The array moves to fresh memory, and the readers keep the old. */
  | 'move'
  /** The readers get a copy. */
  | 'copy'
  /** What the write replaces is saved, and put back if the old version is read. */
  | 'undo';

export interface Facts {
  /** Whether something that outlives the write reads the array. */
  readonly isRead: boolean;
  /** Whether the value would have to be computed first, since it overlaps its target out of step. */
  readonly overlaps: boolean;
  readonly isOnDisk: boolean;
  /** Whether the write replaces every byte, of memory that is not the user's. */
  readonly replacesAll: boolean;
  /** Whether the current version remembers the write that made it, and whether this write will be remembered. */
  readonly hasHistory: boolean;
  readonly isReplayable: boolean;
  /** The bytes of the array, what a patch for this write would cost, and what those since the last copy have. */
  readonly bytes: number;
  readonly patchBytes: number;
  readonly patchedBytes: number;
}

/** Replaying a write copies the array, and so suits only one that would cost this share of that as a patch. */
const REPLAYED_SHARE = 1 / 8;

export const isWorthReplaying = (bytes: number, patchBytes: number): boolean => patchBytes >= REPLAYED_SHARE * bytes;

export function chooseStrategy(facts: Facts): Strategy {
  const { isRead, overlaps, replacesAll, isReplayable, bytes, patchBytes } = facts;
  if (facts.isOnDisk) return isRead || overlaps ? 'snapshot' : 'in place';
  if (overlaps && replacesAll) return 'move';
  if (!isRead) return 'in place';
  if (facts.hasHistory) return 'replay';
  if (replacesAll) return 'move';
  return isReplayable || bytes <= facts.patchedBytes + 2 * patchBytes ? 'copy' : 'undo';
}
