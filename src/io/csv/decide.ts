// From what a column holds to its dtype and format.

import { refuse } from '../../../compiler/errors.js';
import { flexibleType, timeType } from '../../../compiler/types/composite.js';
import { bool, type DType, float64, int64, object_, uint64 } from '../../../compiler/types/dtype.js';
import { tickOf } from '../../../compiler/types/ticks.js';
import { describe } from '../../array/arguments/describe.js';
import { isOpen, isTooWide } from '../../array/values/encode.js';
import { DATE_UNITS, DateOrder } from './dates.js';
import { Form } from './decimals.js';
import type { ColumnRules, Survey } from './survey.js';
import { isPriced } from './survey.js';

/** A column of the file that is wanted. */
export interface Column {
  readonly name: string;
  /** Its place in a row. */
  readonly cell: number;
  readonly survey: Survey;
}

/** How a column is stored. */
export interface Decision {
  readonly dtype: DType;
  /** The forms of numbers that have the other decimal mark. Those that read two ways are then thousands. */
  readonly foreign?: number;
  readonly order?: number;
  /** Whether the dtype `S` holds the cells as UTF-8, and not as Latin-1. */
  readonly isUtf8?: boolean;
  /** What may surprise, and the option that settles it. */
  readonly warning?: string;
}

/** What the rest of the file says. */
export interface Context {
  readonly source: string;
  readonly rows: number;
  /** The forms of the numbers in all columns that are sure of their decimal mark. */
  readonly clues: number;
  readonly delimiter: number;
}

const MARKS = Form.point | Form.comma;
/** int64 counts nanoseconds for about 292 years on each side of 1970. */
const MAX_NANOSECOND_DAYS = 106_749;

const [COMMA, SEMICOLON] = [44, 59];

/** The decimal marks that the columns are sure of. Between commas, "1,3" may be a list, and speaks for no other column. */
export const cluesIn = (columns: readonly Column[], delimiter: number): number =>
  columns.reduce((clues, { survey: { kind, forms } }) => {
    const isSure =
      kind === 'number' && (forms & MARKS) !== MARKS && (delimiter !== COMMA || forms & (Form.point | Form.grouped));
    return isSure ? clues | (forms & MARKS) : clues;
  }, 0);

const doubtIn = ({ name, cell, survey }: Column, doubt = survey.doubt): string =>
  `line ${doubt?.line}, column ${cell + 1} (${describe(name)}): ${describe(doubt?.text)}`;

function asText({ width, bytes }: Survey, rows: number): Decision {
  return { dtype: isTooWide(width, bytes, rows) ? object_ : flexibleType('U', Math.max(width, 1)) };
}

function markOf(column: Column, { source, clues, delimiter }: Context): number {
  const { forms, rules } = column.survey;
  if (rules.decimal) return rules.decimal === '.' ? Form.point : Form.comma;
  if (rules.thousands === '.' || rules.thousands === ',') return rules.thousands === ',' ? Form.point : Form.comma;
  if (forms & MARKS) return forms & Form.point ? Form.point : Form.comma;
  if (!(forms & (Form.eitherPoint | Form.eitherComma))) return Form.point;
  if (rules.thousands !== undefined) return forms & Form.eitherComma ? Form.comma : Form.point;
  // Commas between cells speak for a decimal point, but say nothing of a comma in quotes. So do tabs and spaces, unless
  // the column also has numbers such as 950, beside which 1.234 may well be thousands.
  const isUsual = delimiter === COMMA || (delimiter !== SEMICOLON && !clues && !(forms & Form.whole));
  const marks = clues | (isUsual && !(forms & Form.eitherComma) ? Form.point : 0);
  if (marks === Form.point || marks === Form.comma) return marks;
  return refuse(
    'ValueError',
    `${source}, ${doubtIn(column)} may have decimals or thousands; pass { decimal: '.' } or { decimal: ',' }`,
  );
}

