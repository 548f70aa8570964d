import { invariant } from '../errors.js';
import { isFloat, limits, type Scalar, type ScalarType, toScalar } from '../types/scalar.js';
import { EXTREMES, ufunc } from './table.js';

interface Typed {
  readonly type: ScalarType;
}

/** Applies a ufunc in whichever IR the caller is building. */
export type Apply<V> = (name: string, type: ScalarType, ...args: V[]) => V;

/** A reduction's state is a few values: the running total, or the best value and its position. */
export interface Reducer {
  start(types: readonly ScalarType[]): Scalar[];
  /** Folds a later state into an earlier one. */
  combine<V extends Typed>(apply: Apply<V>, earlier: readonly V[], later: readonly V[]): V[];
  /** The reducer that gives the same answer when states arrive in any order. */
  readonly anyOrder: string;
}

function ofUfunc(name: string): Reducer {
  const { neutral } = ufunc(name);
  invariant(neutral, 'only ufuncs with a neutral value are reduced');
  return {
    start: ([type]) => [neutral(type)],
    combine: (apply, [x], [y]) => [apply(name, x.type, x, y)],
    anyOrder: name,
  };
}

/** NaN beats every number, and the first of equals wins. In order, that needs no look at the positions. */
function ofPosition(name: 'argmin' | 'argmax', inOrder: boolean): Reducer {
  const [better, noBetter] = name === 'argmin' ? ['less', 'greater_equal'] : ['greater', 'less_equal'];

  function beats<V extends Typed>(apply: Apply<V>, challenger: V, best: V): V {
    if (!isFloat(best.type)) return apply(better, 'bool', challenger, best);
    const betterOrNaN = apply('logical_not', 'bool', apply(noBetter, 'bool', challenger, best));
    return apply('logical_and', 'bool', betterOrNaN, apply('equal', 'bool', best, best));
  }

  return {
    start: ([value, position]) => [limits(value)[name === 'argmin' ? 1 : 0], toScalar(0, position)],
    combine(apply, earlier, later) {
      let wins = beats(apply, later[0], earlier[0]);
      if (!inOrder) {
        const holds = apply('logical_not', 'bool', beats(apply, earlier[0], later[0]));
        wins = apply('where', 'bool', apply('less', 'bool', later[1], earlier[1]), holds, wins);
      }
      return earlier.map((kept, part) => apply('where', kept.type, wins, later[part], kept));
    },
    anyOrder: `${name}_unordered`,
  };
}

const POSITIONAL: ReadonlyMap<string, Reducer> = new Map(
  Object.entries({
    argmin: ofPosition('argmin', true),
    argmax: ofPosition('argmax', true),
    argmin_unordered: ofPosition('argmin', false),
    argmax_unordered: ofPosition('argmax', false),
  }),
);

export const findsPosition = (name: string): boolean => POSITIONAL.has(name);

/** Whether the result is rounded at each step, so that its bits depend on the order of the elements. */
export const dependsOnOrder = (name: string, type: ScalarType): boolean =>
  isFloat(type) && !findsPosition(name) && !EXTREMES.includes(name);

export const reducer = (name: string): Reducer => POSITIONAL.get(name) ?? ofUfunc(name);

/** The state before any element, with the types of `like`. */
export function startOf<V extends Typed>(
  name: string,
  like: readonly Typed[],
  literal: (type: ScalarType, value: Scalar) => V,
): V[] {
  return reducer(name)
    .start(like.map(({ type }) => type))
    .map((value, part) => literal(like[part].type, value));
}
