// The members of one line's object. `JSON.parse` would round large integers, and keep only one of two equal names.

import { Fraction, fractionOf } from './numbers.js';

const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
/** Python writes the last three. */
const WORDS = new Map<string, unknown>([
  ['null', null],
  ['true', true],
  ['false', false],
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
]);
const MAX_DIGITS = 400;
const MAX_DEPTH = 200;

class Cursor {
  at = 0;

  constructor(
    readonly text: string,
    readonly fail: (column: number, problem: string) => never,
  ) {}

  /** Moves past any spaces, and past `mark` if that follows. */
  takes(mark: string): boolean {
    while (this.text[this.at] === ' ' || this.text[this.at] === '\t') this.at++;
    const isThere = this.text[this.at] === mark;
    if (isThere) this.at++;
    return isThere;
  }

  expect(mark: string): void {
    if (!this.takes(mark)) this.fail(this.at, `expected ${mark}; each line must be one JSON object`);
  }

  /** After its opening quote. */
  string(): string {
    const start = this.at;
    this.passString();
    const inner = this.text.slice(start, this.at - 1);
    return inner.includes('\\') ? (this.parsed(start - 1) as string) : inner;
  }

  value(depth = 0): unknown {
    if (this.takes('"')) return this.string();
    const { text, at } = this;
    if (text[at] === '{' || text[at] === '[') return this.nested(depth + 1);
    NUMBER.lastIndex = at;
    const [digits, fraction, exponent] = NUMBER.exec(text) ?? [];
    if (digits && digits.length < MAX_DIGITS) {
      this.at += digits.length;
      if (fraction || exponent) return fractionOf(digits);
      const value = Number(digits);
      return Number.isSafeInteger(value) ? value : BigInt(digits);
    }
    const word = [...WORDS.keys()].find((each) => text.startsWith(each, at)) ?? this.fail(at, 'expected a JSON value');
    this.at += word.length;
    const value = WORDS.get(word);
    return typeof value === 'number' ? new Fraction(value) : value;
  }

  private passString(): void {
    const { text } = this;
    while (this.at < text.length && text[this.at] !== '"') this.at += text[this.at] === '\\' ? 2 : 1;
    if (this.at++ >= text.length) this.fail(text.length, 'a quote is left open');
  }

  /** Calls `take` for each member of an object. */
  members(depth: number, take: (name: string, value: unknown) => void): void {
    this.expect('{');
    if (this.takes('}')) return;
    do {
      this.expect('"');
      const name = this.string();
      this.expect(':');
      take(name, this.value(depth));
    } while (this.takes(','));
    this.expect('}');
  }

  private nested(depth: number): unknown {
    if (depth > MAX_DEPTH) this.fail(this.at, `values are nested more than ${MAX_DEPTH} deep`);
    const plain = (value: unknown): unknown => (value instanceof Fraction ? value.value : value);
    const items: unknown[] = [];
    if (!this.takes('[')) {
      this.members(depth, (name, value) => items.push([name, plain(value)]));
      return Object.fromEntries(items as [string, unknown][]);
    }
    if (this.takes(']')) return items;
    do items.push(plain(this.value(depth)));
    while (this.takes(','));
    this.expect(']');
    return items;
  }

  private parsed(start: number): unknown {
    try {
      return JSON.parse(this.text.slice(start, this.at));
    } catch {
      return this.fail(start, 'this is not valid JSON');
    }
  }
}

export function eachMember(line: string, fail: Cursor['fail'], take: (name: string, value: unknown) => void): void {
  const cursor = new Cursor(line, fail);
  cursor.members(0, take);
  if (line.slice(cursor.at).trim() !== '')
    fail(cursor.at, 'text follows the object; each line must be one JSON object');
}
