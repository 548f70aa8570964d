// The steps of factorisations that no product can do. The columns of a matrix run in lanes.

import type { Term } from '../ufuncs/term.js';
import type { Position, Sweep } from './machine.js';

/** Forward substitution. Its sources are the right-hand sides, and a lower triangle row after row. */
export const substitution: Sweep = ([isUnit, order]) => ({
  tables: 1,
  lanes: 16,
  rooms: [{ type: 'f64', length: order }],
  cost: 4 * order,
  run(m) {
    const [[sides, triangle], [found]] = [m.sources, m.rooms];
    const [count, last] = [m.counter(m.length.min(m.whole(order))), m.counter(triangle.length.sub(1))];
    m.for(count, (row) => {
      const [rest, start] = [m.variable(sides.get(row)), m.counter(row.mul(count))];
      const entry = (column: Position): Term => triangle.get(start.add(column).min(last));
      m.for(row, (column) => m.assign([rest], [rest.sub(entry(column).mul(found.get(column)))]));
      const x = isUnit ? rest : rest.div(entry(row));
      found.set(row, x);
      m.output.set(row, x);
    });
  },
});

/** Plane rotations of pairs of rows, in order. The tables hold the two rows of each, and its cosine and sine. */
export const rotations: Sweep = ([order]) => ({
  tables: 2,
  lanes: 16,
  rooms: [{ type: 'f64', length: order }],
  cost: 8 * order,
  run(m) {
    const [[source, pairs, angles], [rows]] = [m.sources, m.rooms];
    const count = m.counter(m.length.min(m.whole(order)));
    m.for(count, (row) => rows.set(row, source.get(row)));
    m.for(pairs.length.min(angles.length).half(), (step) => {
      const places = [step.mul(2), step.mul(2).add(1)];
      const [first, second] = places.map((at) => m.counter(m.positionOf(pairs.get(at)).min(count.sub(1))));
      const [[cos, sin], x, y] = [places.map((at) => angles.get(at)), rows.get(first), rows.get(second)];
      rows.set(first, cos.mul(x).add(sin.mul(y)));
      rows.set(second, cos.mul(y).sub(sin.mul(x)));
    });
    m.for(count, (row) => m.output.set(row, rows.get(row)));
  },
});
