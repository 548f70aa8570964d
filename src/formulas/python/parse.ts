// Python's expressions by recursive descent, from the loosest operators to the tightest.
import { describe } from '../../array/arguments/describe.js';
import { Cursor } from './cursor.js';
import type { Factor, Link, Trailer, Tree } from './tree.js';

const MAX_DEPTH = 200;
const ARITHMETIC_LEVELS = [['|'], ['^'], ['&'], ['<<', '>>'], ['+', '-'], ['*', '/', '//', '%', '@']];
const NONE: Tree = { kind: 'literal', value: null };

class Parser extends Cursor {
  #depth = 0;

  formula(): Tree {
    const tree = this.#tuple(() => this.#expression());
    return this.peek().kind === 'end' ? tree : this.lacks('an operator');
  }

  /** One item, or a tuple if a comma follows it. */
  #tuple(item: () => Tree): Tree {
    const first = item();
    return this.accept(',') ? { kind: 'tuple', items: [first, ...this.#items(item)] } : first;
  }

  #items<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.sees(')', ']') && this.peek().kind !== 'end') {
      items.push(item());
      if (!this.accept(',')) break;
    }
    return items;
  }

  #bracketed<Inside>(closing: string, inside: () => Inside): Inside {
    if (++this.#depth > MAX_DEPTH) this.fail(`a formula may be nested at most ${MAX_DEPTH} deep`);
    this.take();
    const result = inside();
    this.expect(closing);
    this.#depth--;
    return result;
  }

  #chain(kind: 'arithmetic' | 'comparison' | 'logic', accept: () => string | undefined, operand: () => Tree): Tree {
    const first = operand();
    const links: Link[] = [];
    for (let operator = accept(); operator; operator = accept()) links.push({ operator, operand: operand() });
    return links.length > 0 ? { kind, first, links } : first;
  }

  #expression(): Tree {
    const cases: { value: Tree; test: Tree }[] = [];
    let value = this.#logic('or');
    while (this.accept('if')) {
      cases.push({ value, test: this.#logic('or') });
      this.expect('else');
      value = this.#logic('or');
    }
    return cases.length > 0 ? { kind: 'choice', cases, otherwise: value } : value;
  }

  #logic(word: 'or' | 'and'): Tree {
    const operand = (): Tree => (word === 'or' ? this.#logic('and') : this.#negation());
    return this.#chain('logic', () => this.accept(word), operand);
  }

  #negation(): Tree {
    let count = 0;
    while (this.accept('not')) count++;
    const sum = (): Tree => this.#arithmetic(0);
    const operand = this.#chain('comparison', () => this.#comparator(), sum);
    return count > 0 ? { kind: 'not', count, operand } : operand;
  }

  #comparator(): string | undefined {
    if (this.accept('is')) return this.accept('not') ? 'is not' : 'is';
    if (!this.accept('not')) return this.accept('<', '<=', '>', '>=', '==', '!=', 'in');
    this.expect('in');
    return 'not in';
  }

  #arithmetic(level: number): Tree {
    if (level === ARITHMETIC_LEVELS.length) return this.#power();
    const operand = (): Tree => this.#arithmetic(level + 1);
    return this.#chain('arithmetic', () => this.accept(...ARITHMETIC_LEVELS[level]), operand);
  }

  #power(): Tree {
    const factors: Factor[] = [];
    do {
      const signs: string[] = [];
      while (this.sees('-', '+', '~')) signs.push(this.take().text);
      factors.push({ signs, base: this.#primary() });
    } while (this.accept('**'));
    return factors.length === 1 && factors[0].signs.length === 0 ? factors[0].base : { kind: 'power', factors };
  }

  #primary(): Tree {
    const base = this.#atom();
    const trailers: Trailer[] = [];
    while (this.sees('.', '(', '[')) trailers.push(this.#trailer());
    return trailers.length > 0 ? { kind: 'trailers', base, trailers } : base;
  }

  #trailer(): Trailer {
    if (this.sees('(')) return this.#bracketed(')', () => this.#call());
    if (this.sees('[')) return { kind: 'index', index: this.#bracketed(']', () => this.#tuple(() => this.#slice())) };
    this.take();
    return { kind: 'attribute', name: this.peek().kind === 'name' ? this.take().text : this.lacks('a name') };
  }

  #call(): Trailer {
    const positional: Tree[] = [];
    const keywords = new Map<string, Tree>();
    this.#items(() => {
      const { kind, text } = this.peek();
      if (kind === 'name' && this.peek(1).text === '=') {
        if (keywords.has(text)) this.fail(`the keyword ${describe(text)} is given twice`);
        this.take();
        this.take();
        keywords.set(text, this.#expression());
      } else if (keywords.size > 0) this.fail('an argument by position cannot follow a keyword');
      else positional.push(this.#expression());
    });
    return { kind: 'call', positional, keywords };
  }

  #slice(): Tree {
    const items = [this.sees(':') ? NONE : this.#expression()];
    while (items.length < 3 && this.accept(':')) items.push(this.sees(':', ',', ']') ? NONE : this.#expression());
    return items.length > 1 ? { kind: 'slice', items } : items[0];
  }

  #atom(): Tree {
    const item = (): Tree => this.#expression();
    if (this.sees('[')) return { kind: 'list', items: this.#bracketed(']', () => this.#items(item)) };
    if (this.sees('('))
      return this.#bracketed<Tree>(')', () => (this.sees(')') ? { kind: 'tuple', items: [] } : this.#tuple(item)));
    if (this.accept('...')) return { kind: 'ellipsis' };
    const token = this.peek();
    if (token.kind === 'symbol' || token.kind === 'end') return this.lacks('a value');
    this.take();
    if (token.kind === 'literal') return { kind: 'literal', value: token.value };
    return token.kind === 'hole' ? { kind: 'hole', position: token.position } : { kind: 'name', name: token.text };
  }
}

/** The tree of a formula, from its text or from the parts of a template. */
export const parse = (parts: readonly string[]): Tree => new Parser(parts).formula();
