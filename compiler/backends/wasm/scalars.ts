// Structured code on unsigned integers, for the one kernel that does not come from a nest.
import { type Assembler, type Code, i32, i64, type Local, memoryAt, op } from './assembler.js';
import type { WasmType } from './opcodes.js';

export type IntLike = Int | number;

/** An expression of type i32 or i64. A comparison is an i32 that is 0 or 1. */
export class Int {
  constructor(readonly code: Code) {}

  add(y: IntLike): Int {
    return this.binary('add', y);
  }
  sub(y: IntLike): Int {
    return this.binary('sub', y);
  }
  mul(y: IntLike): Int {
    return this.binary('mul', y);
  }
  shl(y: IntLike): Int {
    return this.binary('shl', y);
  }
  shr(y: IntLike): Int {
    return this.binary('shr_u', y);
  }
  and(y: IntLike): Int {
    return this.binary('and', y);
  }
  eq(y: IntLike): Int {
    return this.binary('eq', y);
  }
  lt(y: IntLike): Int {
    return this.binary('lt_u', y);
  }
  le(y: IntLike): Int {
    return this.binary('le_u', y);
  }
  gt(y: IntLike): Int {
    return this.lift(y).lt(this);
  }
  min(y: IntLike): Int {
    return this.when(this.lt(y), y);
  }
  max(y: IntLike): Int {
    return this.when(this.gt(y), y);
  }

  /** This where `condition` holds, else `otherwise`, without a branch. */
  when(condition: Int, otherwise: IntLike): Int {
    return new Int(op(`${this.code.type}.select`, [this.code, this.lift(otherwise).code, condition.code]));
  }

  /** The bits that the value needs. */
  bitLength(): Int {
    return this.lift(this.code.type === 'i64' ? 64 : 32).sub(new Int(op(`${this.code.type}.clz`, [this.code])));
  }

  to(type: 'i32' | 'i64'): Int {
    return type === this.code.type
      ? this
      : new Int(op(type === 'i32' ? 'i32.wrap_i64' : 'i64.extend_i32_u', [this.code]));
  }

  lift(value: IntLike): Int {
    return typeof value === 'number' ? new Int((this.code.type === 'i64' ? i64 : i32)(value)) : value;
  }

  private binary(name: string, y: IntLike): Int {
    return new Int(op(`${this.code.type}.${name}`, [this.code, this.lift(y).code]));
  }
}

export class Variable extends Int {
  constructor(
    private readonly asm: Assembler,
    private readonly local: Local,
  ) {
    super(local);
  }

  set(value: IntLike): void {
    this.asm.set(this.local, this.lift(value).code);
  }
}

/** Elements of `type` in memory, from the address `start` on. */
export class Row {
  constructor(
    private readonly asm: Assembler,
    private readonly type: 'i32' | 'i64',
    readonly start: Int,
  ) {}

  get(index: Int): Int {
    return new Int(op(`${this.type}.load`, [this.address(index).code], memoryAt(0)));
  }

  set(index: Int, value: Int): void {
    this.asm.run(op(`${this.type}.store`, [this.address(index).code, value.code], memoryAt(0)));
  }

  address(index: Int): Int {
    return this.start.add(index.shl(this.type === 'i64' ? 3 : 2));
  }
}

export class Procedure {
  constructor(readonly asm: Assembler) {}

  let(value: IntLike): Variable {
    const code = typeof value === 'number' ? i32(value) : value.code;
    return new Variable(this.asm, this.asm.set(this.asm.local(code.type as WasmType), code));
  }

  row(type: 'i32' | 'i64', start: Int): Row {
    return new Row(this.asm, type, this.let(start));
  }

  if(condition: Int, body: () => void): void {
    this.asm.when(condition.code, body);
  }

  while(condition: Int, body: () => void): void {
    this.if(condition, () =>
      this.asm.repeat(() => {
        body();
        return condition.code;
      }),
    );
  }

  for(from: IntLike, to: Int, body: (at: Int) => void): void {
    const [at, end] = [this.let(from), this.let(to)];
    this.while(at.lt(end), () => {
      body(at);
      at.set(at.add(1));
    });
  }
}
