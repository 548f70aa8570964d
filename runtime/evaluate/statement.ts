// Writes one statement down from the nodes of a graph, and runs it. Every node that it reads must be elementwise, or
// have memory by now. This runs for every small operation, often before the JIT has seen it. Hence the plain loops.

import { invariant } from '../../compiler/errors.js';
import { type Addressing, type Fault, type Lookup, type OpOf, outOfBounds } from '../../compiler/graph/node.js';
import { indexTypeFor } from '../../compiler/lower/elements.js';
import { FEW_STEPS, type LoopClass, type Statement } from '../../compiler/statement.js';
import { SHORT_AXIS, SUM_RUN, UNROLL_BUDGET } from '../../compiler/tuning.js';
import { bool, type DType, int32, int64, isHalf } from '../../compiler/types/dtype.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import { NO_AXES, type Shape } from '../../compiler/types/shape.js';
import { blockOf, Lazy, type LazyOpOf, newVisit } from '../graph/lazy.js';
import { allocate } from '../memory/allocate.js';
import { theHeap } from '../memory/heap.js';
import type { Memory } from '../memory/memory.js';
import { raise } from '../run/operands.js';
import { StatementKernel } from '../run/statement.js';
import { FIRST_NUMBER, MAX_OPERANDS, rowOf, table } from '../run/table.js';
import { settings, totals } from '../settings.js';
import { emptyForm, type Form } from './forms.js';

/** A short loop is unrolled only inside a longer one, which then gets the lanes. */
const UNROLLED_WITHIN = FEW_STEPS;
/** A sum of up to this many elements needs no pairwise stack. */
const SHORT_SUM = SUM_RUN;

/** A total of this many instructions in all is cut into blocks of so many steps. Both are fixed, so that no sum depends on the number of threads. */
const SHARED_WORK = 1 << 19;
const BLOCK_STEPS = 4096;

const { cells } = table;
let form: Form;
let instructions = 0;
let visit = 0;
/** The axes of the loops, without the one over the words of an element, and with it. */
let rank = 0;
let fullRank = 0;
let steps = 0;
/** What each `check` and `index` refuses with. */
const refusals: (Fault | Lookup)[] = [];
let checks = 0;
/** Whether the order of the axes matters. */
let inOrder = false;

function add(word: string, dtype: DType, detail: number | string): void {
  form = form.next(word, dtype, detail);
  instructions++;
}

/** Starts a statement that loops over `shape`, and over the `words` of each element. */
export function begin(shape: Shape, words: number): void {
  form = emptyForm();
  instructions = checks = table.operands = table.numbers = 0;
  table.isResident = table.areLookupsAligned = true;
  inOrder = false;
  visit = newVisit();
  rank = shape.length;
  fullRank = words === 1 ? rank : rank + 1;
  steps = words;
  for (let axis = 0; axis < rank; axis++) {
    cells[1 + axis] = shape[axis];
    steps *= shape[axis];
  }
  cells[1 + rank] = words;
}

/** Adds an operand of `shape`, which broadcasts. Its strides count `unit` bytes, and without any it is dense. */
function addOperand(
  memory: Memory | undefined,
  address: number,
  dtype: DType,
  shape: Shape,
  strides: readonly number[] | undefined,
  unit: number,
): void {
  const operand = table.operands++;
  invariant(operand < MAX_OPERANDS, 'the operands fit the table');
  const row = rowOf(operand);
  const itemsize = memory ? dtype.word.itemsize : 1;
  const added = rank - shape.length;
  table.memories[operand] = memory;
  table.itemsizes[operand] = itemsize;
  if (memory && !memory.resident) table.isResident = false;
  cells[row] = address;
  cells[row + 1 + rank] = dtype.makeup ? itemsize : 0;
  for (let axis = rank - 1, dense = unit; axis >= 0; axis--) {
    const extent = axis < added ? 1 : shape[axis - added];
    cells[row + 1 + axis] = extent === 1 ? 0 : strides ? strides[axis - added] * unit : dense;
    dense *= extent;
  }
}

function addNumber(value: Scalar): void {
  const slot = table.numbers++;
  invariant(slot < 2 * MAX_OPERANDS, 'the numbers fit the table');
  if (typeof value === 'bigint') table.bigints[slot] = value;
  else cells[FIRST_NUMBER + slot] = value;
}

/** Adds the elements of `holder` from `offset` on, laid out as `like`. */
function load(
  holder: Lazy,
  offset: number,
  like: Lazy,
  strides: readonly number[] | undefined,
  unit: number,
  lookups: number,
): void {
  const { loan } = holder;
  addOperand(
    (loan ?? blockOf(holder)).memory,
    (loan ? loan.address : holder.address) + offset,
    like.dtype,
    like.shape,
    strides,
    unit,
  );
  add('load', like.dtype.word, lookups);
}

