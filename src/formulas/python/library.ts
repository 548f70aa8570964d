// From an allowed name to the API's function or constant.

import { refuse } from '../../../compiler/errors.js';
import * as analytics from '../../analytics/exports.js';
import { dtypeOf } from '../../array/dtypes/spelling.js';
import * as transforms from '../../fft/exports.js';
import * as linearAlgebra from '../../linalg/exports.js';
import { array, asarray, astype, copy } from '../../operations/creation/copies.js';
import { full, full_like, ones, ones_like, zeros, zeros_like } from '../../operations/creation/filled.js';
import * as ranges from '../../operations/creation/ranges.js';
import { flatnonzero, nonzero } from '../../operations/indexing/nonzero.js';
import { take } from '../../operations/indexing/take.js';
import { argmax, argmin } from '../../operations/reductions/positions.js';
import { cumprod, cumsum } from '../../operations/reductions/scans.js';
import { mean, std, variance } from '../../operations/reductions/statistics.js';
import { all, amax, amin, any, count_nonzero, max, min, prod, ptp, sum } from '../../operations/reductions/totals.js';
import { expand_dims, matrix_transpose, moveaxis, squeeze, swapaxes, transpose } from '../../operations/shape/axes.js';
import { broadcast_arrays, broadcast_to } from '../../operations/shape/broadcast.js';
import { concatenate } from '../../operations/shape/concatenate.js';
import { ravel, reshape } from '../../operations/shape/reshape.js';
import * as stacking from '../../operations/shape/stack.js';
import * as ufuncs from '../../operations/ufuncs/ufuncs.js';
import { where } from '../../operations/ufuncs/where.js';
import * as polynomials from '../../polynomial/exports.js';
import { e, euler_gamma, inf, nan, newaxis, pi } from '../../routines/constants.js';
import * as routines from '../../routines/exports.js';
import * as products from '../../routines/products/exports.js';
import * as sorting from '../../routines/sorting/exports.js';
import * as statistics from '../../routines/statistics/exports.js';
import * as texts from '../../strings/exports.js';
import { DTYPES, FUNCTIONS, isAllowedInNamespace, LINALG_FUNCTIONS, NAMESPACES, UFUNC_METHODS } from './allowed.js';
import { invoke } from './invoke.js';
import { arrayOf, Routine, Sequence, type Value } from './values.js';

const API = {
  ...{ array, asarray, astype, copy, full, full_like, ones, ones_like, zeros, zeros_like },
  ...{ flatnonzero, nonzero, take, where, argmax, argmin, cumprod, cumsum, mean, std, var: variance },
  ...{ all, amax, amin, any, count_nonzero, max, min, prod, ptp, sum },
  ...{ expand_dims, matrix_transpose, moveaxis, squeeze, swapaxes, transpose },
  ...{ broadcast_arrays, broadcast_to, concatenate, ravel, reshape },
  ...ranges,
  ...ufuncs,
  ...stacking,
  ...routines,
  ...linearAlgebra,
  ...products,
  ...sorting,
  ...statistics,
  ...analytics,
  ...transforms,
  ...polynomials,
  ...texts,
};

function functionIn(owner: object | undefined, allowed: ReadonlySet<string>, name: string): Routine | undefined {
  const found: unknown = owner && allowed.has(name) ? Reflect.get(owner, name) : undefined;
  if (typeof found !== 'function') return undefined;
  return new Routine(
    name,
    (positional, keywords) => invoke(name, (args) => Reflect.apply(found, owner, args), positional, keywords),
    (method) => functionIn(found, UFUNC_METHODS, method),
  );
}

function namespace(name: string, members: object): Routine {
  return new Routine(name, undefined, (inner) => {
    if (!Object.keys(members).includes(inner) || !isAllowedInNamespace(inner)) return undefined;
    const member: unknown = Reflect.get(members, inner);
    return typeof member === 'object' && member
      ? namespace(inner, member)
      : functionIn(members, new Set([inner]), inner);
  });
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
    return new Routine(name, undefined, (inner) => functionIn(Reflect.get(API, name), LINALG_FUNCTIONS, inner));
  if (NAMESPACES.has(name)) return namespace(name, Reflect.get(API, name));
  if (name === 'len') return new Routine(name, lengthOf);
  if (DTYPES.has(name)) return dtypeOf(name);
  const known: Record<string, Value> = { e, euler_gamma, inf, nan, newaxis, pi };
  return Object.hasOwn(known, name) ? known[name] : functionIn(API, FUNCTIONS, name);
}
