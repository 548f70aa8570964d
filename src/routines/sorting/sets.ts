import { refuse } from '../../../compiler/errors.js';
import { ABSENT } from '../../../compiler/sweeps/hashing.js';
import { isInteger, isReal, isText, uint64 } from '../../../compiler/types/dtype.js';
import { promote } from '../../../compiler/types/promotion.js';
import type { Scalar } from '../../../compiler/types/scalar.js';
import { NO_OPTIONS, oneOf, type Rest, signature } from '../../array/arguments/keywords.js';
import { fromNode, made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Of } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { zeros } from '../../operations/creation/filled.js';
import { compute } from '../../operations/execution/compute.js';
import { distinctOf, indexOver } from '../../operations/grouping/hashing.js';
import { concatenate } from '../../operations/shape/concatenate.js';
import { ravel } from '../../operations/shape/reshape.js';
import { keyColumns } from '../../operations/sorting/keys.js';
import { argsort, sort } from '../../operations/sorting/sort.js';
import { minimum } from '../../operations/ufuncs/ufuncs.js';
import { searchsorted } from './search.js';
import { unique } from './unique.js';

/** The keywords of `isin`. */
export interface IsInOptions {
  /** Accepted as in NumPy. It changes no answer here. */
  assume_unique?: boolean;
  /** Gives whether each element is absent. */
  invert?: boolean;
  /** `'table'` needs integers or bools. The method is chosen from the data in any case. */
  kind?: 'sort' | 'table' | null;
}

const ISIN = signature<IsInOptions>()(['assume_unique', 'invert'], ['kind']);
const ASSUMING = signature<{ assume_unique?: boolean }>()(['assume_unique']);
const INTERSECT = signature<{ assume_unique?: boolean; return_indices?: boolean }>()([
  'assume_unique',
  'return_indices',
]);

/** Up to this many members, comparing with each is quickest. */
const FEW_MEMBERS = 16;
/** From here on a table is worth reading the members' range for, although that ends a trace. */
const TABLE_ELEMENTS = 1024;
const HASHED_ELEMENTS = 1 << 15;
/** A table may have this many bytes for each element that is looked at. */
const TABLE_BYTES = 8;

/** Looks integers up in a table of the members' range, if that is small. */
function byTable(elements: NDArray, members: NDArray): NDArray | undefined {
  const [least, greatest] = compute(members.min(), members.max()).map((bound) =>
    BigInt(bound.item({ bigint: true }) as Scalar),
  );
  const span = Number(greatest - least) + 1;
  if (span > TABLE_BYTES * (elements.size + members.size)) return undefined;
  // Counted without a sign, all that lies outside the range lies beyond its end.
  const slots = (values: NDArray): NDArray => values.astype(uint64).sub(BigInt.asUintN(64, least));
  const table = zeros(span + 1, 'bool');
  table.set(slots(members), true);
  return table.at(minimum(slots(elements), span));
}

function byHash(elements: NDArray, members: NDArray): NDArray {
  const common = promote([elements.dtype, members.dtype]);
  const [sought, known] = [elements.reshape(-1), members].map((each) => fromNode(keyColumns(each.astype(common))[0]));
  return indexOver(distinctOf(known))(sought).ne(ABSENT).reshape(elements.shape).and(elements.eq(elements));
}

function bySearch(elements: NDArray, members: NDArray): NDArray {
  const sorted = sort(members).compute();
  return sorted.at(minimum(searchsorted(sorted, elements), sorted.length - 1)).eq(elements);
}

function membership(elements: NDArray, members: NDArray): NDArray {
  if (members.size === 0) return zeros(elements.shape, 'bool');
  if (isText(elements.dtype) !== isText(members.dtype) && !elements.dtype.hasobject && !members.dtype.hasobject)
    return zeros(elements.shape, 'bool');
  if (members.size <= FEW_MEMBERS) return elements.at('..., None').eq(members).any(-1);
  const [x, y] = [elements.dtype, members.dtype];
  if (isInteger(x) && isInteger(y) && promote([x, y]).kind === 'f') {
    // No dtype holds both uint64 and negative numbers, but those can match nothing.
    return membership(elements.astype(uint64), members.at(members.ge(0)).astype(uint64)).and(elements.ge(0));
  }
  return (
    (isInteger(x) && isInteger(y) && elements.size >= TABLE_ELEMENTS ? byTable(elements, members) : undefined) ??
    (isReal(x) && isReal(y) && elements.size >= HASHED_ELEMENTS ? byHash : bySearch)(elements, members)
  );
}

