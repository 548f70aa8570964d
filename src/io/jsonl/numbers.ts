// The numbers of JSON, which has no infinity and does not tell integers from floats.

/**
 * How infinity is written. Readers differ on `Infinity`, `1e999` and a string among numbers, and some refuse the whole
 * file. All take this, and round it to the largest float, whose own shortest spelling ends in 57.
 */
export const INFINITY = '1.7976931348623158e+308';

/** A number that is written with a fraction or an exponent, even if it is whole. */
export class Fraction {
  constructor(readonly value: number) {}
}

export function fractionOf(digits: string): Fraction {
  const value = Number(digits);
  const isInfinite = Math.abs(value) === Number.MAX_VALUE && digits.replace('-', '') === INFINITY;
  return new Fraction(isInfinite ? value * Infinity : value);
}

/** Whether `value` has the very digits of a float. JavaScript and Go write those below 1e21 without an exponent. */
export const spellsFloat = (value: unknown): boolean =>
  typeof value === 'number' || (typeof value === 'bigint' && String(Number(value)) === String(value));
