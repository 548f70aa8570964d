// The variables of a function while it runs on all elements at once, down both sides of each branch.

import type { Quantity } from './quantity.js';
import { either } from './quantity.js';

export interface Variable {
  readonly isConstant: boolean;
}

export interface State {
  /** A variable is absent before its declaration, and `undefined` while some element has no value for it. */
  readonly values: Map<Variable, Quantity | undefined>;
  /** Which elements have returned, and what. */
  returned: Quantity;
  result?: Quantity;
  /** Which elements have left this turn of the innermost loop, and which of those the whole loop. */
  skipping: Quantity;
  broke: Quantity;
}

export const forked = (state: State): State => ({ ...state, values: new Map(state.values) });

/** The state after `if (test)`, from those after its two sides. */
export function merged(test: Quantity, yes: State, no: State): State {
  const values = new Map((yes.returned === true ? no : yes).values);
  if (yes.returned !== true && no.returned !== true) {
    for (const [variable, x] of yes.values) {
      const y = no.values.get(variable);
      values.set(variable, x === undefined || y === undefined ? undefined : either(test, x, y));
    }
  }
  const [x, y] = [yes.result, no.result];
  const result = x === undefined || y === undefined ? (x ?? y) : either(test, x, y);
  const flag = (name: 'returned' | 'skipping' | 'broke'): Quantity => either(test, yes[name], no[name]);
  return { values, returned: flag('returned'), skipping: flag('skipping'), broke: flag('broke'), result };
}

export const both = (x: Quantity, y: Quantity): Quantity => either(x, y, false);
export const negation = (x: Quantity): Quantity => either(x, false, true);
