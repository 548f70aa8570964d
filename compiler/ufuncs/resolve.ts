import { refuse } from '../errors.js';
import { bool, type DType, float64 } from '../types/dtype.js';
import { firstHolding, isStrong, promote, type Weak } from '../types/promotion.js';
import { ufunc } from './table.js';

export const showTypes = (types: readonly (DType | Weak)[]): string =>
  types.map((type) => (isStrong(type) ? `${type.native}` : `a bare ${type}`)).join(' and ');

function findLoop(name: string, types: readonly (DType | Weak)[]): DType {
  const { loops, refusesBool, widensIntegers } = ufunc(name);
  if (loops.length === 1) return loops[0];
  const common = promote(types);
  if (common === bool && refusesBool) refuse('TypeError', `${name} is not defined for bool; ${refusesBool}`);
  if (widensIntegers && common.kind !== 'f') return float64;
  const loop = firstHolding(
    loops,
    types.map((type) => (isStrong(type) ? type : common)),
  );
  return (
    loop ?? refuse('TypeError', `${name} is not defined for ${showTypes(types)}; cast to one integer dtype with astype`)
  );
}

/** For each ufunc, the loops found so far, by the ids of the operands' types. */
const found = new Map<string, (DType | undefined)[][]>();
const idOf = (type: DType | Weak): number => (isStrong(type) ? 2 + type.id : type === 'integer' ? 0 : 1);

/** The dtype in which the ufunc `name` computes on its `first` and `last` operands, which may be one, by NumPy's rules. */
export function resolveLoop(name: string, first: DType | Weak, last: DType | Weak): DType {
  let table = found.get(name);
  if (!table) {
    table = [];
    found.set(name, table);
  }
  table[idOf(first)] ??= [];
  const loops = table[idOf(first)];
  loops[idOf(last)] ??= findLoop(name, ufunc(name).form.length === 1 ? [first] : [first, last]);
  return loops[idOf(last)] as DType;
}

/** The loop that gives results of `dtype`, or nothing where the result's dtype does not tell. */
export function loopFor(name: string, dtype: DType): DType | undefined {
  const { loops, result } = ufunc(name);
  const possible = result ? [result] : loops;
  if (!possible.includes(dtype.native)) {
    refuse('TypeError', `${name} cannot give ${dtype.name}; its dtype can be ${possible.join(', ')}`);
  }
  return result ? undefined : dtype.native;
}