function asNumbers(column: Column, context: Context): Decision | undefined {
  const { forms, missing, rules } = column.survey;
  if (forms & Form.code && !rules.dtype && !(forms & (MARKS | Form.eitherPoint | Form.negative))) {
    const warning = `${doubtIn(column)} may be a code or a number; pass { dtype: 'f8' } for this column to read numbers`;
    return { ...asText(column.survey, context.rows), warning };
  }
  const isPoint = markOf(column, context) === Form.point;
  const foreign = isPoint ? Form.comma | Form.eitherComma : Form.point | Form.eitherPoint;
  if (rules.dtype) return { dtype: rules.dtype, foreign };
  if (forms & foreign & refusedForms(rules)) return undefined;
  if (forms & (Form.fraction | (isPoint ? Form.eitherPoint : Form.eitherComma)))
    return forms & Form.inexact ? undefined : { dtype: float64, foreign };
  if (missing > 0) return forms & Form.long ? undefined : { dtype: float64, foreign };
  if (forms & Form.huge || (forms & Form.unsigned && forms & Form.negative)) return undefined;
  return { dtype: forms & Form.unsigned ? uint64 : int64, foreign };
}

/** Which foreign forms are no numbers. With another mark for thousands, 1,234 is none either. */
export const refusedForms = ({ thousands }: ColumnRules): number =>
  thousands === undefined || thousands === '.' || thousands === ','
    ? MARKS
    : MARKS | Form.eitherPoint | Form.eitherComma;

function asDates(column: Column, { source, rows }: Context): Decision | undefined {
  const { survey } = column;
  const { dtype, dayfirst, yearfirst } = survey.rules;
  let orders = survey.orders;
  const chosen = yearfirst ? DateOrder.year : dayfirst === undefined ? 0 : dayfirst ? DateOrder.day : DateOrder.month;
  if (yearfirst === false) orders &= ~DateOrder.year;
  const isAmbiguous = [3, 5, 6].some((pair) => (orders & pair) === pair && survey.disagreements & (1 << pair));
  if (!chosen && (isAmbiguous || orders === 0)) {
    const subject = survey.doubt ? doubtIn(column) : `column ${column.cell + 1} (${describe(column.name)})`;
    const problem = orders === 0 ? 'is among dates in more than one order' : 'is a date whose order cannot be told';
    const year = orders & DateOrder.year ? ', or { yearfirst: true }' : '';
    const warning = `${subject} ${problem}; pass { dayfirst: true } or { dayfirst: false }${year}`;
    return dtype ? refuse('ValueError', `${source}, ${warning}`) : { ...asText(survey, rows), warning };
  }
  const order = chosen || orders & -orders;
  if (dtype?.makeup?.tick) return { dtype, order };
  const unit = DATE_UNITS[survey.unit];
  if (!dtype && (survey.zones === 3 || (unit === 'ns' && survey.farthestDay > MAX_NANOSECOND_DAYS))) return undefined;
  return { dtype: timeType('M', tickOf(unit)), order };
}

/** A character is a byte, as wherever `S` is read, unless the cells or the width show that the bytes were UTF-8. */
function asBytes(column: Column, given: DType): Decision {
  const { width, utf8Width, isBeyondLatin1, doubt } = column.survey;
  const isUtf8 = isBeyondLatin1 || (doubt !== undefined && width < utf8Width && utf8Width === given.itemsize);
  const dtype = isOpen(given) ? flexibleType('S', Math.max(isUtf8 ? utf8Width : width, 1)) : given;
  if (isUtf8 || !doubt) return { dtype, isUtf8 };
  return { dtype, warning: `${doubtIn(column)} is stored as Latin-1; for UTF-8, read text and use np.strings.encode` };
}

/** The dtype that holds every cell of `column` as it was meant. That is text if no other does. */
export function decide(column: Column, context: Context): Decision {
  const { survey } = column;
  const { dtype } = survey.rules;
  if (dtype?.kind === 'S') return asBytes(column, dtype);
  if (survey.kind === 'number') return asNumbers(column, context) ?? asText(survey, context.rows);
  if (survey.kind === 'date') return asDates(column, context) ?? asText(survey, context.rows);
  if (survey.kind === 'bool') return { dtype: survey.missing > 0 ? object_ : bool };
  if (survey.kind === 'missing') return { dtype: float64 };
  const problem =
    survey.stray && isPriced(survey.stray.text)
      ? 'is a number with a symbol; pass { symbols: true } to read it'
      : 'does not read as a value of its column; pass na_values, max_rows or dtype';
  const warning = survey.stray && `${doubtIn(column, survey.stray)} ${problem}`;
  if (!dtype) return { ...asText(survey, context.rows), warning };
  return { dtype: dtype.kind === 'U' && isOpen(dtype) ? flexibleType('U', Math.max(survey.width, 1)) : dtype };
}
