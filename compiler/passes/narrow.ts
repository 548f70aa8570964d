import { type Expr, type Exprs, type Folding, iterations } from '../nest/expr.js';
import type { Nest } from '../nest/nest.js';
import { Rewriter } from '../nest/rewrite.js';
import { isAtMost } from '../sizes/guards.js';
import { integerType, isBig, isFloat, isSigned, limits } from '../types/scalar.js';

function narrowed(exprs: Exprs, { reducer, axes }: Folding, [term]: readonly Expr[]): readonly Expr[] | undefined {
  if (reducer !== 'add' || isFloat(term.type) || term.kind !== 'apply' || term.name !== 'cast') return undefined;
  const [source] = term.args;
  if (!isBig(term.type) && source.type !== 'bool') return undefined;
  const largest = Math.max(...limits(source.type).map((limit) => Math.abs(Number(limit))));
  const count = iterations(axes);
  // Bytes hold so few terms that lengths which vary would keep crossing their limit.
  const type = (typeof count === 'number' ? [1, 2, 4] : [2, 4])
    .map((size) => integerType(size, isSigned(source.type)))
    .find((each) => isAtMost(count, Number(limits(each)[1]) / largest));
  return type && [exprs.cast(exprs.fold({ reducer, axes }, [exprs.cast(source, type)])[0], term.type)];
}

/** Adds bools and small integers in the narrowest type that their sum cannot overflow, for more lanes in a register. */
export function narrowSums(nest: Nest, exprs: Exprs): Nest {
  const rewriter = new Rewriter(exprs, { fold: (fold, state) => narrowed(exprs, fold, state) });
  return { ...nest, writes: nest.writes.map(rewriter.write) };
}
