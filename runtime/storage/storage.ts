import { evaluateOne } from '../evaluate/evaluate.js';
import { blockOf, Lazy, SPECIMEN } from '../graph/lazy.js';
import type { Protector } from '../graph/protector.js';
import { keepHiddenClass } from '../memory/collector.js';

/** What an array and its views share: a cell that points to their current elements. A write moves it on. */
export class Storage {
  /** The elements as they are now. No later write changes them for a node that has them as a source. */
  current: Lazy;
  /** The arrays on this storage that have not been disposed of. */
  users = 0;
  /** Set once an old version had to be made again. From then on no write counts on being replayed. */
  isReadLate = false;
  /** What the patches behind the current version have cost, as bytes of a copy. */
  patchedBytes = 0;
  /** The objects that have been overwritten, and may still be kept alive. */
  overwritten = 0;
  protector: Protector | undefined = undefined;

  constructor(node: Lazy) {
    this.current = node;
    node.held = true;
  }

  /** The current elements, in memory. */
  computed(): Lazy {
    const { current } = this;
    if (current.block === undefined) evaluateOne(current);
    return current;
  }

  /** Moves on to `node`. The caller releases the previous one, once that has what its readers need. */
  advance(node: Lazy, keeps = this.current.keeps): Lazy {
    const previous = this.current;
    node.keeps = keeps;
    node.held = true;
    this.current = node;
    previous.held = false;
    return node;
  }

  /** Moves on to a new node for the same memory. */
  renew(): Lazy {
    const { current } = this;
    return this.advance(Lazy.stored(current.dtype, current.shape, blockOf(current).retain(), current.address));
  }

  release(): void {
    if (--this.users > 0) return;
    this.current.held = false;
    this.current.releaseIfUnused();
  }
}

keepHiddenClass(new Storage(SPECIMEN));
