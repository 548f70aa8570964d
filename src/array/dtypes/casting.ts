import { refuse } from '../../../compiler/errors.js';
import { bool, type DType } from '../../../compiler/types/dtype.js';
import { type Casting, canCast, promote, type Weak } from '../../../compiler/types/promotion.js';
import { NO_OPTIONS, oneOf, type Rest, signature } from '../arguments/keywords.js';
import { isBare, weakOf } from '../arguments/scalars.js';
import { NDArray } from '../ndarray.js';
import { isOpen } from '../values/encode.js';
import { type Complex, isComplex } from '../values/numbers.js';
import { type DTypeLike, dtypeOf } from './spelling.js';

export const castingOf = (value: unknown): Casting =>
  oneOf('casting', value, ['no', 'equiv', 'safe', 'same_kind', 'unsafe']);

export function checkCast(what: string, from: DType, to: DType, casting: Casting): void {
  if (from === to && casting === 'same_kind') return;
  if (!canCast(from, to, castingOf(casting))) {
    refuse(
      'TypeError',
      `cannot cast ${what} from ${from} to ${to} by the rule '${casting}'; pass casting: 'unsafe' or use astype`,
    );
  }
}

/** A bare number goes to any dtype of its kind or above. */
export function checkWeakCast(what: string, weak: Weak, to: DType, casting: Casting): void {
  if (
    castingOf(casting) !== 'unsafe' &&
    (to.kind === 'b' || (weak !== 'integer' && !(weak === 'float' ? 'fcO' : 'cO').includes(to.kind)))
  ) {
    refuse(
      'TypeError',
      `cannot cast ${what} from a bare ${weak} to ${to} by the rule '${casting}'; pass casting: 'unsafe'`,
    );
  }
}

const dtypeIn = (value: unknown): DType => (value instanceof NDArray ? value.dtype : dtypeOf(value));

/** The dtype that results from combining arrays, dtypes and bare numbers, by NumPy's rules (NEP 50). */
export function result_type(
  ...arrays_and_dtypes: (NDArray | DTypeLike | number | bigint | boolean | Complex)[]
): DType {
  if (arrays_and_dtypes.length === 0) refuse('ValueError', 'result_type needs at least one array or dtype');
  return promote(
    arrays_and_dtypes.map((each) =>
      isBare(each) ? weakOf(each) : typeof each === 'boolean' ? bool : isComplex(each) ? 'complex' : dtypeIn(each),
    ),
  );
}

/** The smallest dtype to which both can be cast safely. */
export function promote_types(type1: DTypeLike, type2: DTypeLike, ...rest: []): DType {
  NO_OPTIONS('promote_types', rest);
  return promote([dtypeOf(type1), dtypeOf(type2)]);
}

const CAN_CAST = signature<{ casting?: Casting }>()(['casting']);

/** Whether the rule `casting` (`'safe'` by default) allows this cast. */
export function can_cast(from: DTypeLike | NDArray, to: DTypeLike, ...rest: Rest<typeof CAN_CAST>): boolean {
  const [source, target] = [dtypeIn(from), dtypeOf(to)];
  return canCast(
    source,
    target.kind === 'V' && source.kind === 'V' && isOpen(target) ? source : target,
    castingOf(CAN_CAST('can_cast', rest).casting ?? 'safe'),
  );
}
