// Runs a JavaScript program of the loop IR as a tree of closures, for pages whose policy forbids generated code.

import {
  type Access,
  type Counter,
  type Index,
  isTyped,
  type Program,
  plus,
  type Statement,
  type StatementOf,
  stepOf,
  times,
  type Value,
  type View,
} from '../../loops/program.js';
import { isBig, type Scalar, toScalar } from '../../types/scalar.js';
import { expand } from '../../ufuncs/expand.js';
import type { Term } from '../../ufuncs/term.js';
import type { JsKernel } from '../js/generate.js';
import { ACCESSORS } from '../js/meaning.js';
import { type Action, ClosureEmitter } from './primitives.js';

type Arguments = Parameters<JsKernel>;

class Interpreter {
  readonly run: Action;
  /** Those of the running call. */
  given!: {
    views: Arguments[0];
    parameters: Arguments[1];
    scalars: Arguments[2];
    fault: Arguments[3];
    from: number;
    to: number;
  };
  private readonly emitter = new ClosureEmitter();
  private readonly counters: Float64Array;
  private readonly terms = new Map<Value, readonly Term[]>();

  constructor({ counters, body }: Program) {
    this.counters = new Float64Array(counters);
    this.run = this.block(body);
  }

  private block(statements: readonly Statement[]): Action {
    return this.emitter.block(() => {
      for (const statement of statements) this.statement(statement);
    });
  }

  private lane(value: Value, lane: number): Term {
    return (this.terms.get(value) ?? [])[lane % value.lanes];
  }

  private reader(value: Value, lane: number): () => Scalar {
    const [{ registers }, { handle }] = [this.emitter, this.lane(value, lane)];
    return () => registers[handle];
  }

  private index(index: Index): () => number {
    if (typeof index === 'number') return () => index;
    switch (index.kind) {
      case 'counter':
        return () => this.counters[index.id];
      case 'parameter':
        return () => this.given.parameters[index.slot];
      case 'from':
      case 'to':
        return () => this.given[index.kind as 'from'];
      case 'scratch':
        return () => 0;
      case 'lane': {
        const read = this.reader(index.value, index.lane);
        return () => Number(read());
      }
      case 'ones':
      case 'half': {
        const a = this.index(index.a);
        return index.kind === 'half' ? () => a() >>> 1 : () => 31 - Math.clz32(a() ^ (a() + 1));
      }
      default: {
        const [a, b] = [this.index(index.a), this.index(index.b)];
        return index.kind === 'add'
          ? () => a() + b()
          : index.kind === 'mul'
            ? () => a() * b()
            : () => Math.min(a(), b());
      }
    }
  }

  private address(access: Access, lane: number): () => number {
    return this.index('at' in access ? plus(access.at, lane * stepOf(access.view)) : access.each[lane]);
  }

  private load(view: View, at: () => number): () => Scalar {
    const getter = `get${ACCESSORS[view.type]}` as const;
    const raw = isTyped(view)
      ? () => (this.given.views[view.id] as Float64Array)[at()]
      : () => (this.given.views[view.id] as DataView)[getter](at(), !view.swapped);
    return view.type === 'bool' ? () => Number(raw() !== 0) : raw;
  }

  private store(view: View, at: () => number, value: () => Scalar): void {
    const setter = `set${ACCESSORS[view.type]}` as 'setFloat64';
    this.emitter.add(() => {
      if (isTyped(view)) (this.given.views[view.id] as Float64Array)[at()] = value() as number;
      else (this.given.views[view.id] as DataView)[setter](at(), value() as number, !view.swapped);
    });
  }

  private count({ id }: Counter, value: Index): void {
    const next = this.index(value);
    this.emitter.add(() => {
      this.counters[id] = next();
    });
  }

  /** The term of one lane of what `each` defines. */
  private defined(
    each: StatementOf<'literal' | 'argument' | 'ramp' | 'apply' | 'slice' | 'declare' | 'load'>,
    lane: number,
  ): Term {
    const { emitter } = this;
    const { type } = each.target;
    switch (each.kind) {
      case 'literal':
        return emitter.literal(type, each.value);
      case 'argument':
        return emitter.computed(type, () => toScalar(this.given.scalars[each.slot], type));
      case 'ramp': {
        const at = this.index(plus(each.start, times(each.step, lane)));
        return emitter.computed(type, isBig(type) ? () => BigInt(at()) : at);
      }
      case 'apply':
        return expand(
          each.name,
          type,
          each.args.map((arg) => this.lane(arg, lane)),
          'form',
        );
      case 'slice':
        return this.lane(each.source, each.first + lane);
      case 'load':
        return emitter.computed(type, this.load(each.access.view, this.address(each.access, lane)));
      default:
        return emitter.copy(this.lane(each.source, lane));
    }
  }

  private statement(each: Statement): void {
    const { emitter, counters } = this;
    switch (each.kind) {
      case 'assign':
        for (let lane = 0; lane < each.target.lanes; lane++)
          emitter.assign(this.lane(each.target, lane), this.lane(each.source, lane));
        break;
      case 'store':
        for (let lane = 0; lane < each.lanes; lane++)
          this.store(each.access.view, this.address(each.access, lane), this.reader(each.source, lane));
        break;
      case 'append':
        for (let lane = 0; lane < each.lanes; lane++) {
          this.store(each.view, this.index(each.cursor), this.reader(each.source, lane));
          this.count(
            each.cursor,
            plus(each.cursor, times({ kind: 'lane', value: each.when, lane }, stepOf(each.view))),
          );
        }
        break;
      case 'guard':
        for (let lane = 0; lane < each.ok.lanes; lane++) {
          const [ok, witness] = [this.reader(each.ok, lane), this.reader(each.witness, lane)];
          emitter.add(
            () => void (ok() || this.given.fault[0] || this.given.fault.set([each.fault + 1, Number(witness())])),
          );
        }
        break;
      case 'count':
        this.count(each.target, each.value);
        break;
      case 'branch': {
        const { test } = each;
        const [a, b] = 'a' in test ? [this.index(test.a), this.index(test.b)] : [() => 0, this.reader(test, 0)];
        const body = this.block(each.body);
        emitter.add(() => void (a() < b() && body()));
        break;
      }
      case 'loop': {
        const [{ id }, end, body] = [each.counter, this.index(each.end), this.block(each.body)];
        emitter.add(() => {
          for (; counters[id] < end(); counters[id] += each.step) body();
        });
        break;
      }
      default: {
        const defining = each as Parameters<Interpreter['defined']>[0];
        this.terms.set(
          each.target,
          Array.from({ length: each.target.lanes }, (_, lane) => this.defined(defining, lane)),
        );
      }
    }
  }
}

export function interpret(program: Program): JsKernel {
  const interpreter = new Interpreter(program);
  return (views, parameters, scalars, fault, from, to) => {
    interpreter.given = { views, parameters, scalars, fault, from, to };
    interpreter.run();
    // The views would keep their buffers alive.
    interpreter.given.views = [];
  };
}
