// A stable distribution sort of uint64 keys. A run is spread over about as many bins as it has keys, by where each key
// lies between the least and the greatest. Insertion then finishes the short bins, and the long ones are spread again.

import { Assembler, memoryAt, op } from './assembler.js';
import { Int, Procedure, type Row, type Variable } from './scalars.js';

/** What tasks do: sort whole rows, or for one long row, count its blocks by bucket, scatter them, and sort each bucket. */
export const SORT_PHASE = { rows: 0, count: 1, scatter: 2, buckets: 3 } as const;

/** The frame's 64-bit slots. */
export const SORT_FRAME = [
  'phase',
  'length',
  // The addresses of the keys, of where they and their positions go, and of as much spare room.
  'source',
  'keys',
  'order',
  'spareKeys',
  'spareOrder',
  // A key's bucket is `table[(key - least) >> shift]`, with the index kept within the table.
  'table',
  'least',
  'shift',
  // For each block, a count or a cursor for each bucket. Then the start and end of each bucket that must be sorted.
  'cursors',
  'runs',
] as const;

/** Few enough that a cache line for each stays in cache while keys are scattered. */
export const BUCKETS = 512;
export const BLOCKS = 16;
export const SLICES = 1 << 16;

/** A run up to this long is quicker to insert than to spread. */
const SHORT = 24;
/** A run up to this long is spread in scratch memory. A longer one gets fewer bins, or they would leave the cache. */
const CACHED_BITS = 14;
const FEW_BITS = 10;
/** Each round takes 5 bits or more off the range of a bin's keys, so at most 13 rounds leave runs on the stack. */
const SCRATCH = { counts: 0, keys: 8 << CACHED_BITS, order: 16 << CACHED_BITS, stack: 20 << CACHED_BITS };

/** Keys, and if positions are asked for, where each came from. */
interface Items {
  readonly keys: Row;
  readonly order: Row | undefined;
}

/** A key, and its position or nothing. */
type Item = readonly Int[];

class SortGenerator {
  readonly asm = new Assembler(['i32', 'i32', 'f64', 'f64']);
  private readonly code = new Procedure(this.asm);
  private readonly scratch = new Int(this.asm.parameters[1]);
  private readonly counts = this.code.row('i32', this.scratch.add(SCRATCH.counts));
  private readonly stack = this.code.row('i32', this.scratch.add(SCRATCH.stack));
  private readonly top = this.code.let(0);
  private readonly source = this.code.row('i64', this.slot('source'));
  private readonly sorted: Items;

  constructor(private readonly hasOrder: boolean) {
    const { code, asm } = this;
    const [from, to] = asm.parameters.slice(2).map((double) => new Int(op('i64.trunc_sat_f64_s', [double])).to('i32'));
    const [phase, length] = [this.slot('phase'), this.slot('length')];
    const runs = code.row('i32', this.slot('runs'));
    this.sorted = this.items(this.slot('keys'), this.slot('order'));
    code.for(from, to, (task) => {
      code.if(phase.eq(SORT_PHASE.rows), () => this.beginRow(code.let(task.mul(length)), length));
      code.if(phase.eq(SORT_PHASE.count), () => this.visitBlock(task, length, false));
      code.if(phase.eq(SORT_PHASE.scatter), () => this.visitBlock(task, length, true));
      code.if(phase.eq(SORT_PHASE.buckets), () => this.push(runs.get(task.shl(1)), runs.get(task.shl(1).add(1))));
      code.while(this.top.gt(0), () => {
        this.top.set(this.top.sub(2));
        this.sortRun(code.let(this.stack.get(this.top)), code.let(this.stack.get(this.top.add(1))));
      });
    });
  }

  private slot(name: (typeof SORT_FRAME)[number], type: 'i32' | 'i64' = 'i32'): Int {
    return this.code.let(new Int(op(`${type}.load`, [this.asm.parameters[0]], memoryAt(8 * SORT_FRAME.indexOf(name)))));
  }

  private items(keys: Int, order: Int): Items {
    return { keys: this.code.row('i64', keys), order: this.hasOrder ? this.code.row('i32', order) : undefined };
  }

  private read({ keys, order }: Items, at: Int): Variable[] {
    return (order ? [keys, order] : [keys]).map((row) => this.code.let(row.get(at)));
  }

  private write({ keys, order }: Items, at: Int, [key, position]: Item): void {
    keys.set(at, key);
    order?.set(at, position);
  }

  private push(start: Int, end: Int): void {
    this.stack.set(this.top, start);
    this.stack.set(this.top.add(1), end);
    this.top.set(this.top.add(2));
  }

  /** Adds one to a count, and gives what it was. */
  private next(bin: Int): Int {
    const at = this.code.let(bin);
    const count = this.code.let(this.counts.get(at));
    this.counts.set(at, count.add(1));
    return count;
  }

  private beginRow(start: Int, length: Int): void {
    this.code.for(0, length, (at) => this.write(this.sorted, start.add(at), [this.source.get(start.add(at)), at]));
    this.push(start, start.add(length));
  }

