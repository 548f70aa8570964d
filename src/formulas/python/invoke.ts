// One call from a formula into the API.

import { refuse } from '../../../compiler/errors.js';
import { Ewm } from '../../analytics/ewm.js';
import { GroupBy } from '../../analytics/groupby.js';
import { Rolling } from '../../analytics/rolling.js';
import { viewAs } from '../../array/make.js';
import { NDArray } from '../../array/ndarray.js';
import { GROUP_MEMBERS } from './allowed.js';
import { dataOf, operandBeside, plainOf, Routine, resultOf, type Value } from './values.js';

/** A number given to these becomes an array's data, where the API would make an int float64. */
const MAKE_DATA = ['array', 'asarray', 'astype', 'copy', 'full'];
/** The keywords that are operands, and so take part in the result's dtype. */
const OPERAND_KEYWORDS = ['a_min', 'a_max', 'min', 'max', 'start', 'stop', 'step', 'prepend', 'append'];
/** Each argument takes room on the stack. */
const MAX_ARGUMENTS = 255;

const readOnly = (value: unknown): unknown => (value instanceof NDArray ? viewAs(value, {}, false) : value);

/** `out` can come by position, alone or in a list, so whatever could be in its place is handed over read-only. */
const shielded = (value: unknown): unknown => (Array.isArray(value) ? value.map(readOnly) : readOnly(value));

/** Calls `call` with the API's arguments for those of the formula. `receiver` is the array of a method. */
export function invoke(
  name: string,
  call: (args: unknown[]) => unknown,
  positional: readonly Value[],
  keywords: ReadonlyMap<string, Value>,
  receiver?: NDArray,
): Value {
  if (keywords.has('out')) refuse('TypeError', `a formula cannot write, so ${name} takes no out; use its result`);
  if (positional.length > MAX_ARGUMENTS)
    refuse('TypeError', `a call has at most ${MAX_ARGUMENTS} arguments, but ${name} got ${positional.length}`);
  // A routine may test its number, which a stand-in cannot answer.
  const operands = receiver ? [receiver, ...positional] : positional.slice(name === 'where' ? 1 : 0);
  // The first argument is only read, but for `nan_to_num(x, copy=False)`. Left alone, its views stay writeable.
  const firstShielded = receiver || name === 'nan_to_num' ? 0 : 1;
  const args = positional.map((value, at) => {
    const argument = MAKE_DATA.includes(name) ? dataOf(value) : operandBeside(value, operands);
    return at < firstShielded ? argument : shielded(argument);
  });
  const options = [...keywords].map(([key, value]) => [
    key,
    OPERAND_KEYWORDS.includes(key) ? operandBeside(value, operands) : plainOf(value),
  ]);
  const result = call(options.length > 0 ? [...args, Object.fromEntries(options)] : args);
  return [GroupBy, Rolling, Ewm].some((type) => result instanceof type)
    ? groupsValue(name, result as object)
    : resultOf(result);
}

function groupsValue(maker: string, groups: object): Routine {
  return new Routine(`${maker}(…)`, undefined, (name) => {
    const member: unknown = GROUP_MEMBERS.has(name) ? Reflect.get(groups, name) : undefined;
    if (typeof member !== 'function') return member === undefined ? member : resultOf(member);
    return new Routine(name, (positional, keywords) =>
      invoke(name, (args) => Reflect.apply(member, groups, args), positional, keywords),
    );
  });
}
