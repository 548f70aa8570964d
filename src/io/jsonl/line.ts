// The members of one line's object. `JSON.parse` would round large integers, and keep only one of two equal names.

/** A number that is written with a fraction or an exponent, even if it is whole. */
export class Fraction {
  constructor(readonly value: number) {}
}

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

  value(): unknown {
    if (this.takes('"')) return this.string();
    const { text, at } = this;
    if (text[at] === '{' || text[at] === '[') return this.nested();
    NUMBER.lastIndex = at;
    const [digits, fraction, exponent] = NUMBER.exec(text) ?? [];
    if (digits && digits.length < MAX_DIGITS) {
      this.at += digits.length;
      const value = Number(digits);
      return fraction || exponent ? new Fraction(value) : Number.isSafeInteger(value) ? value : BigInt(digits);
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

  private nested(): unknown {
    const start = this.at;
    let depth = 0;
    do {
      const mark = this.text[this.at++] ?? this.fail(start, 'a bracket is left open');
      if (mark === '"') this.passString();
      else depth += '{['.includes(mark) ? 1 : '}]'.includes(mark) ? -1 : 0;
    } while (depth > 0);
    return this.parsed(start);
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
  cursor.expect('{');
  if (!cursor.takes('}')) {
    do {
      cursor.expect('"');
      const name = cursor.string();
      cursor.expect(':');
      take(name, cursor.value());
    } while (cursor.takes(','));
    cursor.expect('}');
  }
  if (line.slice(cursor.at).trim() !== '')
    fail(cursor.at, 'text follows the object; each line must be one JSON object');
}