  /** Counts a block's keys by bucket, or moves each to its bucket's cursor. */
  private visitBlock(block: Int, length: Int, moves: boolean): void {
    const { code, counts } = this;
    const [least, shift, table] = [
      this.slot('least', 'i64'),
      this.slot('shift', 'i64'),
      code.row('i32', this.slot('table')),
    ];
    const cursors = code.row('i32', this.slot('cursors').add(block.mul(4 * BUCKETS)));
    const [size, buckets] = [code.let(length.shr(Math.log2(BLOCKS)).add(1)), code.let(BUCKETS)];
    code.for(0, buckets, (bucket) => counts.set(bucket, moves ? cursors.get(bucket) : bucket.lift(0)));
    code.for(block.mul(size), block.add(1).mul(size).min(length), (at) => {
      const key = code.let(this.source.get(at));
      const to = this.next(
        table.get(
          code
            .let(key.max(least).sub(least).shr(shift))
            .min(SLICES - 1)
            .to('i32'),
        ),
      );
      if (moves) this.write(this.sorted, to, [key, at]);
    });
    if (!moves) code.for(0, buckets, (bucket) => cursors.set(bucket, counts.get(bucket)));
  }

  /** Sorts a run but for its long bins, which go on the stack. */
  private sortRun(start: Int, end: Int): void {
    const { code, sorted } = this;
    const length = code.let(end.sub(start));
    code.if(length.le(SHORT), () => this.insert(sorted, start, end));
    code.if(length.gt(SHORT), () => {
      const [least, greatest] = [code.let(sorted.keys.get(start)), code.let(sorted.keys.get(start))];
      code.for(start, end, (at) => {
        const key = code.let(sorted.keys.get(at));
        least.set(key.min(least));
        greatest.set(key.max(greatest));
      });
      code.if(least.lt(greatest), () => this.spread(start, end, least, code.let(greatest.sub(least))));
    });
  }

  private spread(start: Int, end: Int, least: Int, range: Int): void {
    const { code, sorted, counts, stack, scratch } = this;
    const length = end.sub(start);
    const isCached = code.let(length.le(1 << CACHED_BITS));
    const spare = this.items(
      scratch.add(SCRATCH.keys).sub(start.shl(3)).when(isCached, this.slot('spareKeys')),
      scratch.add(SCRATCH.order).sub(start.shl(2)).when(isCached, this.slot('spareOrder')),
    );
    const bits = code.let(length.bitLength().when(isCached, FEW_BITS).to('i64'));
    const shift = code.let(range.bitLength().max(bits).sub(bits));
    const binOf = (key: Int): Int => key.sub(least).shr(shift).to('i32');
    const bins = code.let(range.shr(shift).to('i32').add(1));
    const pairs = code.row('i64', counts.start);
    code.for(0, bins.add(1).shr(1), (pair) => pairs.set(pair, range.lift(0)));
    code.for(start, end, (at) => this.next(binOf(sorted.keys.get(at))));

    const [first, total] = [code.let(this.top), code.let(start)];
    code.for(0, bins, (bin) => {
      const count = code.let(counts.get(bin));
      code.if(count.gt(SHORT), () => this.push(total, total.add(count)));
      counts.set(bin, total);
      total.set(total.add(count));
    });
    code.for(start, end, (at) => {
      const item = this.read(sorted, at);
      this.write(spare, this.next(binOf(item[0])), item);
    });

    // What lies between the long bins is inserted, and they are only copied. An empty one marks the end.
    const done = code.let(start);
    this.push(end, end);
    code.while(first.lt(this.top), () => {
      const from = code.let(stack.get(first));
      this.insert(spare, done, from);
      done.set(stack.get(first.add(1)));
      code.for(from, done, (at) => this.write(sorted, at, this.read(spare, at)));
      first.set(first.add(2));
    });
    this.top.set(this.top.sub(2));
  }

  /** The greatest item so far stays in a register, so a key that is out of place by one costs no branch. */
  private insert(from: Items, start: Int, end: Int): void {
    const { code, sorted } = this;
    code.if(start.lt(end), () => {
      const greatest = this.read(from, start);
      code.for(start.add(1), end, (next) => {
        const item = this.read(from, next);
        const isLess = item[0].lt(greatest[0]);
        const lesser = item.map((part, at) => code.let(part.when(isLess, greatest[at])));
        for (let at = item.length - 1; at >= 0; at--) greatest[at].set(greatest[at].when(isLess, item[at]));
        const hole = code.let(next.sub(1));
        code.while(sorted.keys.get(hole.sub(1)).gt(lesser[0]).and(hole.gt(start)), () => {
          this.write(sorted, hole, this.read(sorted, hole.sub(1)));
          hole.set(hole.sub(1));
        });
        this.write(sorted, hole, lesser);
      });
      this.write(sorted, end.sub(1), greatest);
    });
  }
}

/** A module whose export `run` is a `WasmKernel`, with a frame as `SORT_FRAME` lists it. */
export const generateSort = (hasOrder: boolean): Uint8Array<ArrayBuffer> => new SortGenerator(hasOrder).asm.finish();
