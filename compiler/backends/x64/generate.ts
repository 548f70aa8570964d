import { FRAME, type Program, type Statement, type StatementOf, type Value, type View } from '../../loops/program.js';
import { isBig, SIZE, toScalar } from '../../types/scalar.js';
import { range } from '../lanes.js';
import { append } from './append.js';
import { assemble, type MachineCode } from './assemble.js';
import { Code, type Instruction, type Memory, Register } from './code.js';
import { CONDITIONS, GENERAL } from './encode.js';
import { areInterleaved, Indices } from './indices.js';
import { canInterleave, load, moved, onStack, store, storeInterleaved, storeLane } from './memory.js';
import { NativeEmitter } from './primitives.js';
import type { Vector } from './vectors.js';
import { Vectors } from './vectors.js';

/**
 * A function of six integers: the heap's own address, the last address in the heap from which a few vectors can be
 * touched, and then those of a `WasmKernel`.
 */
export interface NativeCode extends MachineCode {
  /** Whether it may stop early and report `NEEDS_HOST`. Its work must then be done again as WebAssembly. */
  readonly mayStop: boolean;
}

/** In place of the number of a failed guard. */
export const NEEDS_HOST = -1;

/** Translates the loop IR statement by statement. */
class Generator {
  mayStop = false;
  private readonly vectors: Vectors;
  private readonly emitter: NativeEmitter;
  private readonly indices: Indices;
  private readonly values = new Map<Value, Vector>();
  private readonly frame: Memory;
  private readonly end: Instruction;

  constructor(
    readonly code: Code,
    private readonly program: Program,
  ) {
    this.vectors = new Vectors(code);
    this.emitter = new NativeEmitter(this.vectors, () => this.stop());
    this.end = code.label();
    const heap = code.reserve(GENERAL.rdi);
    const slots = [GENERAL.rsi, GENERAL.rdx, GENERAL.rcx, GENERAL.r8, GENERAL.r9].map((number) => {
      const slot = code.stackSlot(8);
      code.effect('mov(store)', 16, [slot, Register.fixed(number)]);
      return slot;
    });
    const [limit, ...rest] = slots;
    const [frame, scratch, from, to] = rest.map((home) => Object.assign(code.value('mov', 16, [home]), { home }));
    this.frame = { base: heap, index: frame, offset: 0 };
    const parameters = range(program.parameters).map((slot) =>
      code.value('vcvttsd2si', 16, [this.slot(FRAME.parameters + slot)]),
    );
    const given = { heap, limit, named: { scratch, from, to }, parameters };
    this.indices = new Indices(this.vectors, given, program.body, this.vector);
    this.block(program.body);
    code.instructions.push(this.end);
  }

  private readonly vector = (value: Value): Vector => this.values.get(value) as Vector;

  private slot(at: number): Memory {
    return moved(this.frame, 8 * at);
  }

  private block(statements: readonly Statement[]): void {
    for (let at = 0; at < statements.length; at++) {
      const statement = statements[at];
      this.indices.next();
      if (this.storeTogether(statement, statements[at + 1])) {
        at++;
        continue;
      }
      const result = this.statement(statement);
      if (result && 'target' in statement) this.values.set(statement.target as Value, result);
    }
  }

  /** Two stores that fill each other's gaps, as those of real and imaginary parts do, become whole ones. */
  private storeTogether(a: Statement, b: Statement | undefined): boolean {
    if (a.kind !== 'store' || b?.kind !== 'store' || a.lanes !== b.lanes || !areInterleaved(a.access, b.access))
      return false;
    const { vectors, indices } = this;
    if (!canInterleave(vectors, this.vector(a.source), a.lanes) || a.access.view.type === 'bool') return false;
    const addresses = indices.addresses(a.access);
    if (typeof addresses === 'function') return false;
    const [even, odd] = [a, b].map(({ access, source }) => this.encode(access.view, source));
    storeInterleaved(vectors, even, odd, a.lanes, addresses.first);
    return true;
  }

