import { keepHiddenClass } from '../../../runtime/memory/collector.js';

/** The sweeps allowed without a deflation. Two or three are usual, and only a NaN uses them up. */
const MOST_SWEEPS = 600;

/** After this many sweeps without a deflation, the iteration counts as stalled. */
const PATIENCE = 30;

/** The largest tolerance, in epsilons. LAPACK's bidiagonal QR uses about 49 from the start. */
const LOOSEST = 64;

/**
 * Watches a QR iteration, and says how small an entry beside the diagonal must be to count as zero.
 *
 * A shift carries a rounding error of its own. It cannot tell apart values that are closer than that, so the entries
 * between repeated values stop shrinking at a few epsilons. Dropping them is as harmless as that rounding, but would
 * cost digits everywhere else, so the tolerance rises only once the iteration has stalled.
 */
export class Progress {
  /** The relative size that is negligible, besides what the strict test of each iteration drops. */
  tolerance = 0;
  /** The sweeps since the last deflation. */
  sweeps = 0;

  deflated(): void {
    this.sweeps = 0;
  }

  /** Counts a sweep. Gives false if there have been too many. */
  allowsSweep(): boolean {
    if (++this.sweeps >= PATIENCE && this.sweeps % 5 === 0)
      this.tolerance = Math.min(LOOSEST * Number.EPSILON, Math.max(Number.EPSILON, 2 * this.tolerance));
    return this.sweeps <= MOST_SWEEPS;
  }
}

keepHiddenClass(Object.assign(new Progress(), { tolerance: Number.EPSILON }));
