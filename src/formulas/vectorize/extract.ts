// Turns a graph over stand-ins into a formula, so that a function's loops, or the step of a recurrence, are one ufunc.

import type { DType } from '../../../compiler/types/dtype.js';
import { showScalar } from '../../../compiler/types/scalar.js';
import type { Formula, FormulaStep } from '../../../compiler/ufuncs/formula.js';
import { nameOfFormula } from '../../../compiler/ufuncs/formula.js';
import { type Lazy, nodeOf } from '../../../runtime/graph/lazy.js';
import { readElement } from '../../../runtime/memory/elements.js';
import { fromNode } from '../../array/make.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import { giveUp } from './quantity.js';

/** A loop's body is a graph over stand-ins of its own. What it gives are stand-ins too. */
interface Loop {
  readonly initial: readonly Lazy[];
  readonly state: readonly Lazy[];
  readonly next: readonly Lazy[];
  readonly results: readonly Lazy[];
}

/** A longer formula would take longer to compile than to call for each element. */
const MAX_STEPS = 512;

const loops = new WeakMap<Lazy, Loop>();

/** An element without a value. It can only be used while `extracting`. */
export const standIn = (dtype: DType): NDArray => fromNode(nodeOf({ kind: 'parameter' }, dtype, []));

/** The last values of `state`, which starts as `initial` and becomes `next` for as long as its first part holds. */
export function looped(initial: readonly NDArray[], state: readonly NDArray[], next: readonly NDArray[]): NDArray[] {
  const results = state.map(({ dtype }) => standIn(dtype));
  const nodes = (arrays: readonly NDArray[]): Lazy[] => arrays.map((a) => a.node());
  const loop = { initial: nodes(initial), state: nodes(state), next: nodes(next), results: nodes(results) };
  for (const node of loop.results) loops.set(node, loop);
  return results;
}

/** Numbers the values of one formula. A loop's body has a scope of its own, and takes what it lacks from `outer`. */
class Steps {
  /** Inputs are negative until their number is known. */
  private readonly numbers = new Map<Lazy, number>();
  private readonly steps: FormulaStep[] = [];
  private count = 0;
  private entered = 0;
  readonly inputs: Lazy[] = [];

  constructor(
    inputs: readonly Lazy[],
    private readonly isOutside: (node: Lazy) => boolean,
  ) {
    for (const node of inputs) this.numbers.set(node, -this.inputs.push(node));
  }

  finish(results: readonly Lazy[]): Formula {
    const wanted = results.map(this.numberOf);
    const final = (numbers: readonly number[]): number[] =>
      numbers.map((each) => (each < 0 ? -1 - each : each + this.inputs.length));
    const steps = this.steps.map(
      (step) => (step[0] === 'constant' ? step : [step[0], step[1], step[2], final(step[3])]) as FormulaStep,
    );
    return { inputs: this.inputs.length, steps, results: final(wanted) };
  }

  private readonly numberOf = (node: Lazy): number => {
    if (!this.numbers.has(node)) this.add(node);
    return this.numbers.get(node) as number;
  };

  private add(node: Lazy): void {
    const { op, dtype, sources } = node;
    const loop = loops.get(node);
    if (++this.entered > MAX_STEPS) giveUp();
    if (this.isOutside(node)) this.numbers.set(node, -this.inputs.push(node));
    else if (loop) this.addLoop(loop);
    else if (op.kind === 'view') this.numbers.set(node, this.numberOf(sources[0]));
    else {
      if (op.kind === 'ufunc' || op.kind === 'cast')
        this.steps.push(['apply', op.kind === 'cast' ? op.kind : op.name, dtype.scalar, sources.map(this.numberOf)]);
      else {
        const value =
          'value' in op ? op.value : node.block ? readElement(node.block.memory, node.address, dtype) : giveUp();
        this.steps.push(['constant', dtype.scalar, typeof value === 'bigint' ? `${value}` : showScalar(value)]);
      }
      this.numbers.set(node, this.count++);
    }
  }

  private addLoop({ initial, state, next, results }: Loop): void {
    const starts = initial.map(this.numberOf);
    const varies = new Map(state.map((node) => [node, true]));
    const isVarying = (node: Lazy): boolean => {
      if (!varies.has(node)) {
        const inner = loops.get(node);
        varies.set(node, (inner ? [...inner.initial, ...inner.next] : node.sources).some(isVarying));
      }
      return varies.get(node) as boolean;
    };
    const body = new Steps(state, (node) => !isVarying(node));
    const formula = body.finish(next);
    this.steps.push([
      'loop',
      formula,
      state.length,
      [...starts, ...body.inputs.slice(state.length).map(this.numberOf)],
    ]);
    for (const node of results) this.numbers.set(node, this.count++);
  }
}

/** The name of the ufunc that `build` makes of stand-ins of these dtypes, and the dtype of its result. */
export function extracting(
  dtypes: readonly DType[],
  build: (inputs: NDArray[]) => NDArray,
): [name: string, dtype: DType] {
  return scope((): [string, DType] => {
    const inputs = dtypes.map(standIn);
    const result = build(inputs);
    return [
      nameOfFormula(
        new Steps(
          inputs.map((each) => each.node()),
          () => false,
        ).finish([result.node()]),
      ),
      result.dtype,
    ];
  });
}
