import type { Fault } from '../graph/node.js';
import { type Affine, coefficientOf, keyOf } from '../nest/affine.js';
import { type Axis, type Expr, freeIn, type Place } from '../nest/expr.js';
import { type Polynomial, type Size, sub } from '../sizes/size.js';
import type { Target } from '../target.js';
import { SHORT_AXIS } from '../tuning.js';
import { type Scalar, type ScalarType, SIZE } from '../types/scalar.js';
import type { Apply } from '../ufuncs/reducers.js';
import {
  type Access,
  type Bindings,
  type Counter,
  type Index,
  isTyped,
  type Program,
  plus,
  SCRATCH,
  times,
  type Value,
  type View,
} from './program.js';
import { Scope } from './scope.js';

/** Reads this close to one another share an address, and differ by a literal. */
const NEARBY_BYTES = 64;

/** Writes statements, and turns the nest's numbers into slots, noting what to fill each with. */
export class Writer {
  readonly root = new Scope();
  private readonly views: View[] = [];
  private readonly buffers: number[] = [];
  private readonly parameters: Bindings['parameters'][number][] = [];
  private readonly scalars: Bindings['scalars'][number][] = [];
  private readonly faults: Fault[] = [];
  private readonly anchors = new Map<string, Size[]>();
  private values = 0;
  private counters = 0;

  constructor(readonly target: Target) {}

  finish(): { program: Program; bindings: Bindings } {
    const { target, views, buffers, parameters, scalars, faults, counters } = this;
    return {
      program: { target, views, parameters: parameters.length, counters, body: this.root.statements },
      bindings: { buffers, parameters, scalars, faults },
    };
  }

  value(type: ScalarType, lanes: number): Value {
    return { id: this.values++, type, lanes };
  }

  literal(type: ScalarType, value: Scalar): Value {
    const target = this.value(type, 1);
    this.root.statements.push({ kind: 'literal', target, value });
    return target;
  }

  /** A scalar that arrives with each run: the plan's argument `slot`, or else `value`. */
  scalar(type: ScalarType, slot: number | undefined, value: Scalar | Polynomial = 0): Value {
    const target = this.value(type, 1);
    this.root.statements.push({ kind: 'argument', target, slot: this.scalars.push({ type, slot, value }) - 1 });
    return target;
  }

  fault(fault: Fault): number {
    return this.faults.push(fault) - 1;
  }

  applyIn(scope: Scope): Apply<Value> {
    return (name, type, ...args) => {
      const target = this.value(type, Math.max(...args.map(({ lanes }) => lanes)));
      scope.statements.push({ kind: 'apply', target, name, args });
      return target;
    };
  }

  declare(scope: Scope, source: Value, lanes: number): Value {
    const target = this.value(source.type, lanes);
    scope.statements.push({ kind: 'declare', target, source });
    return target;
  }

  load(scope: Scope, access: Access, lanes: number): Value {
    const target = this.value(access.view.type, lanes);
    scope.statements.push({ kind: 'load', target, access });
    return target;
  }

  counter(scope: Scope, value: Index): Counter {
    const target: Counter = { kind: 'counter', id: this.counters++ };
    scope.statements.push({ kind: 'count', target, value });
    return target;
  }

  /** Fills `inner` with `body`, then adds its loop, after whatever `body` hoisted out of it. */
  loop(inner: Scope, end: Index, step: number, body: (inner: Scope) => void): void {
    body(inner);
    inner.parent?.statements.push({
      kind: 'loop',
      counter: inner.counter as Counter,
      end,
      step,
      body: inner.statements,
    });
  }

  /** Runs `body` for `from..to-1` of `axis`. Each of `widths` is the lanes of a loop that takes what those before have left. */
  sweep(
    scope: Scope,
    axis: Axis,
    [from, to]: readonly [Index, Index],
    widths: readonly number[],
    body: (inner: Scope) => void,
  ): void {
    const counter = this.counter(scope, from);
    for (const lanes of widths) {
      const end = lanes > 1 ? this.counter(scope, plus(to, 1 - lanes)) : to;
      this.loop(new Scope(scope, axis, counter, lanes), end, lanes * axis.step, body);
    }
  }

  /** Where the loop over `axis` ends. */
  end(scope: Scope, axis: Axis): Index {
    const extent = this.memo(this.root, `extent ${axis.id}`, () => this.parameter(axis.extent));
    if (!axis.limit) return extent;
    const { limit } = axis;
    return this.memo(scope.homeOf(freeIn(limit)), `end ${axis.id}`, (home) =>
      this.counter(home, { kind: 'min', a: extent, b: this.offset(home, limit) }),
    );
  }

