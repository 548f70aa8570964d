import { buffersRead, buffersWritten } from '../../../compiler/passes/lifetimes.js';
import type { Sorting } from '../../../compiler/plan.js';
import { newBuffer } from '../../memory/allocate.js';
import { type Heap, theHeap } from '../../memory/heap.js';
import { settings } from '../../settings.js';
import { type Checkpoint, runInBackground, type Work } from '../../threads/background.js';
import { dispatch } from '../../threads/dispatch.js';
import type { Operands } from '../operands.js';
import { phasesInHeap } from './threaded.js';
import { restoreZeros } from './zeros.js';

/** The bits of a key that one pass of the plain sort looks at, for a long row and for a short one. */
const DIGIT_BITS = { long: 16, short: 4 };

/** Keys as pairs of words with the low one first, and where each came from. */
interface Items {
  readonly words: Uint32Array;
  readonly order: Uint32Array;
}

/** Moves the items by one digit, keeping equal ones in order. Says whether it had to. */
function pass(from: Items, to: Items, bit: number, counts: Uint32Array): boolean {
  const { length } = from.order;
  const digitOf = (at: number): number => (from.words[2 * at + (bit >> 5)] >>> bit) & (counts.length - 1);
  counts.fill(0);
  for (let at = 0; at < length; at++) counts[digitOf(at)]++;
  if (counts[digitOf(0)] === length) return false;
  for (let digit = 0, total = 0; digit < counts.length; digit++) {
    total += counts[digit];
    counts[digit] = total - counts[digit];
  }
  for (let at = 0; at < length; at++) {
    const place = counts[digitOf(at)]++;
    to.words[2 * place] = from.words[2 * at];
    to.words[2 * place + 1] = from.words[2 * at + 1];
    to.order[place] = from.order[at];
  }
  return true;
}

/** A radix sort from the least significant digit on, for any memory and without WebAssembly. */
function sortPlainly({ source, keys, order, rows, length }: Sorting, { blocks, addresses }: Operands): void {
  const bits = DIGIT_BITS[length > 1 << 13 ? 'long' : 'short'];
  const counts = new Uint32Array(1 << bits);
  const room = (): Items => ({
    words: new Uint32Array(newBuffer(8 * length)),
    order: new Uint32Array(newBuffer(4 * length)),
  });
  const rowOf = (buffer: number, row: number, width: number): Uint32Array =>
    blocks[buffer].memory.slice('u32', addresses[buffer] + 4 * width * row * length, width * length) as Uint32Array;
  let [items, spare] = [room(), room()];
  for (let row = 0; row < rows; row++) {
    items.words.set(rowOf(source, row, 2));
    for (let at = 0; at < length; at++) items.order[at] = at;
    for (let bit = 0; bit < 64; bit += bits) if (pass(items, spare, bit, counts)) [items, spare] = [spare, items];
    if (order === undefined) rowOf(keys, row, 2).set(items.words);
    else rowOf(order, row, 1).set(items.order);
  }
}

function phasesOf(step: Sorting, operands: Operands): Iterable<Work> {
  if (step.isSorted) return [];
  const heap = settings.backend === 'js' ? undefined : theHeap();
  const isResident = [...buffersRead(step), ...buffersWritten(step)].every(
    (buffer) => operands.blocks[buffer].memory.resident,
  );
  const phases = heap && isResident ? phasesInHeap(step, operands, heap) : undefined;
  if (!phases) sortPlainly(step, operands);
  return phases ?? [];
}

/** Runs a plan's sorting step. */
export function runSorting(step: Sorting, operands: Operands): void {
  for (const { kernel, tasks, repeatable } of phasesOf(step, operands))
    dispatch(theHeap() as Heap, kernel, tasks, 0, tasks.extent, repeatable);
  if (step.tiesZeros) restoreZeros(step, operands);
}

export async function sortInSlices(step: Sorting, operands: Operands, checkpoint: Checkpoint): Promise<void> {
  for (const work of phasesOf(step, operands)) await runInBackground(theHeap() as Heap, work, checkpoint);
  if (step.tiesZeros) restoreZeros(step, operands);
}
