import { type Scalar, type ScalarType, toScalar } from '../../types/scalar.js';
import { expand, type Formulas } from '../../ufuncs/expand.js';
import { type Emitter, type Form, type HostFunction, type Primitive, Term } from '../../ufuncs/term.js';
import { Code, js, type Lines } from './code.js';
import { hostCall, MEANINGS, type Syntax } from './meaning.js';

/** Each compound expression has its own brackets, so none depends on precedence. */
export const SOURCE: Syntax<Code> = {
  infix: (x, operator, y) => js`(${x} ${Code.word(operator)} ${y})`,
  prefix: (operator, x) => js`(${Code.word(operator)}${x})`,
  choose: (condition, x, y) => js`(${condition} ? ${x} : ${y})`,
  call: (callee, ...args) => js`${Code.word(callee)}(${args.map((arg) => js`${arg}`)})`,
  reinterpret: (x, from, to) => js`(h.${Code.word(from)}[0] = ${x}, h.${Code.word(to)}[0])`,
};

/** Emits formulas as JavaScript, for one lane. */
export class JsEmitter implements Emitter {
  private readonly names: Code[] = [];

  constructor(
    private readonly lines: Lines,
    private readonly formulas: Formulas,
  ) {}

  term(type: ScalarType, name: Code): Term {
    return new Term(this, type, this.names.push(name) - 1);
  }

  readonly nameOf = (term: Term): Code => this.names[term.handle];

  literal(type: ScalarType, value: Scalar): Term {
    return this.term(type, js`${toScalar(value, type)}`);
  }

  primitive(name: Primitive, type: ScalarType, args: readonly Term[]): Term {
    return this.term(
      type,
      this.lines.constant(MEANINGS[name](SOURCE, args.map(this.nameOf), type, args[args.length - 1].type)),
    );
  }

  host(name: HostFunction, args: readonly Term[]): Term {
    const [{ type }] = args;
    return this.term(type, this.lines.constant(hostCall(SOURCE, name, args.map(this.nameOf), type)));
  }

  ufunc(name: string, args: readonly Term[]): Term {
    return this.expand(name, args[0].type, args);
  }

  /** Casts give the same bits either way, so they take the form that suits one lane. */
  expand(name: string, type: ScalarType, args: readonly Term[]): Term {
    return expand(name, type, args, name === 'cast' ? 'form' : this.formulas);
  }

  unless(usual: Term, rare: Term, careful: () => Term): Term {
    const result = this.lines.variable(this.nameOf(usual));
    this.lines.block(js`if (${this.nameOf(rare)})`, () => this.lines.add(js`${result} = ${this.nameOf(careful())};`));
    return this.term(usual.type, result);
  }

  repeat(initial: readonly Term[], going: Form, step: (...state: Term[]) => Term[]): Term[] {
    const state = initial.map((term) => this.term(term.type, this.lines.variable(this.nameOf(term))));
    this.lines.block(js`for (;;)`, () => {
      this.lines.add(js`if (!${this.nameOf(going(...state))}) break;`);
      const next = step(...state).map((term) => this.lines.constant(this.nameOf(term)));
      for (const [at, term] of state.entries()) this.lines.add(js`${this.nameOf(term)} = ${next[at]};`);
    });
    return state;
  }
}
