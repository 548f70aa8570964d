// A statement is one fused loop nest for every shape of a class. Its extents, strides, addresses and numbers all
// arrive with each run, so lowering it takes no decision that a new length could undo.

import type { Fault } from './graph/node.js';
import { buildLaunch, type Launch } from './loops/build.js';
import type { Backend } from './loops/program.js';
import { applyUfunc, checkedIndex, convert, placeOf, readElement, writeElement } from './lower/elements.js';
import { type Affine, along, fixed, multiple, sum } from './nest/affine.js';
import { type Axis, type Expr, Exprs, iterations, type Place } from './nest/expr.js';
import type { Nest, Write } from './nest/nest.js';
import { narrowSums } from './passes/narrow.js';
import { unrollLoop } from './passes/unroll.js';
import { SHORT_AXIS } from './tuning.js';
import type { DType } from './types/dtype.js';
import { isFloat, type ScalarType } from './types/scalar.js';
import { findsPosition, reducer } from './ufuncs/reducers.js';
import { ufunc } from './ufuncs/table.js';

/**
 * One step of a statement, which works on a stack of values. Operands and numbers are taken in the order given.
 *
 * | word | pops | takes | |
 * | --- | --- | --- | --- |
 * | `load` | `detail` indices | an operand | its element |
 * | `position` | | an operand | what its address and strides add up to |
 * | `number` | | a number | |
 * | `again` | | | the value of instruction `detail` |
 * | a ufunc, `cast`, `check` | its operands | | |
 * | `index` | a position | an extent and a stride | the position, checked |
 * | `target` | `detail` indices | an operand | says where the next `store` goes |
 * | `previous` | | | what the target holds |
 * | `fold`, `scan` | a value, and its position if the reducer `detail` finds one | | over the inner loops |
 * | `store` | a value | | |
 * | `append` | a value and a condition | | |
 */
export interface Instruction {
  readonly word: string;
  readonly dtype: DType;
  readonly detail: number | string;
}

/** What a kernel may know of one loop. */
export interface LoopClass {
  /** A length up to `SHORT_AXIS` is exact, and is unrolled. */
  readonly length: number | 'few' | 'many';
  /** For each operand, its step in elements, if that is known. */
  readonly steps: readonly (number | undefined)[];
}

export interface Statement {
  readonly instructions: readonly Instruction[];
  /** Outermost first. The last `inner` of them belong to a fold or a scan. */
  readonly loops: readonly LoopClass[];
  readonly inner: number;
  readonly aligned: boolean;
}

/** Where a run finds one of a kernel's parameters. */
export type Source =
  | { readonly kind: 'extent'; readonly loop: number }
  | { readonly kind: 'stride'; readonly operand: number; readonly loop: number }
  | { readonly kind: 'address'; readonly operand: number; readonly plus: number }
  | { readonly kind: 'number'; readonly slot: number }
  | { readonly kind: 'fixed'; readonly value: number };

export interface StatementLaunch extends Launch {
  readonly sources: readonly Source[];
  /** For each of the program's faults, which `check` or `index` of the statement it is. */
  readonly checks: readonly number[];
  /** The work of one step of the innermost loop. */
  readonly cost: number;
  /** Whether a call runs only the steps of the outermost loop that it is given. */
  readonly isShared: boolean;
}

/** The most steps of a statement that reduces. */
export const MAX_FOLDED_STEPS = 1 << 20;
/** A loop has `few` steps below this. */
export const FEW_STEPS = 16;

/** The passes see these lengths. A sum may be narrowed by its length, so that of `many` is the most. */
const LENGTHS = { few: SHORT_AXIS, many: MAX_FOLDED_STEPS };
/** Strides that are unknown stand in the nest as distinct numbers, which no pass scales. */
const FIRST_STAND_IN = 2 ** 40;
/** Unrolling adds a few steps to where a position starts. */
const SPACING = 64;

class Lowering {
  readonly exprs = new Exprs();
  readonly axes: readonly Axis[];
  readonly writes: Write[] = [];
  readonly ordered = new Set<Axis>();
  readonly faults: Fault[] = [];
  readonly standIns = new Map<number, Source>();
  private readonly stack: Expr[] = [];
  /** The stride of each index. */
  private readonly lookups = new Map<Expr, number>();
  private operands = 0;
  private numbers = 0;
  private target: Place | undefined;

  constructor(private readonly statement: Statement) {
    this.axes = statement.loops.map(({ length }) =>
      this.exprs.freshAxis(typeof length === 'number' ? length : LENGTHS[length]),
    );
    const values: (Expr | undefined)[] = [];
    for (const instruction of statement.instructions) {
      const value = instruction.word === 'again' ? values[instruction.detail as number] : this.run(instruction);
      values.push(value);
      if (value) this.stack.push(value);
    }
  }

  get innerAxes(): readonly Axis[] {
    return this.axes.slice(this.axes.length - this.statement.inner);
  }

  private pop(count: number): Expr[] {
    return this.stack.splice(this.stack.length - count);
  }

  private standIn(source: Source): number {
    const value = FIRST_STAND_IN + SPACING * this.standIns.size;
    this.standIns.set(value, source);
    return value;
  }

