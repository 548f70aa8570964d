// Extents, strides and offsets that are only known when a plan runs. Each is a polynomial over symbols. Equal
// polynomials are one object, so `===` says that two sizes are equal in every run, and `!==` says nothing.

import { invariant } from '../errors.js';

export type Size = number | Polynomial;

/** A whole number that each run either supplies, or computes as the quotient of two sizes, rounded down. */
export interface Variable {
  readonly id: number;
  /** Its value in the run for which the plan is being made. */
  readonly hint: number;
  readonly quotient: readonly [dividend: Size, divisor: Size] | undefined;
}

export interface Monomial {
  /** Sorted by id. */
  readonly factors: readonly Variable[];
  readonly key: string;
  readonly coefficient: number;
}

/** A constant plus at least one monomial. */
export class Polynomial {
  readonly hint: number;
  /** By the other operand. A plan asks for the same few again and again. */
  readonly sums = new Map<Size, Size>();
  readonly products = new Map<Size, Size>();

  constructor(
    readonly symbols: Symbols,
    private readonly name: string,
    readonly constant: number,
    /** Sorted by key. */
    readonly monomials: readonly Monomial[],
  ) {
    let hint = constant;
    for (const { coefficient, factors } of monomials) hint += factors.reduce((x, each) => x * each.hint, coefficient);
    this.hint = hint;
  }

  /** A name for the keys of maps. */
  toString(): string {
    return this.name;
  }
}

/** What a plan has assumed of one polynomial. */
export interface Bounds {
  least: number;
  most: number;
}

/** The variables and polynomials of one plan, and all that planning has assumed of them. */
export class Symbols {
  /** A quotient comes after the variables that it is made of. */
  readonly variables: Variable[] = [];
  /** By polynomials without a constant. Once the plan is finished, no more are added. */
  readonly assumed = new Map<Polynomial, Bounds>();
  isFinished = false;
  private readonly polynomials = new Map<string, Polynomial>();
  private readonly quotients = new Map<string, Size>();

  /** A new variable, which every run supplies. */
  variable(hint: number, quotient?: Variable['quotient']): Size {
    const variable = { id: this.variables.length, hint, quotient };
    this.variables.push(variable);
    return this.polynomial(0, [{ factors: [variable], key: `${variable.id}`, coefficient: 1 }]);
  }

  quotient(dividend: Size, divisor: Size): Size {
    const key = `${dividend}/${divisor}`;
    const known =
      this.quotients.get(key) ?? this.variable(Math.floor(hintOf(dividend) / hintOf(divisor)), [dividend, divisor]);
    this.quotients.set(key, known);
    return known;
  }

  polynomial(constant: number, monomials: readonly Monomial[]): Size {
    if (monomials.length === 0) return constant + 0;
    let key = `${constant}`;
    for (const each of monomials) key += ` ${each.coefficient}*${each.key}`;
    let known = this.polynomials.get(key);
    if (!known) {
      known = new Polynomial(this, `#${this.polynomials.size}`, constant + 0, monomials);
      this.polynomials.set(key, known);
    }
    return known;
  }
}

/** The value of a size in the run for which the plan is being made. A decision that depends on it needs a guard. */
export const hintOf = (size: Size): number => (typeof size === 'number' ? size : size.hint);

/** A size of a nest that has been specialised for one run. */
export function concrete(size: Size): number {
  invariant(typeof size === 'number', 'a specialised nest has no symbols');
  return size;
}

/** The value of `size` in a run whose variables have `values`, by their ids. */
export function valueIn(size: Size, values: readonly number[]): number {
  if (typeof size === 'number') return size;
  const { monomials } = size;
  let total = size.constant;
  for (let at = 0; at < monomials.length; at++) {
    const { factors, coefficient } = monomials[at];
    let product = coefficient;
    for (let factor = 0; factor < factors.length; factor++) product *= values[factors[factor].id];
    total += product;
  }
  return total;
}

const withCoefficient = ({ factors, key }: Monomial, coefficient: number): Monomial => ({ factors, key, coefficient });

function monomialOf(factors: Variable[], coefficient: number): Monomial {
  factors.sort((a, b) => a.id - b.id);
  return { factors, key: factors.map(({ id }) => id).join('*'), coefficient };
}

