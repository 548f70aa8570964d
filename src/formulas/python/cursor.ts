import { describe } from '../../array/arguments/describe.js';
import { refuseSyntax, sourceOf, type Token, tokenize } from './tokens.js';

const ADVICE = new Map([
  ['&&', '; write & for arrays'],
  ['||', '; write | for arrays'],
  ['!', '; write ~ for arrays'],
  ['?', '; write where(condition, x, y)'],
  ['=', '; a formula cannot assign, and == compares'],
]);

/** A place in the tokens of a formula. */
export class Cursor {
  readonly #parts: readonly string[];
  readonly #tokens: readonly Token[];
  #next = 0;

  constructor(parts: readonly string[]) {
    this.#parts = parts;
    this.#tokens = tokenize(parts);
  }

  /** The next token, or one that is `ahead` of it. */
  peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#next + ahead, this.#tokens.length - 1)];
  }

  take(): Token {
    return this.#tokens[this.#next++];
  }

  /** Whether one of `symbols` comes next. */
  sees(...symbols: string[]): boolean {
    const { kind, text } = this.peek();
    return kind === 'symbol' && symbols.includes(text);
  }

  /** Takes the next token if it is one of `symbols`, and gives its text. */
  accept(...symbols: string[]): string | undefined {
    return this.sees(...symbols) ? this.take().text : undefined;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) this.lacks(`"${symbol}"`);
  }

  /** Refuses the next token, in whose place `wanted` should be. */
  lacks(wanted: string): never {
    const { kind, text } = this.peek();
    return this.fail(
      `expected ${wanted} but found ${kind === 'end' ? 'the end' : describe(text)}${ADVICE.get(text) ?? ''}`,
    );
  }

  fail(problem: string): never {
    return refuseSyntax(sourceOf(this.#parts), this.peek().at, problem);
  }
}
