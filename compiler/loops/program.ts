// The loop IR: what all back ends translate. It holds no extent, stride, address or scalar, only slots for them,
// so one compiled program serves every array with the same pattern.

import type { Fault } from '../graph/node.js';
import type { Polynomial, Size } from '../sizes/size.js';
import type { Target } from '../target.js';
import { type Scalar, type ScalarType, SIZE, showScalar } from '../types/scalar.js';

/**
 * A kernel's frame is a row of 8-byte slots in the heap: the number of a failed guard plus one, its witness, the
 * parameters, then the scalars. All are f64 but the 64-bit integer scalars.
 */
export const FRAME = { fault: 0, witness: 1, parameters: 2 } as const;

/** A register of `lanes` elements. One with a single lane stands for the same value in all. */
export interface Value {
  readonly id: number;
  readonly type: ScalarType;
  readonly lanes: number;
}

/** Whole-number arithmetic for counters and addresses. */
export type Index =
  | number
  | Counter
  | { readonly kind: 'parameter'; readonly slot: number }
  /** The task's range on the loop that threads share, and where this thread's scratch memory starts. */
  | { readonly kind: 'from' | 'to' | 'scratch' }
  | { readonly kind: 'lane'; readonly value: Value; readonly lane: number }
  | { readonly kind: 'add' | 'mul' | 'min'; readonly a: Index; readonly b: Index }
  /** How many of the lowest bits are set, and the quotient by two of what is not negative. */
  | { readonly kind: 'ones' | 'half'; readonly a: Index };

export interface Counter {
  readonly kind: 'counter';
  readonly id: number;
}

/** A buffer, as elements of one type. Addresses count bytes, except in a JavaScript typed array: there, elements. */
export interface View {
  readonly id: number;
  readonly type: ScalarType;
  readonly aligned: boolean;
  readonly swapped: boolean;
}

/** Neighbouring elements from `at` on, or an address for `each` lane. */
export type Access = { readonly view: View } & ({ readonly at: Index } | { readonly each: readonly Index[] });

export type Statement =
  | { readonly kind: 'literal'; readonly target: Value; readonly value: Scalar }
  | { readonly kind: 'argument'; readonly target: Value; readonly slot: number }
  /** Lane k is `start + k * step`. */
  | { readonly kind: 'ramp'; readonly target: Value; readonly start: Index; readonly step: Index }
  | { readonly kind: 'apply'; readonly target: Value; readonly name: string; readonly args: readonly Value[] }
  /** The lanes of `source` from `first` on. */
  | { readonly kind: 'slice'; readonly target: Value; readonly source: Value; readonly first: number }
  /** Only a declared value may be assigned again. */
  | { readonly kind: 'declare' | 'assign'; readonly target: Value; readonly source: Value }
  | { readonly kind: 'load'; readonly target: Value; readonly access: Access }
  | { readonly kind: 'store'; readonly access: Access; readonly source: Value; readonly lanes: number }
  /** Stores the lanes where `when` holds from `cursor` on, and moves it. It may spoil the element after the last. */
  | {
      readonly kind: 'append';
      readonly view: View;
      readonly cursor: Counter;
      readonly source: Value;
      readonly when: Value;
      readonly lanes: number;
    }
  /** Reports `fault`, and `witness`, if some lane is not `ok`. The run goes on. */
  | { readonly kind: 'guard'; readonly ok: Value; readonly witness: Value; readonly fault: number }
  | { readonly kind: 'count'; readonly target: Counter; readonly value: Index }
  /** Runs if some lane holds, or if `a < b`. */
  | {
      readonly kind: 'branch';
      readonly test: Value | { readonly a: Index; readonly b: Index };
      readonly body: readonly Statement[];
    }
  /** Runs while `counter < end`, and leaves the counter where it stopped. */
  | {
      readonly kind: 'loop';
      readonly counter: Counter;
      readonly end: Index;
      readonly step: number;
      readonly body: readonly Statement[];
    };

export type StatementOf<Kind extends Statement['kind']> = Statement & { readonly kind: Kind };

export interface Program {
  readonly target: Target;
  readonly views: readonly View[];
  readonly parameters: number;
  readonly counters: number;
  readonly body: readonly Statement[];
}

/** Stands for each thread's scratch memory among buffer numbers. */
export const SCRATCH = -1;

