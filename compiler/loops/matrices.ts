// The inner loops of the factorisations, in the loop IR. They update blocks of float64 matrices in place, at any size, so a
// factorisation compiles a handful of programs. The order of their sums is the same on every target.

import type { Target } from '../target.js';
import { type Counter, type Index, type Program, plus, times, type Value, type View } from './program.js';
import { Scope } from './scope.js';
import { Writer } from './writer.js';

/**
 * The parameters of `c += sign * a b`, in the order of the frame, where the sign follows them. Addresses and steps count
 * bytes. Tasks share the rows of `c` if `byRows` is 1, and its columns if it is 0.
 */
const PRODUCT = [
  ...['rows', 'columns', 'depth', 'byRows'],
  ...['c', 'cDown', 'cAcross'],
  ...['a', 'aDown', 'aAcross'],
  ...['b', 'bDown', 'bAcross'],
] as const;

/**
 * Those of a substitution in the lower triangle `t`, for the dense rows of `b`. Negative steps make it one in an upper
 * triangle. Imaginary parts lie `tImag` and `bImag` bytes on, and the sign after these is -1 for a conjugate `t`.
 */
const SUBSTITUTION = ['t', 'tDown', 'tAcross', 'b', 'bDown', 'bAcross', 'order', 'isUnit', 'tImag', 'bImag'] as const;

/** Those of `target = sign * source`, where `target` has dense columns and `down` is at least 8. Tasks share the rows. */
const COPY = ['target', 'targetDown', 'targetAcross', 'source', 'down', 'across', 'columns'] as const;

/**
 * Each column of `list` has the number of a column of `matrix`, a cosine and a sine. That column is rotated with the one of
 * the entry before, so one of each pair stays in registers. Tasks share the rows.
 */
const ROTATIONS = ['matrix', 'down', 'across', 'list', 'listDown', 'listAcross', 'count'] as const;

/** So many terms are summed before `c` is updated: few enough that a strip of `a` stays in the first cache. */
const COMBINED_DEPTH = 128;
const DOT_DEPTH = 512;
/** The running totals of an inner product. */
const DOT_LANES = 8;

const [FROM, TO]: Index[] = [{ kind: 'from' }, { kind: 'to' }];

/** `widest`, half of it, and so on down to 1. */
const halvings = (widest: number): number[] => (widest > 1 ? [widest, ...halvings(widest / 2)] : [1]);
const each = <T>(count: number, make: (at: number) => T): T[] => Array.from({ length: count }, (_, at) => make(at));

class Builder<Name extends string> {
  readonly writer: Writer;
  readonly given = {} as Record<Name, Index>;
  /** The float64 lanes of one register. */
  readonly lanes: number;
  private readonly view: View;
  private scope: Scope;

  constructor(
    readonly target: Target,
    parameters: readonly Name[],
    private readonly isFused = false,
  ) {
    this.writer = new Writer(target);
    this.scope = this.writer.root;
    this.view = this.writer.view({ buffer: 0, type: 'f64', aligned: true, swapped: false });
    this.lanes = target.vectorBytes / 8;
    for (const name of parameters) this.given[name] = this.writer.parameter(0);
  }

  count = (value: Index): Counter => this.writer.counter(this.scope, value);
  load = (at: Index, lanes = 1): Value => this.writer.load(this.scope, { view: this.view, at }, lanes);
  apply = (name: string, ...args: Value[]): Value => this.writer.applyIn(this.scope)(name, 'f64', ...args);
  variable = (initial: Value, lanes: number): Value => this.writer.declare(this.scope, initial, lanes);

  /** Of elements that lie at `offsets` from `at`. */
  gather = (at: Index, offsets: readonly Index[]): Value =>
    this.writer.load(this.scope, { view: this.view, each: offsets.map((offset) => plus(at, offset)) }, offsets.length);

  assign(target: Value, source: Value): void {
    this.scope.statements.push({ kind: 'assign', target, source });
  }

  store(at: Index, source: Value): void {
    this.scope.statements.push({ kind: 'store', access: { view: this.view, at }, source, lanes: source.lanes });
  }

