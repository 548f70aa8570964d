import { refuse } from '../../compiler/errors.js';
import { STORE_COST } from '../../compiler/tuning.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import { sizeOf } from '../../compiler/types/shape.js';
import { costOf } from '../../compiler/ufuncs/table.js';
import type { Block } from '../memory/block.js';
import { MAX_ELEMENTS } from '../memory/memory.js';
import type { Operands } from '../run/operands.js';
import type { Result } from '../run/plan.js';
import { needsValues } from '../tracing.js';
import { asInput, Capture, type Input } from './capture.js';
import { borrowing, copyOf, Lazy, type Patch } from './lazy.js';
import { runnerFor } from './plans.js';

/** A pending array that is needed twice is stored, unless it is this much larger than all that it is made from. */
const KEEP_GROWTH = 4;
const ALWAYS_KEEP_BYTES = 1 << 16;

/** The block of a computed node. Refuses a borrowed buffer that has been taken away since. */
export function blockOf({ block }: Lazy): Block {
  const { borrowed, memory, address, bytes } = block as Block;
  if (borrowed && address + bytes > memory.size) {
    refuse(
      'ValueError',
      'the buffer that this array borrows was transferred or shrunk; make the array with np.array, which copies',
    );
  }
  return block as Block;
}

export function operandsOf(capture: Capture): Operands {
  const { inputs } = capture;
  const blocks: Block[] = [];
  const addresses: number[] = [];
  const scalars: Scalar[] = [];
  for (let at = 0; at < inputs.length; at++) {
    const { source, offset } = inputs[at];
    blocks.push(source.block ? blockOf(source) : needsValues());
    addresses.push(source.address + offset);
  }
  for (let at = 0; at < capture.scalars.length; at++) {
    const { op } = capture.scalars[at];
    scalars.push(op.kind === 'value' ? op.value : needsValues());
  }
  return { blocks, addresses, scalars, onDisk: false, progress: undefined };
}

/** Runs the plan of `capture`. The caller holds the results. */
export function run(capture: Capture): Result[] {
  const operands = operandsOf(capture);
  return runnerFor(capture).run(operands);
}

/** Gives a reader of an old version its own copy: undoes the writes since, copies what it reads, and redoes them. */
function restore({ node, source }: Input): void {
  const patches: Patch[] = [];
  let current = source;
  for (; current.op.kind === 'stale'; [current] = current.sources) patches.unshift(current.op.patch);
  const copy = copyOf(node === source ? current : new Lazy(node.op, node.dtype, node.shape, [current]));
  const undone: Patch[] = [];
  borrowing([copy], () => {
    borrowing([current], () => {
      try {
        for (const patch of patches) {
          patch(current);
          undone.unshift(patch);
        }
        evaluate([copy]);
      } finally {
        for (const patch of undone) patch(current);
      }
    });
    node.settle(blockOf(copy).retain());
  });
}

/** Captures `roots` once all that they read is in memory. */
export function captureFresh(roots: readonly Lazy[]): Capture {
  for (;;) {
    const capture = new Capture(roots);
    if (!capture.readsStale) return capture;
    for (const { node } of capture.inputs) {
      // Restoring one may have restored or released the next.
      const input = asInput(node);
      if (input?.source.op.kind === 'stale') restore(input);
    }
  }
}

/**
 * The arrays that an earlier kernel computed in passing, and this one would again. Without storing them, a loop that
 * reads a total of its state at every step would replay all steps so far.
 */
function neededAgain({ nodes, inputs, roots }: Capture): Lazy[] {
  const limit = Math.max(
    ALWAYS_KEEP_BYTES,
    KEEP_GROWTH * Math.max(0, ...inputs.map(({ node }) => (node.onDisk ? 0 : node.bytes))),
  );
  const reached = new Set(roots);
  const found: Lazy[] = [];
  for (const node of nodes.toReversed()) {
    if (!reached.has(node) || asInput(node)) continue;
    if (node.wasFused && node.held && !roots.includes(node) && node.bytes <= limit && isCostly(node)) found.push(node);
    else for (const source of node.sources) reached.add(source);
  }
  return found;
}

/** One cheap step from memory takes no longer to redo than to read back. */
function isCostly({ op, sources }: Lazy): boolean {
  if (op.kind === 'ufunc' && costOf(op.name) > STORE_COST) return true;
  if (['reduce', 'scan', 'gather', 'product', 'sort'].includes(op.kind)) return true;
  return sources.some((source) => source.sources.length > 0 && !asInput(source));
}

/** Computes those of `nodes` that are pending, doing shared work once. */
export function evaluate(nodes: readonly Lazy[]): void {
  const roots: Lazy[] = [];
  for (let at = 0; at < nodes.length; at++) {
    const node = nodes[at];
    if (node.block || roots.includes(node)) continue;
    if (node.op.kind === 'parameter') needsValues();
    const size = sizeOf(node.shape);
    if (size > MAX_ELEMENTS)
      refuse(
        'MemoryError',
        `cannot store ${size} elements in one array; the most is 2^32, so reduce or slice it first`,
      );
    roots.push(node);
  }
  if (roots.length === 0) return;
  let capture = captureFresh(roots);
  const kept = capture.repeatsWork ? neededAgain(capture) : undefined;
  if (kept?.length) {
    roots.push(...kept);
    capture = new Capture(roots);
  }
  const results = run(capture);
  for (let at = 0; at < capture.nodes.length; at++) capture.nodes[at].wasFused = true;
  // One root may be another's last reader, and must not release it.
  for (let at = 0; at < roots.length; at++) roots[at].addReader();
  for (let at = 0; at < roots.length; at++) {
    const { block, length } = results[at];
    if (length !== undefined) roots[at].shape = [length];
    roots[at].settle(block);
  }
  for (let at = 0; at < roots.length; at++) roots[at].dropReader(true);
}
