// A hash table of distinct keys, with linear probing. An entry is the position of its key among them.

import type { Term } from '../ufuncs/term.js';
import type { Machine, Position, Sweep } from './machine.js';

/** An empty entry, and the position of a key that is absent. */
export const ABSENT = 0xffffffff;

const KEYS_PER_TASK = 1 << 10;

/** Calls `visit` on the entries from `home` on, for as long as it asks for the next. It sees none twice. */
function probe(m: Machine, size: Position, home: Term, visit: (slot: Position, next: () => void) => void): void {
  const first = m.counter(m.positionOf(home).min(size.sub(1)));
  const [slot, end] = [m.counter(first), m.counter(size)];
  m.repeat((again) =>
    visit(slot, () => {
      m.move(slot, slot.add(1));
      m.if(size.lt(slot.add(1)), () => {
        m.move(slot, m.fixed(0));
        m.move(end, first);
      });
      m.if(slot.lt(end), again);
    }),
  );
}

/** The table, from the home slot of each key. */
export const hashTable: Sweep = () => ({
  tables: 1,
  cost: 20,
  run(m) {
    const [[homes], table] = [m.sources, m.output];
    m.for(m.length, (slot) => table.set(slot, m.literal('u32', ABSENT)));
    m.for(homes.length, (key) =>
      probe(m, m.length, homes.get(key), (slot, next) => {
        const isFree = table.get(slot).eq(ABSENT);
        m.if(isFree, () => table.set(slot, m.valueOf(key)));
        m.if(isFree.not(), next);
      }),
    );
  },
});

/**
 * The position of each key. Its sources are the keys, their home slots, the table and the distinct keys. The first looks
 * have no branch, so that many loads are under way at once.
 */
export const hashLookup: Sweep = () => ({
  tables: 2,
  segment: { length: KEYS_PER_TASK, before: 0 },
  rooms: [{ type: 'bool', length: KEYS_PER_TASK }],
  cost: 60,
  run(m) {
    const [[keys, homes, table, distinct], [missed]] = [m.sources, m.rooms];
    const [lastSlot, lastKey] = [table, distinct].map(({ length }) => m.counter(length.sub(1)));
    const isOther = (entry: Term, at: Position): Term =>
      distinct.get(m.positionOf(entry).min(lastKey)).ne(keys.get(at));

    m.for(m.length, (at) => m.output.set(at, table.get(m.positionOf(homes.get(at)).min(lastSlot))));
    m.for(m.length, (at) => missed.set(at, isOther(m.output.get(at), at)));
    m.for(m.length, (at) =>
      m.if(missed.get(at), () =>
        probe(m, table.length, homes.get(at), (slot, next) => {
          const entry = table.get(slot);
          m.output.set(at, entry);
          m.if(entry.ne(ABSENT), () => m.if(isOther(entry, at), next));
        }),
      ),
    );
  },
});
