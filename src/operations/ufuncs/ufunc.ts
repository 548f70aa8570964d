// The functions that users call for rows of the ufunc table.

import { refuse } from '../../../compiler/errors.js';
import { type DTypeName, isReal, type NumberName } from '../../../compiler/types/dtype.js';
import { identityOf, type UfuncName, ufunc } from '../../../compiler/ufuncs/table.js';
import { isPlainObject } from '../../array/arguments/describe.js';
import { type Rest, signature } from '../../array/arguments/keywords.js';
import { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike, Averaged, Floating, Numeric, Of, Promoted, RealPart } from '../../array/types.js';
import type { Index } from '../indexing/entries.js';
import { REDUCE, reduce } from '../reductions/reduce.js';
import { reduceAt } from '../reductions/reduceat.js';
import { ACCUMULATE, accumulate } from '../reductions/scans.js';
import { callBinary, callUfunc, callUnary, UFUNC, type UfuncOptions } from './call.js';
import { into } from './deliver.js';
import { applyAt, outer } from './methods.js';
import { PlainUfunc } from './plain.js';

/** The dtype of each family of ufuncs, for operands whose common dtype is `Name`. */
interface Results<Name> {
  same: Extract<Name, DTypeName>;
  magnitude: RealPart<Extract<Name, DTypeName>>;
  number: Numeric<Name>;
  float: Floating<Name>;
  quotient: Averaged<Name>;
  bool: 'bool';
  any: NumberName;
}

type Family = keyof Results<never>;
/** With `out` or `dtype` among the options, the operands no longer tell the result's dtype. */
type Loosely<F> = NDArray<F extends 'bool' ? 'bool' : F extends 'same' ? DTypeName : NumberName>;

interface Ufunc {
  /** The number of operands. */
  readonly nin: number;
  /** The number of results. */
  readonly nout: number;
  /** What a reduction of nothing gives, or `null`. */
  readonly identity: number | null;
}

/** An elementwise function of one array. */
export interface UnaryUfunc<F extends Family = 'same'> extends Ufunc {
  <A extends ArrayLike>(x: A): NDArray<Results<Of<A>>[F]>;
  (x: ArrayLike, ...rest: Rest<typeof UFUNC>): Loosely<F>;
  /** Applies the function in place at `indices`, once for each time that an index comes. */
  at(a: NDArray, indices: Index | readonly Index[]): void;
}

/** An elementwise function of two arrays, which broadcast. */
export interface BinaryUfunc<F extends Family = 'same'> extends Ufunc {
  <A extends ArrayLike, B extends ArrayLike>(x1: A, x2: B): NDArray<Results<Promoted<A, B>>[F]>;
  (x1: ArrayLike, x2: ArrayLike, ...rest: Rest<typeof UFUNC>): Loosely<F>;
  /** Combines the elements along `axis`, the first by default. */
  reduce(array: ArrayLike, ...rest: Rest<typeof REDUCE>): Loosely<F>;
  /** The running results along `axis`, the first by default. */
  accumulate(array: ArrayLike, ...rest: Rest<typeof ACCUMULATE>): Loosely<F>;
  /** The reduction of each slice from one of `indices` to the next; a single element where they do not rise. */
  reduceat(array: ArrayLike, indices: ArrayLike, ...rest: Rest<typeof ACCUMULATE>): Loosely<F>;
  /** The function of every element of `a` with every element of `b`. */
  outer(a: ArrayLike, b: ArrayLike, options?: UfuncOptions): Loosely<F>;
  /**
   * `a[indices] = f(a[indices], b)`, once for each time that an index comes. A list of lists or arrays holds one
   * index for each axis.
   */
  at(a: NDArray, indices: Index | readonly Index[], b: ArrayLike): void;
}

/** The keywords of a ufunc with two results. */
export interface PairOptions extends Omit<UfuncOptions, 'out' | 'where'> {
  out?: readonly [NDArray | null, NDArray | null] | null;
}

/** An elementwise function with two results. */
export interface PairUfunc<Operands extends ArrayLike[]> extends Ufunc {
  (...args: [...Operands, options?: PairOptions]): [NDArray<NumberName>, NDArray<NumberName>];
}

function described<T>(call: (...args: never[]) => unknown, name: string, members: object): T {
  return Object.freeze(Object.assign(Object.defineProperty(call, 'name', { value: name }), members)) as T;
}

const optionsIn = (name: string, rest: readonly unknown[]): UfuncOptions | undefined =>
  rest.length === 0 ? undefined : UFUNC(name, rest);

export function unary<F extends Family>(name: UfuncName): UnaryUfunc<F> {
  const plain = PlainUfunc.named(name);
  return described((x: unknown, ...rest: unknown[]) => callUnary(plain, x, optionsIn(name, rest)), name, {
    nin: 1,
    nout: 1,
    identity: null,
    at: (a: NDArray, indices: unknown) => applyAt(name, a, indices, []),
  });
}

export function binary<F extends Family>(name: UfuncName): BinaryUfunc<F> {
  const plain = PlainUfunc.named(name);
  return described(
    (x: unknown, y: unknown, ...rest: unknown[]) => callBinary(plain, x, y, optionsIn(name, rest), 'ufunc'),
    name,
    {
      nin: 2,
      nout: 1,
      identity: identityOf(name),
      reduce: (array: unknown, ...rest: unknown[]) =>
        reduce(name, array, { axis: 0, ...REDUCE(`${name}.reduce`, rest) }),
      accumulate: (array: unknown, ...rest: unknown[]) =>
        accumulate(name, array, ACCUMULATE(`${name}.accumulate`, rest)),
      reduceat: (array: unknown, indices: unknown, ...rest: unknown[]) =>
        reduceAt(name, array, indices, ACCUMULATE(`${name}.reduceat`, rest)),
      outer: (a: unknown, b: unknown, ...rest: unknown[]) => outer(name, a, b, UFUNC(`${name}.outer`, rest)),
      at: (a: NDArray, indices: unknown, b: unknown) => applyAt(name, a, indices, [b]),
    },
  );
}

const PAIR = signature<PairOptions>()([], ['out', 'dtype', 'casting', 'order']);

/** The second row computes in the dtype of the first. */
export function pair<Operands extends ArrayLike[]>(
  name: string,
  first: UfuncName,
  second: UfuncName,
): PairUfunc<Operands> {
  const nin = ufunc(first).form.length;
  const call = (...args: unknown[]): NDArray[] => {
    const extra = args.slice(nin);
    const outs = extra.filter((each) => !isPlainObject(each)) as NDArray[];
    if (outs.length > 2) refuse('TypeError', `${name} has two results, but got ${outs.length} arrays to put them in`);
    const { out = outs.length > 0 ? [outs[0], outs[1]] : undefined, ...options } = PAIR(
      name,
      extra.filter(isPlainObject),
    );
    if (out && out.length !== 2) refuse('ValueError', `${name} has two results, so out must list two arrays`);
    return scope(() => {
      const operands = args.slice(0, nin);
      const head = callUfunc(first, operands, options);
      const isOwn = ufunc(second).result === undefined;
      const tail = callUfunc(
        second,
        operands,
        isOwn
          ? {
              ...options,
              dtype: operands.some((each) => each instanceof NDArray && !isReal(each.dtype)) ? null : head.dtype,
            }
          : { order: options.order },
      );
      return [head, tail].map((result, at) => into(result, out?.[at], options.casting ?? 'same_kind'));
    });
  };
  return described(call, name, { nin, nout: 2, identity: null });
}
