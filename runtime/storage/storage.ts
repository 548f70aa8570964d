import { loans, repay } from '../evaluate/direct.js';
import { evaluateOne } from '../evaluate/evaluate.js';
import type { Lazy } from '../graph/lazy.js';
import { payDebts } from '../interruption.js';

/** What an array and its views share: a cell that points to their current elements. A write moves it on. */
export class Storage {
  /** The arrays on this storage that have not been disposed of. */
  users = 0;
  /** Set once an old version had to be made again. From then on writes copy for their readers. */
  isReadLate = false;
  /** The patches that older versions need behind the current one, and their bytes. */
  patches = 0;
  patchedBytes = 0;
  /** For those who only ask whether it has moved on. To read the elements, use `node`. */
  current: Lazy;

  constructor(node: Lazy) {
    this.current = node;
    node.held = true;
  }

  /** The current elements, which no later write changes for a node that has them as a source. */
  get node(): Lazy {
    // Every call comes by here, and none from within an evaluation or a write.
    if (loans() > 0) repay(0);
    payDebts();
    return this.current;
  }

  /** The current elements, in memory. */
  computed(): Lazy {
    const { node } = this;
    if (!node.block) evaluateOne(node);
    return node;
  }

  /** `leave` changes the previous node. That comes second, so that an interruption cannot leave this on old elements. */
  replace(node: Lazy, leave?: () => void): void {
    const previous = this.current;
    this.current = node;
    this.patches = this.patchedBytes = 0;
    node.keeps = previous.keeps;
    node.held = true;
    leave?.();
    previous.held = false;
    previous.releaseIfUnused();
  }

  release(): void {
    payDebts();
    if (--this.users > 0) return;
    this.current.held = false;
    this.current.releaseIfUnused();
  }
}
