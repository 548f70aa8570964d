// Which loop gets the SIMD lanes, and how many. JavaScript has none, but gains from the same unrolling.
import { coefficientOf } from '../nest/affine.js';
import { type Axis, type Expr, type Fold, lookupsIn, type Place } from '../nest/expr.js';
import { isFold, isLoad, type Nest, rootsOf, totalCost, varyingWith } from '../nest/nest.js';
import { isLess } from '../sizes/guards.js';
import { mod, mul } from '../sizes/size.js';
import type { Target } from '../target.js';
import { SIZE } from '../types/scalar.js';

/** A body up to this cost runs on 64 bytes or more of each value; a longer one on two registers, or it would spill. */
const LIGHT_BODY = 24;
/** A longer body runs on one, since its code would take longer to compile than the second register saves. */
const HEAVY_BODY = 1000;
/** The same for wide vectors. The processor overlaps the steps of such a loop by itself. */
const HEAVY_WIDE_BODY = 100;

function isScattered({ address, type }: Place, axis: Axis): boolean {
  const coefficient = coefficientOf(address, axis);
  return (
    (coefficient !== 0 && coefficient !== SIZE[type]) || lookupsIn(address).some(({ free }) => free.includes(axis))
  );
}

/** How many of the fold's loads would have to fetch their lanes one by one. */
const scatteredLoads = (fold: Fold, axis: Axis): number =>
  varyingWith(fold.axes[fold.axes.length - 1], fold.args).filter(
    (expr) => isLoad(expr) && isScattered(expr.place, axis),
  ).length;

/** Whether `fold` is better off with lanes along its own last axis than with one lane per step of `outer`. */
function wantsLanes(fold: Fold, outer: Axis): boolean {
  const own = fold.axes[fold.axes.length - 1];
  // Lanes run in step, so they cannot each have a block of their own length.
  if (fold.axes.some(({ limit }) => limit && coefficientOf(limit, outer) !== 0)) return true;
  if (fold.order?.ways === 1 || (!fold.order && isLess(own.extent, 8))) return false;
  const difference = scatteredLoads(fold, outer) - scatteredLoads(fold, own);
  return difference === 0 ? isLess(outer.extent, 16) && isLess(outer.extent, own.extent) : difference > 0;
}

/**
 * The lanes for a loop over `axis` that computes `roots`. They are fitted to its length only if that is fixed, or if the
 * loop `isRepeated` by others: one short run is not worth a kernel of its own.
 */
export function lanesFor(
  { backend, vectorBytes, registers }: Target,
  axis: Axis,
  roots: readonly Expr[],
  isRepeated: boolean,
  written: readonly Place[] = [],
): number {
  const body = varyingWith(axis, roots);
  if (axis.step > 1 || body.some((expr) => isFold(expr) && wantsLanes(expr, axis))) return 1;
  const cost = totalCost(body);
  const { extent } = axis;
  const isFitted = isRepeated || typeof extent === 'number';
  if (backend === 'js') return cost <= LIGHT_BODY && !(isFitted && isLess(extent, 64)) ? 4 : 1;

  const widest = Math.max(1, ...[...body, ...written].map(({ type }) => SIZE[type]));
  const inOne = vectorBytes / widest;
  let lanes =
    inOne *
    (cost <= LIGHT_BODY
      ? Math.max(2, 64 / vectorBytes)
      : cost <= (backend === 'native' ? HEAVY_WIDE_BODY : HEAVY_BODY)
        ? 2
        : 1);
  // Rows that are read abreast come from memory faster in long runs.
  if (
    backend === 'native' &&
    cost <= LIGHT_BODY &&
    roots.length === 1 &&
    body.some((expr) => isFold(expr) && expr.start)
  )
    lanes = (inOne * registers) / 4;
  // Lanes that are fetched one by one gain nothing from being many.
  if ([...body.filter(isLoad).map(({ place }) => place), ...written].some((place) => isScattered(place, axis)))
    lanes = Math.min(lanes, Math.max(Math.min(inOne, 16), 8));
  // On a short axis, the one-by-one rest of the loop must stay a small share.
  const leavesMuch = (): boolean =>
    isLess(extent, Math.min(1024, 2 * lanes * inOne)) &&
    isLess(
      extent,
      mul(mod(extent, lanes), backend === 'native' && lanes <= inOne ? lanes : 2 * Math.min(lanes, inOne)),
    );
  while (isFitted && lanes > 1 && (isLess(extent, lanes) || (lanes > 2 && leavesMuch()))) lanes /= 2;
  return lanes;
}

/** The lanes of the loops that share a nest's innermost axis. Wide vectors leave so much that narrower ones follow them. */
export function widthsFor({ backend }: Target, nest: Nest, lanes: number): number[] {
  if (lanes === 1 || nest.lanes !== undefined) return [lanes];
  const body = varyingWith(nest.axes[nest.axes.length - 1], rootsOf(nest));
  const hasMiddle = backend === 'native' && lanes >= 16 && !nest.sweep && totalCost(body) <= HEAVY_WIDE_BODY;
  return hasMiddle ? [lanes, Math.max(4, lanes / 8), 1] : [lanes, 1];
}

/** As much of a tile's row as the registers hold totals for, beside a row of one factor and an element of the other. */
export function tileLanes({ backend, registers, vectorBytes }: Target, { writes }: Nest, width: number): number {
  if (backend === 'js') return 2;
  const vectors = 2 ** Math.floor(Math.log2((registers - 2) / (writes.length + 1)));
  return Math.min(width, (vectors * vectorBytes) / SIZE[writes[0].place.type]);
}
