import { denseStrides, sameShape, sizeOf } from '../../compiler/types/shape.js';
import { asInput, Capture, type Input } from '../graph/capture.js';
import { blockOf, captureFresh, evaluate } from '../graph/evaluate.js';
import { isSolid, type Layout, type Span, spanOf, spanOfLayout } from '../graph/layout.js';
import { borrowing, copyOf, type Lazy } from '../graph/lazy.js';
import type { Memory } from '../memory/memory.js';
import { cannotTrace, currentTrace } from '../tracing.js';
import { allOf, bytesOf, overwrite, type Selection } from './selection.js';
import type { Storage } from './storage.js';
import { freeze, preserve, relocate } from './versions.js';

function beginWrite(storage: Storage): void {
  const trace = currentTrace();
  if (trace && (storage.trace !== trace || storage.node.op.kind === 'parameter')) cannotTrace();
  storage.version++;
}

/** The bytes of `node` that will still be read once the write is done with `sources`, if any. */
function stillRead(node: Lazy, sources: readonly Lazy[]): Span | undefined {
  const dropped = new Map<Lazy, number>();
  let { wholeReaders } = node;
  const edges = sources.map((source) => ({ source, whole: true }));
  for (const { source, whole } of edges) {
    const count = (dropped.get(source) ?? 0) + 1;
    dropped.set(source, count);
    if (source === node && whole) wholeReaders--;
    if (count === source.readers && !source.held)
      for (const next of source.sources) edges.push({ source: next, whole: source.readsWhole });
  }
  if (node.readers === (dropped.get(node) ?? 0)) return undefined;
  return wholeReaders > 0 ? [0, node.bytes] : [node.readStart, node.readEnd];
}

/** Whether `source` could read an element of the target after the write has replaced it. */
function isHazard(source: Lazy, target: Lazy, { layout, indices }: Selection): boolean {
  const { memory } = blockOf(target);
  const [start, end] = spanOfLayout({ ...layout, offset: target.address + layout.offset });
  const stridesOf = ({ node, strides }: Input): readonly number[] =>
    strides ?? denseStrides(node.shape, node.dtype.itemsize);
  const overlaps = (input: Input): boolean => {
    const [first, beyond] = spanOf(
      input.source.address + input.offset,
      input.node.shape,
      stridesOf(input),
      input.node.dtype.itemsize,
    );
    return input.source.block?.memory.buffer === memory.buffer && first < end && start < beyond;
  };
  const isInStep = (input: Input): boolean =>
    indices.length === 0 &&
    input.source.address + input.offset === target.address + layout.offset &&
    input.node.dtype.itemsize === layout.dtype.itemsize &&
    sameShape(input.node.shape, layout.shape) &&
    stridesOf(input).every((stride, axis) => stride === layout.strides[axis] || layout.shape[axis] === 1);

  // Reading each element just before it is replaced is safe, if only elementwise steps lie between.
  const { nodes, inputs } = new Capture([source]);
  const reading = new Set(inputs.filter(overlaps).map(({ node }) => node.place));
  if (inputs.some((input) => reading.has(input.node.place) && !isInStep(input))) return true;
  for (const node of nodes) {
    if (asInput(node) || !node.sources.some(({ place }) => reading.has(place))) continue;
    if (node.op.kind !== 'ufunc' && node.op.kind !== 'cast') return true;
    reading.add(node.place);
  }
  return false;
}

/** `node` in memory of its own. */
function detached(node: Lazy): Lazy {
  const own = asInput(node) ? copyOf(node) : node;
  evaluate([own]);
  return own;
}

/**
 * Writes `value` to a selection whose indices are within bounds. It acts as if all of `value` was read first, and
 * leaves every pending expression the elements that it saw. A `value` that uses `previous` cannot be computed ahead,
 * so its other operands must be in memory of their own.
 */
export function write(storage: Storage, selection: Selection, value: Lazy): void {
  beginWrite(storage);
  const sources = [value, ...selection.indices];
  borrowing(sources, () => {
    // A refusal must come before the first element changes.
    if (value.mayFault) evaluate([value]);
    if (sizeOf(selection.shape) === 0) return;
    const fillsAll =
      selection.indices.length === 0 && bytesOf(selection) === storage.node.bytes && isSolid(selection.layout);
    if (fillsAll && !storage.node.block && storage.node.readers === 0) relocate(storage, false);
    const target = storage.computed();
    captureFresh(sources);

    const hazards = sources.map((source) => isHazard(source, target, selection));
    const read = stillRead(target, sources);
    if (target.onDisk) {
      if (read || hazards.includes(true)) freeze(storage);
      overwrite(storage.node, selection, value);
      return;
    }
    const isLarge = 2 * bytesOf(selection) >= target.bytes;
    const readsMost = read && 2 * (read[1] - read[0]) >= target.bytes;
    if (isLarge && !blockOf(target).borrowed && (hazards.includes(true) || readsMost)) {
      relocate(storage, !fillsAll);
      overwrite(storage.node, selection, value);
      return;
    }
    const [safeValue, ...indices] = sources.map((source, at) => (hazards[at] ? detached(source) : source));
    borrowing([safeValue, ...indices], () => {
      const safe = { ...selection, indices };
      const finish = read && preserve(storage, safe, read);
      overwrite(target, safe, safeValue);
      finish?.();
    });
  });
}

/** Lets `put` write the bytes of `layout`, without a kernel. It must not fail halfway. */
export function writeOne(storage: Storage, layout: Layout, put: (memory: Memory, address: number) => void): void {
  beginWrite(storage);
  const target = storage.computed();
  const read = target.readers > 0 ? stillRead(target, []) : undefined;
  if (read && target.onDisk) freeze(storage);
  const finish = read && !target.onDisk ? preserve(storage, allOf(layout), read) : undefined;
  put(blockOf(storage.node).memory, target.address + layout.offset);
  finish?.();
}