/** Adds the positions that `indices` hold from `first` on. Elements of the data are `unit` bytes apart. */
function addIndices(
  lookups: readonly Lookup[],
  indices: readonly Lazy[],
  first: number,
  unit: number,
  { word }: DType,
): void {
  if (unit % word.itemsize !== 0) table.areLookupsAligned = false;
  for (let at = 0; at < lookups.length; at++) {
    const index = indices[first + at];
    const { extent, stride } = lookups[at];
    const isWide = indexTypeFor(index.dtype.scalar, extent) === 'i64';
    addValue(index);
    addNumber(isWide ? BigInt(extent) : extent);
    addNumber(stride * unit);
    refusals[checks++] = lookups[at];
    add('index', isWide ? int64 : int32, 0);
  }
}

function gather(node: Lazy): void {
  const { strides, lookups } = node.op as OpOf<'gather'>;
  const data = node.sources[0];
  const view = data.kind === 'view' && !data.loan ? (data.op as OpOf<'view'>) : undefined;
  const unit = view?.strides.length === 1 ? view.strides[0] : data.dtype.itemsize;
  addIndices(lookups, node.sources, 1, unit, node.dtype);
  load(view ? data.sources[0] : data, view ? view.offset : 0, node, strides, unit, lookups.length);
}

/** Whether `view` shows the one number that `source` is. */
export const isUniform = (view: Lazy, source: Lazy): boolean =>
  (source.kind === 'value' || source.kind === 'constant') && source.dtype === view.dtype && !source.dtype.makeup;

/** Adds the instructions that leave the element of `node` on the stack. */
export function addValue(node: Lazy): void {
  const { kind, dtype, sources } = node;
  if (node.visit === visit) {
    add('again', bool, node.place);
    return;
  }
  if (kind === 'stored' || node.loan) load(node, 0, node, undefined, dtype.itemsize, 0);
  else if (kind === 'view' && !isUniform(node, sources[0])) {
    const { offset, strides } = node.op as OpOf<'view'>;
    load(sources[0], offset, node, strides, 1, 0);
  } else if (kind === 'value' || kind === 'constant' || kind === 'view') {
    addNumber(((kind === 'view' ? sources[0] : node).op as LazyOpOf<'value'>).value);
    add('number', dtype.word.native, 0);
  } else {
    node.timesFused++;
    addComputed(node);
  }
  node.visit = visit;
  node.place = instructions - 1;
}

function addComputed(node: Lazy): void {
  const { kind, dtype, sources } = node;
  if (kind === 'gather') gather(node);
  else if (kind === 'iota') {
    addOperand(undefined, 0, dtype, node.shape, undefined, 1);
    add('position', dtype, 0);
  } else {
    for (let at = 0; at < sources.length; at++) addValue(sources[at]);
    if (kind === 'ufunc') add((node.op as OpOf<'ufunc'>).name, dtype.word.native, 0);
    else if (kind !== 'cast' || sources[0].dtype.word.native !== dtype.word.native) add(kind, dtype.word, 0);
    if (kind === 'check') refusals[checks++] = (node.op as OpOf<'check'>).fault;
  }
}

/** Says where the next value goes. Its strides count `unit` bytes. */
export function addTarget(
  memory: Memory,
  address: number,
  dtype: DType,
  shape: Shape,
  strides: readonly number[] | undefined,
  unit: number,
  lookups = 0,
): void {
  addOperand(memory, address, dtype, shape, strides, unit);
  add('target', dtype.word, lookups);
}

/** A target that index arrays pick from elements that are `unit` bytes apart. */
export function addScatter(
  memory: Memory,
  address: number,
  dtype: DType,
  shape: Shape,
  { strides, lookups }: Addressing,
  indices: readonly Lazy[],
  unit: number,
): void {
  inOrder = true;
  addIndices(lookups, indices, 0, unit, dtype);
  addTarget(memory, address, dtype, shape, strides, unit, lookups.length);
}

/** Adds each element's position along the axes that `strides` count, which must then keep their order. */
export function addPosition(dtype: DType, shape: Shape, strides: readonly number[]): void {
  inOrder = true;
  addOperand(undefined, 0, dtype, shape, strides, 1);
  add('position', dtype, 0);
}

export function addStep(word: 'fold' | 'scan' | 'store' | 'append', dtype: DType, name: string | 0 = 0): void {
  add(word, dtype.word, name);
}

/** The loop that is unrolled, or else -1. */
function shortLoop(): number {
  const last = table.loops - 1;
  if (
    last < 1 ||
    table.extentOf(last) > SHORT_AXIS ||
    table.extentOf(last) < 2 ||
    table.extentOf(last - 1) < UNROLLED_WITHIN
  )
    return -1;
  if (inOrder || table.inner > 1 || instructions > UNROLL_BUDGET / 8 || form.parent?.word === 'scan') return -1;
  for (let operand = 0; operand < table.operands; operand++) if (table.stepOf(operand, last, SHORT_AXIS) < 0) return -1;
  return last;
}

