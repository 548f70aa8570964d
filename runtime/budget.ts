// Limits on what a formula from a stranger may ask for. Work and memory are charged before they are spent.

import { refuse } from '../compiler/errors.js';
import { Ambient } from './interruption.js';

/** The most arrays that one call may return in a list. */
const MAX_PIECES = 1e6;

export class Budget {
  private work = 0;
  private bytes = 0;

  constructor(
    private readonly maxWork: number,
    readonly maxBytes: number,
  ) {}

  spend(steps: number): void {
    this.work += steps;
    if (this.work > this.maxWork)
      refuse(
        'ValueError',
        `this formula asks for ${this.work.toPrecision(3)} element steps or more, and max_work is ${this.maxWork}; use smaller arrays, or raise max_work`,
      );
  }

  reserve(bytes: number): void {
    this.bytes += bytes;
    if (this.bytes > this.maxBytes)
      refuse(
        'MemoryError',
        `this formula asks for ${this.bytes} bytes or more, and max_bytes is ${this.maxBytes}; use smaller arrays, or raise max_bytes`,
      );
  }

  list(pieces: number): void {
    if (pieces > MAX_PIECES)
      refuse('ValueError', `a list in a formula has at most ${MAX_PIECES} pieces, not ${pieces}; use reshape`);
    // Making a view takes as long as some thousand steps.
    this.spend(1000 * pieces);
    this.reserve(256 * pieces);
  }
}

export const budget = new Ambient<Budget>();
