// From an allowed name to the API's function or constant.

import { refuse } from '../../../compiler/errors.js';
import * as building from '../../building/exports.js';
import * as comparing from '../../comparing/exports.js';
import { e, euler_gamma, inf, nan, newaxis, pi } from '../../constants.js';
import { array, asarray, astype, copy } from '../../creation/copies.js';
import { full, full_like, ones, ones_like, zeros, zeros_like } from '../../creation/filled.js';
import * as ranges from '../../creation/ranges.js';
import { dtypeOf } from '../../dtypes/spelling.js';
import * as editing from '../../editing/exports.js';
import * as routines from '../../elementwise/routines.js';
import * as ufuncs from '../../elementwise/ufuncs.js';
import { flatnonzero, nonzero } from '../../indexing/nonzero.js';
import { take } from '../../indexing/take.js';
import { angle, datetime64, imag, iscomplex, isnat, isreal, real, timedelta64 } from '../../kinds/functions.js';
import * as linearAlgebra from '../../linalg/exports.js';
import * as products from '../../products/exports.js';
import { argmax, argmin } from '../../reductions/positions.js';
import { cumprod, cumsum } from '../../reductions/scans.js';
import { mean, std, variance } from '../../reductions/statistics.js';
import { all, amax, amin, any, count_nonzero, max, min, prod, ptp, sum } from '../../reductions/totals.js';
import { expand_dims, matrix_transpose, moveaxis, squeeze, swapaxes, transpose } from '../../shape/axes.js';
import { broadcast_arrays, broadcast_to } from '../../shape/broadcast.js';
import { concatenate } from '../../shape/concatenate.js';
import { ravel, reshape } from '../../shape/reshape.js';
import * as stacking from '../../shape/stack.js';
import * as sorting from '../../sorting/exports.js';
import * as statistics from '../../statistics/exports.js';
import { DTYPES, FUNCTIONS, LINALG_FUNCTIONS, UFUNC_METHODS } from './allowed.js';
import { invoke } from './invoke.js';
import { arrayOf, Routine, Sequence, type Value } from './values.js';

let gathered: object | undefined;

/** Gathered at first use, since the modules import each other in a cycle. */
function api(): object {
  gathered ??= {
    ...{
      array,
      asarray,
      astype,
      copy,
      full,
      full_like,
      ones,
      ones_like,
      zeros,
      zeros_like,
      flatnonzero,
      nonzero,
      take,
    },
    ...{ argmax, argmin, cumprod, cumsum, mean, std, var: variance },
    ...{ all, amax, amin, any, count_nonzero, max, min, prod, ptp, sum },
    ...{ expand_dims, matrix_transpose, moveaxis, squeeze, swapaxes, transpose },
    ...{ broadcast_arrays, broadcast_to, concatenate, ravel, reshape },
    ...{ angle, real, imag, iscomplex, isreal, isnat, datetime64, timedelta64 },
    ...ranges,
    ...routines,
    ...ufuncs,
    ...stacking,
    ...building,
    ...comparing,
    ...editing,
    ...linearAlgebra,
    ...products,
    ...sorting,
    ...statistics,
  };
  return gathered;
}

function functionIn(owner: object | undefined, allowed: ReadonlySet<string>, name: string): Routine | undefined {
  const found: unknown = owner && allowed.has(name) ? Reflect.get(owner, name) : undefined;
  if (typeof found !== 'function') return undefined;
  return new Routine(
    name,
    (positional, keywords) => invoke(name, (args) => Reflect.apply(found, owner, args), positional, keywords),
    (method) => functionIn(found, UFUNC_METHODS, method),
  );
}

function lengthOf(positional: readonly Value[], keywords: ReadonlyMap<string, Value>): Value {
  const [value] = positional;
  if (positional.length !== 1 || keywords.size > 0) refuse('TypeError', 'len takes one array or list');
  return BigInt((value instanceof Sequence ? value.items : Array.isArray(value) ? value : arrayOf(value)).length);
}

/** What `name` means, bare or after `np.`; nothing if it is not allowed. */
export function lookUp(name: string): Value | undefined {
  if (name === 'np' || name === 'numpy') return new Routine(name, undefined, lookUp);
  if (name === 'linalg')
    return new Routine(name, undefined, (inner) => functionIn(Reflect.get(api(), name), LINALG_FUNCTIONS, inner));
  if (name === 'len') return new Routine(name, lengthOf);
  if (DTYPES.has(name)) return dtypeOf(name);
  const known: Record<string, Value> = { e, euler_gamma, inf, nan, newaxis, pi };
  return Object.hasOwn(known, name) ? known[name] : functionIn(api(), FUNCTIONS, name);
}
