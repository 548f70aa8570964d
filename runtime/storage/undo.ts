// What an array held before a small write is its next version, but for a patch. Versions point forward, so the garbage
// collector drops the patches that nobody can read.

import { layoutIn } from '../evaluate/capture.js';
import { evaluateOne } from '../evaluate/evaluate.js';
import { mayOverlap } from '../graph/layout.js';
import { blockOf, borrowing, copyOf, Lazy, nodeOf, type OldVersion } from '../graph/lazy.js';
import { dropRepairs, planRepair } from '../interruption.js';
import { keepHiddenClass } from '../memory/collector.js';
import { totals } from '../settings.js';
import { drain } from '../threads/background.js';
import { duplicate } from './duplicate.js';
import type { Patch } from './patches.js';

/** Looking at one patch takes about as long as copying this many bytes. */
const SEARCH_BYTES = 64;

export class Undo implements OldVersion {
  readonly kind = 'old';

  constructor(readonly patch: Patch) {}

  restore(version: Lazy, reader: Lazy): void {
    const chain = [version];
    while (chain[chain.length - 1].op instanceof Undo) chain.push(chain[chain.length - 1].sources[0]);
    const latest = chain.pop() as Lazy;
    const longest = Math.max(64, Math.floor(Math.sqrt(version.bytes / SEARCH_BYTES)));
    borrowing([version, latest], () => {
      evaluateOne(latest);
      if (2 * reader.bytes >= version.bytes) restoreWhole(chain, latest);
      // A copy on the way keeps the search short for the readers of the versions near this one.
      else if (chain.length > 2 * longest) restoreWhole(chain.slice(longest), latest);
      else restorePart(reader, patchesOf(chain), latest);
    });
  }
}

/** The latest first. */
const patchesOf = (chain: readonly Lazy[]): Patch[] => chain.map(({ op }) => (op as Undo).patch).reverse();

/** Gives the first of `chain` a copy of `latest`, without the writes between them. */
function restoreWhole(chain: readonly Lazy[], latest: Lazy): void {
  const copy = Lazy.stored(latest.dtype, latest.shape, duplicate(latest));
  borrowing([copy], () => {
    for (const patch of patchesOf(chain)) patch.apply(copy);
    chain[0].settle(blockOf(copy).retain());
  });
}

/** Gives the view `reader` its own copy: undoes the writes that it would see, copies what it reads, and redoes them. */
function restorePart(reader: Lazy, all: readonly Patch[], latest: Lazy): void {
  const layout = layoutIn(reader);
  const patches = all.filter((patch) => mayOverlap(patch.layout, layout));
  if (patches.length === 0) {
    reader.redirect(latest);
    return;
  }
  const copy = copyOf(nodeOf(reader.op, reader.dtype, reader.shape, [latest]));
  const live: Patch[] = [];
  const redo = (): void => {
    for (const patch of live.toReversed()) patch.apply(latest);
  };
  if (blockOf(latest).watchers > 0) drain();
  borrowing([copy], () => {
    const mark = planRepair(redo);
    try {
      for (const patch of patches) {
        live.push(patch.counterpart(latest));
        patch.apply(latest);
      }
      evaluateOne(copy);
    } finally {
      redo();
      dropRepairs(mark);
    }
    for (const patch of live) patch.release();
    totals.bytesCopied += copy.bytes;
    reader.settle(blockOf(copy).retain());
  });
}

keepHiddenClass(new Undo({} as Patch));
