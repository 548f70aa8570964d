import { refuse } from '../../../compiler/errors.js';
import type { DType } from '../../../compiler/types/dtype.js';
import { nodeOf } from '../../../runtime/graph/lazy.js';
import { describe } from '../../array/arguments/describe.js';
import { signature } from '../../array/arguments/keywords.js';
import { type DTypeLike, dtypeOf, type NameOf, optionalDType } from '../../array/dtypes/spelling.js';
import { fromNode } from '../../array/make.js';
import { NDArray } from '../../array/ndarray.js';
import { commonShape } from '../../array/nodes/views.js';
import { scope } from '../../array/scope.js';
import type { ArrayLike } from '../../array/types.js';
import { toArray } from '../../array/values/convert.js';
import { array } from '../../operations/creation/copies.js';
import { broadcast_to } from '../../operations/shape/broadcast.js';
import { Execution } from './execute.js';
import { extracting } from './extract.js';
import { elementsOf, giveUp, NotCompilable, typeOfQuantity, varying } from './quantity.js';
import { readSource, type Source } from './source.js';

/** The keywords of `vectorize`. */
export interface VectorizeOptions<T extends DTypeLike = DTypeLike> {
  /** The dtype of the result, as a list of one. */
  otypes?: readonly [T] | readonly T[] | T | null;
}

export type Elementwise = (...elements: unknown[]) => unknown;

const VECTORIZE = signature<VectorizeOptions>()(['otypes']);
/** Of both signs and many sizes, so that most branches are taken. */
const PROBES = [0.37, -1.6, 2.5, 0, 7, -0.81, 1, 130.25, -42, 1e6, NaN];

/** What `attempt` gives; nothing if the function cannot be compiled, or is nested too deeply to walk. */
export function unlessUncompilable<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof NotCompilable || error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Whether `fn` gives what its text says. Text cannot show that a closure has a `Math` of its own. */
function matchesSource(fn: Elementwise, source: Source, count: number): boolean {
  try {
    const verdicts = PROBES.flatMap((_, probe) => {
      const args = Array.from({ length: count }, (_, at) => PROBES[(probe + 4 * at) % PROBES.length]);
      // On a sample, a loop may never end.
      const execution = source.hasLoop
        ? unlessUncompilable(() => new Execution(source, args))
        : new Execution(source, args);
      return execution ? [Object.is(fn(...args), execution.result)] : [];
    });
    return verdicts.every(Boolean);
  } catch {
    return false;
  }
}

export const isNumeric = (a: NDArray): boolean => 'biuf'.includes(a.dtype.kind);

/** A function from arrays to the graph of `fn` on them. It gives up where there is none. */
export function executorOf(
  fn: Elementwise,
): [source: Source | undefined, execute: (arrays: readonly NDArray[]) => NDArray] {
  const source = unlessUncompilable(() => readSource(fn));
  let isFaithful: boolean | undefined;
  function execute(arrays: readonly NDArray[]): NDArray {
    if (!source || isFaithful === false) giveUp();
    const { result, usedGlobals } = new Execution(source, arrays.map(varying));
    if (usedGlobals) isFaithful ??= matchesSource(fn, source, arrays.length);
    // With mixed results, the dtype depends on the values.
    return isFaithful === false || typeOfQuantity(result) === 'mixed' ? giveUp() : elementsOf(result);
  }
  return [source, execute];
}

/** A body with a loop becomes one ufunc. Any other is made of the usual ones, which share work with the graph around. */
function graphBuilder(fn: Elementwise): (arrays: readonly NDArray[]) => NDArray | undefined {
  const [source, execute] = executorOf(fn);
  const formulas = new Map<string, [name: string, dtype: DType]>();
  function asOneUfunc(arrays: readonly NDArray[]): NDArray {
    const operands = arrays.map((a) => varying(a).data);
    const dtypes = operands.map(({ dtype }) => dtype);
    const [name, dtype] = formulas.get(dtypes.join()) ?? extracting(dtypes, execute);
    formulas.set(dtypes.join(), [name, dtype]);
    const nodes = operands.map((a) => a.node());
    return fromNode(nodeOf({ kind: 'ufunc', name }, dtype, commonShape(nodes.map(({ shape }) => shape)), nodes));
  }
  return (arrays) =>
    arrays.every(isNumeric) ? unlessUncompilable(() => (source?.hasLoop ? asOneUfunc : execute)(arrays)) : undefined;
}

function callPerElement(fn: Elementwise, arrays: readonly NDArray[], shape: number[]): unknown[] {
  const columns = arrays.map((a) => {
    const elements = isNumeric(a) ? varying(a).data : a;
    return broadcast_to(elements, shape).ravel().tolist() as unknown[];
  });
  return columns[0].map((_, at) => {
    const result = fn(...columns.map((column) => column[at]));
    if (result === undefined || Array.isArray(result) || (result instanceof NDArray && result.ndim > 0))
      refuse('ValueError', `a vectorized function must return one value, but returned ${describe(result)}`);
    return result;
  });
}

function resultDType(otypes: VectorizeOptions['otypes']): DType | undefined {
  if (!Array.isArray(otypes)) return optionalDType(otypes);
  if (otypes.length !== 1) refuse('ValueError', `otypes must list one dtype, not ${otypes.length}`);
  return dtypeOf(otypes[0]);
}

/**
 * Makes a function of numbers work on arrays, which broadcast. It keeps JavaScript's meaning. A body of arithmetic,
 * `Math`, branches and loops fuses with the graph around it; any other is called once for each element.
 */
export function vectorize<const T extends DTypeLike = DTypeLike>(
  fn: ((...elements: number[]) => unknown) | ((...elements: never[]) => unknown),
  ...rest: [options?: VectorizeOptions<T>] | [otypes: VectorizeOptions<T>['otypes']]
): (...arrays: ArrayLike[]) => NDArray<NameOf<T>>;
export function vectorize(
  fn: (...elements: never[]) => unknown,
  ...rest: unknown[]
): (...arrays: ArrayLike[]) => NDArray {
  if (typeof fn !== 'function') refuse('TypeError', `vectorize takes a function, not ${describe(fn)}`);
  const wanted = resultDType(VECTORIZE('vectorize', rest).otypes);
  const buildGraph = graphBuilder(fn as Elementwise);
  return (...args) => {
    if (args.length === 0) refuse('TypeError', 'a vectorized function needs at least one array');
    const arrays: NDArray[] = args.map(toArray);
    const shape = [...commonShape(arrays.map((a) => a.shape))];
    const finish = (result: NDArray): NDArray => result.astype(wanted ?? result.dtype, { order: 'C' });
    const compiled = scope(() => {
      const graph = shape.includes(0) ? undefined : buildGraph(arrays);
      return graph && finish(broadcast_to(graph, shape));
    });
    if (compiled) return compiled;
    // Outside any scope, since `fn` may keep the arrays that it makes.
    const results = callPerElement(fn as Elementwise, arrays, shape);
    return scope(() => finish(array(results as ArrayLike).reshape(shape)));
  };
}
