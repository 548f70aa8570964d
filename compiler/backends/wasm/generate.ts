import {
  type Access,
  FRAME,
  type Index,
  type Program,
  type Statement,
  type StatementOf,
  type Value,
} from '../../loops/program.js';
import { SCRATCH_BYTES } from '../../tuning.js';
import { isBig, SIZE, toScalar } from '../../types/scalar.js';
import { range } from '../lanes.js';
import { Assembler, type Code, i32, i64, type Local, memoryAt, op } from './assembler.js';
import { convert } from './convert.js';
import { type Address, type Addresses, encode, load, store, storeLane } from './memory.js';
import { WasmEmitter } from './primitives.js';
import { constantOf, integerShape, laneOf, registerOf, type Vector, Vectors } from './vectors.js';

/** `frame` and `scratch` are addresses in the heap. */
export type WasmKernel = (frame: number, scratch: number, from: number, to: number) => void;

const toIndex = (double: Code): Code => op('i64.trunc_sat_f64_s', [double]);
const wrap = (index: Code): Code => op('i32.wrap_i64', [index]);

/** Translates the loop IR statement by statement. Indices are i64, since a fused loop may count past 2^31. */
class Generator {
  readonly asm = new Assembler(['i32', 'i32', 'f64', 'f64']);
  private readonly vectors = new Vectors(this.asm);
  private readonly emitter: WasmEmitter;
  private readonly values = new Map<Value, Vector>();
  private readonly frame: Local;
  private readonly given: Record<'from' | 'to' | 'scratch', Local>;
  private readonly parameters: Local[];
  private readonly counters: Local[];

  constructor(program: Program) {
    const { asm } = this;
    const [frame, scratch, from, to] = asm.parameters;
    this.emitter = new WasmEmitter(this.vectors, program.target.hasFma);
    this.frame = frame;
    this.given = {
      from: asm.constant(toIndex(from)),
      to: asm.constant(toIndex(to)),
      scratch: asm.constant(op('i64.extend_i32_u', [scratch])),
    };
    this.parameters = range(program.parameters).map((slot) =>
      asm.constant(toIndex(op('f64.load', [frame], memoryAt(8 * (FRAME.parameters + slot))))),
    );
    this.counters = range(program.counters).map(() => asm.local('i64'));
    this.block(program.body);
  }

  private block(statements: readonly Statement[]): void {
    for (const statement of statements) {
      const result = this.statement(statement);
      if (result && 'target' in statement) this.values.set(statement.target as Value, result);
      this.vectors.keepOnly(result);
    }
  }

  private readonly vector = (value: Value): Vector => this.values.get(value) as Vector;

  private index(index: Index): Code {
    if (typeof index === 'number') return i64(index);
    switch (index.kind) {
      case 'counter':
        return this.counters[index.id];
      case 'parameter':
        return this.parameters[index.slot];
      case 'lane': {
        const lane = laneOf(this.vector(index.value), index.lane);
        return lane.type === 'i64' ? lane : op('i64.extend_i32_u', [lane]);
      }
      case 'add':
      case 'mul':
        return op(`i64.${index.kind}`, [this.index(index.a), this.index(index.b)]);
      case 'min': {
        const [a, b] = [this.index(index.a), this.index(index.b)];
        return op('i64.select', [a, b, op('i64.lt_s', [a, b])]);
      }
      case 'half':
        return op('i64.shr_u', [this.index(index.a), i64(1)]);
      case 'ones':
        return op('i64.ctz', [op('i64.xor', [this.index(index.a), i64(-1)])]);
      default:
        return this.given[index.kind];
    }
  }

  private readonly address = (index: Index): Address => {
    const folds = typeof index === 'object' && index.kind === 'add' && typeof index.b === 'number' && index.b > 0;
    return folds
      ? { base: wrap(this.index(index.a)), offset: index.b as number }
      : { base: wrap(this.index(index)), offset: 0 };
  };

  private addresses(access: Access): Addresses {
    return 'at' in access ? this.address(access.at) : access.each.map(this.address);
  }

  /** Emits one statement, and gives the value that it defines. */
  private statement(each: Statement): Vector | undefined {
    const { asm, vectors } = this;
    switch (each.kind) {
      case 'literal':
        return vectors.literal(each.target.type, each.value);
      case 'argument':
        return this.argument(each);
      case 'ramp':
        return this.ramp(each);
      case 'apply':
        return this.emitter.apply(each.name, each.target.type, each.args.map(this.vector));
      case 'slice':
        return vectors.slice(this.vector(each.source), each.first, each.target.lanes);
      case 'declare':
        return vectors.variable(this.vector(each.source), each.target.lanes);
      case 'load':
        return load(vectors, each.access.view, this.addresses(each.access), each.target.lanes);
      case 'assign':
        vectors.assign(this.vector(each.target), this.vector(each.source));
        break;
      case 'store':
        store(
          vectors,
          encode(vectors, each.access.view, this.vector(each.source)),
          this.addresses(each.access),
          each.lanes,
        );
        break;
      case 'append':
        this.append(each);
        break;
      case 'guard':
        this.guard(each);
        break;
      case 'count':
        asm.set(this.counters[each.target.id], this.index(each.value));
        break;
      case 'branch': {
        const { test } = each;
        const holds =
          'a' in test ? op('i64.lt_s', [this.index(test.a), this.index(test.b)]) : vectors.any(this.vector(test));
        asm.when(holds, () => this.block(each.body));
        break;
      }
      case 'loop':
        this.loop(each);
        break;
    }
    return undefined;
  }

