// `ufunc.reduce`, which every reduction is made of.

import { refuse } from '../../../compiler/errors.js';
import { bool, type DType, int64, isReal, uint64 } from '../../../compiler/types/dtype.js';
import type { Scalar } from '../../../compiler/types/scalar.js';
import { denseStrides, type Shape, showShape } from '../../../compiler/types/shape.js';
import { loopFor, resolveLoop } from '../../../compiler/ufuncs/resolve.js';
import { identityOf, ufunc } from '../../../compiler/ufuncs/table.js';
import { type Lazy, nodeOf } from '../../../runtime/graph/lazy.js';
import { type Axes, allAxes, axesOf } from '../../array/arguments/integers.js';
import { signature } from '../../array/arguments/keywords.js';
import { constantNode } from '../../array/arguments/scalars.js';
import { selectionIn } from '../../array/core.js';
import { type DTypeLike, optionalDType } from '../../array/dtypes/spelling.js';
import { fromNode, made } from '../../array/make.js';
import { NDArray } from '../../array/ndarray.js';
import { castNode, ownNode } from '../../array/nodes/cast.js';
import { concatenateNodes } from '../../array/nodes/concatenate.js';
import { guarded, ufuncNode } from '../../array/nodes/elementwise.js';
import { reducedShape, reduceNode } from '../../array/nodes/reduce.js';
import { broadcastNode, checkBroadcastsTo, reshapeNode } from '../../array/nodes/views.js';
import type { Selection } from '../../array/selection.js';
import type { ArrayLike, Made } from '../../array/types.js';
import { dataNode, toArray } from '../../array/values/convert.js';
import { COMPARISONS } from '../ufuncs/build.js';
import { deliver, maskNode } from '../ufuncs/deliver.js';
import { reduceComposite } from './composite.js';

/** The keywords of a reduction. */
export interface ReduceOptions {
  /** The axis or axes to reduce; `null` for all. */
  axis?: Axes;
  /** The dtype to compute in. */
  dtype?: DTypeLike | null;
  /** The array to write the result to. It is also returned. */
  out?: NDArray | null;
  /** Keeps the reduced axes with length 1, so that the result broadcasts against the input. */
  keepdims?: boolean;
  /** A value to start from. */
  initial?: ArrayLike | null;
  /** Which elements to include. */
  where?: ArrayLike;
}

export const REDUCE = signature<ReduceOptions>()(['axis', 'dtype', 'out', 'keepdims', 'initial', 'where']);

/** The dtype in which `name` reduces elements of `input`. Sums and products of small integers get 64 bits. */
export function reductionDType(
  name: string,
  input: DType,
  { dtype, out }: Pick<ReduceOptions, 'dtype' | 'out'>,
): DType {
  const asked = optionalDType(dtype);
  const widens = (name === 'add' || name === 'multiply') && input.kind !== 'f';
  const usual = out?.dtype ?? (widens ? (input.kind === 'u' ? uint64 : int64) : input);
  // A comparison that is asked for bools takes its operands as such.
  if (asked === bool && COMPARISONS.includes(name)) return asked;
  const loop = (asked && loopFor(name, asked)) ?? resolveLoop(name, usual, out ? input : usual);
  if ((ufunc(name).result ?? loop) !== loop || name === 'ldexp')
    refuse('TypeError', `${name} cannot reduce ${input}: its result has another dtype than its operands`);
  return loop;
}

/** Whether a reduction of `a` is one of something other than real numbers. */
export const isComposite = (a: { dtype: DType }, { dtype, out }: Pick<ReduceOptions, 'dtype' | 'out'>): boolean =>
  !isReal(a.dtype) || !isReal(optionalDType(dtype) ?? a.dtype) || (out instanceof NDArray && !isReal(out.dtype));

/** What a reduction goes over: its data, its axes there, and the elements that count. */
export interface Domain {
  readonly data: Lazy;
  readonly axes: readonly number[];
  readonly mask: Lazy | undefined;
  /** Whether the mask is that of `x[mask]`, so that it decides whether there are any elements. */
  readonly isSelection: boolean;
  /** The shape of the result. */
  readonly shape: Shape;
}

function selectionDomain(masked: Selection, axes: readonly number[], keepdims?: boolean): Domain {
  const rank = masked.mask.shape.length;
  const inData = [...allAxes(rank), ...axes.slice(1).map((each) => each + rank - 1)];
  const shape = reducedShape([1, ...masked.partShape], axes, keepdims);
  return { data: masked.data, axes: inData, mask: masked.spreadMask(), isSelection: true, shape };
}

export function domainOf(a: NDArray, { axis, keepdims, where = true }: ReduceOptions, mayMask = true): Domain {
  const { ndim } = a;
  const masked = selectionIn(a);
  const axes = ndim === 0 && (axis === 0 || axis === -1) ? [] : axesOf(axis, ndim);
  if (axes.length > 1) axes.sort((x, y) => x - y);
  if (masked && mayMask && axes[0] === 0 && where === true) return selectionDomain(masked, axes, keepdims);
  const data = a.node();
  const mask = where === true ? undefined : maskNode(where);
  if (mask) checkBroadcastsTo(mask.shape, data.shape);
  return { data, axes, mask, isSelection: false, shape: reducedShape(data.shape, axes, keepdims) };
}

