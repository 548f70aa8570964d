// A loop that overwrites an array leaves dead temporaries that read its old elements, and JavaScript does not tell that
// they are dead. So the old elements are copied only now and then. In between, each version remembers the write that
// made it, and is made again from the last copy if it is read after all.

import { topologicalOrder } from '../../compiler/graph/node.js';
import { blockOf, borrowing, type History, Lazy } from '../graph/lazy.js';
import { allocate } from '../memory/allocate.js';
import { copyBytes } from '../memory/memory.js';
import { settings, totals } from '../settings.js';
import { overwrite } from './overwrite.js';
import type { Selection } from './selection.js';
import type { Storage } from './storage.js';

/** The writes between two copies. Each counts once more for every so many KiB that it keeps alive. */
const MAX_AGE = 64;
const KIB_PER_AGE = 2048;

/** The write that made a version: `sources` are the version before it, and the value. */
class Redo implements History {
  readonly kind = 'old';
  private readonly backend = settings.backend;

  constructor(
    readonly sources: readonly [Lazy, Lazy],
    private readonly selection: Selection,
    private readonly storage: Storage,
  ) {}

  /** The oldest first, so that no write waits on the stack for the one before. */
  restore(version: Lazy): void {
    const steps = topologicalOrder([version], ({ block, op }) => !block && (op.kind !== 'old' || op instanceof Redo));
    borrowing(steps, () => {
      for (const step of steps) if (step.op instanceof Redo) step.op.redo(step);
    });
  }

  private redo(version: Lazy): void {
    const [previous, value] = this.sources;
    const { backend } = settings;
    const { bytes } = version;
    const copy = Lazy.stored(version.dtype, version.shape, allocate(bytes));
    this.storage.isReadLate = true;
    borrowing([copy], () => {
      const { memory } = blockOf(copy);
      copyBytes(blockOf(previous).memory, previous.address, memory, copy.address, bytes);
      totals.bytesCopied += bytes;
      // The back ends may differ in the last bits.
      settings.backend = this.backend;
      try {
        overwrite(copy, this.selection, value);
      } finally {
        settings.backend = backend;
      }
      version.settle(blockOf(copy).retain());
    });
  }
}

/** The age of the version that writing `value` would make, if that write can be remembered; otherwise 0. */
export function ageAfter(storage: Storage, { indices }: Selection, value: Lazy): number {
  const { current } = storage;
  const age = Math.max(current.age, value.age) + Math.ceil(Math.max(current.pins, value.pins, 1) / KIB_PER_AGE);
  return age > MAX_AGE || storage.isReadLate || indices.length > 0 || current.dtype.hasobject ? 0 : age;
}

/** Notes that the current version of `storage` came from all of `previous`, by writing `value`. */
export function remember(storage: Storage, previous: Lazy, selection: Selection, value: Lazy, age: number): void {
  storage.current.remember(new Redo([previous, value], selection, storage), age);
}
