// Computes a graph without a plan. Elementwise nodes fuse into the statement that reads them, and every other node is
// given memory first, by a statement of its own. On small arrays that loses little to a plan, and costs the same at
// every length.

import type { OpOf } from '../../compiler/graph/node.js';
import type { Sorting } from '../../compiler/plan.js';
import { MAX_SIBLINGS } from '../../compiler/tuning.js';
import { type DType, int32, int64, isHalf, widthOf } from '../../compiler/types/dtype.js';
import { denseStrides, isDense, NO_AXES, type Shape, sizeOf } from '../../compiler/types/shape.js';
import { findsPosition } from '../../compiler/ufuncs/reducers.js';
import { ufunc } from '../../compiler/ufuncs/table.js';
import { blockOf, copyOf, Lazy, type LazyOpOf, newVisit, type OldVersion } from '../graph/lazy.js';
import { allocate, allocateResident } from '../memory/allocate.js';
import type { Block } from '../memory/block.js';
import { readElement, writeElement } from '../memory/elements.js';
import { copyBytes, type Memory } from '../memory/memory.js';
import { runSorting } from '../run/sort/run.js';
import { settings, totals } from '../settings.js';
import { runsDirectly } from './choice.js';
import { isNumber, onNumbers } from './numbers.js';
import { evaluateByPlan, isCostly } from './planned.js';
import { addPosition, addStep, addTarget, addValue, begin, finish, isUniform } from './statement.js';

/** A result up to this size is kept at once. A larger one would mostly be garbage, so it is kept once it is needed again. */
const KEPT_BYTES = 2048;
/** A node that is broadcast this many times over, in a loop of this many steps, is computed first. */
const BROADCAST = { times: 4, steps: 1024 };
/** From this many elements on, a foreign operand is worth copying into the heap. */
const STAGED_SIZE = 512;
/** Running totals that may start from a neutral value, since it leaves the first element as it is. */
const SCANS = new Set(['add', 'multiply', 'maximum', 'minimum', 'logical_or', 'logical_and', 'logical_xor']);

const borrowers: Lazy[] = [];
let cell: Block | undefined;

/** A mark for `repay`. */
export const loans = (): number => borrowers.length;

/** Frees the loans made since `mark`. */
export function repay(mark: number): void {
  while (borrowers.length > mark) {
    const node = borrowers.pop() as Lazy;
    const { loan } = node;
    node.loan = undefined;
    loan?.release();
  }
}

function noteLoan(node: Lazy, block: Block): void {
  borrowers.push(node);
  node.loan = block;
}

/** Gives an elementwise node, or a concatenation, memory until the loans are repaid. It stays pending. */
export function lend(node: Lazy): void {
  if (!node.loan) noteLoan(node, computed(node));
}

/** Copies foreign elements that lie in one piece into the heap, where kernels are faster. */
function stage(node: Lazy, holder: Lazy): void {
  if (node.size < STAGED_SIZE || settings.backend === 'js') return;
  const view = node === holder ? undefined : (node.op as OpOf<'view'>);
  const copy =
    !view || isDense(node.shape, view.strides, node.dtype.itemsize) ? allocateResident(node.bytes) : undefined;
  if (!copy) return;
  copyBytes(blockOf(holder).memory, holder.address + (view?.offset ?? 0), copy.memory, copy.address, node.bytes);
  noteLoan(node, copy);
}

const isElementwise = (kind: Lazy['kind']): boolean =>
  kind === 'ufunc' || kind === 'cast' || kind === 'gather' || kind === 'check';

/** A program copies an array in order to change one of the two, and then the copy needs memory in any case. */
const isCopy = ({ kind, held, dtype, sources }: Lazy): boolean => held && kind === 'cast' && sources[0].dtype === dtype;

/** Gives `node` memory. `isPart` says that only some of it is wanted now, and so probably more later. */
function provide(node: Lazy, isPart: boolean): void {
  const { kind } = node;
  if (kind === 'stored' || node.loan) return;
  if (kind === 'old') (node.op as OldVersion).restore(node, node);
  else if (
    isPart ||
    node.timesFused > 0 ||
    node.bytes <= KEPT_BYTES ||
    isCopy(node) ||
    !(kind === 'view' || isElementwise(kind))
  )
    store(node);
  else lend(node);
}