  move(target: Counter, value: Index): void {
    this.scope.statements.push({ kind: 'count', target, value });
  }

  /** `total += x * y` */
  accumulate(total: Value, x: Value, y: Value): void {
    const source = this.isFused
      ? this.apply('multiply_add', x, y, total)
      : this.apply('add', total, this.apply('multiply', x, y));
    this.assign(total, source);
  }

  /** The sum of the lower and the upper lanes. */
  folded(source: Value): Value {
    const halves = each(2, (half) => {
      const target = this.writer.value('f64', source.lanes / 2);
      this.scope.statements.push({ kind: 'slice', target, source, first: half * target.lanes });
      return target;
    });
    return this.apply('add', ...halves);
  }

  /** A whole number that is read from memory. */
  indexAt(at: Index): Index {
    return { kind: 'lane', value: this.writer.applyIn(this.scope)('cast', 'i32', this.load(at)), lane: 0 };
  }

  loop(counter: Counter, end: Index, step: number, body: () => void): void {
    const outer = this.scope;
    this.scope = new Scope(outer, undefined, counter);
    this.writer.loop(this.scope, end, step, body);
    this.scope = outer;
  }

  /** Runs `body` if `a < b`. */
  when(a: Index, b: Index, body: () => void): void {
    const outer = this.scope;
    this.scope = new Scope(outer);
    body();
    outer.statements.push({ kind: 'branch', test: { a, b }, body: this.scope.statements });
    this.scope = outer;
  }

  /** Covers `from..to-1` in strips of the first width, then what is left in strips of the next, and so on. */
  strips(from: Index, to: Index, widths: readonly number[], body: (at: Counter, width: number) => void): void {
    const at = this.count(from);
    for (const width of widths) this.loop(at, this.count(plus(to, 1 - width)), width, () => body(at, width));
  }
}

type ProductBuilder = Builder<(typeof PRODUCT)[number]>;

/** A tile of `c`, by the addresses of its first element and of its first factors, and the terms to sum. */
interface Tile {
  readonly height: number;
  readonly width: number;
  readonly c: Index;
  readonly a: Counter;
  readonly b: Counter;
  readonly terms: Index;
}

function eachTile(m: ProductBuilder, depthStep: number, sizes: number[][], body: (tile: Tile) => void): void {
  const { rows, columns, depth, byRows, c, cDown, cAcross, a, aDown, aAcross, b, bDown, bAcross } = m.given;
  const byColumns = m.count(plus(times(byRows, -1), 1));
  const rangeOf = (extent: Index, isShared: Index, isWhole: Index): [Index, Index] => [
    m.count(times(FROM, isShared)),
    m.count(plus(times(TO, isShared), times(extent, isWhole))),
  ];
  const [down, across] = [rangeOf(rows, byRows, byColumns), rangeOf(columns, byColumns, byRows)];
  const k = m.count(0);
  m.loop(k, depth, depthStep, () => {
    const terms = m.count({ kind: 'min', a: plus(depth, times(k, -1)), b: depthStep });
    m.strips(...down, sizes[0], (i, height) =>
      m.strips(...across, sizes[1], (j, width) =>
        body({
          height,
          width,
          terms,
          c: plus(c, plus(times(i, cDown), times(j, cAcross))),
          a: m.count(plus(a, plus(times(i, aDown), times(k, aAcross)))),
          b: m.count(plus(b, plus(times(k, bDown), times(j, bAcross)))),
        }),
      ),
    );
  });
}

function addAt(m: ProductBuilder, at: Index, sign: Value, total: Value): void {
  m.store(at, m.apply('add', m.load(at, total.lanes), m.apply('multiply', total, sign)));
}