  /** The part of `affine` that counters make up, summed as far out as each term allows. Lookups are left out. */
  offset(scope: Scope, affine: Affine, origin?: { buffer: number; unit: number; size: number }): Index {
    const { buffer, unit, size } = origin ?? { buffer: undefined, unit: 1, size: 1 };
    let key = `${buffer}/${unit}@${affine.constant}`;
    let total = this.memo(this.root, key, () => this.parameter(affine.constant, unit, buffer));
    const terms = affine.summands.flatMap(({ atom, coefficient }) =>
      atom.kind === 'axis' ? { home: scope.homeOf([atom]), atom, coefficient } : [],
    );
    for (const { home, atom, coefficient } of terms.sort((a, b) => a.home.depth - b.home.depth)) {
      key += `+${coefficient}*${atom.id}`;
      const outer = total;
      total = this.memo(home, key, () =>
        this.counter(
          home,
          plus(outer, times(home.counter as Counter, this.stride(affine, atom, coefficient, size, unit))),
        ),
      );
    }
    return total;
  }

  /** What one step of `atom` adds to an address. Steps of a few elements are literals, for the back end to fold. */
  stride(affine: Affine, atom: Axis | Expr, coefficient: Size, size: number, unit: number): Index {
    if (typeof coefficient === 'number' && coefficient % size === 0 && Math.abs(coefficient) <= SHORT_AXIS * size)
      return coefficient / unit;
    return this.memo(this.root, `stride ${keyOf({ ...affine, constant: 0 })} ${atom.id}/${unit}`, () =>
      this.parameter(coefficient, unit),
    );
  }

  view({ buffer, type, aligned, swapped }: Omit<Place, 'address'>): View {
    const known = this.views.find(
      (view) =>
        this.buffers[view.id] === buffer && view.type === type && view.aligned === aligned && view.swapped === swapped,
    );
    return known ?? this.views[this.views.push({ id: this.buffers.push(buffer) - 1, type, aligned, swapped }) - 1];
  }

  unitOf(view: View): number {
    return this.target.backend === 'js' && isTyped(view) ? SIZE[view.type] : 1;
  }

  /** The addresses of `place` in each lane. `looked` gives the value of an index that it looks up. */
  access(scope: Scope, place: Place, looked: (index: Expr) => Value): Access {
    const { address, buffer } = place;
    const view = this.view(place);
    const [size, unit] = [SIZE[place.type], this.unitOf(view)];
    const anchor = this.anchorFor(place);
    const start = plus(
      this.offset(scope, { ...address, constant: anchor }, { buffer, unit, size }),
      (sub(address.constant, anchor) as number) / unit,
    );

    const vector = scope.vectorOf(freeIn(address));
    const coefficient = vector?.axis ? coefficientOf(address, vector.axis) : 0;
    const lookups = address.summands.flatMap(({ atom, coefficient }) =>
      atom.kind === 'axis' ? [] : { value: looked(atom), stride: this.stride(address, atom, coefficient, size, unit) },
    );
    const step = vector?.axis ? this.stride(address, vector.axis, coefficient, size, unit) : 0;
    const inLane = (lane: number): Index =>
      lookups.reduce(
        (at, { value, stride }) => plus(at, times({ kind: 'lane', value, lane: lane % value.lanes }, stride)),
        plus(start, times(step, lane)),
      );
    if (!vector || (coefficient === size && lookups.every(({ value }) => value.lanes === 1)))
      return { view, at: inLane(0) };
    return { view, each: Array.from({ length: vector.lanes }, (_, lane) => inLane(lane)) };
  }

  /** Element `index` of an array of `type` at byte `start` of the scratch memory. */
  scratch(type: ScalarType, start: number, index: Index): Access {
    const view = this.view({ buffer: SCRATCH, type, aligned: true, swapped: false });
    const unit = this.unitOf(view);
    return { view, at: plus(plus({ kind: 'scratch' }, times(index, SIZE[type] / unit)), start / unit) };
  }

  private anchorFor({ buffer, address, type }: Place): Size {
    const key = `${buffer} ${type} ${keyOf({ ...address, constant: 0 })}`;
    const anchors = this.anchors.get(key) ?? [];
    this.anchors.set(key, anchors);
    const isNear = (anchor: Size): boolean => {
      const distance = sub(address.constant, anchor);
      return typeof distance === 'number' && Math.abs(distance) <= NEARBY_BYTES && distance % SIZE[type] === 0;
    };
    return anchors.find(isNear) ?? anchors[anchors.push(address.constant) - 1];
  }

  parameter(value: Size, unit = 1, buffer?: number): Index {
    return { kind: 'parameter', slot: this.parameters.push({ value, buffer, unit }) - 1 };
  }

  private memo(scope: Scope, key: string, make: (scope: Scope) => Index): Index {
    const index = scope.indices.get(key) ?? make(scope);
    scope.indices.set(key, index);
    return index;
  }
}
