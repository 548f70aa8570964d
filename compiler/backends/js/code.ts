import { type Scalar, showScalar } from '../../types/scalar.js';

/** JavaScript source. Only the templates of this back end make it, so no other text can become code. */
export class Code {
  private constructor(readonly text: string) {}

  static of(parts: TemplateStringsArray, holes: readonly Hole[]): Code {
    return new Code(parts.reduce((text, part, at) => text + Code.fill(holes[at - 1]) + part));
  }

  /** A word of the back end's own tables, such as an operator. Its type keeps any other text out. */
  static word<Word extends string>(word: string extends Word ? never : Word): Code {
    return new Code(word);
  }

  private static fill(hole: Hole): string {
    if (hole instanceof Code) return hole.text;
    if (typeof hole === 'object') return hole.map(Code.fill).join(', ');
    const digits = typeof hole === 'bigint' ? `${hole}n` : showScalar(hole);
    return digits.startsWith('-') ? `(${digits})` : digits;
  }
}

/** A list goes in with commas between. */
type Hole = Code | Scalar | readonly Code[];

export const js = (parts: TemplateStringsArray, ...holes: Hole[]): Code => Code.of(parts, holes);

/** The lines of a function's body, and fresh names for its values. */
export class Lines {
  private readonly lines: string[] = [];
  private indent = '';
  private names = 0;

  add(line: Code): void {
    this.lines.push(this.indent + line.text);
  }

  block(head: Code, body: () => void): void {
    this.add(js`${head} {`);
    this.indent += '  ';
    body();
    this.indent = this.indent.slice(2);
    this.add(js`}`);
  }

  constant(value: Code): Code {
    const name = js`t${this.names++}`;
    this.add(js`const ${name} = ${value};`);
    return name;
  }

  variable(value: Code): Code {
    const name = js`t${this.names++}`;
    this.add(js`let ${name} = ${value};`);
    return name;
  }

  toString(): string {
    return this.lines.join('\n');
  }
}

let mayGenerate = true;

/**
 * The one place where text becomes code: the function of `head` and `body`, in which `names` stand for `values`.
 * Nothing where a page's policy forbids generated code.
 */
export function defineFunction<Made>(
  head: Code,
  body: Lines,
  names: readonly Code[],
  values: readonly unknown[],
): Made | undefined {
  try {
    if (mayGenerate)
      return new Function(js`${names}`.text, `'use strict';\nreturn function ${head.text} {\n${body}\n};`)(...values);
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    mayGenerate = false;
  }
  return undefined;
}