/** Whether `node` can become a number, which needs no memory. */
const isOneNumber = ({ kind, shape, dtype }: Lazy): boolean =>
  shape.length === 0 && (kind === 'reduce' || kind === 'ufunc') && !dtype.makeup;

function prepareView(view: Lazy): void {
  if (view.sources[0].kind === 'view') view.skipView();
  const source = view.sources[0];
  if (source.block) {
    if (!source.block.memory.resident && !source.loan) stage(view, source);
  } else if (source.kind === 'old') (source.op as OldVersion).restore(source, view);
  else if (source.dtype === view.dtype && isOneNumber(source)) computeNumber(source);
  else if (!isUniform(view, source)) provide(source, 2 * view.bytes <= source.bytes);
}

function prepareSources(node: Lazy, steps: number, visit: number): void {
  const { kind, sources } = node;
  if (kind === 'gather' && !sources[0].isEven) provide(sources[0], true);
  for (let at = kind === 'gather' ? 1 : 0; at < sources.length; at++) prepare(sources[at], steps, visit);
}

/** Gives memory to all that a statement of `steps` could not fuse on its way to `node`, or should not. */
export function prepare(node: Lazy, steps: number, visit: number): void {
  const { kind } = node;
  if (kind === 'value' || node.visit === visit || node.loan) return;
  node.visit = visit;
  if (kind === 'view') prepareView(node);
  else if (kind === 'stored') {
    if (!(node.block as Block).memory.resident) stage(node, node);
  } else if (isElementwise(kind)) {
    const isRepeated = steps >= BROADCAST.steps && node.size > 1 && node.size * BROADCAST.times <= steps;
    const isNeededAgain = node.timesFused > 0 && (node.held || node.readers > 1);
    if (!(isRepeated || isNeededAgain) || !isCostly(node)) prepareSources(node, steps, visit);
    else if (isOneNumber(node)) computeNumber(node);
    else provide(node, false);
  } else if (isOneNumber(node)) computeNumber(node);
  else if (kind !== 'constant' && kind !== 'iota' && kind !== 'previous') provide(node, false);
}

/** Whether `node` is records or complex numbers whose parts can all be written in one loop. */
function isFlatPack({ kind, shape, sources, loan }: Lazy): boolean {
  if (kind !== 'pack' || loan || sources.length > MAX_SIBLINGS) return false;
  for (let at = 0; at < sources.length; at++)
    if (sources[at].dtype.makeup || sources[at].shape.length !== shape.length) return false;
  return true;
}

/** As `prepare`, for a node that is about to be written to `dtype` as a whole. */
export function prepareValue(node: Lazy, dtype: DType, steps: number): void {
  if (isFlatPack(node) && node.dtype === dtype && !(node.held && node.timesFused > 0))
    prepareSources(node, steps, newVisit());
  else prepare(node, steps, newVisit());
}

/** Writes a prepared `value`, broadcast to `shape`, from `address` on. Without `strides` the target is dense. */
export function put(
  value: Lazy,
  memory: Memory,
  address: number,
  dtype: DType,
  shape: Shape,
  strides: readonly number[] | undefined,
  fresh: boolean,
): void {
  const unit = strides ? 1 : dtype.itemsize;
  if (value.kind === 'pack' && !value.loan) {
    const { offsets } = value.op as OpOf<'pack'>;
    value.timesFused++;
    begin(shape, 1);
    for (let at = 0; at < offsets.length; at++) {
      const part = value.sources[at];
      addTarget(memory, address + offsets[at], part.dtype, shape, strides, unit);
      addValue(part);
      addStep('store', part.dtype);
    }
  } else {
    const number = value.kind === 'view' ? value.sources[0] : value;
    if (number.kind === 'value' && number.dtype === dtype && value.dtype === dtype && sizeOf(shape) === 1) {
      writeElement(memory, address, dtype, (number.op as LazyOpOf<'value'>).value);
      return;
    }
    begin(shape, dtype.makeup ? widthOf(dtype) : 1);
    addTarget(memory, address, dtype, shape, strides, unit);
    addValue(value);
    addStep('store', dtype);
  }
  finish(0, fresh);
}

