// What the cells of one column are, learnt from all of them.

import { type DType, float64 } from '../../../compiler/types/dtype.js';
import { freeBytes } from '../../../runtime/platform.js';
import { textOfBytes } from '../encodings.js';
import { DateOrder, date, scanDate } from './dates.js';
import { decimal, Form, scanDecimal, scanGrouped, scanSpelled, withoutSymbols } from './decimals.js';
import { textIn, utf8Of } from './encoding.js';

/** What a cell, or every cell of a column, is. */
export type CellKind = 'missing' | 'number' | 'bool' | 'date' | 'text';

/** The options for one column. */
export interface ColumnRules {
  readonly dtype?: DType;
  readonly decimal?: string;
  readonly thousands?: string;
  readonly dayfirst?: boolean;
  readonly yearfirst?: boolean;
  readonly na_values?: ReadonlySet<string>;
  /** Those of `na_values` that are numbers, which match in any spelling. */
  readonly missingNumbers?: ReadonlySet<number>;
  readonly keep_default_na?: boolean;
  readonly guard?: boolean;
  readonly symbols?: boolean;
}

const MISSING = /^\s*(?:na|n\/a|#n\/a|<na>|[+-]?nan|nat|null|none|\\n|[-–—])?\s*$/i;
const FORMULA = /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/;
const SPREADSHEET_ERROR = /^#[A-Z/0]+[!?]$/;
/** After a column has become text at its start, this many more cells show whether it was meant to. */
const SECOND_LOOKS = 8;
const APOSTROPHE = 39;
/** In UTF-8, no character of Latin-1 has a higher byte. */
const LAST_LATIN1_LEAD = 0xc3;
/** Kept numbers lie in blocks that double up to this length. */
const BLOCK_LENGTH = 1 << 12;
const NO_NUMBERS = new Float64Array(0);

/** 1 for true and 0 for false, in any case; otherwise -1. */
export function scanBool(bytes: Uint8Array, start: number, end: number): number {
  const word = end - start === 4 ? 'true' : 'false';
  if (end - start !== word.length) return -1;
  for (let at = 0; at < word.length; at++) if ((bytes[start + at] | 32) !== word.charCodeAt(at)) return -1;
  return 5 - word.length;
}

/** Whether `text` stands for a missing value. */
export const isMissing = (text: string, rules: ColumnRules): boolean =>
  rules.na_values?.has(text) || (rules.keep_default_na === false ? text === '' : MISSING.test(text));

/** Reads a number in any spelling into `decimal`, and gives its form. */
export function scanNumber(bytes: Uint8Array, start: number, end: number, rules: ColumnRules): number {
  const form = scanQuickly(bytes, start, end, rules);
  if (form || end === start) return form;
  const text = textIn(bytes, start, end);
  const bare = rules.symbols && withoutSymbols(text);
  if (!bare) return scanSpelled(text, rules.thousands);
  const digits = utf8Of(bare);
  return scanNumber(digits, 0, digits.length, rules);
}

const scanQuickly = (bytes: Uint8Array, start: number, end: number, { thousands }: ColumnRules): number =>
  scanDecimal(bytes, start, end) || (thousands === undefined ? scanGrouped(bytes, start, end) : 0);

/** What a lone cell would be read as. Leading zeros count as a number. */
export function kindOfCell(text: string, rules: ColumnRules = {}): CellKind {
  if (isMissing(text, rules)) return 'missing';
  const bytes = utf8Of(text);
  if (scanNumber(bytes, 0, bytes.length, rules)) return 'number';
  return scanBool(bytes, 0, bytes.length) >= 0 ? 'bool' : scanDate(bytes, 0, bytes.length) ? 'date' : 'text';
}

/** Whether `text` is a number but for its symbols. */
export const isPriced = (text: string): boolean => kindOfCell(withoutSymbols(text) ?? '') === 'number';

/** Whether a spreadsheet would run `text`. */
export const isFormula = (text: string): boolean => FORMULA.test(text);

/** Whether `text` starts with an apostrophe that is there only to keep the rest text. */
export function isGuarded(text: string): boolean {
  if (text[0] !== "'") return false;
  const rest = text.replace(/^'+/, '');
  return isFormula(rest) || kindOfCell(rest) !== 'text';
}

/** Where the text of a cell starts, after any guard. */
export const textStart = (bytes: Uint8Array, start: number, end: number, rules: ColumnRules): number =>
  bytes[start] === APOSTROPHE && rules.guard !== false && isGuarded(textIn(bytes, start, end)) ? start + 1 : start;

const KINDS_OF_DTYPES: Partial<Record<string, CellKind>> = { i: 'number', u: 'number', f: 'number', M: 'date' };

const CHECKED_BLOCKS = 64;
const LEAST_FREE_BYTES = 2 ** 30;

/** Takes each cell of a column in turn. It keeps numbers, so that most need not be read twice. */
export class Survey {
  kind: CellKind;
  missing = 0;
  /** The most characters in a cell, and the bytes in all. */
  width = 0;
  bytes = 0;
  /** The forms of all numbers. */
  forms = 0;
  /** The orders that fit every date that needs one, and a bit for each pair of orders that disagree somewhere. */
  orders = 7;
  disagreements = 0;
  unit = 0;
  /** Bits for dates without and with a time zone. */
  zones = 0;
  farthestDay = 0;
  /** The first cell that reads two ways, and its line. */
  doubt: { text: string; line: number } | undefined = undefined;
  /** The numbers so far, or plain dates in seconds, with NaN for a missing one, unless they were given up. */
  kept: Float64Array[] | undefined;
  /** The cell that made text of a column which began with several values, or that is nearly a number. */
  stray: { text: string; line: number } | undefined = undefined;
  /** For the dtype `S`: the most bytes in a cell as UTF-8, and whether Latin-1 lacks some character. */
  utf8Width = 0;
  isBeyondLatin1 = false;
  private firstLine = 0;
  /** The cell that made text of a column at its start, and how many values have followed it. */
  private suspect: { text: string; line: number; values: number } | undefined = undefined;
  private block = NO_NUMBERS;
  private used = 0;

  constructor(readonly rules: ColumnRules) {
    const { dtype } = rules;
    this.kind = dtype ? (KINDS_OF_DTYPES[dtype.kind] ?? 'text') : 'missing';
    this.kept = !dtype || dtype === float64 ? [] : undefined;
  }

  see(bytes: Uint8Array, start: number, end: number, line: number): void {
    this.bytes += end - start;
    if (end - start > this.width) this.measure(bytes, start, end);
    if (this.kind === 'text') {
      if (this.suspect) this.lookAgain(this.suspect, textIn(bytes, start, end));
      else if (this.rules.dtype?.kind === 'S') this.measureBytes(bytes, start, end, line);
      return;
    }
    if (start === end || this.rules.na_values?.has(textIn(bytes, start, end))) this.seeMissing();
    else if (this.kind === 'number') {
      const form = scanQuickly(bytes, start, end, this.rules);
      if (form) this.seeNumber(form, bytes, start, end, line);
      else this.seeOther(bytes, start, end, line);
    } else if (!this.fits(bytes, start, end, line)) this.seeOther(bytes, start, end, line);
  }

  private measure(bytes: Uint8Array, start: number, end: number): void {
    let width = 0;
    for (let at = textStart(bytes, start, end, this.rules); at < end; at++) if ((bytes[at] & 0xc0) !== 0x80) width++;
    this.width = Math.max(this.width, width);
  }

  private measureBytes(bytes: Uint8Array, start: number, end: number, line: number): void {
    const first = textStart(bytes, start, end, this.rules);
    this.utf8Width = Math.max(this.utf8Width, end - first);
    let highest = 0;
    for (let at = first; at < end; at++) highest = Math.max(highest, bytes[at]);
    this.isBeyondLatin1 ||= highest > LAST_LATIN1_LEAD;
    if (highest < 128 || this.doubt) return;
    // Characters that spell UTF-8 once more stand for a byte each, beyond doubt.
    const text = textIn(bytes, first, end);
    if (textOfBytes(text) === text) this.doubt = { text, line };
  }

  private fits(bytes: Uint8Array, start: number, end: number, line: number): boolean {
    if (this.kind === 'bool') return scanBool(bytes, start, end) >= 0;
    if (this.kind === 'date') return this.seeDate(bytes, start, end, line);
    const form = this.kind === 'number' ? scanNumber(bytes, start, end, this.rules) : 0;
    if (form) this.seeNumber(form, bytes, start, end, line);
    return form !== 0;
  }

  private seeOther(bytes: Uint8Array, start: number, end: number, line: number): void {
    const text = textIn(bytes, start, end);
    if (isMissing(text, this.rules)) this.seeMissing();
    else {
      if (this.kind === 'missing') [this.kind, this.firstLine] = [kindOfCell(text, this.rules), line];
      const fits = this.fits(bytes, start, end, line);
      // A cell that does not fit a given dtype is refused when it is stored.
      if (!fits && !this.rules.dtype) {
        this.kind = 'text';
        if (line > this.firstLine + 1 || SPREADSHEET_ERROR.test(text) || isPriced(text)) this.stray = { text, line };
        else this.suspect = { text, line, values: line > this.firstLine ? 1 : 0 };
      }
      if (!fits || this.kind === 'bool') this.kept = undefined;
    }
  }

  private lookAgain(suspect: NonNullable<Survey['suspect']>, text: string): void {
    const kind = kindOfCell(text, this.rules);
    if (kind === 'missing') return;
    if (kind === 'text' || /^0\d/.test(text)) this.stray = undefined;
    else if (++suspect.values > 1) this.stray = suspect;
    if (kind === 'text' || suspect.values === SECOND_LOOKS) this.suspect = undefined;
  }

  private seeMissing(): void {
    this.missing++;
    decimal[0] = NaN;
    this.keep();
  }

  private seeNumber(form: number, bytes: Uint8Array, start: number, end: number, line: number): void {
    if ((form & ~this.forms) !== 0) {
      this.forms |= form;
      if (form & (Form.eitherPoint | Form.eitherComma | Form.code))
        this.doubt ??= { text: textIn(bytes, start, end), line };
      if (form & Form.leadingZero && !this.rules.dtype) [this.kind, this.kept] = ['text', undefined];
    }
    const marks = this.rules.missingNumbers;
    if (marks && !(form & Form.long)) {
      // Which of two readings holds is known only when the column is stored.
      const readsTwoWays = form & (Form.eitherPoint | Form.eitherComma);
      if (marks.has(decimal[0]) || (readsTwoWays && marks.has(Math.round(decimal[0] * 1000)))) {
        this.missing++;
        this.kept = undefined;
      }
    }
    this.keep();
  }

  private keep(): void {
    if (!this.kept) return;
    if (this.used === this.block.length) {
      this.block = new Float64Array(Math.min(BLOCK_LENGTH, 2 * this.used + 4));
      this.kept.push(this.block);
      // Where memory runs short, the column is read again instead.
      if (this.kept.length % CHECKED_BLOCKS === 0 && freeBytes() < LEAST_FREE_BYTES) this.kept = undefined;
      this.used = 0;
    }
    this.block[this.used++] = decimal[0];
  }

  private seeDate(bytes: Uint8Array, start: number, end: number, line: number): boolean {
    const orders = scanDate(bytes, start, end);
    if (orders === 0) return false;
    this.unit = Math.max(this.unit, date.unit);
    this.zones |= date.hasZone ? 2 : 1;
    this.farthestDay = Math.max(this.farthestDay, Math.abs(date.days[orders & -orders]));
    if (orders !== DateOrder.plain || date.unit > 3) this.kept = undefined;
    decimal[0] = date.days[DateOrder.plain] * 86400 + date.seconds;
    this.keep();
    if (orders === DateOrder.plain) return true;
    this.orders &= orders;
    for (let one = 1; one < 4; one *= 2)
      for (let other = 2 * one; other <= 4; other *= 2) {
        if (!(orders & one && orders & other) || date.days[one] === date.days[other]) continue;
        this.disagreements |= 1 << (one | other);
        this.doubt ??= { text: textIn(bytes, start, end), line };
      }
    return true;
  }
}
