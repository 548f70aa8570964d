// Arithmetic on single numbers that are at hand. It runs at once, by the formulas of the ufunc table.

import { ClosureEmitter } from '../../compiler/backends/interpreter/primitives.js';
import { type DType, isHalf } from '../../compiler/types/dtype.js';
import type { Scalar } from '../../compiler/types/scalar.js';
import { expand } from '../../compiler/ufuncs/expand.js';
import { costOf } from '../../compiler/ufuncs/table.js';
import { type Lazy, numberIn, numberNode } from '../graph/lazy.js';

type Evaluator = (sources: readonly Lazy[]) => Scalar;

/** By name, and then by the types of the result and the last operand. `null` where the back ends may differ. */
const evaluators = new Map<string, (Evaluator | null)[][]>();
/** Costlier rows call the host, whose last bits need not be those of a kernel. */
const EXACT_COST = 16;

function evaluatorFor(name: string, dtype: DType, sources: readonly Lazy[]): Evaluator | null {
  const isExact = name === 'cast' || costOf(name) <= EXACT_COST || dtype.kind !== 'f';
  if (!isExact || isHalf(dtype) || !dtype.isnative) return null;
  const emitter = new ClosureEmitter();
  const { registers } = emitter;
  const operands = sources.map((source) => emitter.literal(source.dtype.scalar, 0));
  let result = 0;
  const run = emitter.block(() => {
    result = expand(name, dtype.scalar, operands, 'form').handle;
  });
  return (given) => {
    for (let at = 0; at < given.length; at++) registers[at] = numberIn(given[at]);
    run();
    return registers[result];
  };
}

/** The ufunc `name`, or a `cast`, of `sources`, if all are numbers and every back end would give the same bits. */
export function tryOnNumbers(name: string, dtype: DType, sources: readonly Lazy[]): Lazy | undefined {
  if (dtype.makeup) return undefined;
  for (let at = 0; at < sources.length; at++) if (!isNumber(sources[at])) return undefined;
  let byResult = evaluators.get(name);
  if (!byResult) {
    byResult = [];
    evaluators.set(name, byResult);
  }
  byResult[dtype.id] ??= [];
  const known = byResult[dtype.id];
  const { id } = sources[sources.length - 1].dtype;
  if (known[id] === undefined) known[id] = evaluatorFor(name, dtype, sources);
  const evaluator = known[id];
  return evaluator ? numberNode(evaluator(sources), dtype) : undefined;
}

const isNumber = ({ kind, shape, dtype }: Lazy): boolean =>
  kind === 'value' || (kind === 'constant' && shape.length === 0 && !dtype.makeup);
