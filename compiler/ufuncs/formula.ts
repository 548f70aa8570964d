// A ufunc that is put together at run time from other ufuncs and loops. Its name is its own text, so that whatever
// caches or sends graphs needs to know nothing of it.

import type { ScalarType } from '../types/scalar.js';
import { isBig } from '../types/scalar.js';
import { cast } from './cast.js';
import type { Form, Term } from './term.js';

/** A step's operands are the numbers of earlier values: first the inputs, and then what each step gives. */
export type FormulaStep =
  | readonly [kind: 'constant', type: ScalarType, value: string]
  | readonly [kind: 'apply', name: string, type: ScalarType, operands: readonly number[]]
  /** The first `carried` operands are replaced by the body's results while the first holds. It gives their last values. */
  | readonly [kind: 'loop', body: Formula, carried: number, operands: readonly number[]];

export interface Formula {
  readonly inputs: number;
  readonly steps: readonly FormulaStep[];
  readonly results: readonly number[];
}

/** The turns that a loop is taken to make, in estimates of work. */
const USUAL_TURNS = 32;

export const nameOfFormula = (formula: Formula): string => JSON.stringify(formula);
export const isFormula = (name: string): boolean => name[0] === '{';

function emit({ steps, results }: Formula, inputs: readonly Term[]): Term[] {
  const values = [...inputs];
  const pick = (numbers: readonly number[]): Term[] => numbers.map((number) => values[number]);
  for (const step of steps) {
    if (step[0] === 'constant') {
      const [, type, text] = step;
      values.push(inputs[0].literal(type, isBig(type) ? BigInt(text) : Number(text)));
    } else if (step[0] === 'apply') {
      const [first, ...rest] = pick(step[3]);
      values.push(step[1] === 'cast' ? cast(first, step[2]) : first.ufunc(step[1], ...rest));
    } else {
      const [, body, carried, operands] = step;
      const [[isFirstDue, ...initial], fixed] = [pick(operands.slice(0, carried)), pick(operands.slice(carried))];
      const turn = (...state: Term[]): Term[] =>
        emit(body, [...state, ...fixed]).map((next, at) => next.when(state[0], state[at]));
      values.push(...isFirstDue.repeat(initial, (isDue) => isDue, turn));
    }
  }
  return pick(results);
}

const costOfSteps = ({ steps }: Formula, costOf: (name: string) => number): number =>
  steps.reduce(
    (cost, step) =>
      cost +
      (step[0] === 'loop' ? USUAL_TURNS * costOfSteps(step[1], costOf) : step[0] === 'apply' ? costOf(step[1]) : 0),
    1,
  );

export function parseFormula(name: string, costOf: (name: string) => number): { form: Form; cost: number } {
  const formula: Formula = JSON.parse(name);
  const form: Form = (...inputs) => emit(formula, inputs)[0];
  return { form: Object.defineProperty(form, 'length', { value: formula.inputs }), cost: costOfSteps(formula, costOf) };
}
