// JavaScript's expressions as closures, and the emitter that runs the primitives through them.
import { type Scalar, type ScalarType, toScalar } from '../../types/scalar.js';
import { expand } from '../../ufuncs/expand.js';
import { type Emitter, type Form, type HostFunction, type Primitive, Term } from '../../ufuncs/term.js';
import { HELPERS } from '../js/helpers.js';
import { hostCall, MEANINGS, type Operator, type Syntax } from '../js/meaning.js';

/** JavaScript's operators take numbers, bigints and booleans alike, which its types cannot say. */
type Thunk = () => number;

const OPERATORS: Readonly<Record<Operator, (x: Thunk, y: Thunk) => () => unknown>> = {
  '+': (x, y) => () => x() + y(),
  '-': (x, y) => () => x() - y(),
  '*': (x, y) => () => x() * y(),
  '/': (x, y) => () => x() / y(),
  '%': (x, y) => () => x() % y(),
  '&': (x, y) => () => x() & y(),
  '|': (x, y) => () => x() | y(),
  '^': (x, y) => () => x() ^ y(),
  '<<': (x, y) => () => x() << y(),
  '>>': (x, y) => () => x() >> y(),
  '>>>': (x, y) => () => x() >>> y(),
  '<': (x, y) => () => x() < y(),
  '<=': (x, y) => () => x() <= y(),
  '===': (x, y) => () => x() === y(),
  '!==': (x, y) => () => x() !== y(),
  '||': (x, y) => () => x() || y(),
};

const thunkOf = (value: Thunk | Scalar): Thunk => (typeof value === 'function' ? value : () => value as number);

const CLOSURES: Syntax<Thunk> = {
  infix: (x, operator, y) => OPERATORS[operator](thunkOf(x), thunkOf(y)) as Thunk,
  prefix: (operator, x) => (operator === '+' ? () => +x() : operator === '-' ? () => -x() : () => ~x()),
  choose: (condition, x, y) => () => (condition() ? x() : y()),
  call(callee, ...args) {
    const named = callee
      .split('.')
      .reduce((owner: object, name) => Reflect.get(owner, name), { Math, BigInt, Number, h: HELPERS }) as (
      ...args: number[]
    ) => number;
    const [x, y] = args.map(thunkOf);
    return y ? () => named(x(), y()) : () => named(x());
  },
  reinterpret: (x, from, to) => () => {
    HELPERS[from as 'f64'][0] = x();
    return HELPERS[to as 'f64'][0];
  },
};

export type Action = () => void;

/** Emits formulas as closures over a row of registers. A term's handle is its register. */
export class ClosureEmitter implements Emitter {
  readonly registers: Scalar[] = [];
  private actions: Action[] = [];

  add(action: Action): void {
    this.actions.push(action);
  }

  /** What `body` emits, as one action. */
  block(body: () => void): Action {
    const outer = this.actions;
    const actions: Action[] = [];
    this.actions = actions;
    body();
    this.actions = outer;
    return () => {
      for (let at = 0; at < actions.length; at++) actions[at]();
    };
  }

  literal(type: ScalarType, value: Scalar): Term {
    return new Term(this, type, this.registers.push(toScalar(value, type)) - 1);
  }

  /** A new register, which gets what `compute` gives each time. */
  computed(type: ScalarType, compute: () => Scalar): Term {
    const target = this.literal(type, 0);
    const { registers } = this;
    this.add(() => {
      registers[target.handle] = compute();
    });
    return target;
  }

  copy(source: Term): Term {
    return this.computed(source.type, () => this.registers[source.handle]);
  }

  assign(target: Term, source: Term): void {
    this.add(() => {
      this.registers[target.handle] = this.registers[source.handle];
    });
  }

  primitive(name: Primitive, type: ScalarType, args: readonly Term[]): Term {
    return this.computed(type, MEANINGS[name](CLOSURES, args.map(this.reader), type, args[args.length - 1].type));
  }

  host(name: HostFunction, args: readonly Term[]): Term {
    const [{ type }] = args;
    return this.computed(type, hostCall(CLOSURES, name, args.map(this.reader), type));
  }

  ufunc(name: string, args: readonly Term[]): Term {
    return expand(name, args[0].type, args, 'form');
  }

  unless(usual: Term, rare: Term, careful: () => Term): Term {
    const result = this.copy(usual);
    const redo = this.block(() => this.assign(result, careful()));
    this.add(() => void (this.registers[rare.handle] && redo()));
    return result;
  }

  repeat(initial: readonly Term[], going: Form, step: (...state: Term[]) => Term[]): Term[] {
    const state = initial.map((term) => this.copy(term));
    const goesOn = this.literal('bool', 0);
    const test = this.block(() => this.assign(goesOn, going(...state)));
    const advance = this.block(() => {
      for (const [at, next] of step(...state)
        .map((term) => this.copy(term))
        .entries())
        this.assign(state[at], next);
    });
    this.add(() => {
      for (test(); this.registers[goesOn.handle]; test()) advance();
    });
    return state;
  }

  private readonly reader =
    ({ handle }: Term): Thunk =>
    () =>
      this.registers[handle] as number;
}