/** What fills a program's slots for one nest. */
export interface Bindings {
  /** The buffer of each view. */
  readonly buffers: readonly number[];
  /** Each is `(value + the buffer's address, if it has one) / unit`. */
  readonly parameters: readonly {
    readonly value: Size;
    readonly buffer: number | undefined;
    readonly unit: number;
  }[];
  /** Each is the plan's argument `slot`, or else `value`. */
  readonly scalars: readonly {
    readonly type: ScalarType;
    readonly slot: number | undefined;
    readonly value: Scalar | Polynomial;
  }[];
  readonly faults: readonly Fault[];
}

export const isTyped = (view: Pick<View, 'aligned' | 'swapped'>): boolean => view.aligned && !view.swapped;

/** How far an index moves from one element to the next: a typed array counts elements, a DataView bytes. */
export const stepOf = (view: View): number => (isTyped(view) ? 1 : SIZE[view.type]);

export function plus(a: Index, b: Index): Index {
  if (typeof a === 'number' && typeof b === 'number') return a + b;
  if (typeof a === 'object' && a.kind === 'add' && typeof a.b === 'number' && typeof b === 'number')
    return plus(a.a, a.b + b);
  return b === 0 ? a : a === 0 ? b : { kind: 'add', a, b };
}

export function times(a: Index, b: Index): Index {
  if (typeof a === 'number' && typeof b === 'number') return a * b;
  return a === 0 || b === 0 ? 0 : b === 1 ? a : a === 1 ? b : { kind: 'mul', a, b };
}

const showValue = ({ id }: Value): string => `v${id}`;
const showTarget = ({ id, type, lanes }: Value): string => `v${id}: ${type}${lanes > 1 ? `x${lanes}` : ''} =`;
const showView = ({ id, type, aligned, swapped }: View): string =>
  `m${id}.${type}${aligned ? '' : '.unaligned'}${swapped ? '.swapped' : ''}`;

function showIndex(index: Index): string {
  if (typeof index === 'number') return `${index}`;
  switch (index.kind) {
    case 'counter':
      return `i${index.id}`;
    case 'parameter':
      return `p${index.slot}`;
    case 'lane':
      return `v${index.value.id}[${index.lane}]`;
    case 'add':
      return `${showIndex(index.a)} + ${showIndex(index.b)}`;
    case 'mul':
    case 'min':
      return `${index.kind}(${showIndex(index.a)}, ${showIndex(index.b)})`;
    case 'ones':
    case 'half':
      return `${index.kind}(${showIndex(index.a)})`;
    default:
      return index.kind;
  }
}

const showAccess = (access: Access): string =>
  `${showView(access.view)}[${'at' in access ? showIndex(access.at) : access.each.map(showIndex).join(', ')}]`;

function showStatement(each: Statement, indent: string): string {
  switch (each.kind) {
    case 'literal':
      return `${showTarget(each.target)} ${showScalar(each.value)}`;
    case 'argument':
      return `${showTarget(each.target)} s${each.slot}`;
    case 'ramp':
      return `${showTarget(each.target)} ramp(${showIndex(each.start)}, ${showIndex(each.step)})`;
    case 'apply':
      return `${showTarget(each.target)} ${each.name}(${each.args.map(showValue).join(', ')})`;
    case 'slice':
      return `${showTarget(each.target)} ${showValue(each.source)}[${each.first}:]`;
    case 'declare':
      return `let ${showTarget(each.target)} ${showValue(each.source)}`;
    case 'assign':
      return `${showValue(each.target)} = ${showValue(each.source)}`;
    case 'load':
      return `${showTarget(each.target)} ${showAccess(each.access)}`;
    case 'store':
      return `${showAccess(each.access)} x${each.lanes} = ${showValue(each.source)}`;
    case 'append':
      return `${showView(each.view)}[${showIndex(each.cursor)}++] x${each.lanes} = ${showValue(each.source)} if ${showValue(each.when)}`;
    case 'guard':
      return `fault ${each.fault} at ${showValue(each.witness)} unless ${showValue(each.ok)}`;
    case 'count':
      return `${showIndex(each.target)} = ${showIndex(each.value)}`;
    case 'branch': {
      const test = 'a' in each.test ? `${showIndex(each.test.a)} < ${showIndex(each.test.b)}` : showValue(each.test);
      return `if ${test}:${showBody(each.body, `${indent}  `)}`;
    }
    case 'loop':
      return `for ${showIndex(each.counter)} < ${showIndex(each.end)} step ${each.step}:${showBody(each.body, `${indent}  `)}`;
  }
}

const showBody = (body: readonly Statement[], indent: string): string =>
  body.reduce((text, each) => `${text}\n${indent}${showStatement(each, indent)}`, '');

/** The program as text. It leaves nothing out, so it is also the key of the kernel cache. */
export const showProgram = ({ target, body }: Program): string => `${target.name}:${showBody(body, '  ')}`;
