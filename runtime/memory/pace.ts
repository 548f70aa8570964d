// When the heap is full, there is a choice: look for garbage, which takes milliseconds, or grow, and pay for the first
// touch of each page. A short program should do neither much. So the heap grows by what the collections so far have
// cost: a loop reuses its memory from the first steps on, and collects ever more rarely.

import type { Heap } from './heap.js';
import type { Leases } from './leases.js';

/** Less garbage than this is not looked for. */
const LEAST_BYTES = 4 << 20;
/** More than this is not left lying, or more where collections are slow, as in a program with many objects. */
const USUAL_BYTES = 128 << 20;
const BYTES_PER_MS = 8 << 20;
const MOST_BYTES = 320 << 20;
/** For each millisecond of collecting, this many may go into fresh pages. A loop tends to go on, and threads share them. */
const PATIENCE = 12;
/** Collections that take less than this share of the time earn nothing. */
const TOLERATED = 0.1;

/** The young are collected after so many bytes: as few as keeps that within `TOLERATED`, so that the cache holds them. */
const YOUNG_BYTES = { least: 4 << 20, most: 64 << 20 };

/** While so many blocks are made, V8 may collect by itself. Their leases hold them then, so they grow old and are missed. */
const MANY_BLOCKS = 500;

export class Pace {
  /** Bytes that went to ordinary buffers since the last collection. */
  overflowed = 0;
  /** Bytes in use after the last collection. */
  private survived = 0;
  /** How far the heap may grow before the next one, and the garbage that makes it due in any case. */
  private credit = LEAST_BYTES;
  private most = USUAL_BYTES;
  /** The milliseconds that have not been turned into credit yet, and when the last collection ended. */
  private earned = 0;
  private ended = -Infinity;

  private youngBytes = YOUNG_BYTES.least;
  private youngEnded = -Infinity;

  /** Collects the young if that is due before `bytes` more are taken. */
  collectYoung(leases: Leases, bytes: number): void {
    if (leases.newBytes < this.youngBytes || 2 * leases.newBytes < bytes) return;
    const [started, before, { newBytes, youngCount }] = [performance.now(), leases.bytes, leases];
    if (!leases.reclaimYoung()) return;
    const ended = performance.now();
    const isWaste = ended - started > TOLERATED * (started - this.youngEnded) || leases.bytes === before;
    const isLate = youngCount > MANY_BLOCKS && before - leases.bytes < 0.75 * newBytes;
    const factor = isLate ? 0.5 : isWaste && youngCount < 2 * MANY_BLOCKS ? 1.5 : 0.9;
    this.youngBytes = Math.min(YOUNG_BYTES.most, Math.max(YOUNG_BYTES.least, this.youngBytes * factor));
    this.youngEnded = ended;
  }

  /** The most garbage that there can be among `used` bytes, leaving aside what has survived before. */
  private suspect(used: number): number {
    this.survived = Math.min(this.survived, used);
    return used - this.survived + this.overflowed;
  }

  /** Whether a collection could find enough to be worth it, when there is no other way. */
  mayFind(used: number): boolean {
    return this.suspect(used) >= (this.overflowed > 0 ? USUAL_BYTES : LEAST_BYTES);
  }

  /** Whether to collect before the heap grows by `bytes`. If not, they are counted. `young` bytes will be looked at anyway. */
  isDue(used: number, young: number, bytes: number, heap: Heap): boolean {
    const suspect = this.suspect(used);
    if (this.earned > 0) this.credit += (PATIENCE * this.earned) / heap.touchTime();
    this.earned = 0;
    if (suspect - young >= Math.max(LEAST_BYTES, bytes) && (suspect >= this.most || this.credit < bytes)) return true;
    this.credit = Math.max(0, this.credit - bytes);
    return false;
  }

  collect(leases: Leases): void {
    const started = performance.now();
    const [before, suspect] = [leases.bytes, this.suspect(leases.bytes)];
    leases.reclaim();
    const time = performance.now() - started;
    if (time > TOLERATED * (started - this.ended)) this.earned += time;
    this.ended = started + time;
    // Data that stays alive is looked at again only once it has doubled.
    if (4 * (before - leases.bytes) < suspect) this.credit += leases.bytes;
    this.most = Math.max(USUAL_BYTES, leases.bytes / 2, Math.min(MOST_BYTES, time * BYTES_PER_MS));
    this.survived = leases.bytes;
    this.overflowed = 0;
  }
}
