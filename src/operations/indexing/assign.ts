import { refuse } from '../../../compiler/errors.js';
import { usedBytes } from '../../../compiler/types/composite.js';
import { type DType, isHalf, isReal } from '../../../compiler/types/dtype.js';
import type { Casting } from '../../../compiler/types/promotion.js';
import { type Shape, sameShape, showShape } from '../../../compiler/types/shape.js';
import type { Layout } from '../../../runtime/graph/layout.js';
import { blockOf, type Lazy } from '../../../runtime/graph/lazy.js';
import { writeElement } from '../../../runtime/memory/elements.js';
import { copyBytes } from '../../../runtime/memory/memory.js';
import { dropOverwritten } from '../../../runtime/storage/objects.js';
import { claimElement } from '../../../runtime/storage/protect.js';
import type { Storage } from '../../../runtime/storage/storage.js';
import { viewOf } from '../../../runtime/storage/subset.js';
import { write, writeAll } from '../../../runtime/storage/write.js';
import { describe } from '../../array/arguments/describe.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { isBare, weakOf } from '../../array/arguments/scalars.js';
import { currentOf, gridOf, isPlain, layoutOf, selectionIn, shapeIn, storageOf, wholeNode } from '../../array/core.js';
import { checkCast, checkWeakCast } from '../../array/dtypes/casting.js';
import type { Grid } from '../../array/grid.js';
import { NDArray } from '../../array/ndarray.js';
import { castNode } from '../../array/nodes/cast.js';
import { ufuncNode } from '../../array/nodes/elementwise.js';
import { checkBroadcastsTo, reshapeNode } from '../../array/nodes/views.js';
import { isLongRun } from '../../array/partial.js';
import { elementAt, offsetAt } from '../../array/reading.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { dataNode, toArray } from '../../array/values/convert.js';
import { encodeValues } from '../../array/values/encode.js';
import { withElements } from '../../array/values/read.js';
import { realOf } from '../../array/values/write.js';
import { deliver, writeable } from '../ufuncs/deliver.js';
import { areBasic, entriesOf } from './entries.js';
import { quickView } from './quick.js';
import { maskFirst, type Part, type Resolved, resolveIndex, subsetOf, viewFor } from './resolve.js';

/** `node` without the leading axes of length 1 that `shape` lacks. It must then broadcast to `shape`. */
export function fitted(node: Lazy, shape: Shape): Lazy {
  const extra = node.shape.length - shape.length;
  const trimmed =
    extra > 0 && node.shape.slice(0, extra).every((extent) => extent === 1)
      ? reshapeNode(node, node.shape.slice(extra))
      : node;
  checkBroadcastsTo(trimmed.shape, shape);
  return trimmed;
}

/** A value that a mask can choose from element by element, with no need to know the positions; else nothing. */
function valueUnderMask(resolved: Resolved, value: unknown, dtype: DType): Lazy | undefined {
  const {
    picks: [{ array: mask }],
    before,
  } = resolved;
  const partShape = maskFirst(resolved).shape.slice(mask.ndim);
  const selection = value instanceof NDArray && selectionIn(value);
  if (selection) {
    const isAligned =
      before === 0 &&
      (selection.data.dtype === dtype || (isReal(selection.data.dtype) && isReal(dtype))) &&
      selection.hasMask(mask.node()) &&
      sameShape(selection.partShape, partShape);
    return isAligned ? castNode(selection.data, dtype) : undefined;
  }
  const ndim = value instanceof NDArray ? value.ndim : isBare(value) ? 0 : dataNode(value, dtype.native).shape.length;
  return ndim <= partShape.length - before ? fitted(dataNode(value, dtype.native), partShape) : undefined;
}

function assignResolved(a: NDArray, resolved: Resolved, value: unknown): void {
  const storage = storageOf(a);
  const { layout, picks } = resolved;
  const { dtype } = layout;
  const chosen = picks.length === 1 && picks[0].isMask ? valueUnderMask(resolved, value, dtype) : undefined;
  if (chosen) {
    const target = maskFirst(resolved);
    const mask = reshapeNode(
      picks[0].array.node(),
      target.shape.map((extent, axis) => (axis < picks[0].array.ndim ? extent : 1)),
    );
    writeAll(storage, target, ufuncNode('where', dtype.native, [mask, chosen, viewOf(storage.current, target)]));
    return;
  }
  const subset = subsetOf(resolved, true);
  write(storage, subset, fitted(dataNode(value, dtype.native), subset.shape));
}