export function lengthOf({ data, axes }: Domain): number {
  let length = 1;
  for (let at = 0; at < axes.length; at++) length *= data.shape[axes[at]];
  return length;
}

/** How many elements go into each result, as int64. */
export function countNode(domain: Domain): Lazy {
  const { data, axes, mask } = domain;
  if (!mask) return constantNode(lengthOf(domain), int64);
  return reduceNode('add', broadcastNode(castNode(mask, int64), data.shape), axes);
}

/** The array of `node` in the shape of the result, or `out`. */
export function finish(node: Lazy, { shape }: Domain, out: NDArray | null | undefined): Made {
  return out === undefined || out === null
    ? fromNode(ownNode(node), shape)
    : made(deliver(reshapeNode(node, shape), out, 'unsafe'));
}

function neutralNode(name: string, dtype: DType): Lazy {
  return nodeOf({ kind: 'constant', value: ufunc(name).neutral?.(dtype.scalar) as Scalar }, dtype, []);
}

const noElements = (name: string): string =>
  `${name} of no elements has no value; pass initial, or check the size first`;

/** A ufunc with a neutral value, over the elements that count. */
export function totalNode(name: string, { data, axes, mask }: Domain, dtype: DType): Lazy {
  const values = castNode(data, dtype);
  return reduceNode(name, mask ? ufuncNode('where', dtype, [mask, values, neutralNode(name, dtype)]) : values, axes);
}

function inAnyOrder(name: string, domain: Domain, dtype: DType, initial: Lazy | undefined): Lazy {
  const needsElements = !initial && name !== 'add' && identityOf(name) === null;
  if (needsElements && domain.mask && !domain.isSelection)
    refuse('ValueError', `${name} has no identity, so where needs an initial value too`);
  if (needsElements && lengthOf(domain) === 0)
    refuse('ValueError', `${noElements(name)} (shape ${showShape(domain.data.shape)})`);
  const total = totalNode(name, domain, dtype);
  if (initial) return ufuncNode(name, dtype, [initial, total]);
  if (!needsElements || !domain.mask) return total;
  const hasAny = reduceNode('logical_or', domain.mask, allAxes(domain.mask.shape.length), bool);
  return guarded(total, hasAny, hasAny, {
    error: 'ValueError',
    before: 'the mask selects ',
    after: ` elements, and ${noElements(name)}`,
  });
}

/** The last of the running results, for a ufunc whose operands cannot change places. */
function inSequence(name: string, { data, axes, mask }: Domain, dtype: DType, initial: Lazy | undefined): Lazy {
  if (axes.length > 1 || mask)
    refuse(
      'ValueError',
      `${name} depends on the order of its operands, so it reduces along one axis and without where`,
    );
  if (axes.length === 0)
    return initial ? ufuncNode(name, dtype, [initial, castNode(data, dtype)]) : castNode(data, dtype);
  const [axis] = axes;
  const values = initial
    ? concatenateNodes([broadcastNode(initial, data.shape.with(axis, 1)), data], axis, dtype)
    : castNode(data, dtype);
  if (values.shape[axis] === 0) refuse('ValueError', noElements(name));
  const running = nodeOf({ kind: 'scan', name, axis }, dtype, values.shape, [values]);
  const strides = denseStrides(values.shape, dtype.itemsize);
  const last = {
    kind: 'view',
    offset: (values.shape[axis] - 1) * strides[axis],
    strides: strides.toSpliced(axis, 1),
  } as const;
  return nodeOf(last, dtype, values.shape.toSpliced(axis, 1), [running]);
}

export function reduce(name: string, array: unknown, options: ReduceOptions): Made {
  const a = toArray(array);
  if (isComposite(a, options)) return reduceComposite(name, a, options, reduce);
  const dtype = reductionDType(name, a.dtype, options);
  const commutes = ufunc(name).neutral !== undefined;
  const domain = domainOf(a, options, commutes);
  const initial =
    options.initial === undefined || options.initial === null ? undefined : dataNode(options.initial, dtype);
  if (initial && initial.shape.length > 0)
    refuse('ValueError', `initial must be one value, not shape ${showShape(initial.shape)}`);
  const total = (commutes ? inAnyOrder : inSequence)(name, domain, dtype, initial);
  const keepsSign = name === 'add' && dtype.kind === 'f' && Object.is(options.initial, -0);
  return finish(keepsSign ? fromNegativeZero(total, domain) : total, domain, options.out);
}

/** Kernels start a sum at +0. One that starts at -0 differs only where every term is negative. */
function fromNegativeZero(total: Lazy, domain: Domain): Lazy {
  const { dtype } = total;
  const signs = ufuncNode('signbit', dtype, [castNode(domain.data, dtype)]);
  const isNegative = totalNode('logical_and', { ...domain, data: signs }, bool);
  return ufuncNode('where', dtype, [isNegative, ufuncNode('copysign', dtype, [total, constantNode(-1, dtype)]), total]);
}
