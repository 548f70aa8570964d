import { refuse } from '../../../compiler/errors.js';
import { isTime } from '../../../compiler/types/dtype.js';
import type { Casting } from '../../../compiler/types/promotion.js';
import type { Lazy } from '../../../runtime/graph/lazy.js';
import { signature } from '../../array/arguments/keywords.js';
import { constantNode } from '../../array/arguments/scalars.js';
import { isPlain, plainNode } from '../../array/core.js';
import { type DTypeLike, optionalDType } from '../../array/dtypes/spelling.js';
import { fromNode, made } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { ufuncNode } from '../../array/nodes/elementwise.js';
import { type Call, OVERRIDE, overrides } from '../../array/override.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Made, Order } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { isOpen } from '../../array/values/encode.js';
import { copyAs } from '../creation/copies.js';
import { buildUfunc } from './build.js';
import { deliver, maskNode } from './deliver.js';
import { mapOperands, operandOf } from './operands.js';
import { PlainUfunc } from './plain.js';

/** The keywords of every ufunc. */
export interface UfuncOptions {
  /** The array to write the result to. It is also returned. */
  out?: NDArray | readonly [NDArray] | null;
  /** Where to compute. Elsewhere `out` keeps its elements; without `out` they are zero. */
  where?: ArrayLike;
  /** The dtype to compute in. */
  dtype?: DTypeLike | null;
  /** Which casts of the operands and the result are allowed. `'same_kind'` by default. */
  casting?: Casting;
  order?: Order;
  /** The dtypes of the operands and the result, as `'dd->d'` or a list in which `null` leaves one open. */
  signature?: string | readonly (DTypeLike | null)[];
}

export const UFUNC = signature<UfuncOptions>()(['out'], ['where', 'dtype', 'casting', 'order', 'signature']);

/** `value` as an operand, if it neither takes over a call nor lies under a mask. */
const plainOperand = (value: unknown): Lazy | number | undefined =>
  typeof value === 'number' ? value : plainNode(value);

type PlainOptions = { out: NDArray } | undefined;

/** Whether the only keyword, if any, is an array for `out`. */
function arePlain(options: unknown): boolean {
  if (options === undefined) return true;
  if (typeof options !== 'object' || options === null) return false;
  for (const key in options) if (key !== 'out') return false;
  return isPlain((options as UfuncOptions).out);
}

const delivered = (result: Lazy, options: PlainOptions): Made =>
  options === undefined ? fromNode(result) : made(deliver(result, options.out, 'same_kind', true));

/** A call of `plain` on one operand. `options` have not been read yet. */
export function callUnary(plain: PlainUfunc, x: unknown, options: unknown): Made {
  const only = arePlain(options) ? plainOperand(x) : undefined;
  if (only !== undefined) return delivered(plain.unary(only), options as PlainOptions);
  return callInGeneral(plain.name, [x], options === undefined ? undefined : UFUNC(plain.name, [options]), 'ufunc');
}

export function callBinary(
  plain: PlainUfunc,
  x: unknown,
  y: unknown,
  options: unknown,
  kind: Call['kind'] = 'operator',
): Made {
  const first = arePlain(options) ? plainOperand(x) : undefined;
  const second = first === undefined ? first : plainOperand(y);
  if (second !== undefined) return delivered(plain.binary(first as Lazy | number, second), options as PlainOptions);
  if (typeof first === 'object') first.releaseIfUnused();
  return callInGeneral(plain.name, [x, y], options === undefined ? undefined : UFUNC(plain.name, [options]), kind);
}

export function callUfunc(name: string, values: readonly unknown[], options?: UfuncOptions): Made {
  const plain = PlainUfunc.named(name);
  return values.length === 1
    ? callUnary(plain, values[0], options)
    : callBinary(plain, values[0], values[1], options, 'ufunc');
}

function callInGeneral(
  name: string,
  values: readonly unknown[],
  options: UfuncOptions | undefined,
  kind: Call['kind'],
): Made {
  const other = values.find(overrides) ?? (options?.out ? [options.out as unknown].flat().find(overrides) : undefined);
  if (other) return other[OVERRIDE]({ kind, name, operands: values, options: options ?? {} }) as Made;
  return options ? callWith(name, values, options) : mapOperands(values, (operands) => buildUfunc(name, operands));
}

/** The call with the operands cast as `options.signature` says. */
function callSigned(name: string, values: readonly unknown[], { signature: given, ...options }: UfuncOptions): Made {
  const listed = typeof given === 'string' ? [...given.replace('->', '')] : given;
  if (!Array.isArray(listed) || listed.length !== values.length + 1 || options.dtype)
    refuse('ValueError', `a signature of ${name} lists ${values.length + 1} dtypes, and stands in place of dtype`);
  const types = listed.map(optionalDType);
  return scope(() => {
    const operands = values.map((value, at) =>
      types[at] ? toArray(value).astype(types[at], { casting: options.casting ?? 'same_kind' }) : value,
    );
    return callWith(name, operands, { ...options, dtype: types.at(-1) });
  });
}

function callWith(name: string, values: readonly unknown[], options: UfuncOptions): Made {
  const { out, where = true, dtype, casting, order } = options;
  if (options.signature !== undefined) return callSigned(name, values, options);
  const wanted = optionalDType(dtype);
  // Times without a unit take that of the operands.
  const isAnyUnit = wanted && isTime(wanted) && isOpen(wanted);
  const result = buildUfunc(name, values.map(operandOf), isAnyUnit ? undefined : wanted, casting);
  if (isAnyUnit && result.dtype.kind !== wanted.kind)
    refuse('TypeError', `${name} gives ${result.dtype} here, not ${wanted}; cast the result with astype`);
  if (Array.isArray(out) && out.length !== 1)
    refuse('ValueError', `${name} has one result, but out lists ${out.length} arrays`);
  if (out !== undefined && out !== null)
    return made(deliver(result, Array.isArray(out) ? out[0] : out, casting ?? 'same_kind', where));
  const masked =
    where === true
      ? result
      : ufuncNode('where', result.dtype, [maskNode(where), result, constantNode(0, result.dtype)]);
  return order === undefined ? fromNode(masked) : scope(() => copyAs(fromNode(masked), masked.dtype, order));
}