/** Adds combinations of the columns of `a` to those of `c`. Both have dense columns, which run in lanes. */
function combinations(m: ProductBuilder): void {
  const { cAcross, aAcross, bDown, bAcross } = m.given;
  const [sign, zero] = [m.writer.scalar('f64', undefined), m.writer.literal('f64', 0)];
  const heights = halvings((m.target.registers / 8) * m.lanes);
  const widths = m.target.backend === 'native' ? [6, 2, 1] : [4, 1];
  const offsets = each(widths[0], (column) => (column ? m.count(times(bAcross, column)) : 0));
  eachTile(m, COMBINED_DEPTH, [heights, widths], ({ height, width, c, a, b, terms }) => {
    const totals = each(width, () => m.variable(zero, height));
    m.loop(m.count(0), terms, 1, () => {
      const strip = m.load(a, height);
      for (const [column, total] of totals.entries()) m.accumulate(total, strip, m.load(plus(b, offsets[column])));
      m.move(a, plus(a, aAcross));
      m.move(b, plus(b, bDown));
    });
    const at = m.count(c);
    for (const total of totals) {
      addAt(m, at, sign, total);
      m.move(at, plus(at, cAcross));
    }
  });
}

/** Adds the inner products of the dense rows of `a` with the dense columns of `b`. */
function innerProducts(m: ProductBuilder): void {
  const { cDown, cAcross, aDown, bAcross } = m.given;
  const [sign, zero] = [m.writer.scalar('f64', undefined), m.writer.literal('f64', 0)];
  const side = m.lanes / 2;
  const sizes = [Math.max(2, side), side].map((most) => (most > 1 ? [most, 1] : [1]));
  eachTile(m, DOT_DEPTH, sizes, ({ height, width, c, a, b, terms }) => {
    const rows = each(height, (row) => m.count(plus(a, times(aDown, row))));
    const columns = each(width, (column) => m.count(plus(b, times(bAcross, column))));
    const [at, bytes] = [m.count(0), m.count(times(terms, 8))];
    let totals = each(height * width, () => zero);
    // What is left for fewer lanes is added while the totals are halved.
    for (const lanes of halvings(DOT_LANES)) {
      totals = totals.map((total) => m.variable(total === zero ? zero : m.folded(total), lanes));
      m.loop(at, m.count(plus(bytes, 8 - 8 * lanes)), 8 * lanes, () => {
        const [xs, ys] = [rows, columns].map((starts) => starts.map((start) => m.load(plus(start, at), lanes)));
        for (const [n, total] of totals.entries()) m.accumulate(total, xs[n % height], ys[Math.floor(n / height)]);
      });
    }
    const corner = m.count(c);
    for (const [n, total] of totals.entries())
      addAt(
        m,
        m.count(plus(corner, plus(times(cDown, n % height), times(cAcross, Math.floor(n / height))))),
        sign,
        total,
      );
  });
}

/** Finds the unknowns of a strip of right-hand sides row by row. A number is a list of one part, or of two if it is complex. */
function substitution(m: Builder<(typeof SUBSTITUTION)[number]>, parts: 1 | 2): void {
  const { t, tDown, tAcross, b, bDown, order, isUnit, tImag, bImag } = m.given;
  const sign = m.writer.scalar('f64', undefined);
  const [add, subtract, multiply, divide] = ['add', 'subtract', 'multiply', 'divide'].map(
    (name) => (x: Value, y: Value) => m.apply(name, x, y),
  );
  const entry = (at: Index): Value[] =>
    each(parts, (part) => (part ? multiply(m.load(plus(at, tImag)), sign) : m.load(at)));
  const product = ([p, q]: Value[], [x, y]: Value[]): Value[] =>
    parts === 1 ? [multiply(p, x)] : [subtract(multiply(p, x), multiply(q, y)), add(multiply(p, y), multiply(q, x))];
  const [least, greatest] = [-1, 1].map((side) => m.writer.literal('f64', side * Number.MAX_VALUE));
  /** The divisor is scaled first, so that no square overflows. An infinite one gives zero. */
  function quotient(x: Value[], [re, im]: Value[]): Value[] {
    if (parts === 1) return [divide(x[0], re)];
    const [finiteRe, finiteIm] = [re, im].map((part) => m.apply('maximum', m.apply('minimum', part, greatest), least));
    const scale = m.apply('maximum', m.apply('absolute', finiteRe), m.apply('absolute', finiteIm));
    const [p, q] = [divide(finiteRe, scale), divide(finiteIm, scale)];
    const size = add(multiply(p, re), multiply(q, im));
    return product([p, m.apply('negative', q)], x).map((part) => divide(part, size));
  }
  m.strips(FROM, TO, halvings((4 / parts) * m.lanes), (column, width) => {
    const row = (at: Index): Value[] => each(parts, (part) => m.load(plus(at, times(bImag, part)), width));
    m.strips(0, order, [1], (i) => {
      const [factor, known] = [m.count(plus(t, times(i, tDown))), m.count(plus(b, times(column, 8)))];
      const x = row(m.count(plus(known, times(i, bDown)))).map((part) => m.variable(part, width));
      m.strips(0, i, [1], () => {
        for (const [part, term] of product(entry(factor), row(known)).entries())
          m.assign(x[part], subtract(x[part], term));
        m.move(factor, plus(factor, tAcross));
        m.move(known, plus(known, bDown));
      });
      m.when(isUnit, 1, () => {
        for (const [part, value] of quotient(x, entry(factor)).entries()) m.assign(x[part], value);
      });
      for (const [part, value] of x.entries()) m.store(plus(known, times(bImag, part)), value);
    });
  });
}

