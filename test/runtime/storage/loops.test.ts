// Seeded loops of changing slices and overlapping writes, against plain typed arrays.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as np from '../../../src/index.js';
import { cost, runScript, sample } from '../../support/cost.js';

describe('loops of writes', () => {
  const [ROWS, COLUMNS] = [24, 40];
  /** A rectangle of `height` by `width` that lies at `place`, with `step` between its columns. */
  const boxOf = ([height, width], [row, column, step]) => {
    const stride = width * Math.abs(step) <= COLUMNS ? step : Math.sign(step);
    const first = column % (COLUMNS - (width - 1) * Math.abs(stride));
    const columns = Array.from(
      { length: width },
      (_, at) => first + Math.abs(stride) * (stride > 0 ? at : width - 1 - at),
    );
    const top = row % (ROWS - height + 1);
    const beyond = columns.at(-1) + stride;
    return {
      index: [np.slice(top, top + height), np.slice(columns[0], beyond < 0 ? null : beyond, stride)],
      cells: Array.from({ length: height }, (_, at) => columns.map((each) => (top + at) * COLUMNS + each)).flat(),
    };
  };
  const sizes = fc.constantFrom([1, 1], [1, 40], [24, 1], [22, 38], [22, 38], [24, 40], [24, 40], [5, 7], [24, 20]);
  const place = fc.tuple(fc.nat(23), fc.nat(39), fc.constantFrom(1, 1, 1, 2, -1));
  const actions = fc.constantFrom('set', 'set', 'set', 'out', 'element', 'keep', 'copy', 'force', 'dispose');
  const step = fc.tuple(actions, sizes, fc.nat(1), fc.nat(1), place, place, fc.constantFrom(1, 1, 3, 40));

  test('leave every expression what it saw, whether it is read soon, late or never', () => {
    const property = fc.property(fc.array(step, { maxLength: 30, size: 'max' }), (steps) => {
      const arrays = [
        sample(ROWS, COLUMNS).mul(8).compute(),
        sample(COLUMNS, ROWS).reshape(ROWS, COLUMNS).mul(16).compute(),
      ];
      const plain = arrays.map((each) => each.toTypedArray());
      const kept = [];
      for (const [action, size, to, from, there, here, times] of steps) {
        const [target, source] = [boxOf(size, there), boxOf(size, here)];
        const read = () =>
          arrays[from]
            .at(...source.index)
            .add(1)
            .mod(1000);
        const values = () => source.cells.map((cell) => (((plain[from][cell] + 1) % 1000) + 1000) % 1000);
        for (let turn = 0; turn < times && (action === 'set' || action === 'out'); turn++) {
          const [value, numbers, view] = [read(), values(), arrays[to].at(...target.index)];
          if (action === 'set') arrays[to].set(...target.index, value);
          else view.sub(value, { out: view });
          for (const [at, cell] of target.cells.entries())
            plain[to][cell] = action === 'set' ? numbers[at] : plain[to][cell] - numbers[at];
          if (turn % 13 === 1) kept.push([value, numbers]);
        }
        if (action === 'element') {
          arrays[to].set(there[0], there[1], times);
          plain[to][there[0] * COLUMNS + there[1]] = times;
        } else if (action === 'keep') kept.push([read(), values()]);
        else if (action === 'copy') kept.push([arrays[from].copy(), [...plain[from]]]);
        else if (action === 'force') kept[there[1] % kept.length]?.[0].compute();
        else if (action === 'dispose') kept.splice(there[1] % (kept.length || 1), 1)[0]?.[0].dispose();
      }
      for (const [got, want] of [...kept.reverse(), ...arrays.map((each, at) => [each, plain[at]])])
        expect(got.toTypedArray().findIndex((value, at) => value !== want[at])).toBe(-1);
    });
    fc.assert(property, { seed: 5, numRuns: Number(process.env.RUNS ?? 120) });
  });

  test('copy next to nothing for dead temporaries', () => {
    const [a, b] = [sample(4000), sample(4000)];
    const sweep = (to, from) => to.set('1:-1', from.at(':-2').add(from.at('2:')).mul(0.5));
    const spent = cost(() => {
      for (let turn = 0; turn < 500; turn++) [sweep(b, a), sweep(a, b)];
    });
    expect(spent.bytesCopied).toBeLessThan((1000 * a.nbytes) / 20);
  });

  test('copy about what they replace, where they read other columns or the elements between', () => {
    const [grid, line] = [sample(200, 300), sample(1000)];
    const spent = cost(() => {
      for (let column = 1; column < 300; column++)
        grid.set(
          ':',
          column,
          grid
            .at(':', column - 1)
            .mul(0.5)
            .add(1),
        );
      line.set('::2', line.at('1::2').mul(2));
    });
    expect(spent.bytesCopied).toBeLessThan(3 * (grid.nbytes + line.nbytes));
  });
});

test('many live readers of old versions are restored without a copy of the array for each', () => {
  const a = sample(6000, 16);
  const want = a.mul(2).toTypedArray();
  const rows = Array.from({ length: 6000 }, (_, row) => [a.at(row).mul(2), a.set(row, -1)][0]);
  const spent = cost(() => np.compute(...rows.filter((_, row) => row % 7 === 0)));
  expect(spent.bytesCopied).toBeLessThan(200 * a.nbytes);
  expect(np.stack(rows).toTypedArray()).toEqual(want);
});

test('an array of objects lets go of what has been overwritten, and keeps it for its readers', () => {
  const table = np.zeros(40, [
    ['id', 'i4'],
    ['tags', 'O', [2]],
  ]);
  const tags = table.field('tags');
  const seen = [];
  for (let turn = 0; turn < 400; turn++) {
    tags.set(turn % 40, turn % 2, `tag ${turn}`);
    if (turn % 50 === 0) seen.push([tags.copy(), tags.tolist()]);
  }
  const lists = (kept) => [...kept].flatMap((each) => (each instanceof Set ? lists(each) : [each]));
  expect(lists(table.node().keeps).flat().length).toBeLessThan(90);
  for (const [copy, values] of seen) expect(copy.tolist()).toEqual(values);
  expect(tags.item(39, 1)).toBe('tag 399');
});

test('overwritten objects are garbage before a synchronous loop has ended', () => {
  const script = `
    const cells = np.zeros(8, 'O');
    for (let turn = 0; turn < 20000; turn++) cells.set(turn % 8, { load: new Array(1000).fill(turn) });
    gc();
    console.log(process.memoryUsage().heapUsed);`;
  expect(Number(runScript(script, ['--expose-gc']))).toBeLessThan(80e6);
});