/** Whether each of `element` is among `test_elements`. NaN is in nothing. */
export function isin(element: ArrayLike, test_elements: ArrayLike, ...rest: Rest<typeof ISIN>): NDArray<'bool'> {
  const { invert, kind = null } = ISIN('isin', rest);
  return scope(() => {
    const [elements, members]: NDArray[] = [toArray(element), toArray(test_elements).reshape(-1)];
    if (
      oneOf('kind', kind, ['sort', 'table', null]) === 'table' &&
      ![elements, members].every(({ dtype }) => 'biu'.includes(dtype.kind))
    ) {
      refuse('ValueError', "kind 'table' needs integers or bools; leave it out");
    }
    const found = membership(elements, members);
    return made(invert ? found.not() : found);
  });
}

/** `isin` of the flattened `ar1`. */
export const in1d = (ar1: ArrayLike, ar2: ArrayLike, ...rest: Rest<typeof ISIN>): NDArray<'bool'> =>
  scope(() => isin(ravel(ar1), ar2, ...rest));

const distinct = (values: ArrayLike, isDistinct: boolean | undefined): NDArray =>
  isDistinct ? ravel(values) : unique(values);

/** The distinct values that are in either array, in order. */
export function union1d(ar1: ArrayLike, ar2: ArrayLike, ...rest: []): NDArray {
  NO_OPTIONS('union1d', rest);
  return scope(() => unique(concatenate([ar1, ar2], null)));
}

/** The distinct values that are in both arrays, in order. With `return_indices`, also where each first comes in either. */
export function intersect1d(
  ar1: ArrayLike,
  ar2: ArrayLike,
  options?: boolean | { assume_unique?: boolean; return_indices?: false },
): NDArray;
export function intersect1d(
  ar1: ArrayLike,
  ar2: ArrayLike,
  ...rest: Rest<typeof INTERSECT>
): [NDArray, NDArray<'int64'>, NDArray<'int64'>];
export function intersect1d(ar1: ArrayLike, ar2: ArrayLike, ...rest: unknown[]): NDArray | NDArray[] {
  const { assume_unique, return_indices } = INTERSECT('intersect1d', rest);
  return scope(() => {
    const parts = [ar1, ar2].map((each): NDArray[] =>
      return_indices && !assume_unique ? unique(each, true) : [distinct(each, assume_unique)],
    );
    const both = concatenate(parts.map(([values]) => values));
    const order = return_indices ? argsort(both).compute() : undefined;
    const sorted = (order ? both.at(order) : sort(both)).compute();
    const isPair = sorted.at('1:').eq(sorted.at(':-1'));
    const common = sorted.at(':-1').at(isPair);
    if (!order) return common;
    const positions = [order.at(':-1').at(isPair), order.at('1:').at(isPair).sub(parts[0][0].length)];
    return [common, ...positions.map((each, side) => parts[side][1]?.at(each) ?? each)];
  });
}

/** The distinct values of `ar1` that are not in `ar2`, in order. */
export function setdiff1d<A extends ArrayLike>(ar1: A, ar2: ArrayLike, ...rest: Rest<typeof ASSUMING>): NDArray<Of<A>> {
  const { assume_unique } = ASSUMING('setdiff1d', rest);
  return scope(() => {
    const values = distinct(ar1, assume_unique);
    return made(values.at(isin(values, ar2, { invert: true })));
  });
}

/** The distinct values that are in exactly one of the arrays, in order. */
export function setxor1d(ar1: ArrayLike, ar2: ArrayLike, ...rest: Rest<typeof ASSUMING>): NDArray {
  const { assume_unique } = ASSUMING('setxor1d', rest);
  return scope(() => {
    const sorted = sort(concatenate([distinct(ar1, assume_unique), distinct(ar2, assume_unique)])).compute();
    if (sorted.length === 0) return sorted;
    const gaps = concatenate([[true], sorted.at('1:').ne(sorted.at(':-1')), [true]]);
    return sorted.at(gaps.at('1:').and(gaps.at(':-1')));
  });
}
