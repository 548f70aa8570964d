import {
  type Access,
  type Index,
  isTyped,
  type Program,
  type Statement,
  stepOf,
  type Value,
  type View,
} from '../../loops/program.js';
import { isBig, type Scalar } from '../../types/scalar.js';
import type { Formulas } from '../../ufuncs/expand.js';
import { Code, defineFunction, js, Lines } from './code.js';
import { HELPERS } from './helpers.js';
import { ACCESSORS, converted } from './meaning.js';
import { JsEmitter, SOURCE } from './primitives.js';

/** `fault` gets the number of a failed guard plus one, and its witness. */
export type JsKernel = (
  views: readonly ArrayBufferView[],
  parameters: ArrayLike<number>,
  scalars: readonly Scalar[],
  fault: Float64Array,
  from: number,
  to: number,
) => void;

const littleEndian = (view: View): Code => (view.swapped ? js`false` : js`true`);

function read(view: View, at: Code): Code {
  const raw = isTyped(view)
    ? js`m${view.id}[${at}]`
    : js`m${view.id}.get${Code.word(ACCESSORS[view.type])}(${at}, ${littleEndian(view)})`;
  return view.type === 'bool' ? js`+(${raw} !== 0)` : raw;
}

function write(view: View, at: Code, value: Code): Code {
  return isTyped(view)
    ? js`m${view.id}[${at}] = ${value};`
    : js`m${view.id}.set${Code.word(ACCESSORS[view.type])}(${at}, ${value}, ${littleEndian(view)});`;
}

const eachLane = <T>(lanes: number, make: (lane: number) => T): T[] =>
  Array.from({ length: lanes }, (_, lane) => make(lane));

/** Translates the loop IR statement by statement. Each lane of a value is a variable of its own. */
class Generator {
  readonly lines = new Lines();
  private readonly emitter: JsEmitter;
  private readonly names = new Map<Value, readonly Code[]>();

  constructor({ views, parameters, counters, body }: Program, formulas: Formulas) {
    this.emitter = new JsEmitter(this.lines, formulas);
    for (const { id } of views) this.lines.add(js`const m${id} = views[${id}];`);
    for (let slot = 0; slot < parameters; slot++) this.lines.add(js`const p${slot} = parameters[${slot}];`);
    if (counters > 0) this.lines.add(js`let ${eachLane(counters, (id) => js`i${id} = 0`)};`);
    for (const statement of body) this.statement(statement);
  }

  private lane(value: Value, lane: number): Code {
    return (this.names.get(value) ?? [])[lane % value.lanes];
  }

  private index(index: Index): Code {
    if (typeof index === 'number') return js`${index}`;
    switch (index.kind) {
      case 'counter':
        return js`i${index.id}`;
      case 'parameter':
        return js`p${index.slot}`;
      case 'from':
        return js`from`;
      case 'to':
        return js`to`;
      case 'scratch':
        return js`0`;
      case 'lane':
        return isBig(index.value.type)
          ? js`Number(${this.lane(index.value, index.lane)})`
          : this.lane(index.value, index.lane);
      case 'add':
        return js`(${this.index(index.a)} + ${this.index(index.b)})`;
      case 'mul':
        return js`${this.index(index.a)} * ${this.index(index.b)}`;
      case 'min':
        return js`Math.min(${this.index(index.a)}, ${this.index(index.b)})`;
      case 'half':
        return js`(${this.index(index.a)} >>> 1)`;
      case 'ones':
        return js`(31 - Math.clz32(${this.index(index.a)} ^ (${this.index(index.a)} + 1)))`;
    }
  }

  private address(access: Access, lane: number): Code {
    if (!('at' in access)) return this.index(access.each[lane]);
    return lane === 0 ? this.index(access.at) : js`${this.index(access.at)} + ${lane * stepOf(access.view)}`;
  }

  private define(target: Value, name: (lane: number) => Code): void {
    this.names.set(target, eachLane(target.lanes, name));
  }

  private statement(each: Statement): void {
    const { lines, emitter } = this;
    switch (each.kind) {
      case 'literal':
        this.define(each.target, () => js`${each.value}`);
        break;
      case 'argument':
        // The conversion tells the JIT the type once, outside the loops.
        this.define(each.target, () =>
          lines.constant(
            converted(
              SOURCE,
              isBig(each.target.type) ? js`scalars[${each.slot}]` : js`+scalars[${each.slot}]`,
              each.target.type,
              each.target.type,
            ),
          ),
        );
        break;
      case 'ramp':
        this.define(each.target, (lane) => {
          const at =
            lane === 0 ? this.index(each.start) : js`${this.index(each.start)} + ${lane} * ${this.index(each.step)}`;
          return lines.constant(isBig(each.target.type) ? js`BigInt(${at})` : at);
        });
        break;
      case 'apply':
        this.define(each.target, (lane) => {
          const args = each.args.map((arg) => emitter.term(arg.type, this.lane(arg, lane)));
          return emitter.nameOf(emitter.expand(each.name, each.target.type, args));
        });
        break;
      case 'slice':
        this.define(each.target, (lane) => this.lane(each.source, each.first + lane));
        break;
      case 'declare':
        this.define(each.target, (lane) => lines.variable(this.lane(each.source, lane)));
        break;
      case 'assign':
        eachLane(each.target.lanes, (lane) =>
          lines.add(js`${this.lane(each.target, lane)} = ${this.lane(each.source, lane)};`),
        );
        break;
      case 'load':
        this.define(each.target, (lane) => lines.constant(read(each.access.view, this.address(each.access, lane))));
        break;
      case 'store':
        eachLane(each.lanes, (lane) =>
          lines.add(write(each.access.view, this.address(each.access, lane), this.lane(each.source, lane))),
        );
        break;
      case 'append':
        eachLane(each.lanes, (lane) => {
          lines.add(write(each.view, this.index(each.cursor), this.lane(each.source, lane)));
          lines.add(js`${this.index(each.cursor)} += ${this.lane(each.when, lane)} * ${stepOf(each.view)};`);
        });
        break;
      case 'guard':
        eachLane(each.ok.lanes, (lane) =>
          lines.add(
            js`if (!${this.lane(each.ok, lane)} && !fault[0]) fault[0] = ${each.fault + 1}, fault[1] = Number(${this.lane(each.witness, lane)});`,
          ),
        );
        break;
      case 'count':
        lines.add(js`${this.index(each.target)} = ${this.index(each.value)};`);
        break;
      case 'branch': {
        const { test } = each;
        lines.block(
          'a' in test ? js`if (${this.index(test.a)} < ${this.index(test.b)})` : js`if (${this.lane(test, 0)})`,
          () => {
            for (const statement of each.body) this.statement(statement);
          },
        );
        break;
      }
      case 'loop': {
        const counter = this.index(each.counter);
        lines.block(js`for (; ${counter} < ${this.index(each.end)}; ${counter} += ${each.step})`, () => {
          for (const statement of each.body) this.statement(statement);
        });
      }
    }
  }
}

/** The body of a `JsKernel`. */
export const generateJs = (program: Program): string => new Generator(program, 'form').lines.toString();

/** Nothing where no code may be generated. */
export const compileJs = (program: Program, formulas: Formulas = 'form'): JsKernel | undefined =>
  defineFunction(
    js`kernel(views, parameters, scalars, fault, from, to)`,
    new Generator(program, formulas).lines,
    [js`h`],
    [HELPERS],
  );
