// A write acts as if all of its value was read first, and leaves every pending expression the elements that it saw.

import type { DType } from '../../compiler/types/dtype.js';
import { sizeOf } from '../../compiler/types/shape.js';
import { asInput } from '../evaluate/capture.js';
import { lend, loans, repay } from '../evaluate/direct.js';
import { evaluateOne } from '../evaluate/evaluate.js';
import { captureFresh } from '../evaluate/planned.js';
import { isSolid } from '../graph/layout.js';
import { blockOf, borrowing, copyOf, type Lazy } from '../graph/lazy.js';
import { Region } from '../graph/region.js';
import { repairing } from '../interruption.js';
import { drain } from '../threads/background.js';
import { ageAfter, remember } from './history.js';
import { overwrite, prepareWrite, putPrepared, writesDirectly } from './overwrite.js';
import { hazardsOf, stillRead } from './readers.js';
import { allOf, bytesOf, type Selection } from './selection.js';
import type { Storage } from './storage.js';
import { freeze, preserve, relocate, successorOf } from './versions.js';

const NO_SOURCES: readonly Lazy[] = [];
/** An input that the write would spoil is copied by itself if it is this many times smaller, as a pivot's row is. */
const SMALLER = 4;
const element = new Region();

function beginWrite(storage: Storage): void {
  const { block } = storage.node;
  if (block && block.watchers > 0) drain();
}

/** Whether `source` must be computed before the write. Small inputs that are in the way get their own memory instead. */
function isHazard(source: Lazy, target: Lazy, selection: Selection, written: Region, isDirect: boolean): boolean {
  const inputs = hazardsOf(source, target, selection, written);
  if (!inputs) return false;
  const most = sizeOf(selection.shape) / SMALLER;
  if (!isDirect || !inputs.every(({ kind, size }) => kind === 'view' && size <= most)) return true;
  for (const input of inputs) lend(input);
  return false;
}

/** `source` in memory of its own. */
function detached(source: Lazy, isDirect: boolean): Lazy {
  const own = source.block || (!isDirect && asInput(source)) ? copyOf(source) : source;
  if (isDirect) lend(own);
  else evaluateOne(own);
  return own;
}

/** Lets a storage whose node has a history move on. That costs no copy. */
function retire(storage: Storage, node: Lazy): void {
  if (storage.current === node) storage.replace(successorOf(node));
  if (node.history) node.retire();
}

function writeHeld(storage: Storage, selection: Selection, value: Lazy, sources: readonly Lazy[]): void {
  const { layout, indices } = selection;
  const bytes = bytesOf(selection);
  // A refusal must come before the first element changes.
  if (value.mayFault) evaluateOne(value);
  if (bytes === 0) return;
  const fillsAll = indices.length === 0 && bytes === storage.node.bytes && isSolid(layout);
  if (fillsAll && !storage.current.block && storage.current.readers === 0) relocate(storage, false);
  const target = storage.computed();
  const isDirect = writesDirectly(target, selection, value);
  if (isDirect) prepareWrite(selection, value);
  else captureFresh(sources);

  const written = new Region().walk(layout.offset, layout.shape, layout.strides, layout.dtype.itemsize);
  let hazards: Lazy[] | undefined;
  for (let at = 0; at < sources.length; at++)
    if (isHazard(sources[at], target, selection, written, isDirect)) hazards = [...(hazards ?? []), sources[at]];
  const region = stillRead(target, sources);
  const read = region?.meets(written) ? region : undefined;
  const put = isDirect ? putPrepared : overwrite;
  if (!read && !hazards && !target.history) put(target, selection, value);
  else if (target.onDisk) {
    freeze(storage);
    overwrite(storage.current, selection, value);
  } else {
    const isLarge = 2 * bytes >= target.bytes && !blockOf(target).borrowed;
    const savesAll = isLarge && read !== undefined && !target.history && 2 * read.bytes >= target.bytes;
    const age = isDirect && (savesAll || target.history) ? ageAfter(storage, selection, value) : 0;
    target.addReader();
    try {
      if (isLarge && ((hazards && (fillsAll || !isDirect)) || (savesAll && (fillsAll || hazards)))) {
        relocate(storage, !fillsAll);
        put(storage.current, selection, value);
      } else if (hazards) {
        const [safeValue, ...safeIndices] = sources.map((source) =>
          hazards.includes(source) ? detached(source, isDirect) : source,
        );
        const safe = { ...selection, indices: safeIndices };
        borrowing([safeValue, ...safeIndices], () =>
          inPlace(storage, safe, safeValue, put, written, read && copied(read), savesAll),
        );
      } else inPlace(storage, selection, value, put, written, read, savesAll);
      if (target.history && (read || age > 0 || storage.current !== target)) retire(storage, target);
      else if (target.history) target.forget();
      if (age > 0) remember(storage, target, selection, value, age);
    } finally {
      target.dropReader();
    }
  }
}

const copied = (region: Region): Region => new Region().include(region);

function inPlace(
  storage: Storage,
  selection: Selection,
  value: Lazy,
  put: typeof overwrite,
  written: Region,
  read: Region | undefined,
  savesAll: boolean,
): void {
  const target = storage.current;
  const finish = read && !target.history ? preserve(storage, selection, written, read, savesAll) : undefined;
  // The readers get their elements also if the write is interrupted.
  if (finish) repairing(finish, () => put(target, selection, value));
  else if (target.history)
    repairing(
      () => retire(storage, target),
      () => put(target, selection, value),
    );
  else put(target, selection, value);
  finish?.();
}

/**
 * Writes `value` to a selection whose indices are within bounds. A `value` that uses `previous` cannot be computed
 * ahead, so its other operands must be in memory of their own.
 */
export function write(storage: Storage, selection: Selection, value: Lazy): void {
  beginWrite(storage);
  const sources = selection.indices.length === 0 ? [value] : [value, ...selection.indices];
  const mark = loans();
  for (let at = 0; at < sources.length; at++) sources[at].addReader();
  try {
    writeHeld(storage, selection, value, sources);
  } finally {
    repay(mark);
    for (let at = 0; at < sources.length; at++) sources[at].dropReader();
  }
}

/** The computed node of `storage`, once the element of `dtype` at `offset` is its own. The caller writes that at once. */
export function claimElement(storage: Storage, dtype: DType, offset: number): Lazy {
  beginWrite(storage);
  const target = storage.computed();
  if (target.readers === 0 && !target.history) return target;
  const read = stillRead(target, NO_SOURCES);
  if (!read?.meets(element.span(offset, offset + dtype.itemsize))) {
    if (target.history) target.forget();
  } else if (target.onDisk) freeze(storage);
  else if (target.history) retire(storage, target);
  else preserve(storage, allOf({ dtype, shape: [], strides: [], offset }), element, read)();
  return storage.current;
}