function reduce(node: Lazy, memory: Memory, address: number): void {
  const { name, axes } = node.op as OpOf<'reduce'>;
  const { dtype } = node;
  const data = node.sources[0];
  const { shape } = data;
  if (data.size === 0) {
    const neutral = new Lazy({ kind: 'value', value: ufunc(name).neutral?.(dtype.scalar) ?? 0 }, dtype, []);
    put(neutral, memory, address, dtype, node.shape, undefined, true);
    return;
  }
  prepare(data, data.size, newVisit());
  // With no axis to reduce, each element is folded by itself, along a new last one.
  const folded = axes.length === 0 ? 1 << shape.length : bitsOf(axes);
  begin(shape, 1);
  addTarget(memory, address, dtype, node.size === 1 ? NO_AXES : only(shape, ~folded), undefined, dtype.itemsize);
  addValue(data);
  if (findsPosition(name))
    addPosition(data.dtype.itemsize === 8 ? int64 : int32, only(shape, folded), denseStrides(only(shape, folded), 1));
  addStep('fold', dtype, name);
  addStep('store', dtype);
  finish(folded, true);
}

function bitsOf(axes: readonly number[]): number {
  let bits = 0;
  for (let at = 0; at < axes.length; at++) bits |= 1 << axes[at];
  return bits;
}

/** `shape` with length 1 on each axis that is not among the bits of `axes`. */
function only(shape: Shape, axes: number): Shape {
  const kept = shape.slice();
  for (let axis = 0; axis < kept.length; axis++) if ((axes & (1 << axis)) === 0) kept[axis] = 1;
  return kept;
}

function scan(node: Lazy, { memory, address }: Block): void {
  const { name, axis } = node.op as OpOf<'scan'>;
  const { dtype, shape, sources } = node;
  prepare(sources[0], node.size, newVisit());
  begin(shape, 1);
  addTarget(memory, address, dtype, shape, undefined, dtype.itemsize);
  addValue(sources[0]);
  addStep('scan', dtype, name);
  addStep('store', dtype);
  finish(1 << axis, true);
}

/** Writes each piece where it goes, so a chain of appends copies every element once. */
function concatenate(node: Lazy, memory: Memory, address: number, dtype: DType, strides: readonly number[]): void {
  const { axis } = node.op as OpOf<'concatenate'>;
  const { sources } = node;
  for (let at = 0, next = address; at < sources.length; at++) {
    const piece = sources[at];
    if (piece.kind === 'concatenate' && piece.timesFused++ === 0) concatenate(piece, memory, next, dtype, strides);
    else if (piece.size > 0) {
      prepareValue(piece, dtype, piece.size);
      put(piece, memory, next, dtype, piece.shape, strides, true);
    }
    next += piece.shape[axis] * strides[axis];
  }
}

function sort(node: Lazy, block: Block): void {
  const { gives, settled } = node.op as OpOf<'sort'>;
  const [keys] = node.sources;
  const length = node.shape[node.shape.length - 1];
  const spare = gives === 'order' ? allocate(keys.bytes) : undefined;
  try {
    if (!keys.block) lend(keys);
    const source = keys.loan ?? blockOf(keys);
    const blocks = [source, spare ?? block, block];
    const addresses = [keys.loan ? source.address : keys.address, blocks[1].address, block.address];
    const step: Sorting = {
      kind: 'sorting',
      source: 0,
      keys: 1,
      order: spare && 2,
      rows: node.size / length,
      length,
      settled,
      tiesZeros: gives === 'floats',
    };
    runSorting(step, { blocks, addresses, scalars: [], onDisk: false, progress: undefined });
    totals.kernelsRun++;
  } finally {
    spare?.release();
  }
}