  /** Emits one statement, and gives the value that it defines. */
  private statement(each: Statement): Vector | undefined {
    const { vectors, indices } = this;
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
        return this.load(each);
      case 'assign':
        vectors.assign(this.vector(each.target), this.vector(each.source));
        break;
      case 'store':
        store(vectors, this.encode(each.access.view, each.source), each.lanes, indices.addresses(each.access));
        break;
      case 'append':
        append(vectors, indices, each, this.encode(each.view, each.source), this.vector(each.when));
        break;
      case 'guard':
        this.guard(each);
        break;
      case 'count':
        indices.set(each.target, indices.register(each.value));
        break;
      case 'branch': {
        const { test } = each;
        if ('a' in test) indices.compare(test.a, test.b);
        this.code.when('a' in test ? CONDITIONS.less : vectors.any(this.vector(test)), () => this.block(each.body));
        break;
      }
      case 'loop':
        this.loop(each);
        break;
    }
    return undefined;
  }

  private loop({ counter, end, step, body }: StatementOf<'loop'>): void {
    const { code, indices } = this;
    indices.compare(counter, end);
    code.when(CONDITIONS.less, () =>
      code.repeat(() => {
        this.block(body);
        indices.set(counter, indices.register({ kind: 'add', a: counter, b: step }));
        indices.compare(counter, end);
        return CONDITIONS.less;
      }),
    );
  }

  private argument({ target: { type }, slot }: StatementOf<'argument'>): Vector {
    const { emitter } = this;
    const first = this.slot(FRAME.parameters + this.program.parameters + slot);
    const raw = emitter.term(load(this.vectors, isBig(type) ? type : 'f64', 1, { first, stride: 8 }));
    return emitter.vectorOf(type === 'bool' ? raw.ne(0) : raw.to(type));
  }

  private ramp({ target: { type, lanes }, start, step }: StatementOf<'ramp'>): Vector {
    const { vectors, emitter, code } = this;
    const width = SIZE[type];
    const [first, factor] = [start, step].map((index) =>
      emitter.term({ type, lanes: 1, width, registers: [code.value('vmovq', 16, [this.indices.register(index)])] }),
    );
    if (lanes === 1) return emitter.vectorOf(first);
    const numbers = emitter.term(
      vectors.make(type, lanes, width, (at, length) =>
        vectors.constant(type, (lane) => toScalar((at * length) / width + lane, type)),
      ),
    );
    return emitter.vectorOf(first.add(step === 1 ? numbers : numbers.mul(factor)));
  }

  private reverseBytes(vector: Vector): Vector {
    const order = this.vectors.constant('u8', (byte) => (byte % 16) ^ (vector.width - 1));
    return this.vectors.map(vector.type, [vector], (length, [each]) =>
      this.code.value('vpshufb', length, [each, order]),
    );
  }

  private load({ access, target: { lanes } }: StatementOf<'load'>): Vector {
    const { type, swapped } = access.view;
    const raw = load(this.vectors, type === 'bool' ? 'u8' : type, lanes, this.indices.addresses(access));
    if (type === 'bool') return this.emitter.apply('cast', type, [raw]);
    return swapped ? this.reverseBytes(raw) : raw;
  }

  /** `source` as the bytes that memory holds. */
  private encode({ type, swapped }: View, source: Value): Vector {
    const vector = this.vector(source);
    if (type === 'bool') return this.emitter.apply('cast', 'u8', [vector]);
    return swapped ? this.reverseBytes(vector) : vector;
  }

  private report(slot: number, double: Vector): void {
    storeLane(this.vectors, double.registers[0], 8, 0, this.slot(slot));
  }

  private guard({ ok, witness, fault }: StatementOf<'guard'>): void {
    const { code, vectors, emitter } = this;
    const failed = emitter.apply('logical_not', 'bool', [this.vector(ok)]);
    vectors.whenAny(failed, () => {
      const [first] = vectors.resize(failed, 1).registers;
      const lane = code.value('tzcnt', 16, [vectors.bitsOf(first, 1, Math.min(failed.lanes, vectors.bytes))]);
      const witnesses = emitter.apply('cast', 'f64', [this.vector(witness)]);
      const index = code.value('and(imm)', 16, [lane], witnesses.lanes - 1);
      const address = { ...onStack(vectors, witnesses)(0), index, scale: 8 };
      this.report(FRAME.fault, vectors.literal('f64', fault + 1));
      this.report(FRAME.witness, load(vectors, 'f64', 1, { first: address, stride: 8 }));
    });
  }

  /** Machine code cannot call JavaScript, which the math functions do for a few huge arguments. */
  private stop(): void {
    this.mayStop = true;
    this.report(FRAME.fault, this.vectors.literal('f64', NEEDS_HOST));
    this.code.jump(undefined, this.end);
  }
}

export function generateNative(program: Program): NativeCode {
  const { code, mayStop } = new Generator(new Code(program.target), program);
  return { ...assemble(code), mayStop };
}
