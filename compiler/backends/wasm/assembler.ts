// Assembles one WebAssembly function from typed expression trees. It checks every operand, and knows nothing of arrays.
import { invariant } from '../../errors.js';
import { OPCODES, unsigned, type WasmType } from './opcodes.js';

/** An instruction, with the operands that go on the stack before it. */
export interface Code {
  readonly type: WasmType | undefined;
  readonly operands: readonly Code[];
  readonly bytes: readonly number[];
}

/** Reads a local variable. */
export interface Local extends Code {
  readonly type: WasmType;
  readonly index: number;
}

const TYPE_CODES: Readonly<Record<WasmType, number>> = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, v128: 0x7b };
const [LOOP, IF, END, BRANCH_IF, CALL, GET, SET, NO_RESULT] = [0x03, 0x04, 0x0b, 0x0d, 0x10, 0x20, 0x21, 0x40];
const NONE: readonly Code[] = [];

/** The signed LEB128 encoding. */
function signed(value: number): number[] {
  const low = ((value % 128) + 128) % 128;
  const rest = (value - low) / 128;
  return rest === (low < 64 ? 0 : -1) ? [low] : [low | 128, ...signed(rest)];
}

export const i32 = (value: number): Code => ({ type: 'i32', operands: NONE, bytes: [0x41, ...signed(value | 0)] });
export const i64 = (value: number): Code => ({ type: 'i64', operands: NONE, bytes: [0x42, ...signed(value)] });

/** The instruction `name` on `operands`, followed by `immediates`. */
export function op(name: string, operands: readonly Code[], immediates?: readonly number[]): Code {
  const opcode = OPCODES.get(name);
  if (
    !opcode ||
    opcode.takes.length !== operands.length ||
    opcode.takes.some((type, at) => type !== operands[at].type)
  ) {
    invariant(false, `${name} takes ${operands.map(({ type }) => type)}`);
  }
  return { type: opcode.gives, operands, bytes: immediates ? opcode.bytes.concat(immediates) : opcode.bytes };
}

/** The immediates of a load or store: no promise of alignment, and a constant offset. */
export const memoryAt = (offset: number): number[] => [0, ...unsigned(offset)];

const list = (items: readonly (readonly number[])[]): number[] => [...unsigned(items.length), ...items.flat()];
const text = (name: string): number[] => list([...name].map((letter) => [letter.charCodeAt(0)]));
const section = (id: number, bytes: readonly number[]): number[] => [id, ...unsigned(bytes.length), ...bytes];
const signature = (takes: readonly WasmType[], gives: readonly WasmType[]): number[] => [
  0x60,
  ...list(takes.map((type) => [TYPE_CODES[type]])),
  ...list(gives.map((type) => [TYPE_CODES[type]])),
];

export class Assembler {
  readonly parameters: readonly Local[];
  private readonly types: WasmType[] = [];
  private readonly prologue: number[] = [];
  private readonly body: number[] = [];
  private readonly imports: { name: string; arity: number }[] = [];

  constructor(parameters: readonly WasmType[]) {
    this.parameters = parameters.map((type) => this.local(type));
  }

  local(type: WasmType): Local {
    const index = this.types.push(type) - 1;
    return { type, index, operands: NONE, bytes: [GET, ...unsigned(index)] };
  }

  /** A local that holds `code` from the start of the function. */
  constant(code: Code): Local {
    const local = this.local(code.type as WasmType);
    write(code, this.prologue);
    this.prologue.push(SET, ...unsigned(local.index));
    return local;
  }

  set(local: Local, code: Code): Local {
    invariant(local.type === code.type, 'a local keeps its type');
    write(code, this.body);
    this.body.push(SET, ...unsigned(local.index));
    return local;
  }

  /** Emits an instruction that leaves nothing on the stack. */
  run(code: Code): void {
    invariant(code.type === undefined, 'no result is dropped');
    write(code, this.body);
  }

  when(condition: Code, body: () => void): void {
    invariant(condition.type === 'i32', 'conditions are i32');
    write(condition, this.body);
    this.body.push(IF, NO_RESULT);
    body();
    this.body.push(END);
  }

  /** Runs `body` once, and again while the condition that it returns holds. */
  repeat(body: () => Code): void {
    this.body.push(LOOP, NO_RESULT);
    write(body(), this.body);
    this.body.push(BRANCH_IF, 0, END);
  }

  /** Calls the function `name` of the import module `host`, from f64s to an f64. */
  call(name: string, operands: readonly Code[]): Code {
    invariant(
      operands.every(({ type }) => type === 'f64'),
      'host functions take f64',
    );
    const known = this.imports.findIndex((each) => each.name === name);
    const index = known < 0 ? this.imports.push({ name, arity: operands.length }) - 1 : known;
    return { type: 'f64', operands, bytes: [CALL, ...unsigned(index)] };
  }

  /** A module that exports the function as `run`, and imports a shared memory as `host.memory`. */
  finish(): Uint8Array<ArrayBuffer> {
    const own = signature(
      this.parameters.map(({ type }) => type),
      [],
    );
    const memory = [...text('host'), ...text('memory'), 0x02, 0x03, 0, ...unsigned(65536)];
    const functions = this.imports.map(({ name, arity }) => [...text('host'), ...text(name), 0x00, arity]);
    const locals = list(this.types.slice(this.parameters.length).map((type) => [1, TYPE_CODES[type]]));
    const size = locals.length + this.prologue.length + this.body.length + 1;
    const entry = [1, ...unsigned(size)];
    const head = [
      ...[0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      ...section(1, list([own, signature(['f64'], ['f64']), signature(['f64', 'f64'], ['f64'])])),
      ...section(2, list([memory, ...functions])),
      ...section(3, list([[0]])),
      ...section(7, list([[...text('run'), 0x00, ...unsigned(functions.length)]])),
      ...[10, ...unsigned(entry.length + size), ...entry],
    ];
    return new Uint8Array(head.concat(locals, this.prologue, this.body, END));
  }
}

function write({ operands, bytes }: Code, out: number[]): void {
  for (let at = 0; at < operands.length; at++) write(operands[at], out);
  for (let at = 0; at < bytes.length; at++) out.push(bytes[at]);
}
