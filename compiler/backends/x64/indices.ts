// Counters and addresses, in general registers.
import type { Access, Counter, Index, Statement, Value } from '../../loops/program.js';
import { isSigned, SIZE } from '../../types/scalar.js';
import type { Code, Memory, Operand, Register } from './code.js';
import { type Addresses, onStack } from './memory.js';
import type { Vector, Vectors } from './vectors.js';

/** What a kernel is called with. `limit` is the last address from which any access stays within the heap. */
export interface Given {
  readonly heap: Register;
  readonly limit: Operand;
  readonly named: Readonly<Record<'from' | 'to' | 'scratch', Register>>;
  readonly parameters: readonly Register[];
}

/** `constant` plus the terms. */
interface Sum {
  readonly terms: readonly { readonly register: Register; readonly scale: number }[];
  readonly constant: number;
}

/** Leaves room for what loads and stores add to an offset. */
const isShort = (value: number): boolean => Math.abs(value) < 2 ** 30;
const isScale = (value: Index): value is number => value === 2 || value === 4 || value === 8;

function forEachStatement(statements: readonly Statement[], visit: (each: Statement) => void): void {
  for (const each of statements) {
    visit(each);
    if ('body' in each) forEachStatement(each.body, visit);
  }
}

/** An index without the number that is added to it last, and that number. */
function apart(index: Index): [Index, number] {
  if (typeof index === 'number') return [0, index];
  return index.kind === 'add' && typeof index.b === 'number' ? [index.a, index.b] : [index, 0];
}

/** Whether the lanes of `a` and of `b`, taken in turn, are neighbouring elements. */
export function areInterleaved(a: Access, b: Access): boolean {
  if (!('each' in a) || !('each' in b) || a.view !== b.view) return false;
  const [start, first] = apart(a.each[0]);
  return a.each
    .flatMap((index, lane) => [index, b.each[lane]].map(apart))
    .every(([rest, offset], at) => rest === start && offset === first + at * SIZE[a.view.type]);
}

export class Indices {
  private readonly code: Code;
  private readonly counters: Register[] = [];
  /** The counters that change after they are set, and those that depend on what an array holds. */
  private readonly changing = new Set<Counter>();
  private readonly unproved = new Set<Counter>();
  /** What the running statement has computed, so that its lanes share it. */
  private readonly pointers = new Map<Register, Register>();
  private readonly stacked = new Map<Value, (lane: number) => Memory>();

  constructor(
    private readonly vectors: Vectors,
    private readonly given: Given,
    body: readonly Statement[],
    private readonly vectorOf: (value: Value) => Vector,
  ) {
    this.code = vectors.code;
    const counts: { target: Counter; value: Index }[] = [];
    const seen = new Set<Counter>();
    forEachStatement(body, (each) => {
      if (each.kind === 'loop') this.changing.add(each.counter);
      if (each.kind === 'append') for (const set of [this.changing, this.unproved]) set.add(each.cursor);
      if (each.kind !== 'count') return;
      (seen.has(each.target) ? this.changing : seen).add(each.target);
      counts.push(each);
    });
    for (let known = -1; known < this.unproved.size; ) {
      known = this.unproved.size;
      for (const { target, value } of counts) if (!this.isProved(value)) this.unproved.add(target);
    }
  }

  /** Forgets what holds for one statement only. */
  next(): void {
    this.pointers.clear();
    this.stacked.clear();
  }

  set(counter: Counter, value: Register): void {
    const { code, counters } = this;
    if (!this.changing.has(counter) && !value.isVariable) counters[counter.id] = value;
    else {
      counters[counter.id] ??= code.variable('general', 8);
      code.assign(counters[counter.id], value);
    }
  }

  /** Sets the flags by `a - b`. */
  compare(a: Index, b: Index): void {
    if (typeof b === 'number' && isShort(b)) this.code.effect('cmp(imm)', 16, [this.register(a)], b);
    else this.code.effect('cmp', 16, [this.register(a), this.register(b)]);
  }

  register(index: Index): Register {
    const { code } = this;
    if (typeof index === 'number')
      return isShort(index)
        ? code.pinned('mov(imm)', [], index)
        : code.constant('general', `index ${index}`, () => new Uint8Array(BigInt64Array.of(BigInt(index)).buffer));
    switch (index.kind) {
      case 'counter':
        return this.counters[index.id];
      case 'parameter':
        return this.given.parameters[index.slot];
      case 'lane':
        return this.lane(index.value, index.lane);
      case 'add':
        return code.value('lea', 16, [this.asMemory(this.sumOf(index))]);
      case 'mul': {
        const [a, b] = typeof index.a === 'number' ? [index.b, index.a] : [index.a, index.b];
        return typeof b === 'number' && isShort(b)
          ? code.value('imul(imm)', 16, [this.register(a)], b)
          : code.value('imul', 16, [this.register(a), this.register(b)]);
      }
      case 'min':
        return this.least(this.register(index.a), this.register(index.b), 'cmovg');
      case 'half':
        return code.value('shr(imm)', 16, [this.register(index.a)], 1);
      case 'ones':
        return code.value('tzcnt', 16, [code.value('not', 16, [this.register(index.a)])]);
      default:
        return this.given.named[index.kind];
    }
  }