function collected(monomials: Monomial[]): Monomial[] {
  const sums: Monomial[] = [];
  for (const each of monomials.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0))) {
    const last = sums[sums.length - 1];
    if (last?.key === each.key) sums[sums.length - 1] = withCoefficient(each, last.coefficient + each.coefficient);
    else sums.push(each);
  }
  return sums.filter(({ coefficient }) => coefficient !== 0);
}

export function add(a: Size, b: Size): Size {
  if (typeof a === 'number') return typeof b === 'number' ? a + b : add(b, a);
  return b === 0 ? a : (a.sums.get(b) ?? kept(a.sums, b, sumOf(a, b)));
}

export function mul(a: Size, b: Size): Size {
  if (typeof a === 'number') return typeof b === 'number' ? a * b + 0 : mul(b, a);
  return b === 0 || b === 1 ? b && a : (a.products.get(b) ?? kept(a.products, b, productOf(a, b)));
}

function kept(results: Map<Size, Size>, operand: Size, result: Size): Size {
  results.set(operand, result);
  return result;
}

function sumOf(a: Polynomial, b: Size): Size {
  if (typeof b === 'number') return a.symbols.polynomial(a.constant + b, a.monomials);
  return a.symbols.polynomial(a.constant + b.constant, collected(a.monomials.concat(b.monomials)));
}

const scaled = ({ monomials }: Polynomial, factor: number): Monomial[] =>
  factor === 0 ? [] : monomials.map((each) => withCoefficient(each, each.coefficient * factor));

function productOf(a: Polynomial, b: Size): Size {
  if (typeof b === 'number') return a.symbols.polynomial(a.constant * b, scaled(a, b));
  const products = [...scaled(a, b.constant), ...scaled(b, a.constant)];
  for (const x of a.monomials)
    for (const y of b.monomials) products.push(monomialOf([...x.factors, ...y.factors], x.coefficient * y.coefficient));
  return a.symbols.polynomial(a.constant * b.constant, collected(products));
}

export const sub = (a: Size, b: Size): Size => (a === b ? 0 : add(a, mul(b, -1)));

/** `factors` without those of `divisor`, if it has them all. */
function without(factors: readonly Variable[], divisor: readonly Variable[]): Variable[] | undefined {
  const left = [...factors];
  return divisor.every((each) => left.includes(each) && left.splice(left.indexOf(each), 1)) ? left : undefined;
}

/** `[whole, rest]` with `a = whole * divisor + rest`, where `whole` takes the terms that the divisor plainly divides. */
export function splitBy(a: Size, divisor: Size): [whole: Size, rest: Size] {
  if (a === divisor) return [1, 0];
  const isNumber = typeof divisor === 'number';
  const [constant, monomials] = typeof a === 'number' ? [a, []] : [a.constant, a.monomials];
  let whole: Size = isNumber ? Math.floor(constant / divisor) + 0 : 0;
  if (typeof a === 'object' && (isNumber || (divisor.constant === 0 && divisor.monomials.length === 1))) {
    const { coefficient, factors } = isNumber ? { coefficient: divisor, factors: [] } : divisor.monomials[0];
    for (const each of monomials) {
      const left = each.coefficient % coefficient === 0 ? without(each.factors, factors) : undefined;
      const times = each.coefficient / coefficient;
      if (left) whole = add(whole, left.length === 0 ? times : a.symbols.polynomial(0, [monomialOf(left, times)]));
    }
  }
  return [whole, sub(a, mul(whole, divisor))];
}

/** The quotient, rounded down. The divisor is positive. */
export function floorDiv(a: Size, divisor: Size): Size {
  if (divisor === 1) return a;
  const [whole, rest] = splitBy(a, divisor);
  const symbolic = typeof rest === 'object' ? rest : divisor;
  return rest === 0 || typeof symbolic === 'number' ? whole : add(whole, symbolic.symbols.quotient(rest, divisor));
}

export const ceilDiv = (a: Size, divisor: Size): Size => floorDiv(add(a, sub(divisor, 1)), divisor);

export const mod = (a: Size, divisor: Size): Size => sub(a, mul(floorDiv(a, divisor), divisor));

/** Whether `a` is a multiple of `unit` in every run. */
export const isMultiple = (a: Size, unit: number): boolean =>
  typeof a === 'number'
    ? a % unit === 0
    : a.constant % unit === 0 && a.monomials.every(({ coefficient }) => coefficient % unit === 0);