/** The length of `loop` as its class has it: 0 for many, 1 for few, or else exactly. */
function lengthOf(loop: number, short: number): number {
  if (loop === short) return table.extentOf(loop);
  const { inner, loops } = table;
  if (inner === 0 || table.extentOf(loop < loops - inner ? loop : loops - 1) >= FEW_STEPS) return 0;
  if (loop < loops - inner) return loop === loops - inner - 1 ? 1 : 0;
  let length = 1;
  for (let each = loops - inner; each < loops; each++) length *= table.extentOf(each);
  return length <= SHORT_SUM && inner <= 3 ? 1 : 0;
}

/** The longest step that the class tells of `loop`, or -1. Only the loops that may get lanes need any. */
function mostStep(loop: number, short: number): number {
  if (short >= 0) return loop >= short - 1 ? SHORT_AXIS : -1;
  return loop === table.loops - 1 || loop === table.loops - table.inner - 1 ? 1 : -1;
}

/** Follows the form on by the class of the loops. */
function classified(short: number, mode: number): Form {
  const { loops, operands } = table;
  let known = form;
  let code = (mode * 16 + loops) * 16 + table.inner;
  for (let loop = 0; loop < loops; loop++) {
    const most = mostStep(loop, short);
    const told = most < 0 ? 0 : operands;
    for (let operand = -1; operand < told; operand++) {
      if (code >= 1 << 27) {
        known = known.next('loops', bool, code);
        code = 1;
      }
      code = 8 * code + (operand < 0 ? lengthOf(loop, short) : table.stepOf(operand, loop, most) + 1);
    }
  }
  return known.next('loops', bool, code);
}

function described(short: number, aligned: boolean): Statement {
  const loops = Array.from({ length: table.loops }, (_, loop): LoopClass => {
    const length = lengthOf(loop, short);
    const steps = Array.from({ length: table.operands }, (_, operand) =>
      table.stepOf(operand, loop, mostStep(loop, short)),
    );
    return {
      length: (['many', 'few'] as const)[length] ?? length,
      steps: steps.map((step) => (step < 0 ? undefined : step)),
    };
  });
  return { instructions: form.instructions(), loops, inner: table.inner, aligned };
}

function launch(fresh: boolean): void {
  const heap = table.isResident && settings.backend !== 'js' ? theHeap() : undefined;
  const aligned = heap !== undefined || table.isAligned();
  const short = shortLoop();
  const known = classified(short, heap ? 1 : aligned ? 2 : 3);
  const kernel = known.kernel ?? known.keep(new StatementKernel(described(short, aligned), heap));
  const failed = kernel.run(steps, fresh);
  if (failed < 0) return;
  const refusal = refusals[failed];
  raise('error' in refusal ? refusal : outOfBounds(refusal), kernel.witness);
}

/** Runs the statement. The bits of `folded` mark the axes of its fold or scan. It is `fresh` if nothing reads its target. */
export function finish(folded: number, fresh: boolean): void {
  if (steps === 0) return;
  const compiled = totals.kernelsCompiled;
  table.arrange(fullRank, folded, inOrder);
  if (steps * instructions >= SHARED_WORK && table.loops === 1 && isPlainFold()) foldInBlocks();
  else launch(fresh);
  // A user's buffer must not stay alive here.
  if (!table.isResident) table.memories.fill(undefined, 0, table.operands);
  totals.kernelsRun++;
  if (compiled === totals.kernelsCompiled) totals.cacheHits++;
}

const isPlainFold = (): boolean =>
  form.parent?.word === 'fold' && !inOrder && !isHalf(form.dtype) && steps >= 2 * BLOCK_STEPS;

/** A long total has no outer loop to share among threads. So its blocks get one, and their totals are folded in turn. */
function foldInBlocks(): void {
  const { dtype, detail: name } = form.parent as Form;
  const [memory, address] = [table.memories[0] as Memory, cells[rowOf(0)]];
  const [blocks, rest] = [Math.floor(steps / BLOCK_STEPS), steps % BLOCK_STEPS];
  const partial = Lazy.stored(dtype, [blocks + Math.sign(rest)], allocate((blocks + 1) * dtype.itemsize));
  try {
    table.cutIntoBlocks(blockOf(partial), blocks, BLOCK_STEPS);
    steps -= rest;
    launch(true);
    table.passBlocks(rest);
    steps = rest;
    if (rest > 0) launch(true);
    begin(partial.shape, 1);
    addTarget(memory, address, dtype, NO_AXES, undefined, 0);
    addValue(partial);
    addStep('fold', dtype, name as string);
    addStep('store', dtype);
    table.arrange(1, 1, false);
    launch(true);
  } finally {
    partial.releaseIfUnused();
  }
}