  /** An address in the heap that no data can move out of it. A negative one counts as huge. */
  clamped(address: Register): Memory {
    const { heap, limit } = this.given;
    return { base: heap, index: this.least(address, limit, 'cmova'), offset: 0 };
  }

  addresses(access: Access): Addresses {
    if ('at' in access) return { first: this.address(access.at), stride: SIZE[access.view.type] };
    const { each } = access;
    const parts = each.map(apart);
    const [[start, first], [, second] = parts[0]] = parts;
    const isEven = parts.every(([rest, offset], lane) => rest === start && offset === first + lane * (second - first));
    return isEven && this.isProved(start)
      ? { first: this.address(each[0]), stride: second - first }
      : (lane) => this.address(each[lane]);
  }

  /** The graph's verifier has proved all addresses that depend on no data. */
  private isProved(index: Index): boolean {
    if (typeof index === 'number') return true;
    if (index.kind === 'lane') return false;
    if (index.kind === 'counter') return !this.unproved.has(index);
    return (!('a' in index) || this.isProved(index.a)) && (!('b' in index) || this.isProved(index.b));
  }

  private address(index: Index): Memory {
    if (!this.isProved(index)) return this.clamped(this.register(index));
    const { terms, constant } = this.sumOf(index);
    const { heap } = this.given;
    if (terms.length < 2) return this.asMemory({ terms: [{ register: heap, scale: 1 }, ...terms], constant });
    const [{ register, scale }, ...rest] = terms;
    const pointer =
      (scale === 1 && this.pointers.get(register)) ||
      this.code.value('lea', 16, [{ base: heap, index: register, scale, offset: 0 }]);
    if (scale === 1) this.pointers.set(register, pointer);
    return this.asMemory({ terms: [{ register: pointer, scale: 1 }, ...rest], constant });
  }

  private sumOf(index: Index): Sum {
    if (typeof index === 'number' && isShort(index)) return { terms: [], constant: index };
    if (typeof index === 'object' && index.kind === 'add') {
      const [a, b] = [this.sumOf(index.a), this.sumOf(index.b)];
      const constant = a.constant + b.constant;
      const terms = [...a.terms, ...b.terms];
      return isShort(constant)
        ? { terms, constant }
        : { terms: [...terms, { register: this.register(constant), scale: 1 }], constant: 0 };
    }
    if (typeof index === 'object' && index.kind === 'mul' && isScale(index.b))
      return { terms: [{ register: this.register(index.a), scale: index.b }], constant: 0 };
    return { terms: [{ register: this.register(index), scale: 1 }], constant: 0 };
  }

  /** Adds terms until one addressing mode holds the rest. */
  private asMemory({ terms, constant }: Sum): Memory {
    const { code } = this;
    const at = terms.findIndex(({ scale }) => scale === 1);
    let sum: Memory = { base: at < 0 ? this.register(0) : terms[at].register, offset: 0 };
    for (const { register, scale } of terms.filter((_, each) => each !== at))
      sum = { base: sum.index ? code.value('lea', 16, [sum]) : sum.base, index: register, scale, offset: 0 };
    return { ...sum, offset: constant };
  }

  private least(a: Register, b: Operand, move: 'cmovg' | 'cmova'): Register {
    this.code.effect('cmp', 16, [a, b]);
    return this.code.pinned(move, [a, b]);
  }

  private lane(value: Value, lane: number): Register {
    const { code, vectors, stacked } = this;
    const vector = this.vectorOf(value);
    const { width, type } = vector;
    let source: Operand;
    if (vector.lanes === 1) source = code.value('vmovq(from)', 16, [vector.registers[0]]);
    else {
      const address = stacked.get(value) ?? onStack(vectors, vector);
      stacked.set(value, address);
      source = address(lane);
    }
    if (width === 8) return 'offset' in source ? code.value('mov', 16, [source]) : source;
    const name = width < 4 ? `mov${isSigned(type) ? 's' : 'z'}x(${8 * width})` : isSigned(type) ? 'movsxd' : 'mov(32)';
    return code.value(name, 16, [source]);
  }
}
