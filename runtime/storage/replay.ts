// A loop that overwrites an array leaves dead temporaries that read its old elements, and JavaScript does not tell that
// they are dead. So the old elements are copied only now and then. In between, each version remembers the write that
// made it, and is made again from the last copy if it is read after all.

import { topologicalOrder } from '../../compiler/graph/node.js';
import { type Capture, holderOf } from '../evaluate/capture.js';
import { blockOf, borrowing, type History, Lazy, SPECIMEN } from '../graph/lazy.js';
import { keepHiddenClass } from '../memory/collector.js';
import { settings } from '../settings.js';
import { duplicate } from './duplicate.js';
import { overwrite } from './overwrite.js';
import type { Storage } from './storage.js';
import type { Subset } from './subset.js';

/** The writes between two copies. Each counts once more for every so many KiB that it keeps alive. */
const MAX_REPLAYS = 64;
const KIB_PER_REPLAY = 2048;

/** The write that made a version: `sources` are the version before it, and the value. */
export class Replay implements History {
  readonly kind = 'old';
  private readonly backend = settings.backend;

  constructor(
    readonly sources: readonly [Lazy, Lazy],
    readonly replays: number,
    private readonly subset: Subset,
    private readonly storage: Storage,
  ) {}

  /** The oldest first, so that no write waits on the stack for the one before. */
  restore(version: Lazy): void {
    const steps = topologicalOrder([version], ({ block, op }) => !block && (op.kind !== 'old' || op instanceof Replay));
    borrowing(steps, () => {
      for (const step of steps) if (step.op instanceof Replay) step.op.replay(step);
    });
  }

  private replay(version: Lazy): void {
    const [previous, value] = this.sources;
    const { backend } = settings;
    const copy = Lazy.stored(version.dtype, version.shape, duplicate(previous));
    this.storage.isReadLate = true;
    borrowing([copy], () => {
      // The back ends may differ in the last bits.
      settings.backend = this.backend;
      try {
        overwrite(copy, this.subset, value);
      } finally {
        settings.backend = backend;
      }
      version.settle(blockOf(copy).retain());
    });
  }
}

/** The longest history among the inputs of a graph. */
export const longestHistory = ({ nodes }: Capture): number =>
  nodes.reduce((most, node) => Math.max(most, holderOf(node).history?.replays ?? 0), 0);

/** How many writes it would take to make the result of this one again, or 0 if it cannot be remembered. */
export function replaysAfter({ current, isReadLate }: Storage, subset: Subset, value: Lazy, before: number): number {
  if (isReadLate || subset.indices.length > 0 || current.keeps !== undefined) return 0;
  if (value.isBorrowed || value.onDisk || current.isBorrowed || current.onDisk) return 0;
  const retained = Math.floor(Math.max(current.retained, value.retained) / KIB_PER_REPLAY);
  const replays = Math.max(before, current.history?.replays ?? 0) + 1 + retained;
  return replays > MAX_REPLAYS ? 0 : replays;
}

keepHiddenClass(new Replay([SPECIMEN, SPECIMEN], 0, {} as Subset, {} as Storage));
