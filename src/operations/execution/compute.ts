import { refuse } from '../../../compiler/errors.js';
import { evaluate, evaluateOne } from '../../../runtime/evaluate/evaluate.js';
import { type ExplainFormat, explain as exunboxedNodes } from '../../../runtime/explain.js';
import { borrowing, type Lazy } from '../../../runtime/graph/lazy.js';
import { describe } from '../../array/arguments/describe.js';
import { oneOf, type Rest, signature } from '../../array/arguments/keywords.js';
import { currentOf, selectionIn } from '../../array/core.js';
import { NDArray } from '../../array/ndarray.js';
import { overrides } from '../../array/override.js';
import { isPartOfLongRun } from '../../array/partial.js';

function checked(name: string, value: unknown): NDArray {
  return value instanceof NDArray ? value : refuse('TypeError', `${name} takes arrays, not ${describe(value)}`);
}

/** `arrays`, with each masked one as its data and its mask. */
export const plainArrays = (name: string, arrays: readonly unknown[]): NDArray[] =>
  arrays.flatMap((each) => (overrides(each) ? (each.arrays ?? []) : [checked(name, each)]));

export function computeOne(a: NDArray): void {
  if (!isPartOfLongRun(a)) evaluateOne(currentOf(a));
}

/** Runs what is pending for all of `arrays` at once, so that shared work is done once, and returns them. */
export function compute<const Arrays extends readonly (NDArray | { compute(): unknown })[]>(
  ...arrays: Arrays
): [...Arrays] {
  const parts = plainArrays('compute', arrays);
  evaluate(parts.flatMap((each) => (isPartOfLongRun(each) ? [] : currentOf(each))));
  return [...arrays];
}

const EXPLAIN = signature<{ format?: ExplainFormat }>()([], ['format']);

/** A mask over rows is explained up to the rows that it chooses from, since the rest depends on its count. */
function pendingNodes(a: NDArray): Lazy[] {
  const masked = selectionIn(a);
  if (!masked) return [currentOf(a)];
  return masked.isPlain ? [masked.compressed()] : [masked.mask, masked.data];
}

/**
 * The plan that would compute an array, or several together: its kernels, what each reads and writes, the bytes that
 * it allocates, and its code. `format` is `'text'`, `'brief'` (without code), `'dot'` or `'mermaid'`. Nothing runs.
 */
export function explain(arrays: NDArray | readonly NDArray[], ...rest: Rest<typeof EXPLAIN>): string {
  const format = oneOf('format', EXPLAIN('explain', rest).format ?? 'text', ['text', 'brief', 'dot', 'mermaid']);
  const nodes = (Array.isArray(arrays) ? arrays : [arrays]).flatMap((each) => pendingNodes(checked('explain', each)));
  return borrowing(nodes, () => exunboxedNodes(nodes, format));
}
