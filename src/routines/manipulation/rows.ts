// NumPy's `r_[...]` and `c_[...]`, as functions.

import { refuse } from '../../../compiler/errors.js';
import { float64, int64 } from '../../../compiler/types/dtype.js';
import { promote } from '../../../compiler/types/promotion.js';
import { describe } from '../../array/arguments/describe.js';
import { axisOf, MAX_DIMENSIONS } from '../../array/arguments/integers.js';
import { isBare, weakOf } from '../../array/arguments/scalars.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { arange, linspace } from '../../operations/creation/ranges.js';
import { Slice } from '../../operations/indexing/entries.js';
import { join } from '../../operations/shape/concatenate.js';
import { valuesAs } from '../axis.js';
import { withLeadingOnes } from './repeat.js';

/** A part of `r_` or `c_`: an array, a number, or a range such as `'2:5'`, `'0:1:0.25'` or `'0:1:5j'`. */
export type RowPart = ArrayLike | Slice | string;

/** How parts are joined: along which axis, with how many axes at least, and where a part's own ones start. */
type Joining = readonly [axis: number, ndmin: number, start: number];

const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const WHOLE = /^[-+]?\d+$/;

/** The values of `start:stop:step`. A step that ends in j is a count, and then `stop` is included. */
function rangeOf(text: string): NDArray {
  const fields = text.split(':').map((field) => field.trim());
  const isCount = fields[2]?.endsWith('j');
  const bounds = [fields[0] || '0', fields[1] ?? '', (isCount ? fields[2].slice(0, -1) : fields[2]) || '1'];
  if (fields.length > 3 || !bounds.every((bound) => NUMBER.test(bound)))
    refuse(
      'ValueError',
      `cannot read ${describe(text)} as a range; write start:stop, start:stop:step or start:stop:5j`,
    );
  const [start, stop, step] = bounds.map(Number);
  if (isCount) return linspace(start, stop, Math.trunc(Math.abs(step)));
  return arange(start, stop, step, bounds.every((bound) => WHOLE.test(bound)) ? int64 : float64);
}

export function valueOfPart(part: unknown): unknown {
  if (typeof part === 'string') return rangeOf(part);
  if (part instanceof Slice) return arange(part.start ?? 0, part.stop, part.step);
  return isBare(part) ? part : toArray(part);
}

function joiningOf(directive: string, usual: Joining): Joining {
  const fields = directive.split(',').map((field) => field.trim());
  if (fields.length > 3 || !fields.every((field) => WHOLE.test(field)))
    refuse('ValueError', `cannot read ${describe(directive)}; write 'axis', 'axis, ndmin' or 'axis, ndmin, start'`);
  const [axis, ndmin = usual[1], start = usual[2]] = fields.map(Number);
  if (ndmin > MAX_DIMENSIONS) refuse('ValueError', `an array has at most ${MAX_DIMENSIONS} dimensions, not ${ndmin}`);
  return [axis, ndmin, start];
}

function joinParts(name: string, parts: readonly unknown[], usual: Joining): NDArray {
  const [first] = parts;
  const hasDirective = typeof first === 'string' && !first.includes(':');
  const [axis, ndmin, start] = hasDirective ? joiningOf(first, usual) : usual;
  return scope(() => {
    const values = parts.slice(hasDirective ? 1 : 0).map(valueOfPart);
    if (values.length === 0) refuse('ValueError', `${name} needs at least one part`);
    const dtype = promote([...new Set(values.map((each) => (isBare(each) ? weakOf(each) : toArray(each).dtype)))]);
    const pieces = values.map((each) => {
      const piece = isBare(each) ? valuesAs(each, dtype) : toArray(each);
      const added = ndmin - piece.ndim;
      if (added <= 0) return piece;
      const at = piece.ndim === 0 ? 0 : axisOf(start, added + 1);
      return piece.reshape(withLeadingOnes([], added).toSpliced(at, 0, ...piece.shape));
    });
    return join(pieces, { axis, dtype });
  });
}

/**
 * Joins arrays, numbers and ranges along the first axis: `r_(v, 0, '2:5')`. Text without a colon in first place gives
 * `'axis, ndmin, start'`: another axis, the least number of axes, and where a part's own axes start among them.
 */
export const r_ = (...parts: RowPart[]): NDArray => joinParts('r_', parts, [0, 1, -1]);

/** As `r_`, but along the last axis, with vectors as columns. */
export const c_ = (...parts: RowPart[]): NDArray => joinParts('c_', parts, [-1, 2, 0]);
