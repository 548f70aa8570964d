// Walks a formula's tree and calls the lazy API, so that its result fuses like any other.

import { refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';
import type { NDArray } from '../../array/ndarray.js';
import { scope } from '../../array/scope.js';
import { ELLIPSIS, slice } from '../../operations/indexing/entries.js';
import { attributeOf, callValue, subscript } from './access.js';
import { lookUp } from './library.js';
import { applyBinary, applyUnary } from './operators.js';
import type { Factor, Link, Trailer, Tree } from './tree.js';
import type { Value } from './values.js';
import { admit, arrayOf, plainOf, Sequence, truthOf } from './values.js';

class Interpreter {
  /** A typed array is copied once, however often it is named. */
  readonly #admitted = new Map<string, Value>();

  constructor(
    readonly names: object,
    readonly holes: readonly unknown[],
  ) {}

  valueAt(tree: Tree): Value {
    switch (tree.kind) {
      case 'literal':
        return tree.value;
      case 'name':
        return this.#named(tree.name);
      case 'hole':
        return admit(this.holes[tree.position], `value ${tree.position + 1} of the template`);
      case 'ellipsis':
        return ELLIPSIS;
      case 'tuple':
      case 'list':
        return new Sequence(tree.kind, this.#all(tree.items));
      case 'slice':
        return slice(...(this.#all(tree.items).map(plainOf) as Parameters<typeof slice>));
      case 'trailers':
        return tree.trailers.reduce((value, trailer) => this.#follow(value, trailer), this.valueAt(tree.base));
      case 'power':
        return this.#power(tree.factors);
      case 'arithmetic':
        return tree.links.reduce(
          (left, { operator, operand }) => applyBinary(operator, left, this.valueAt(operand)),
          this.valueAt(tree.first),
        );
      case 'comparison':
        return this.#compare(this.valueAt(tree.first), tree.links);
      case 'logic':
        return this.#decide(this.valueAt(tree.first), tree.links);
      case 'not':
        return truthOf(this.valueAt(tree.operand)) === (tree.count % 2 === 0);
      case 'choice':
        return this.valueAt(tree.cases.find(({ test }) => truthOf(this.valueAt(test)))?.value ?? tree.otherwise);
    }
  }

  #all(trees: readonly Tree[]): Value[] {
    return trees.map((tree) => this.valueAt(tree));
  }

  #named(name: string): Value {
    if (Object.hasOwn(this.names, name) && !this.#admitted.has(name))
      this.#admitted.set(name, admit(Reflect.get(this.names, name), describe(name)));
    const value = this.#admitted.has(name) ? this.#admitted.get(name) : lookUp(name);
    if (value !== undefined) return value;
    return refuse('NameError', `${describe(name)} is not defined; use the given names and NumPy's pure functions`);
  }

  #follow(value: Value, trailer: Trailer): Value {
    if (trailer.kind === 'attribute') return attributeOf(value, trailer.name);
    if (trailer.kind === 'index') return subscript(value, this.valueAt(trailer.index));
    const positional = this.#all(trailer.positional);
    return callValue(value, positional, new Map([...trailer.keywords].map(([key, tree]) => [key, this.valueAt(tree)])));
  }

  #power(factors: readonly Factor[]): Value {
    const bases = factors.map(({ base }) => this.valueAt(base));
    return factors.reduceRight<Value>((exponent, { signs }, at) => {
      const power = at === factors.length - 1 ? bases[at] : applyBinary('**', bases[at], exponent);
      return signs.reduceRight<Value>((value, sign) => applyUnary(sign, value), power);
    }, null);
  }

  /** `a < b < c` is `a < b and b < c`, with `b` computed once. */
  #compare(first: Value, links: readonly Link[]): Value {
    let [left, result]: Value[] = [first, true];
    for (const { operator, operand } of links) {
      if (!truthOf(result)) break;
      const right = this.valueAt(operand);
      [left, result] = [right, applyBinary(operator, left, right)];
    }
    return result;
  }

  #decide(first: Value, links: readonly Link[]): Value {
    let result = first;
    for (const { operator, operand } of links) {
      if (truthOf(result) === (operator === 'or')) break;
      result = this.valueAt(operand);
    }
    return result;
  }
}

/** The array that `tree` stands for. A number gives a 0-d one. */
export const interpret = (tree: Tree, names: object, holes: readonly unknown[]): NDArray =>
  scope(() => arrayOf(new Interpreter(names, holes).valueAt(tree)));
