import { refuse } from '../../../compiler/errors.js';
import { sizeOf } from '../../../compiler/types/shape.js';
import { checkAllocatable } from '../../../runtime/memory/allocate.js';
import { isPlainObject } from '../../array/arguments/describe.js';
import { allAxes, axisOf, countOf, integersOf } from '../../array/arguments/integers.js';
import type { Naming } from '../../array/arguments/keywords.js';
import { byPosition, namesArgument, oneOf, type Rest, signature } from '../../array/arguments/keywords.js';
import { made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { checkBroadcastsTo } from '../../array/nodes/views.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { moveaxis } from '../../operations/shape/axes.js';
import { broadcast_to } from '../../operations/shape/broadcast.js';
import { join } from '../../operations/shape/concatenate.js';
import { itemsOf, valuesAs } from '../axis.js';
import { ndindex } from '../indexing/flat.js';
import { BORDERS } from './borders.js';
import { rankOf } from './measures.js';

/** How `pad` fills the new elements. */
export type PadMode = keyof typeof BORDERS;

/** Fills the two ends of `vector`, one line of the padded array, in place. */
export type PadFunction = (
  vector: NDArray,
  widths: [before: number, after: number],
  axis: number,
  keywords: Record<string, unknown>,
) => void;

/** The keywords of `pad`. A setting is one value, a pair for before and after, or a pair for each axis. */
export interface PadOptions {
  mode?: PadMode | PadFunction;
  /** For `'constant'`: 0 by default. */
  constant_values?: ArrayLike;
  /** For `'linear_ramp'`: the outermost values, 0 by default. */
  end_values?: ArrayLike;
  /** For the statistics: how many elements at each end count. All do by default. */
  stat_length?: ArrayLike | null;
  /** For `'reflect'` and `'symmetric'`: `'odd'` also mirrors the values about the edge's. */
  reflect_type?: 'even' | 'odd';
}

type Widths = [before: number, after: number][];

const PAD = signature<PadOptions>()(['mode'], ['constant_values', 'end_values', 'stat_length', 'reflect_type']);

const MODES_OF_KEYWORD: Readonly<Record<string, readonly PadMode[]>> = {
  constant_values: ['constant'],
  end_values: ['linear_ramp'],
  stat_length: ['maximum', 'minimum', 'mean', 'median'],
  reflect_type: ['reflect', 'symmetric'],
};

function widthsOf(given: unknown, ndim: number): Widths {
  if (isPlainObject(given)) {
    const widths = allAxes(ndim).map((): Widths[number] => [0, 0]);
    for (const [axis, width] of Object.entries(given)) [widths[axisOf(Number(axis), ndim)]] = widthsOf([width], 1);
    return widths;
  }
  const pairOf = (pair: unknown): Widths[number] => {
    const widths = integersOf('a width', pair).map((width) => countOf('a width', width));
    checkBroadcastsTo([widths.length], [2]);
    return [widths[0], widths[1] ?? widths[0]];
  };
  const pairs = (rankOf(given as ArrayLike) < 2 ? [given] : itemsOf('pad_width', given)).map(pairOf);
  checkBroadcastsTo([pairs.length, 2], [ndim || 1, 2]);
  return allAxes(ndim).map((axis) => pairs[axis] ?? pairs[0]);
}

function padded(source: NDArray, widths: Widths, mode: PadMode, options: PadOptions): Made {
  const { dtype, ndim } = source;
  const isOdd = oneOf('reflect_type', options.reflect_type ?? 'even', ['even', 'odd']) === 'odd';
  const given = options.constant_values ?? options.end_values ?? options.stat_length ?? undefined;
  const settings =
    given === undefined
      ? undefined
      : broadcast_to(mode === 'constant' ? valuesAs(given, dtype) : toArray(given), [ndim, 2]);
  let result: NDArray = source;
  for (const [axis, pair] of widths.entries()) {
    if (pair[0] + pair[1] === 0) continue;
    if (source.shape[axis] === 0 && mode !== 'constant' && mode !== 'empty')
      refuse('ValueError', `axis ${axis} is empty, so mode '${mode}' has nothing to extend; use 'constant'`);
    const forward = moveaxis(result, axis, 0);
    const borderAt = (side: 0 | 1): NDArray[] => {
      const width = pair[side];
      if (width === 0) return [];
      const inward = side === 0 ? forward : forward.at('::-1');
      const border = BORDERS[mode]({ inward, width, setting: settings?.at(axis, side), isOdd });
      const outward = broadcast_to(border, forward.shape.with(0, width));
      return [moveaxis(side === 0 ? outward.at('::-1') : outward, 0, axis)];
    };
    result = join([...borderAt(0), result, ...borderAt(1)], { axis, dtype, casting: 'unsafe' });
  }
  return made(result === source ? source.copy() : result);
}

function paddedBy(fill: PadFunction, source: NDArray, widths: Widths, keywords: Record<string, unknown>): Made {
  const result = scope(() => padded(source, widths, 'constant', {}));
  for (const [axis, pair] of widths.entries()) {
    for (const index of ndindex(result.shape.toSpliced(axis, 1)))
      fill(result.at(...index.slice(0, axis), ':', ...index.slice(axis)), [...pair], axis, keywords);
  }
  return result;
}

/**
 * A copy with new elements at both ends of each axis. `pad_width` is one width, a pair for before and after, a pair for
 * each axis, or an object from axes to those. The axes are padded in turn, so corners build on the earlier ones.
 */
export function pad<A extends ArrayLike>(
  array: A,
  pad_width: ArrayLike | Readonly<Record<number, number | readonly number[]>> | Naming<'pad_width'>,
  ...rest: Rest<typeof PAD> | [mode: PadFunction, keywords: Record<string, unknown>]
): NDArray<Of<A>> {
  if (namesArgument(pad_width, 'pad_width')) return byPosition(pad, [array], pad_width, 'pad_width');
  const own = typeof rest[0] === 'function' && rest.length === 2 && isPlainObject(rest[1]) ? rest[1] : undefined;
  const { mode = 'constant', ...options } = PAD('pad', own ? rest.slice(0, 1) : rest);
  const source = toArray(array);
  const widths = scope(() => widthsOf(pad_width, source.ndim));
  checkAllocatable(
    sizeOf(source.shape.map((extent, axis) => extent + widths[axis][0] + widths[axis][1])) * source.itemsize,
  );
  if (typeof mode === 'function') return paddedBy(mode, source, widths, own ?? options);
  oneOf('mode', mode, Object.keys(BORDERS));
  for (const key of Object.keys(options)) {
    if (!MODES_OF_KEYWORD[key].includes(mode))
      refuse('ValueError', `mode '${mode}' does not take ${key}, which is for: ${MODES_OF_KEYWORD[key].join(', ')}`);
  }
  return scope(() => padded(source, widths, mode, options));
}
