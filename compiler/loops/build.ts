import { invariant } from '../errors.js';
import { type Affine, coefficientOf } from '../nest/affine.js';
import { type Axis, type Expr, type Fold, freeIn, type Place } from '../nest/expr.js';
import { expressionsUnder, type Nest, rootsOf, siblingFolds, type Write, workOfNest } from '../nest/nest.js';
import { powerOfTwo } from '../sizes/guards.js';
import { add, type Size } from '../sizes/size.js';
import { type Target, Unsupported } from '../target.js';
import { MAX_SIBLINGS, SCRATCH_BYTES } from '../tuning.js';
import { type ScalarType, SIZE, toScalar } from '../types/scalar.js';
import { type Host, writeFolds } from './folds.js';
import { lanesFor, tileLanes, widthsFor } from './lanes.js';
import type { Access, Bindings, Counter, Index, Program, Value } from './program.js';
import { type Row, sharedRows } from './rows.js';
import type { Scope } from './scope.js';
import { writeSweep } from './sweep.js';
import { type Tasks, taskAxis, tasksOf } from './tasks.js';
import { Writer } from './writer.js';

/** A nest as a program, with all that it takes to run it. */
export interface Launch {
  readonly program: Program;
  readonly bindings: Bindings;
  readonly tasks: Tasks<Size>;
}

/** Cached rows fill the scratch memory up to here, and pairwise sums from here on. */
const ROW_BYTES = SCRATCH_BYTES / 2;

/** Turns a nest's expressions into statements, each in the outermost loop that it can be in. */
class Builder implements Host {
  readonly writer: Writer;
  private readonly siblings: Fold[][];
  private readonly rows: Map<Expr, Row>;

  private readonly lanes: number;
  /** The nest's own loops, as opposed to those of its folds. A task may run only a part of them. */
  private readonly ownScopes = new Set<Scope>();
  /** An append's cursor runs on from the vector loop into the rest. */
  private readonly cursors = new Map<Write, Counter>();
  private rowBytes = 0;
  private stackBytes = ROW_BYTES;

  constructor(
    private readonly nest: Nest,
    target: Target,
    private readonly shared: Axis | undefined,
  ) {
    this.writer = new Writer(target);
    this.siblings = siblingFolds(rootsOf(nest));
    this.rows = sharedRows(nest);

    const inner = nest.axes.at(-1);
    const inOrder = inner && nest.ordered.includes(inner) && !nest.writes.every(({ when }) => when);
    const written = nest.writes.map(({ place }) => place);
    if (nest.sweep)
      this.lanes =
        target.backend === 'js' || !inner
          ? 1
          : powerOfTwo(add(inner.extent, 1), 2, 2 * 2 ** Math.floor(Math.log2(nest.sweep.mostLanes))) / 2;
    else if (nest.lanes) this.lanes = tileLanes(target, nest, nest.lanes);
    else this.lanes = !inner || inOrder ? 1 : lanesFor(target, inner, rootsOf(nest), nest.axes.length > 1, written);
  }

  build(): Launch {
    this.loops(this.writer.root, 0);
    return { ...this.writer.finish(), tasks: tasksOf(this.nest, workOfNest(this.nest), this.shared, this.lanes) };
  }

  value(scope: Scope, expr: Expr): Value {
    return this.values(scope, expr)[0];
  }

  withScratch(bytes: number, use: (start: number) => void): void {
    this.stackBytes += bytes;
    if (this.stackBytes >= SCRATCH_BYTES && this.writer.target.backend === 'native') throw new Unsupported();
    invariant(this.stackBytes < SCRATCH_BYTES, 'nested sums fit the scratch memory');
    use(this.stackBytes - bytes);
    this.stackBytes -= bytes;
  }

  private loops(scope: Scope, depth: number): void {
    const { axes, writes } = this.nest;
    const axis = axes[depth];
    this.ownScopes.add(scope);
    if (!axis && this.nest.sweep) {
      writeSweep(this, scope, writes, this.nest.sweep);
      return;
    }
    if (!axis) {
      // All reads come first: in place, a later value may read what an earlier write replaces.
      const sources = writes.map(({ value }) => this.value(scope, value));
      for (const [at, write] of writes.entries()) this.write(scope, write, sources[at]);
      return;
    }
    this.hoistFolds(scope, rootsOf(this.nest), axes.slice(depth));
    const range: [Index, Index] =
      axis === this.shared ? [{ kind: 'from' }, { kind: 'to' }] : [0, this.writer.end(scope, axis)];
    const widths = depth < axes.length - 1 ? [1] : widthsFor(this.writer.target, this.nest, this.lanes);
    this.writer.sweep(scope, axis, range, widths, (inner) => this.loops(inner, depth + 1));
  }

  private write(scope: Scope, write: Write, source: Value): void {
    const { lanes, parent = scope } = scope;
    if (!write.when) {
      scope.statements.push({ kind: 'store', access: this.access(scope, write.place), source, lanes });
      return;
    }
    let cursor = this.cursors.get(write);
    if (!cursor) {
      const start = this.access(parent, write.place);
      cursor = this.writer.counter(parent, 'at' in start ? start.at : start.each[0]);
      this.cursors.set(write, cursor);
    }
    const when = this.value(scope, write.when);
    scope.statements.push({ kind: 'append', view: this.writer.view(write.place), cursor, source, when, lanes });
  }