/** Counts what the mask selects, and appends that much. */
function compress(node: Lazy): void {
  const [data, mask] = node.sources;
  provide(mask, false);
  prepare(data, data.size, newVisit());
  const count = new Lazy({ kind: 'reduce', name: 'add', axes: [0] }, int32, NO_AXES, [copyOf(mask, int32)]);
  computeNumber(count);
  const length = (count.op as LazyOpOf<'value'>).value as number;
  // An append may spoil the element after its last.
  const block = allocate((length + 1) * node.dtype.itemsize);
  try {
    begin(data.shape, 1);
    addTarget(block.memory, block.address, node.dtype, NO_AXES, undefined, 0);
    addValue(data);
    addValue(mask);
    addStep('append', node.dtype);
    if (length > 0 || data.mayFault) finish(0, true);
  } catch (error) {
    block.release();
    throw error;
  }
  node.shape = [length];
  node.size = length;
  node.settle(block);
}

function fill(node: Lazy, memory: Memory, address: number): void {
  const { kind, dtype, shape } = node;
  if (kind === 'reduce') reduce(node, memory, address);
  else if (kind === 'concatenate') concatenate(node, memory, address, dtype, denseStrides(shape, dtype.itemsize));
  else {
    if (kind === 'view') prepareView(node);
    else prepareSources(node, node.size, newVisit());
    put(node, memory, address, dtype, shape, undefined, true);
  }
}

/** The elements of `node` in a new block. */
function computed(node: Lazy): Block {
  const block = allocate(node.bytes);
  try {
    if (node.size === 0) return block;
    if (node.kind === 'scan') scan(node, block);
    else if (node.kind === 'sort') sort(node, block);
    else fill(node, block.memory, block.address);
    return block;
  } catch (error) {
    block.release();
    throw error;
  }
}

function needsPlan(node: Lazy): boolean {
  const { kind } = node;
  if (kind === 'scan') return isHalf(node.dtype) || !SCANS.has((node.op as OpOf<'scan'>).name);
  return (
    kind === 'product' ||
    kind === 'scatter' ||
    kind === 'sweep' ||
    kind === 'butterfly' ||
    (kind === 'pack' && !isFlatPack(node))
  );
}

/** Computes a pending node for good. */
export function store(node: Lazy): void {
  if (node.kind === 'ufunc') settlesAsNumber(node);
  if (node.loan) node.settle(node.loan.retain());
  else if (node.kind === 'old') (node.op as OldVersion).restore(node, node);
  else if (node.kind === 'compress') compress(node);
  else if (needsPlan(node)) evaluateByPlan([node]);
  else node.settle(computed(node));
}

/** Computes a node for which `isOneNumber` holds. */
function computeNumber(node: Lazy): void {
  if (node.kind === 'ufunc' && settlesAsNumber(node)) return;
  if (!cell?.memory.resident) {
    cell?.release();
    cell = allocate(8);
  }
  // What the node reads is computed before the cell is written, and may use the cell too.
  const { memory, address } = cell;
  fill(node, memory, address);
  node.settleAs(readElement(memory, address, node.dtype));
}

/** Makes `node` a number if all that it takes is totals, and arithmetic on them. Says whether it is one. */
function settlesAsNumber(node: Lazy): boolean {
  const { kind, sources, dtype } = node;
  if (kind === 'reduce' && isOneNumber(node)) computeNumber(node);
  else if ((kind === 'ufunc' || kind === 'cast') && node.shape.length === 0 && sources.every(settlesAsNumber)) {
    const value = onNumbers(kind === 'cast' ? kind : (node.op as OpOf<'ufunc'>).name, dtype, sources);
    if (value !== undefined) node.settleAs(value);
  }
  return isNumber(node);
}

/** Makes a pending 0-d node a number if it can, and says whether it is one. */
export function tryAsNumber(node: Lazy): boolean {
  if (isOneNumber(node) && runsDirectly(node)) {
    const mark = loans();
    try {
      computeNumber(node);
    } finally {
      repay(mark);
    }
  }
  return node.kind === 'value';
}
