// A column of `genfromtxt`: its dtype, and the value of each of its cells.

import { refuse } from '../../../compiler/errors.js';
import { flexibleType } from '../../../compiler/types/composite.js';
import { bool, complex128, type DType, float64, int64, object_ } from '../../../compiler/types/dtype.js';
import { describe, isDate } from '../../array/arguments/describe.js';
import { isBare, tryFit } from '../../array/arguments/scalars.js';
import { dtypeOf } from '../../array/dtypes/spelling.js';
import { parseDate } from '../../array/values/dates.js';
import { isComplex, tryParseFloat, tryParseInteger } from '../../array/values/numbers.js';
import { textOf } from '../../array/values/write.js';
import { isOpenText, lengthOfText, tryParseComplexCell, withLength } from './cells.js';
import type { Converter } from './options.js';

const BOOLEANS = new Map([
  ['TRUE', true],
  ['FALSE', false],
]);

/** What `cell` says as a `dtype`; nothing if it does not read as one. */
function valueIn(cell: string, dtype: DType): unknown {
  const { kind } = dtype;
  if (kind === 'f') return tryParseFloat(cell);
  if (kind === 'b') return BOOLEANS.get(cell.trim().toUpperCase());
  if (kind === 'c') return cell.trim() === '' ? undefined : tryParseComplexCell(cell);
  if (kind === 'i' || kind === 'u') {
    // As in NumPy, only the narrower integers take a number with a fraction.
    const number = tryParseInteger(cell) ?? (dtype.itemsize < 8 ? tryParseFloat(cell) : undefined);
    return Number.isNaN(number) ? undefined : number;
  }
  if (kind === 'm') return tryParseInteger(cell);
  if (kind !== 'M') return cell;
  try {
    return parseDate(cell) || /nat/i.test(cell) ? cell : undefined;
  } catch {
    return undefined;
  }
}

function fits(cell: string, dtype: DType): boolean {
  const value = valueIn(cell, dtype);
  return value !== undefined && (dtype !== int64 || tryFit(value as bigint, dtype) !== undefined);
}

/** The dtype for all that a converter returned. */
function dtypeOfResults(results: readonly unknown[]): DType {
  const are = (test: (value: unknown) => boolean): boolean => results.every((value) => value === null || test(value));
  if (results.every((value) => typeof value === 'boolean')) return bool;
  if (results.every((value) => typeof value === 'bigint')) return int64;
  if (are(isBare)) return float64;
  if (are((value) => isBare(value) || isComplex(value))) return complex128;
  if (are((value) => isDate(value))) return dtypeOf('M8[ms]');
  return results.every((value) => typeof value === 'string') ? flexibleType('U', 0) : object_;
}

export class LooseColumn {
  /** The texts that stand for a missing value. */
  readonly marks = new Set(['']);
  filling: unknown;
  converter: Converter | undefined;
  /** Whether any cell has told something of the dtype. */
  hasValues = false;
  private candidates: readonly DType[] = [bool, int64, float64, complex128];
  private isBoolean = false;
  private longest = 0;
  private readonly results: unknown[] = [];

  constructor(
    /** Its position in the file. */
    readonly source: number,
    private readonly given: DType | undefined,
  ) {}

  isMissing(cell: string): boolean {
    return this.marks.has(cell.trim());
  }

  /** Looks at the next cell, in the first pass. */
  measure(cell: string): void {
    const { converter, given } = this;
    const value = converter ? this.converted(cell, converter) : cell;
    if (converter) this.results.push(value);
    if (!given || converter || isOpenText(given)) {
      const text = given && isOpenText(given) ? textOf(value, given) : value;
      if (typeof text === 'string' && text.length > this.longest)
        this.longest = Math.max(this.longest, lengthOfText(text));
    }
    if (converter) this.hasValues = true;
    else if (!given && !this.isMissing(cell)) {
      this.hasValues = true;
      // Whatever reads as one kind of number also reads as the wider ones.
      while (this.candidates.length > 0 && !fits(cell, this.candidates[0]))
        this.candidates = this.isBoolean ? [] : this.candidates.slice(1);
      this.isBoolean = this.candidates[0] === bool;
    }
  }

  private converted(cell: string, converter: Converter): unknown {
    try {
      return converter(cell) ?? this.filling ?? null;
    } catch (error) {
      if (!this.isMissing(cell)) throw error;
      return this.filling ?? null;
    }
  }

  /** The dtype, once all is measured. Unless `isFixed`, a converter that returns no numbers overrides a numeric one. */
  dtype(isFixed: boolean): DType {
    const { given, results } = this;
    const found = results.length > 0 ? dtypeOfResults(results) : (this.candidates[0] ?? flexibleType('U', 0));
    const yields = !isFixed && given && 'biufc'.includes(given.kind) && !'biufc'.includes(found.kind);
    const dtype = yields ? found : (given ?? found);
    return isOpenText(dtype) ? withLength(dtype, this.longest) : dtype;
  }

  /** The value of the cell in this `row`. Unless `isLoose`, one that is neither readable nor missing is refused. */
  value(cell: string, row: number, dtype: DType, isLoose: boolean): unknown {
    const value = this.converter ? this.results[row] : valueIn(cell, dtype);
    if (value !== undefined && value !== null) return value;
    if (!isLoose && !this.converter && !this.isMissing(cell))
      refuse(
        'ValueError',
        `cannot read ${describe(cell)} as ${dtype.name}; list it in missing_values, or pass converters`,
      );
    if (this.filling !== undefined && this.filling !== null) return this.filling;
    if (dtype.kind === 'u')
      refuse(
        'OverflowError',
        `${describe(cell)} is no number, and ${dtype.name} cannot hold -1 for it; pass filling_values`,
      );
    return dtype.kind === 'i' ? -1 : dtype.kind === 'c' ? NaN : null;
  }
}
