import { type DType, float64, int64, type Kind, REALS } from './dtype.js';

/** How much a cast may lose, from nothing at all to anything. */
export type Casting = 'no' | 'equiv' | 'safe' | 'same_kind' | 'unsafe';

/** A bare JavaScript number, which takes its precision from the arrays beside it (NEP 50). */
export type Weak = 'integer' | 'float';

const KIND_ORDER: Readonly<Record<Kind, number>> = { b: 0, u: 1, i: 2, f: 3 };

function isSafe(from: DType, to: DType): boolean {
  if (from.kind === 'b') return true;
  if (from.kind === to.kind) return to.itemsize >= from.itemsize;
  if (KIND_ORDER[to.kind] < KIND_ORDER[from.kind]) return false;
  // NumPy counts int64 to float64 as safe, although it rounds.
  return to.itemsize > from.itemsize || to.native === float64;
}

export function canCast(from: DType, to: DType, casting: Casting): boolean {
  switch (casting) {
    case 'no':
      return from === to;
    case 'equiv':
      return from.native === to.native;
    case 'safe':
      return isSafe(from, to);
    case 'same_kind':
      return KIND_ORDER[to.kind] >= KIND_ORDER[from.kind];
    case 'unsafe':
      return true;
  }
}

/** The first of `candidates` that holds every one of `dtypes`. */
export function firstHolding(candidates: readonly DType[], dtypes: readonly DType[]): DType | undefined {
  return candidates.find((candidate) => dtypes.every((dtype) => isSafe(dtype, candidate)));
}

export const isStrong = (type: DType | Weak): type is DType => typeof type !== 'string';

/** NumPy's `result_type`. */
export function promote(types: readonly (DType | Weak)[]): DType {
  const common = firstHolding(REALS, types.filter(isStrong)) ?? float64;
  if (common.kind !== 'f' && types.includes('float')) return float64;
  return common.kind === 'b' && types.includes('integer') ? int64 : common;
}