/** Transposes in strips of a cache line, so that each line is read and written once. */
function copy(m: Builder<(typeof COPY)[number]>): void {
  const { target, targetAcross, source, down, across, columns } = m.given;
  const sign = m.writer.scalar('f64', undefined);
  const move = (i: Index, j: Index, read: (at: Index) => Value): void =>
    m.store(
      plus(target, plus(times(i, 8), times(j, targetAcross))),
      m.apply('multiply', read(m.count(plus(source, plus(times(i, down), times(j, across))))), sign),
    );
  const eachColumn = (body: (j: Index) => void): void => m.strips(0, columns, [1], body);
  m.when(down, 9, () =>
    eachColumn((j) => m.strips(FROM, TO, [8, 1], (i, lanes) => move(i, j, (at) => m.load(at, lanes)))),
  );
  m.when(8, down, () => {
    const offsets = each(8, (lane) => m.count(times(down, lane)));
    m.strips(FROM, TO, [8, 1], (i, lanes) =>
      eachColumn((j) => move(i, j, (at) => (lanes > 1 ? m.gather(at, offsets) : m.load(at)))),
    );
  });
}

/** Applies plane rotations in order, to one strip of rows at a time. */
function rotations(m: Builder<(typeof ROTATIONS)[number]>): void {
  const { matrix, across, list, listAcross, count } = m.given;
  m.strips(FROM, TO, halvings(4 * m.lanes), (row, height) => {
    const [strip, entry] = [m.count(plus(matrix, times(row, 8))), m.count(list)];
    const columnOfEntry = (): Counter => m.count(plus(strip, times(m.indexAt(entry), across)));
    const first = columnOfEntry();
    const x = m.variable(m.load(first, height), height);
    m.loop(m.count(1), count, 1, () => {
      m.move(entry, plus(entry, listAcross));
      const second = columnOfEntry();
      const [cos, sin, y] = [m.load(plus(entry, 8)), m.load(plus(entry, 16)), m.load(second, height)];
      m.store(first, m.apply('add', m.apply('multiply', cos, x), m.apply('multiply', sin, y)));
      m.assign(x, m.apply('subtract', m.apply('multiply', cos, y), m.apply('multiply', sin, x)));
      m.move(first, second);
    });
    m.store(first, x);
  });
}

const programOf =
  <Name extends string>(parameters: readonly Name[], write: (m: Builder<Name>) => void) =>
  (target: Target, isFused: boolean): Program => {
    const builder = new Builder(target, parameters, isFused);
    write(builder);
    return builder.writer.finish().program;
  };

export const MATRIX_PROGRAMS = {
  combinations: programOf(PRODUCT, combinations),
  innerProducts: programOf(PRODUCT, innerProducts),
  realSubstitution: programOf(SUBSTITUTION, (m) => substitution(m, 1)),
  complexSubstitution: programOf(SUBSTITUTION, (m) => substitution(m, 2)),
  copy: programOf(COPY, copy),
  rotations: programOf(ROTATIONS, rotations),
};