  private loop({ counter, end, step, body }: StatementOf<'loop'>): void {
    const { asm } = this;
    const local = this.counters[counter.id];
    const goesOn = op('i64.lt_s', [local, this.index(end)]);
    asm.when(goesOn, () =>
      asm.repeat(() => {
        this.block(body);
        asm.set(local, op('i64.add', [local, i64(step)]));
        return goesOn;
      }),
    );
  }

  private argument({ target: { type }, slot }: StatementOf<'argument'>): Vector {
    const offset = 8 * (FRAME.parameters + this.parameters.length + slot);
    const raw = this.vectors.make(isBig(type) ? type : 'f64', 1, 8, () =>
      op('v128.load64_splat', [this.frame], memoryAt(offset)),
    );
    return type === 'bool' ? this.emitter.apply('cast', type, [raw]) : convert(this.vectors, raw, type);
  }

  private ramp({ target: { type, lanes }, start, step }: StatementOf<'ramp'>): Vector {
    const { vectors, asm } = this;
    const size = SIZE[type];
    const shape = integerShape(size);
    const spread = (index: Index): Code =>
      op(`${shape}.splat`, [size === 8 ? this.index(index) : wrap(this.index(index))]);
    const first = vectors.hold(spread(start));
    return vectors.make(type, lanes, size, (at) => {
      if (lanes === 1) return first;
      const numbers = constantOf(type, (lane) => toScalar((at * 16) / size + lane, type));
      return op(`${shape}.add`, [
        first,
        asm.constant(step === 1 ? numbers : op(`${shape}.mul`, [numbers, spread(step)])),
      ]);
    });
  }

  /** Without a branch: a lane that is not chosen goes to scratch memory, since the next element may be another thread's. */
  private append({ view, cursor, source, when, lanes }: StatementOf<'append'>): void {
    const { asm, vectors } = this;
    const encoded = encode(vectors, view, this.vector(source));
    const mask = this.vector(when);
    const perRegister = 16 / mask.width;
    const [bits, chosen, next] = [asm.local('i32'), asm.local('i32'), asm.local('i32')];
    const discarded = op('i32.add', [asm.parameters[1], i32(SCRATCH_BYTES - 16)]);
    const storeLanes = (): void => {
      asm.set(next, wrap(this.counters[cursor.id]));
      for (const lane of range(lanes)) {
        if (lane % perRegister === 0)
          asm.set(bits, op(`${integerShape(mask.width)}.bitmask`, [registerOf(mask, lane / perRegister)]));
        asm.set(chosen, op('i32.and', [op('i32.shr_u', [bits, i32(lane % perRegister)]), i32(1)]));
        storeLane(vectors, encoded, lane, { base: op('i32.select', [next, discarded, chosen]), offset: 0 });
        asm.set(next, op('i32.add', [next, op('i32.shl', [chosen, i32(Math.log2(encoded.width))])]));
      }
      asm.set(this.counters[cursor.id], op('i64.extend_i32_u', [next]));
    };
    // A sparse mask skips most vectors, and a dense one hardly any, so this branch is easy to predict.
    if (lanes >= 8) asm.when(vectors.any(mask), storeLanes);
    else storeLanes();
  }

  private guard({ ok, witness, fault }: StatementOf<'guard'>): void {
    const { asm, vectors } = this;
    const failed = this.emitter.apply('logical_not', 'bool', [this.vector(ok)]);
    const report = (slot: number, double: Code): void =>
      asm.run(op('f64.store', [this.frame, double], memoryAt(8 * slot)));
    asm.when(vectors.any(failed), () => {
      const witnesses = convert(vectors, this.vector(witness), 'f64');
      report(FRAME.fault, op('f64.convert_i32_s', [i32(fault + 1)]));
      for (const lane of range(failed.lanes).reverse()) {
        const flag = laneOf(vectors.resize(failed, 4), lane);
        asm.when(flag, () => report(FRAME.witness, laneOf(witnesses, lane)));
      }
    });
  }
}

/** A module whose export `run` is a `WasmKernel`. It imports the heap and the host's functions from `host`. */
export const generateWasm = (program: Program): Uint8Array<ArrayBuffer> => new Generator(program).asm.finish();
