import { refuse } from '../errors.js';
import { flexibleType, recordType, subarrayType, timeType } from './composite.js';
import {
  complex64,
  complex128,
  type DType,
  type Field,
  fieldsOf,
  float64,
  int64,
  isInteger,
  isText,
  isTime,
  object_,
  REALS,
  widthOf,
} from './dtype.js';
import { sameShape } from './shape.js';
import { commonTick, countsMonths, TIME_UNITS, type Tick, tickLength } from './ticks.js';

/** How much a cast may lose, from nothing at all to anything. */
export type Casting = 'no' | 'equiv' | 'safe' | 'same_kind' | 'unsafe';

/** A bare JavaScript number, which takes its precision from the arrays beside it (NEP 50). */
export type Weak = 'integer' | 'float' | 'complex';

const CASTINGS: readonly Casting[] = ['no', 'equiv', 'safe', 'same_kind', 'unsafe'];
const KIND_ORDER = 'buifc';
const NUMERIC: readonly DType[] = [...REALS, complex64, complex128];

export const isNumeric = ({ kind }: DType): boolean =>
  kind === 'f' || kind === 'c' || kind === 'i' || kind === 'u' || kind === 'b';

function isSafe(from: DType, to: DType): boolean {
  if (from.kind === 'b') return true;
  if (from.kind === to.kind) return to.itemsize >= from.itemsize;
  if (KIND_ORDER.indexOf(to.kind) < KIND_ORDER.indexOf(from.kind)) return false;
  if (to.kind === 'c') return isSafe(from, to.word);
  // NumPy counts int64 to float64 as safe, although it rounds.
  return to.itemsize > from.itemsize || to.native === float64;
}

/** The characters that NumPy sets aside for a date in each unit. */
const DATE_WIDTHS = [22, 25, 28, 28, 32, 35, 38, 42, 45, 48, 51, 54, 57];

/** The characters that NumPy sets aside for an element of `dtype` as text. */
export function textWidth(dtype: DType): number {
  const { kind, itemsize, makeup } = dtype;
  if (isInteger(dtype)) return String(2n ** BigInt(8 * itemsize)).length + Number(kind === 'i');
  if (kind === 'M') return makeup?.tick ? DATE_WIDTHS[TIME_UNITS.indexOf(makeup.tick.unit)] : 4;
  return ({ b: 5, f: 32, c: 64, m: 21, V: itemsize } as Record<string, number>)[kind] ?? widthOf(dtype);
}

function timeCasting(from: DType, to: DType): Casting {
  const [a, b] = [from.makeup?.tick, to.makeup?.tick];
  if (!a || !b) return a ? 'unsafe' : 'safe';
  if (countsMonths(a) === countsMonths(b)) return tickLength(a) % tickLength(b) === 0n ? 'safe' : 'same_kind';
  return from.kind === 'm' ? 'unsafe' : countsMonths(a) ? 'safe' : 'same_kind';
}

function recordCasting(from: DType, to: DType): Casting | undefined {
  const [sources, targets] = [fieldsOf(from), fieldsOf(to)];
  if (!sources) return 'unsafe';
  if (!targets) return sources.length === 1 || to.kind === 'V' ? 'unsafe' : undefined;
  if (sources.length !== targets.length) return undefined;
  let worst = CASTINGS.indexOf('equiv');
  for (const [at, { name, dtype }] of sources.entries()) {
    const other = targets[at];
    const needed = sameShape(dtype.shape, other.dtype.shape) ? leastCasting(dtype.base, other.dtype.base) : 'unsafe';
    if (!needed) return undefined;
    worst = Math.max(worst, CASTINGS.indexOf(needed), name === other.name ? 0 : CASTINGS.indexOf('safe'));
  }
  return CASTINGS[worst];
}

/** The strictest rule that allows a cast, if any does. */
function leastCasting(from: DType, to: DType): Casting | undefined {
  if (from.native === to.native) return from === to ? 'no' : 'equiv';
  if (isNumeric(from) && isNumeric(to))
    return isSafe(from, to)
      ? 'safe'
      : KIND_ORDER.indexOf(to.kind) >= KIND_ORDER.indexOf(from.kind)
        ? 'same_kind'
        : 'unsafe';
  if (to.kind === 'O') return 'safe';
  if (fieldsOf(from) || fieldsOf(to)) return recordCasting(from, to);
  if (isTime(to) && from.kind === to.kind) return timeCasting(from, to);
  if (to.kind === 'm' && 'biu'.includes(from.kind)) return isSafe(from, int64) ? 'safe' : 'same_kind';
  if (to.kind === 'V' && from.kind !== 'O') {
    if (to.itemsize === 0 || to.itemsize >= from.itemsize) return 'safe';
    return from.kind === 'V' ? 'same_kind' : 'unsafe';
  }
  if (!isText(to) || !(isNumeric(from) || from.kind === 'S' || from.kind === to.kind)) return 'unsafe';
  return to.itemsize === 0 || widthOf(to) >= textWidth(from) ? 'safe' : 'same_kind';
}

