// What each primitive means in JavaScript. One syntax writes that as text, and the interpreter's makes closures of it.

import { isBig, isFloat, isSigned, limits, type Scalar, type ScalarType, SIZE } from '../../types/scalar.js';
import type { HostFunction, Primitive } from '../../ufuncs/term.js';

export type Operator =
  '+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '<<' | '>>' | '>>>' | '<' | '<=' | '===' | '!==' | '||';
type MathName = Exclude<HostFunction, 'fmod'> | 'abs' | 'sqrt' | 'floor' | 'ceil' | 'trunc' | 'fround' | 'imul';
/** `h` holds the helpers. */
export type Callee =
  `Math.${MathName}` | `h.${'rint' | 'copysign' | 'toFloat32'}` | `BigInt${'' | '.asIntN' | '.asUintN'}` | 'Number';
export type WideType = 'f64' | 'f32' | 'i64' | 'u64' | 'i32' | 'u32';

/** Builds expressions of type `E`. */
export interface Syntax<E> {
  infix(x: E | Scalar, operator: Operator, y: E | Scalar): E;
  prefix(operator: '+' | '-' | '~', x: E): E;
  choose(condition: E, x: E, y: E): E;
  call(callee: Callee, ...args: (E | Scalar)[]): E;
  /** The bits of `x` as another type of the same size. */
  reinterpret(x: E, from: WideType, to: WideType): E;
}

/** The name of each type in the methods of a `DataView`. */
export const ACCESSORS = {
  bool: 'Uint8',
  i8: 'Int8',
  u8: 'Uint8',
  i16: 'Int16',
  u16: 'Uint16',
  i32: 'Int32',
  u32: 'Uint32',
  i64: 'BigInt64',
  u64: 'BigUint64',
  f32: 'Float32',
  f64: 'Float64',
} as const;

/** Rounds or wraps a result into its type. A bool is 0 or 1; 64-bit integers are bigints. */
function fitted<E>(s: Syntax<E>, x: E, type: ScalarType): E {
  const spare = 32 - 8 * SIZE[type];
  if (isFloat(type)) return type === 'f32' ? s.call('Math.fround', x) : x;
  if (isBig(type)) return s.call(type === 'i64' ? 'BigInt.asIntN' : 'BigInt.asUintN', 64, x);
  if (spare === 0) return s.infix(x, type === 'i32' ? '|' : '>>>', 0);
  return isSigned(type) ? s.infix(s.infix(x, '<<', spare), '>>', spare) : s.infix(x, '&', Number(limits(type)[1]));
}

export function converted<E>(s: Syntax<E>, x: E, from: ScalarType, to: ScalarType): E {
  if (isBig(to)) return fitted(s, isBig(from) ? x : s.call('BigInt', isFloat(from) ? s.call('Math.trunc', x) : x), to);
  if (!isBig(from)) return fitted(s, x, to);
  if (to === 'f32') return s.call('h.toFloat32', x);
  return to === 'f64' ? s.call('Number', x) : fitted(s, s.call('Number', s.call('BigInt.asIntN', 32, x)), to);
}

/** `type` is the result's, and `from` that of the last operand. */
type Meaning = <E>(s: Syntax<E>, args: readonly E[], type: ScalarType, from: ScalarType) => E;

const arithmetic =
  (operator: Operator): Meaning =>
  (s, [x, y], type) =>
    fitted(s, s.infix(x, operator, y), type);
const comparing =
  (operator: Operator): Meaning =>
  (s, [x, y]) =>
    s.prefix('+', s.infix(x, operator, y));
const calling =
  (callee: Callee): Meaning =>
  (s, args) =>
    s.call(callee, ...args);

export const MEANINGS: Readonly<Record<Primitive, Meaning>> = {
  add: arithmetic('+'),
  sub: arithmetic('-'),
  mul: (s, [x, y], type) =>
    fitted(s, isFloat(type) || isBig(type) ? s.infix(x, '*', y) : s.call('Math.imul', x, y), type),
  div: arithmetic('/'),
  quot: arithmetic('/'),
  neg: (s, [x], type) => fitted(s, s.prefix('-', x), type),
  abs: (s, [x], type) =>
    fitted(s, isBig(type) ? s.choose(s.infix(x, '<', 0n), s.prefix('-', x), x) : s.call('Math.abs', x), type),
  sqrt: (s, [x], type) => fitted(s, s.call('Math.sqrt', x), type),
  floor: calling('Math.floor'),
  ceil: calling('Math.ceil'),
  trunc: calling('Math.trunc'),
  rint: calling('h.rint'),
  copysign: calling('h.copysign'),
  min: (s, [x, y]) => s.choose(s.infix(s.infix(y, '<', x), '||', s.infix(y, '!==', y)), y, x),
  max: (s, [x, y]) => s.choose(s.infix(s.infix(x, '<', y), '||', s.infix(y, '!==', y)), y, x),
  lesser: (s, [x, y]) => s.choose(s.infix(y, '<', x), y, x),
  greater: (s, [x, y]) => s.choose(s.infix(x, '<', y), y, x),
  eq: comparing('==='),
  ne: comparing('!=='),
  lt: comparing('<'),
  le: comparing('<='),
  and: arithmetic('&'),
  or: arithmetic('|'),
  xor: arithmetic('^'),
  not: (s, [x], type) => fitted(s, s.prefix('~', x), type),
  shl: arithmetic('<<'),
  shr: (s, [x, y], type) => s.infix(x, type === 'u32' ? '>>>' : '>>', y),
  select: (s, [condition, x, y]) => s.choose(condition, x, y),
  convert: (s, [x], type, from) => converted(s, x, from, type),
  bitcast: (s, [x], type, from) =>
    SIZE[from] < 4 ? converted(s, x, from, type) : s.reinterpret(x, from as WideType, type as WideType),
};

export const hostCall = <E>(s: Syntax<E>, name: HostFunction, args: readonly E[], type: ScalarType): E =>
  fitted(s, name === 'fmod' ? s.infix(args[0], '%', args[1]) : s.call(`Math.${name}`, ...args), type);
