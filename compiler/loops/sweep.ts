// The machine that sweeps are written against, as statements of the loop IR.

import { invariant } from '../errors.js';
import type { Axis, Expr } from '../nest/expr.js';
import type { Sweeping, Write } from '../nest/nest.js';
import type { Size } from '../sizes/size.js';
import type { Less, Position, Row } from '../sweeps/machine.js';
import type { Scalar, ScalarType } from '../types/scalar.js';
import { SIZE, toScalar } from '../types/scalar.js';
import type { Emitter, Primitive } from '../ufuncs/term.js';
import { Term } from '../ufuncs/term.js';
import type { Access, Counter, Index, Statement, Value } from './program.js';
import { plus, times } from './program.js';
import { Scope } from './scope.js';
import type { Writer } from './writer.js';

/** The rows of the ufunc table that do no more than these primitives. */
const UFUNCS: Partial<Record<Primitive, string>> = {
  add: 'add',
  sub: 'subtract',
  mul: 'multiply',
  div: 'divide',
  neg: 'negative',
  abs: 'absolute',
  sqrt: 'sqrt',
  floor: 'floor',
  min: 'minimum',
  max: 'maximum',
  lesser: 'lesser',
  greater: 'larger',
  eq: 'equal',
  ne: 'not_equal',
  lt: 'less',
  le: 'less_equal',
  and: 'bitwise_and',
  or: 'bitwise_or',
  not: 'logical_not',
  select: 'where',
  convert: 'cast',
};

const indexOf = (at: Position | number): Index => (typeof at === 'number' ? at : (at as IndexPosition).index);

class IndexPosition implements Position {
  constructor(readonly index: Index) {}
  add = (y: Position | number): Position => new IndexPosition(plus(this.index, indexOf(y)));
  sub = (y: Position | number): Position => new IndexPosition(plus(this.index, times(indexOf(y), -1)));
  mul = (y: Position | number): Position => new IndexPosition(times(this.index, indexOf(y)));
  min = (y: Position | number): Position => new IndexPosition({ kind: 'min', a: this.index, b: indexOf(y) });
  half = (): Position => new IndexPosition({ kind: 'half', a: this.index });
  lt = (y: Position | number): Less => ({ a: this, b: new IndexPosition(indexOf(y)) });
  gt = (y: Position | number): Less => ({ a: new IndexPosition(indexOf(y)), b: this });
}

export interface SweepHost {
  readonly writer: Writer;
  value(scope: Scope, expr: Expr): Value;
}

const unsupported = (): never => {
  invariant(false, 'a sweep uses only what its machine has');
};

/** Terms whose operations become statements of whichever scope is being filled. */
class Statements implements Emitter {
  private readonly values: Value[] = [];
  host = unsupported;
  unless = unsupported;
  repeat = unsupported;

  constructor(
    private readonly writer: Writer,
    public scope: Scope,
  ) {}

  term = (value: Value): Term => new Term(this, value.type, this.values.push(value) - 1);
  valueOf = ({ handle }: Term): Value => this.values[handle];
  literal = (type: ScalarType, value: Scalar): Term => this.term(this.writer.literal(type, toScalar(value, type)));
  primitive = (name: Primitive, type: ScalarType, args: readonly Term[]): Term =>
    this.apply(UFUNCS[name] ?? unsupported(), type, args);
  ufunc = (name: string, args: readonly Term[]): Term => this.apply(name, args[0].type, args);

  /** The statements that `body` makes in `inner`. */
  fill(inner: Scope, body: () => void): Statement[] {
    const outer = this.scope;
    this.scope = inner;
    body();
    this.scope = outer;
    return inner.statements;
  }

  private apply(name: string, type: ScalarType, args: readonly Term[]): Term {
    return this.term(this.writer.applyIn(this.scope)(name, type, ...args.map(this.valueOf)));
  }
}

/** Writes one task of a sweep, or one for each lane of `task`. */
export function writeSweep(host: SweepHost, task: Scope, writes: readonly Write[], sweep: Sweeping): void {
  const { writer } = host;
  const { lanes } = task;
  const out = new Statements(writer, task);
  const push = (...statements: Statement[]): void => void out.scope.statements.push(...statements);
  const whole = (value: Size): Position => new IndexPosition(writer.parameter(value));

  /** What `use` makes in a scope in which `axis` stands at `at`. */
  function standing<Result>(axis: Axis, at: Position, use: (scope: Scope) => Result): Result {
    const inner = new Scope(out.scope, axis, writer.counter(out.scope, indexOf(at)));
    const result = use(inner);
    push(...inner.statements);
    return result;
  }
  const rowOf = (access: (at: Position) => Access): Row => ({
    get: (at) => out.term(writer.load(out.scope, access(at), lanes)),
    set(at, value) {
      const place = access(at);
      invariant(place.view.type === value.type, 'a row holds one type');
      push({ kind: 'store', access: place, source: out.valueOf(value), lanes });
    },
  });
  const [output, ...buffered] = sweep.rows.map((axis, row) =>
    rowOf((at) => standing(axis, at, (scope) => writer.access(scope, writes[row].place, unsupported))),
  );
  let bytes = 0;
  const rooms = (sweep.procedure.rooms ?? []).map(({ type, length }, room) => {
    if (buffered[room]) return buffered[room];
    const start = whole(bytes / SIZE[type]);
    bytes += 8 * length * lanes;
    return rowOf((at) => writer.scratch(type, 0, indexOf(start.add(at.mul(lanes)))));
  });

  function loop(end: Index, body: (counter: Counter) => void): void {
    const counter = writer.counter(out.scope, 0);
    push({ kind: 'loop', counter, end, step: 1, body: out.fill(new Scope(out.scope), () => body(counter)) });
  }

  sweep.procedure.run({
    length: whole(sweep.rows[0].extent),
    before: whole(sweep.before),
    output,
    rooms,
    sources: sweep.reads.map(({ axis, value }) => ({
      length: whole(axis.extent),
      get: (at) => out.term(standing(axis, at, (scope) => host.value(scope, value))),
    })),
    number: (value) => out.term(writer.scalar('f64', undefined, value)),
    whole,
    literal: out.literal,
    fixed: (value) => new IndexPosition(value),
    positionOf: (value) => new IndexPosition({ kind: 'lane', value: out.valueOf(value.to('u32')), lane: 0 }),
    valueOf(at) {
      const target = writer.value('u32', 1);
      push({ kind: 'ramp', target, start: indexOf(at), step: 0 });
      return out.term(target);
    },
    variable: (initial) => out.term(writer.declare(out.scope, out.valueOf(initial), lanes)),
    assign(variables, values) {
      for (const [at, variable] of variables.entries())
        push({ kind: 'assign', target: out.valueOf(variable), source: out.valueOf(values[at]) });
    },
    counter: (initial) => new IndexPosition(writer.counter(out.scope, indexOf(initial))),
    move: (counter, to) => push({ kind: 'count', target: indexOf(counter) as Counter, value: indexOf(to) }),
    for: (end, body) => loop(writer.counter(out.scope, indexOf(end)), (counter) => body(new IndexPosition(counter))),
    if(test, body) {
      const on = test instanceof Term ? out.valueOf(test) : { a: indexOf(test.a), b: indexOf(test.b) };
      push({ kind: 'branch', test: on, body: out.fill(new Scope(out.scope), body) });
    },
    repeat: (body) => loop(1, (target) => body(() => push({ kind: 'count', target, value: -1 }))),
  });
}
