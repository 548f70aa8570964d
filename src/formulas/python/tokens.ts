// The words of a formula, and errors that point at one.

import { refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';
import type { Literal } from './tree.js';

/** `at` is an offset in the source. Python's reserved words count as symbols. */
export type Token = { readonly at: number; readonly text: string } & (
  | { readonly kind: 'symbol' | 'name' | 'end' }
  | { readonly kind: 'literal'; readonly value: Literal }
  | { readonly kind: 'hole'; readonly position: number }
);

/** What stands for a value of a template in its source. */
const HOLE = '$_';
const CONTEXT = 40;
const BLANK = /\s+|#[^\n]*|\\\r?\n/y;
const NUMBER = /0[xob]\w*|(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:e[-+]?\d[\d_]*)?j?/iy;
const RADIX_INTEGER = /^0(?:x[\da-f]+|o[0-7]+|b[01]+)$/i;
const NAME = /[\p{XID_Start}_]\p{XID_Continue}*/uy;
const STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/y;
const SYMBOL = /\.\.\.|\*\*|\/\/|<<|>>|[<>=!]=|&&|\|\||[-+*/%@&|^~<>=()[\],:.!?]/y;
const RESERVED = ['and', 'or', 'not', 'if', 'else', 'in', 'is', 'for', 'lambda'];
const CONSTANTS = new Map([
  ['None', null],
  ['True', true],
  ['False', false],
]);
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '\\': '\\', '"': '"', "'": "'" };

export const sourceOf = (parts: readonly string[]): string => parts.join(HOLE);

/** Refuses `source`, with the column of the offset `at` and a caret below it. */
export function refuseSyntax(source: string, at: number, problem: string): never {
  const lines = source.slice(0, at).split('\n');
  const before = [...lines[lines.length - 1]];
  const lead = before.slice(-CONTEXT);
  const excerpt = (lead.join('') + source.slice(at, at + CONTEXT).split('\n')[0]).replace(/\p{Cc}/gu, ' ');
  const place = `${lines.length > 1 ? `line ${lines.length}, ` : ''}column ${before.length + 1}`;
  return refuse('SyntaxError', `${problem}, at ${place}\n  ${excerpt}\n  ${' '.repeat(lead.length)}^`);
}

function numberIn(text: string): Literal | undefined {
  const digits = text.replaceAll('_', '');
  if (/^0[xob]/i.test(text)) return RADIX_INTEGER.test(digits) && !/__|_$/.test(text) ? BigInt(digits) : undefined;
  if (/\D_|_(?!\d)/.test(text)) return undefined;
  if (/j$/i.test(digits)) return { re: 0, im: Number(digits.slice(0, -1)) };
  if (/\D/.test(digits)) return Number(digits);
  return /^0+[1-9]/.test(digits) ? undefined : BigInt(digits);
}

function stringIn(text: string): string {
  return text
    .slice(1, -1)
    .replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4}|.)/g, (whole, code: string) =>
      code.length > 1 ? String.fromCodePoint(Number.parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? whole),
    );
}

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

/** The token at `offset` in `part`, which is at `at` in the whole source. */
function tokenAt(part: string, offset: number, at: number, fail: (problem: string) => never): Token {
  let text = matchAt(NUMBER, part, offset);
  if (text) return { kind: 'literal', at, text, value: numberIn(text) ?? fail(`${describe(text)} is not a number`) };
  text = matchAt(NAME, part, offset);
  if (text) {
    const value = CONSTANTS.get(text);
    if (value !== undefined) return { kind: 'literal', at, text, value };
    return { kind: RESERVED.includes(text) ? 'symbol' : 'name', at, text };
  }
  text = matchAt(STRING, part, offset);
  if (text) return { kind: 'literal', at, text, value: stringIn(text) };
  text = matchAt(SYMBOL, part, offset);
  if (text) return { kind: 'symbol', at, text };
  const [character] = part.slice(offset, offset + 2);
  return fail(`"'`.includes(character) ? 'this string is never closed' : `unexpected ${describe(character)}`);
}

/** The tokens of `parts`, with a hole between each two. A hole's value is never read as text. */
export function tokenize(parts: readonly string[]): Token[] {
  const tokens: Token[] = [];
  let start = 0;
  for (const [position, part] of parts.entries()) {
    for (let offset = 0; offset < part.length; ) {
      const at = start + offset;
      const blank = matchAt(BLANK, part, offset);
      if (!blank) tokens.push(tokenAt(part, offset, at, (problem) => refuseSyntax(sourceOf(parts), at, problem)));
      offset += (blank ?? tokens[tokens.length - 1].text).length;
    }
    const at = start + part.length;
    tokens.push(
      position < parts.length - 1 ? { kind: 'hole', at, text: HOLE, position } : { kind: 'end', at, text: '' },
    );
    start = at + HOLE.length;
  }
  return tokens;
}