/** `value`, if it is one that can be stored in an element of `dtype` without a kernel. */
function oneElement(value: unknown, dtype: DType): { value: unknown } | undefined {
  if (!isReal(dtype)) return value instanceof NDArray ? undefined : { value };
  if (!isPlain(value)) return isBare(value) ? { value } : undefined;
  const isNumber = shapeIn(value).length === 0 && value.dtype === dtype && !isLongRun(value);
  return isNumber && !isHalf(dtype)
    ? { value: elementAt(currentOf(value), wholeNode(value) ? 0 : layoutOf(value).offset, dtype) }
    : undefined;
}

/** `a[index] = value` */
export function assign(a: NDArray, ...indexAndValue: readonly unknown[]): void {
  const count = indexAndValue.length - 1;
  // A lone argument is more likely an index without its value than a value for everything.
  if (count < 1 && (count < 0 || a.ndim > 0))
    refuse('TypeError', "set needs an index and a value, as in a.set('...', 0)");
  const storage = storageOf(writeable(a));
  const layout = layoutOf(a);
  const value = indexAndValue[count];
  const quick =
    count === 1 || count === 2
      ? quickView(gridOf(a) as Grid, count, indexAndValue[0], indexAndValue[count - 1])
      : undefined;
  if (quick) {
    assignAll(storage, quick, value);
    return;
  }
  const offset = offsetAt(layout, indexAndValue, count);
  const element = offset === undefined ? undefined : oneElement(value, layout.dtype);
  if (element) {
    assignOne(storage, layout.dtype, offset as number, element.value);
    return;
  }
  const entries = entriesOf(indexAndValue, count);
  if (areBasic(entries)) assignAll(storage, viewFor(layout, entries as readonly Part[]), value);
  else scope(() => assignResolved(a, resolveIndex(layout, entries), value));
}

function assignAll(storage: Storage, layout: Layout, value: unknown): void {
  const { native } = layout.dtype;
  const node = isPlain(value) && value.dtype === native ? value.node() : dataNode(value, native);
  writeAll(storage, layout, sameShape(node.shape, layout.shape) ? node : fitted(node, layout.shape));
}

/** Writes one element without a kernel. It is converted first, so that a refusal changes nothing. */
export function assignOne(storage: Storage, dtype: DType, offset: number, value: unknown): void {
  if (isReal(dtype)) {
    const scalar = realOf(value, dtype);
    const target = claimElement(storage, dtype, offset);
    writeElement(blockOf(target).memory, target.address + offset, dtype, scalar);
  } else assignComposite(storage, dtype, offset, value);
}

function assignComposite(storage: Storage, dtype: DType, offset: number, value: unknown): void {
  const node = encodeValues([value], [], dtype);
  if (node.dtype !== dtype)
    refuse('ValueError', `${describe(value)} does not fit ${dtype}, which has no length or unit`);
  if (node.keeps) storage.computed().keeps?.add(node.keeps);
  withElements(node, (from, start) => {
    const target = claimElement(storage, dtype, offset);
    for (const [first, end] of usedBytes(dtype))
      copyBytes(from, start + first, blockOf(target).memory, target.address + offset + first, end - first);
  });
  if (dtype.hasobject) dropOverwritten(storage, 1);
}

export function fill(a: NDArray, value: unknown): void {
  const node = dataNode(value, writeable(a).dtype.native);
  if (node.shape.length > 0)
    refuse('ValueError', `fill takes one value, not shape ${showShape(node.shape)}; use a.set('...', values)`);
  writeAll(storageOf(a), layoutOf(a), node);
}

const COPYTO = signature<{ casting?: Casting; where?: ArrayLike }>()(['casting', 'where']);

/** Copies `src` into `dst`, broadcasting it, and only where `where` holds. */
export function copyto(dst: NDArray, src: ArrayLike, ...rest: Rest<typeof COPYTO>): void {
  const { casting = 'same_kind', where } = COPYTO('copyto', rest);
  const { dtype, shape } = writeable(dst);
  scope(() => {
    const source = isBare(src) ? src : toArray(src);
    if (isBare(source)) checkWeakCast('the source', weakOf(source), dtype, casting);
    else checkCast('the source', source.dtype, dtype, casting);
    deliver(fitted(dataNode(source, dtype.native), shape), dst, 'unsafe', where ?? true);
  });
}
