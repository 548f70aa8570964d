// Sorts short rows by a bitonic network. It compares the same places whatever the keys are, so rows run in lanes.

import type { Position, Sweep } from './machine.js';

/** Of uint64 keys. Its setting is at least the length of a row. */
export const sortingNetwork: Sweep = ([capacity]) => ({
  lanes: 32,
  rooms: [{ type: 'u64', length: capacity }],
  cost: Math.log2(capacity) ** 2,
  run(m) {
    const [keys] = m.rooms;
    const length = m.counter(m.length.min(m.whole(capacity)));
    function order(lower: Position, upper: Position): void {
      const [x, y] = [keys.get(lower), keys.get(upper)];
      keys.set(lower, x.min(y));
      keys.set(upper, x.max(y));
    }
    /** Goes on with `body` for as long as `a < b`. */
    const whileLess = (a: Position, b: Position, body: () => void): void =>
      m.repeat((again) =>
        m.if(a.lt(b), () => {
          body();
          again();
        }),
      );
    /** For each pair of runs of `run` keys. Missing keys count as the greatest, so `count` pairs of places are enough. */
    function eachPair(run: Position, body: (middle: Position, count: Position) => void): void {
      const middle = m.counter(run);
      whileLess(middle, length, () => {
        body(middle, run.min(length.sub(middle)));
        m.move(middle, middle.add(run.mul(2)));
      });
    }

    m.for(length, (at) => keys.set(at, m.sources[0].get(at)));
    const sorted = m.counter(m.fixed(1));
    whileLess(sorted, length, () => {
      eachPair(sorted, (middle, count) => m.for(count, (at) => order(middle.sub(at).sub(1), middle.add(at))));
      const gap = m.counter(sorted.half());
      whileLess(m.fixed(0), gap, () => {
        eachPair(gap, (middle, count) => m.for(count, (at) => order(middle.add(at).sub(gap), middle.add(at))));
        m.move(gap, gap.half());
      });
      m.move(sorted, sorted.mul(2));
    });
    m.for(length, (at) => m.output.set(at, keys.get(at)));
  },
});