  private nextOffset(size: number): Affine {
    const operand = this.operands++;
    const strides = this.statement.loops.map(({ steps }, loop) => {
      const step = steps[operand];
      return along(this.axes[loop], step === undefined ? this.standIn({ kind: 'stride', operand, loop }) : step * size);
    });
    return sum(...strides);
  }

  private nextPlace(dtype: DType, lookups: number): Place {
    const looked = this.pop(lookups).map((index) => multiple(index, 1, this.lookups.get(index) as number));
    return placeOf(dtype, this.operands, sum(this.nextOffset(dtype.itemsize), ...looked), this.statement.aligned);
  }

  private nextNumber(type: ScalarType): Expr {
    return this.exprs.make({ kind: 'argument', slot: this.numbers++ }, type);
  }

  /** The run knows the message, which may name a length. */
  private nextFault(): Fault {
    return this.faults[this.faults.push({ error: 'ValueError', before: `${this.faults.length}`, after: '' }) - 1];
  }

  private run({ word, dtype, detail }: Instruction): Expr | undefined {
    const { exprs } = this;
    switch (word) {
      case 'load':
        return readElement(exprs, dtype, this.nextPlace(dtype, detail as number));
      case 'position':
        return exprs.position(
          dtype.scalar,
          sum(fixed(this.standIn({ kind: 'address', operand: this.operands, plus: 0 })), this.nextOffset(1)),
        );
      case 'number':
        return this.nextNumber(dtype.scalar);
      case 'cast':
        return convert(exprs, this.pop(1)[0], dtype);
      case 'check':
        return exprs.make({ kind: 'check', fault: this.nextFault() }, 'bool', this.pop(2));
      case 'index': {
        const index = checkedIndex(exprs, this.pop(1)[0], this.nextNumber(dtype.scalar), this.nextFault());
        this.lookups.set(index, this.standIn({ kind: 'number', slot: this.numbers++ }));
        return index;
      }
      case 'target':
        this.aim(dtype, detail as number);
        return undefined;
      case 'previous':
        return readElement(exprs, dtype, this.target as Place, true);
      case 'fold': {
        const state = exprs.fold(detail as string, this.innerAxes, this.pop(findsPosition(detail as string) ? 2 : 1));
        return convert(exprs, state[state.length - 1], dtype);
      }
      case 'scan':
        return this.scan(detail as string, this.pop(1)[0]);
      case 'store':
      case 'append': {
        const [value, when] = this.pop(word === 'store' ? 1 : 2);
        if (when) this.ordered.add(this.axes[0]);
        this.writes.push({ ...writeElement(exprs, dtype, this.target as Place, value), when });
        return undefined;
      }
      default:
        return applyUfunc(exprs, word, dtype, this.pop(ufunc(word).form.length));
    }
  }

  private aim(dtype: DType, lookups: number): void {
    const operand = this.operands;
    const place = this.nextPlace(dtype, lookups);
    const folded = this.statement.instructions.some(({ word }) => word === 'fold') ? this.innerAxes : [];
    const summands = place.address.summands.filter(({ atom }) => !folded.includes(atom as Axis));
    this.target = { ...place, address: { ...place.address, summands } };
    // An index may come twice, and then the later write counts.
    for (const [loop, { steps }] of this.statement.loops.entries())
      if (lookups > 0 && !steps[operand]) this.ordered.add(this.axes[loop]);
  }

  private scan(name: string, element: Expr): Expr {
    const [axis] = this.innerAxes;
    const { type } = element;
    // Only -0 leaves every float as it is when it is added.
    const start = name === 'add' && isFloat(type) ? -0 : reducer(name).start([type])[0];
    this.ordered.add(axis);
    return this.exprs.make({ kind: 'scan', name, axis }, type, [this.exprs.constant(type, start), element]);
  }
}

export function lowerStatement(statement: Statement, backend: Backend): StatementLaunch {
  const { exprs, axes, innerAxes, ordered, writes, faults, standIns } = new Lowering(statement);
  const own = axes.filter((axis) => ordered.has(axis) || !innerAxes.includes(axis));
  let nest: Nest = { kind: 'nest', axes: own, ordered: [...ordered], writes };
  const lengths = statement.loops.map(({ length }) => length);
  const short = axes.find((_, loop) => typeof lengths[loop] === 'number');
  if (short) nest = unrollLoop(nest, exprs, short);
  if (statement.inner > 0 && lengths.at(-1) === 'many') nest = narrowSums(nest, exprs);
  const shared = ordered.has(nest.axes[0]) ? undefined : nest.axes[0];
  const launch = buildLaunch(nest, backend, shared ?? null);
  const sources = launch.bindings.parameters.map(({ value, buffer, axis }): Source => {
    if (axis) return { kind: 'extent', loop: axes.indexOf(axis) };
    if (buffer !== undefined) return { kind: 'address', operand: buffer, plus: value };
    const source = standIns.get(value - (value % SPACING)) ?? { kind: 'fixed', value };
    return source.kind === 'address' ? { ...source, plus: value % SPACING } : source;
  });
  return {
    ...launch,
    sources,
    checks: launch.bindings.faults.map((fault) => faults.indexOf(fault)),
    cost: launch.tasks.work / iterations(axes),
    isShared: shared !== undefined,
  };
}
