// A moving quantile, by two heaps: the values up to it, and those above. The lower ones are negated, so that the same
// code serves both, with the least on top.

import type { Term } from '../ufuncs/term.js';
import type { Machine, Position, Row, Sweep } from './machine.js';

/** Tasks are this many windows long, since each must first fill its heaps. */
const WINDOWS_PER_TASK = 16;
const MIN_TASK = 4096;

/** Entry `i` of a heap, from 1, lies at `base + i`. Each has a value and its slot, which is its turn in the window. */
class Heaps {
  private readonly values: Row;
  private readonly slots: Row;
  /** Where each slot's entry lies, or 0 for NaN. */
  readonly places: Row;

  constructor(private readonly m: Machine) {
    [this.values, this.slots, this.places] = m.rooms;
  }

  entry(place: Position): [value: Term, slot: Term] {
    return [this.values.get(place), this.slots.get(place)];
  }

  /** Puts an entry in the place of entry `start`, and moves it up or down to where it belongs. */
  settle(base: Position, size: Position, start: Position, [value, slot]: readonly Term[]): void {
    const { m, values } = this;
    const hole = m.counter(start);
    const fillFrom = (other: Position, again: () => void) => (): void => {
      this.put(base.add(hole), this.entry(base.add(other)));
      m.move(hole, other);
      again();
    };
    m.repeat((again) =>
      m.if(hole.gt(1), () => {
        const parent = m.counter(hole.half());
        m.if(value.lt(values.get(base.add(parent))), fillFrom(parent, again));
      }),
    );
    m.repeat((again) => {
      const left = m.counter(hole.mul(2));
      m.if(left.lt(size.add(1)), () => {
        const [a, b] = [left, left.add(1).min(size)].map((child) => values.get(base.add(child)));
        m.if(a.lesser(b).lt(value), () => fillFrom(m.counter(left.add(m.positionOf(b.lt(a)))), again)());
      });
    });
    this.put(base.add(hole), [value, slot]);
  }

  /** Takes entry `at` out of a heap. */
  remove(base: Position, size: Position, at: Position): void {
    const last = this.entry(base.add(size));
    this.m.move(size, size.sub(1));
    this.m.if(at.lt(size.add(1)), () => this.settle(base, size, at, last));
  }

  private put(place: Position, [value, slot]: readonly Term[]): void {
    this.values.set(place, value);
    this.slots.set(place, slot);
    this.places.set(this.m.positionOf(slot), this.m.valueOf(place));
  }
}

const negated = ([value, slot]: readonly Term[]): Term[] => [value.neg(), slot];

export const movingQuantile: Sweep = ([window, least, q]) => ({
  segment: { length: Math.max(MIN_TASK, WINDOWS_PER_TASK * window), before: window - 1 },
  rooms: [
    { type: 'f64', length: 2 * window + 2 },
    { type: 'u32', length: 2 * window + 2 },
    { type: 'u32', length: window },
  ],
  cost: 400,
  run(m) {
    const heaps = new Heaps(m);
    const [zero, one, width] = [m.fixed(0), m.fixed(1), m.whole(window)];
    const [low, high] = [zero, width].map((base) => ({ base, size: m.counter(zero) }));
    const top = ({ base }: typeof low): Term[] => heaps.entry(base.add(1));
    const turn = m.counter(zero);
    const [share, isEnough] = [m.variable(m.literal('f64', 0)), m.variable(m.literal('bool', 0))];

    function orderTops(): void {
      m.if(low.size.mul(high.size).gt(0), () => {
        const [below, above] = [negated(top(low)), top(high)];
        m.if(above[0].lt(below[0]), () => {
          heaps.settle(low.base, low.size, one, negated(above));
          heaps.settle(high.base, high.size, one, below);
        });
      });
    }
    function moveTop(from: typeof low, to: typeof low): void {
      const entry = negated(top(from));
      heaps.remove(from.base, from.size, one);
      m.move(to.size, to.size.add(1));
      heaps.settle(to.base, to.size, to.size, entry);
    }
    /** After the count has changed by one. */
    function balance(): void {
      const count = m.valueOf(low.size.add(high.size)).to('f64');
      const rank = count.sub(1).mul(m.number(q).min(1).max(0));
      const wanted = m.counter(m.positionOf(rank.floor().add(1).lesser(count).to('u32')));
      m.assign([share, isEnough], [rank.sub(rank.floor()), count.ge(m.number(Math.max(1, least)))]);
      m.if(wanted.lt(low.size), () => moveTop(low, high));
      m.if(low.size.lt(wanted), () => moveTop(high, low));
    }

    m.for(width, (slot) => heaps.places.set(slot, m.valueOf(zero)));
    m.for(m.before.add(m.length), (at) => {
      const x = m.sources[0].get(at);
      const old = heaps.places.get(turn);
      const [place, isValid, isHigh] = [m.counter(m.positionOf(old)), x.eq(x), old.gt(m.valueOf(width))];
      m.if(isValid, () => {
        m.if(place.lt(1), () => {
          m.move(low.size, low.size.add(1));
          m.move(place, low.size);
        });
        const side = m.counter(m.positionOf(isHigh));
        const [base, size] = [width.mul(side), low.size.add(high.size.sub(low.size).mul(side))].map(m.counter);
        heaps.settle(base, size, place.sub(base), [x.when(isHigh, x.neg()), m.valueOf(turn)]);
        orderTops();
      });
      m.if(isValid.eq(old.eq(0)), () => {
        m.if(isValid.not(), () => {
          m.if(isHigh, () => heaps.remove(high.base, high.size, place.sub(width)));
          m.if(isHigh.not(), () => heaps.remove(low.base, low.size, place));
          heaps.places.set(turn, m.valueOf(zero));
        });
        balance();
      });
      m.move(turn, turn.add(1));
      m.if(width.lt(turn.add(1)), () => m.move(turn, zero));
      m.if(m.before.lt(at.add(1)), () => {
        const [below, above] = [top(low)[0].neg(), top(high)[0]];
        const between = below.mul(share.neg().add(1)).add(above.mul(share));
        m.output.set(at.sub(m.before), between.when(share.gt(0).and(below.lt(above)), below).when(isEnough, NaN));
      });
    });
  },
});
