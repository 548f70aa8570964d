// The Python literals that a .npy header is written in. They are parsed, never run.

import { refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';

export class Tuple {
  constructor(readonly items: readonly Literal[]) {}
}

export type Literal = string | number | boolean | null | Tuple | Literal[] | Map<string, Literal>;

/** Each level of a record takes a list and a tuple. */
const MAX_DEPTH = 100;

const SPACE = /[ \t\r\n\f]*/y;
const WORD = /True|False|None|[+-]?(?:0|[1-9]\d*)[lL]?/y;
const OPENING_QUOTE = /[uU]?['"]/y;
const PLAIN = /[^'"\\\n]*/y;
const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|[0-7]{1,3}|[^xuUN])/y;

function unescaped(sequence: string): string {
  const mark = sequence[1];
  if ('xuU'.includes(mark)) return String.fromCodePoint(Number.parseInt(sequence.slice(2), 16));
  if (/[0-7]/.test(mark)) return String.fromCodePoint(Number.parseInt(sequence.slice(1), 8));
  return mark === '\n' ? '' : ('\\\'"\x07\b\f\n\r\t\v'['\\\'"abfnrtv'.indexOf(mark)] ?? sequence);
}

class Parser {
  private at = 0;

  constructor(private readonly text: string) {}

  whole(): Literal {
    const value = this.value(0);
    this.match(SPACE);
    return this.at === this.text.length ? value : this.expected('the end');
  }

  private expected(what: string): never {
    const found = this.at < this.text.length ? describe(this.text.slice(this.at, this.at + 12)) : 'the end';
    return refuse('ValueError', `expected ${what} at character ${this.at + 1}, but found ${found}`);
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private takes(mark: string): boolean {
    this.match(SPACE);
    if (this.text[this.at] !== mark) return false;
    this.at++;
    return true;
  }

  /** Reads items up to `closing`, and says whether a comma followed the last. */
  private items(closing: string, item: () => void): boolean {
    while (!this.takes(closing)) {
      item();
      if (this.takes(closing)) return false;
      if (!this.takes(',')) this.expected(`a comma or ${closing}`);
    }
    return true;
  }

  private string(): string | undefined {
    this.match(SPACE);
    const quote = this.match(OPENING_QUOTE)?.at(-1);
    if (!quote) return undefined;
    for (let text = ''; ; ) {
      text += this.match(PLAIN);
      const next = this.text[this.at];
      if (next === "'" || next === '"') {
        this.at++;
        if (next === quote) return text;
        text += next;
      } else text += unescaped(this.match(ESCAPE) ?? this.expected(next === '\\' ? 'an escape' : 'a closing quote'));
    }
  }

  private dictionary(depth: number): Literal {
    const entries = new Map<string, Literal>();
    this.items('}', () => {
      const key = this.string() ?? this.expected('a key in quotes');
      if (!this.takes(':')) this.expected('a colon');
      entries.set(key, this.value(depth));
    });
    return entries;
  }

  private value(depth: number): Literal {
    if (depth > MAX_DEPTH) this.expected(`at most ${MAX_DEPTH} levels of brackets`);
    if (this.takes('{')) return this.dictionary(depth + 1);
    const closing = this.takes('[') ? ']' : this.takes('(') ? ')' : undefined;
    if (closing) {
      const list: Literal[] = [];
      const hasComma = this.items(closing, () => list.push(this.value(depth + 1)));
      return closing === ']' ? list : list.length === 1 && !hasComma ? list[0] : new Tuple(list);
    }
    return this.string() ?? this.word();
  }

  private word(): Literal {
    const word = this.match(WORD) ?? this.expected('a value');
    if (word === 'True' || word === 'False') return word === 'True';
    return word === 'None' ? null : Number.parseInt(word, 10) + 0;
  }
}

/** Strings, whole numbers, constants, tuples, lists and dictionaries, also as Python 2 wrote them. */
export const parseLiteral = (text: string): Literal => new Parser(text).whole();