export function canCast(from: DType, to: DType, casting: Casting): boolean {
  const least = leastCasting(from, to);
  return least !== undefined && CASTINGS.indexOf(least) <= CASTINGS.indexOf(casting);
}

/** The first of `candidates` that holds every one of `dtypes`, which are numbers. */
export function firstHolding(candidates: readonly DType[], dtypes: readonly DType[]): DType | undefined {
  return candidates.find((candidate) => dtypes.every((dtype) => isSafe(dtype, candidate)));
}

export const isStrong = (type: DType | Weak): type is DType => typeof type !== 'string';

/** The unit in which two dates or durations meet. A duration in months has no length in days. */
export function commonTickOf(a: DType, b: DType): Tick | undefined {
  const [x, y] = [a.makeup?.tick, b.makeup?.tick];
  if (!x || !y) return x ?? y;
  if (countsMonths(x) !== countsMonths(y) && (countsMonths(x) ? a : b).kind === 'm') {
    refuse('TypeError', `${a} and ${b} have no common unit, since months differ in length; cast one with astype`);
  }
  return commonTick(x, y);
}

function commonRecord(a: DType, b: DType): DType | undefined {
  const [first, second] = [fieldsOf(a), fieldsOf(b)];
  const matches = ({ name, dtype }: Field, at: number): boolean =>
    name === second?.[at].name && sameShape(dtype.shape, second[at].dtype.shape);
  if (!first || first.length !== second?.length || !first.every(matches)) return undefined;
  const fields = first.map(({ name, title, dtype }, at) => ({
    name,
    title,
    dtype: subarrayType(promote([dtype.base, second[at].dtype.base]), dtype.shape),
  }));
  return recordType(fields, { aligned: a.isalignedstruct || b.isalignedstruct });
}

function commonOf(a: DType, b: DType): DType | undefined {
  if (a.kind === 'O' || b.kind === 'O') return object_;
  if (a.kind === 'V' || b.kind === 'V') return a === b && !fieldsOf(a) ? a : commonRecord(a, b);
  if (isTime(a) && isTime(b)) return timeType(a.kind === b.kind ? (a.kind as 'm') : 'M', commonTickOf(a, b));
  if (isTime(a) || isTime(b))
    return [a, b].find((each, at) => each.kind === 'm' && canCast([b, a][at], int64, 'safe'))?.native;
  return flexibleType(a.kind === 'U' || b.kind === 'U' ? 'U' : 'S', Math.max(textWidth(a), textWidth(b)));
}

function promoteOthers(types: readonly (DType | Weak)[]): DType {
  const refusal = (a: DType, b: DType | Weak): never =>
    refuse('TypeError', `${a} and ${isStrong(b) ? b : `a bare ${b}`} have no common dtype; cast one with astype`);
  const strong = types.filter(isStrong);
  const common = strong.reduce(
    (a, b) => commonOf(a, b) ?? refusal(a, b),
    strong.find((each) => !isNumeric(each)) as DType,
  );
  const weak = types.find(
    (type) => !isStrong(type) && common.kind !== 'O' && !(common.kind === 'm' && type === 'integer'),
  );
  return weak ? refusal(common, weak) : common;
}

/** NumPy's `result_type`. */
export function promote(types: readonly (DType | Weak)[]): DType {
  const first = types[0];
  if (types.length <= 2 && first === types[types.length - 1] && isStrong(first) && isNumeric(first))
    return first.native;
  const strong = types.filter(isStrong);
  if (!strong.every(isNumeric)) return promoteOthers(types);
  const common = firstHolding(NUMERIC, strong) as DType;
  if (common.kind === 'c') return common;
  if (types.includes('complex')) return common.kind === 'f' && common !== float64 ? complex64 : complex128;
  if (common.kind !== 'f' && types.includes('float')) return float64;
  return common.kind === 'b' && types.includes('integer') ? int64 : common;
}
