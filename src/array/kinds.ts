// What differs between the kinds of dtype that are not real numbers. The operations look the rules up here, and the
// rules are written with the operations, so `src/dtypes/` fills this table from above.

import { type DType, fieldsOf, isTime } from '../../compiler/types/dtype.js';
import { isNumeric } from '../../compiler/types/promotion.js';
import type { Lazy } from '../../runtime/graph/lazy.js';
import type { ReduceOptions } from '../operations/reductions/reduce.js';
import type { Operand } from '../operations/ufuncs/operands.js';
import type { NDArray } from './ndarray.js';

export interface KindRules {
  /** The ufunc `name`, where an operand is of this kind. Nothing if it is not defined for them. */
  ufunc(name: string, operands: readonly Operand[]): Lazy | undefined;
  /** A cast from or to this kind, as a formula. Without one, the elements are converted as JavaScript values. */
  cast?(node: Lazy, dtype: DType): Lazy | undefined;
  /** Keys that order the elements, the most significant first. */
  sortKeys(a: NDArray): Lazy[];
  /** `name.reduce`, without `initial`. With no rule, the ufunc combines neighbours until one is left. */
  reduce?(name: string, a: NDArray, options: ReduceOptions): NDArray | undefined;
  /** `name.accumulate`. With no rule, the ufunc combines elements ever further apart. */
  accumulate?(name: string, a: NDArray, axis: number): NDArray | undefined;
}

/** Where kinds meet, the first of these decides. */
const KINDS = ['records', 'objects', 'times', 'text', 'complex'] as const;
type KindName = (typeof KINDS)[number];

const table = {} as Record<KindName, KindRules>;

export function defineKinds(rules: Readonly<Record<KindName, KindRules>>): void {
  Object.assign(table, rules);
}

function kindOf(dtype: DType): KindName {
  if (fieldsOf(dtype)) return 'records';
  if (dtype.kind === 'O') return 'objects';
  return isTime(dtype) ? 'times' : isNumeric(dtype) ? 'complex' : 'text';
}

/** The rules for a dtype, or for two together. Real numbers go along with any other kind. */
export const rulesFor = (dtype: DType, other: DType = dtype): KindRules =>
  table[KINDS[Math.min(KINDS.indexOf(kindOf(dtype)), KINDS.indexOf(kindOf(other)))]];