  private access(scope: Scope, place: Place): Access {
    return this.writer.access(scope, place, (index) => this.value(scope, index));
  }

  private values(scope: Scope, expr: Expr): readonly Value[] {
    const home = expr.volatile ? scope : scope.homeOf(expr.free);
    if (!home.values.has(expr)) {
      if (expr.kind === 'fold') {
        const folds = this.siblingsOf(expr, home);
        this.hoistFolds(
          home,
          folds.flatMap(({ uses }) => uses),
          expr.axes,
        );
        writeFolds(this, home, folds);
      } else home.values.set(expr, [this.throughRow(home, expr)]);
    }
    return home.values.get(expr) ?? [];
  }

  /** Writes the folds that run before the loops over `inner` before those are begun, so that rows are left in order. */
  private hoistFolds(scope: Scope, roots: readonly Expr[], inner: readonly Axis[]): void {
    for (const expr of expressionsUnder(roots, ({ kind }) => kind !== 'fold')) {
      if (expr.kind !== 'part') continue;
      const fold = expr.args[0] as Fold;
      if (fold.volatile || fold.free.some((axis) => inner.includes(axis)))
        this.hoistFolds(scope, fold.uses, [...inner, ...fold.axes]);
      else this.values(scope, fold);
    }
  }

  private siblingsOf(fold: Fold, home: Scope): Fold[] {
    const group = this.siblings.find((folds) => folds.includes(fold)) ?? [];
    return [fold, ...group.filter((other) => other !== fold && !home.values.has(other))].slice(0, MAX_SIBLINGS);
  }

  /** Reads a shared expression from the row that an earlier loop left, or computes it and leaves that row. */
  private throughRow(scope: Scope, expr: Expr): Value {
    const { axis, capacity = 0 } = this.rows.get(expr) ?? {};
    if (!axis || scope.axis !== axis || !scope.parent) return this.compute(scope, expr);
    const owner = scope.parent.homeOf(expr.free.filter((each) => each !== axis));
    if (owner.lanesOf(expr.free.filter((each) => each !== axis)) > 1) return this.compute(scope, expr);
    const inRow = (start: number): Access => this.writer.scratch(expr.type, start, scope.counter as Counter);

    const row = owner.rows.get(expr);
    if (row && row.counter !== scope.counter) return this.writer.load(scope, inRow(row.start), scope.lanes);
    const value = this.compute(scope, expr);
    const bytes = Math.ceil((capacity * SIZE[expr.type]) / 64) * 64;
    if (!row && (this.ownScopes.has(scope) || this.rowBytes + bytes > ROW_BYTES)) return value;
    const start = row?.start ?? this.rowBytes;
    if (!row) this.rowBytes += bytes;
    owner.rows.set(expr, { start, counter: scope.counter });
    scope.statements.push({ kind: 'store', access: inRow(start), source: value, lanes: scope.lanes });
    return value;
  }

  private compute(scope: Scope, expr: Expr): Value {
    const { writer } = this;
    const args = (): Value[] => expr.args.map((arg) => this.value(scope, arg));
    switch (expr.kind) {
      case 'constant':
        return writer.scalar(expr.type, undefined, expr.value);
      case 'argument':
        return writer.scalar(expr.type, expr.slot);
      case 'position':
        return this.position(scope, expr.type, expr.index);
      case 'load':
        return writer.load(scope, this.access(scope, expr.place), scope.lanesOf(expr.free));
      case 'apply':
        return writer.applyIn(scope)(expr.name, expr.type, ...args());
      case 'part':
        return this.values(scope, expr.args[0])[expr.index];
      case 'scan':
        return this.scan(scope, expr, expr.name);
      default: {
        invariant(expr.kind === 'check', 'folds are read through their parts');
        const [ok, witness] = args();
        scope.statements.push({ kind: 'guard', ok, witness, fault: writer.fault(expr.fault) });
        return ok;
      }
    }
  }

  private scan(scope: Scope, { type, args: [before, element] }: Expr, name: string): Value {
    const outer = scope.parent ?? scope;
    const target = this.writer.declare(outer, this.value(outer, before), 1);
    const source = this.writer.applyIn(scope)(name, type, target, this.value(scope, element));
    scope.statements.push({ kind: 'assign', target, source });
    return source;
  }

  private position(scope: Scope, type: ScalarType, index: Affine): Value {
    const { writer } = this;
    const vector = scope.vectorOf(freeIn(index));
    const coefficient = vector?.axis ? coefficientOf(index, vector.axis) : 0;
    const target = writer.value(type, vector && coefficient !== 0 ? vector.lanes : 1);
    const step = vector?.axis ? writer.stride(index, vector.axis, coefficient, 1, 1) : 0;
    scope.statements.push({ kind: 'ramp', target, start: writer.offset(scope, index), step });

    const apply = writer.applyIn(scope);
    return index.summands.reduce((total, { atom, coefficient: factor }) => {
      if (atom.kind === 'axis') return total;
      const looked = apply('cast', type, this.value(scope, atom));
      return apply(
        'add',
        type,
        total,
        apply(
          'multiply',
          type,
          looked,
          writer.scalar(type, undefined, typeof factor === 'number' ? toScalar(factor, type) : factor),
        ),
      );
    }, target);
  }
}

/** `shared` is the loop of which a call runs only the steps that it is given. */
export const buildLaunch = (nest: Nest, target: Target, shared: Axis | undefined = taskAxis(nest)): Launch =>
  new Builder(nest, target, shared).build();
