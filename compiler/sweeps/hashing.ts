// A hash table of distinct keys, with linear probing. An entry is the position of its key among them.

import type { Term } from '../ufuncs/term.js';
import type { Machine, Position, Sweep } from './machine.js';

/** An empty entry, and the position of a key that is absent. */
export const ABSENT = 0xffffffff;

const KEYS_PER_TASK = 1 << 14;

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

/** The position of each key. Its sources are the keys, their home slots, the table and the distinct keys. */
export const hashLookup: Sweep = () => ({
  tables: 2,
  segment: { length: KEYS_PER_TASK, before: 0 },
  cost: 60,
  run(m) {
    const [keys, homes, table, distinct] = m.sources;
    m.for(m.length, (at) => {
      const key = keys.get(at);
      probe(m, table.length, homes.get(at), (slot, next) => {
        const entry = table.get(slot);
        m.output.set(at, entry);
        const found = distinct.get(m.positionOf(entry).min(distinct.length.sub(1)));
        m.if(found.ne(key), () => m.if(entry.ne(ABSENT), next));
      });
    });
  },
});
