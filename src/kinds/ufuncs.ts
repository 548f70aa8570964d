import { refuse } from '../../compiler/errors.js';
import { bool, type DType, isTime } from '../../compiler/types/dtype.js';
import { type Casting, isNumeric } from '../../compiler/types/promotion.js';
import { showTypes } from '../../compiler/ufuncs/resolve.js';
import { borrowing, copyOf, Lazy } from '../../runtime/graph/lazy.js';
import { castNode } from '../array/make.js';
import { checkCast } from '../dtypes/casting.js';
import { buildUfunc } from '../elementwise/build.js';
import { type Operand, operandAs, typeOf } from '../elementwise/operands.js';
import { complexUfunc } from './complex.js';
import { objectUfunc } from './objects.js';
import { recordUfunc } from './records.js';
import { textUfunc } from './text.js';
import { timeUfunc } from './time.js';

export const COMPARISONS: readonly string[] = ['equal', 'not_equal', 'less', 'less_equal', 'greater', 'greater_equal'];

function byKind(name: string, operands: readonly Operand[]): Lazy | undefined {
  const dtypes = operands.flatMap((operand) => (operand instanceof Lazy ? operand.dtype : []));
  if (dtypes.some(({ names }) => names)) return recordUfunc(name, operands);
  if (name.startsWith('logical_'))
    return buildUfunc(
      name,
      operands.map((operand) => operandAs(operand, bool)),
    );
  if (dtypes.some(({ kind }) => kind === 'O')) return objectUfunc(name, operands);
  if (dtypes.some(isTime)) return timeUfunc(name, operands);
  return dtypes.every(isNumeric) ? complexUfunc(name, operands) : textUfunc(name, operands);
}

/** The ufunc `name` where some operand, or the `dtype` to compute in, is not a real number. */
export function compositeUfunc(
  name: string,
  operands: readonly Operand[],
  dtype: DType | undefined,
  casting: Casting,
): Lazy {
  const converts = dtype && (dtype.kind === 'c' || dtype.kind === 'O');
  for (const operand of converts ? operands : [])
    if (operand instanceof Lazy) checkCast(`an operand of ${name}`, operand.dtype, dtype as DType, casting);
  const given = converts ? operands.map((operand) => copyOf(operandAs(operand, dtype))) : operands;
  const result = borrowing(
    given.filter((operand) => operand instanceof Lazy),
    () => {
      const built = byKind(name, given);
      return built && copyOf(built);
    },
  );
  if (!result)
    refuse('TypeError', `${name} is not defined for ${showTypes(operands.map(typeOf))}; cast with astype first`);
  if (dtype) checkCast(`the result of ${name}`, result.dtype, dtype, casting);
  return dtype ? castNode(result, dtype) : result;
}
