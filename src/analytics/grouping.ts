// Which rows belong together. Aggregates are gathered by slot, and only their small results are brought into order.

import { refuse } from '../../compiler/errors.js';
import { int64 } from '../../compiler/types/dtype.js';
import { showShape } from '../../compiler/types/shape.js';
import { copyOf } from '../../runtime/graph/lazy.js';
import { selectionIn } from '../array/core.js';
import { fromNode, made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { Selection } from '../array/selection.js';
import type { ArrayLike, Made } from '../array/types.js';
import { numberDirectly, numberKeys } from '../operations/grouping/numbering.js';
import { countByLabel, reduceByLabel } from '../operations/grouping/tables.js';
import { flatnonzero } from '../operations/indexing/nonzero.js';
import { laidAlong } from '../operations/operands.js';
import { where } from '../operations/ufuncs/where.js';
import { plainKeys } from './keys.js';
import type { Gappy } from './missing.js';
import { gappy, Kept, missingIn } from './missing.js';

/** Values beside the slots of their rows. `skip` is where they count for nothing. */
export interface Rows {
  readonly ids: NDArray;
  readonly data: NDArray;
  readonly skip: NDArray | undefined;
  readonly isMasked: boolean;
}

export class Grouping {
  /** One more than the keys need, for the rows that a filter leaves out. */
  readonly slots: number;
  readonly size: number;
  readonly #ids: Kept;
  readonly #counts: Kept;
  readonly #used: Kept | undefined;
  /** While the keys are a selection `k[mask]`: that mask. The ids then cover the rows that it leaves out too. */
  readonly #filter: Selection | undefined;
  #selected: Kept | undefined;

  constructor(vectors: readonly Gappy[]) {
    const selection = vectors.length === 1 && !vectors[0].mask ? selectionIn(vectors[0].data) : undefined;
    const direct = selection?.mask.shape.length === 1 ? numberDirectly(fromNode(copyOf(selection.data))) : undefined;
    const numbering = direct ?? numberKeys(vectors.flatMap(plainKeys));
    let { ids } = numbering;
    if (selection && direct) {
      this.#filter = new Selection(selection.data, selection.mask);
      ids = where(fromNode(copyOf(selection.mask)), ids, numbering.slots);
    }
    this.slots = numbering.slots + 1;
    const counts = countByLabel(ids, this.slots);
    const used = numbering.hasGaps ? flatnonzero(counts.compute().at(':-1')).compute() : undefined;
    this.size = used?.length ?? numbering.slots;
    this.#ids = new Kept(ids);
    this.#counts = new Kept(counts);
    this.#used = used && this.size < numbering.slots ? new Kept(used) : undefined;
  }

  /** The slot of each row. */
  get ids(): NDArray {
    const all = this.#ids.array;
    if (!this.#filter) return all;
    this.#selected ??= new Kept(all.at(all.lt(this.slots - 1)).compute());
    return this.#selected.array;
  }

  get labels(): NDArray<'int64'> {
    return this.#used ? made(this.#counts.array.gt(0).cumsum().sub(1).compute().at(this.ids)) : this.ids.astype(int64);
  }

  /** With `mayKeepAll`, values that the keys' own filter selects come unselected, so that it fuses. */
  rowsOf(name: string, value: unknown, skipna: boolean, mayKeepAll = false): Rows {
    const given = gappy(value);
    const masked = selectionIn(given.data);
    const isFused = mayKeepAll && masked && this.#filter && !given.mask && masked.hasMask(this.#filter.mask);
    const [ids, data] = isFused ? [this.#ids.array, fromNode(copyOf(masked.data))] : [this.ids, given.data];
    if (data.ndim === 0 || data.length !== ids.length)
      refuse(
        'ValueError',
        `${name} needs a value or a row for each of the ${ids.length} keys, but got shape ${showShape(data.shape)}`,
      );
    if (data.dtype.names)
      refuse('TypeError', `${name} takes one field of records at a time; choose it with field(name)`);
    return {
      ids,
      data,
      skip: skipna ? missingIn({ data, mask: given.mask }) : given.mask,
      isMasked: given.mask !== undefined,
    };
  }

  /** For each slot. What is skipped is taken to be `neutral`. */
  reduce(name: string, { ids, skip }: Rows, values: NDArray, neutral: ArrayLike): NDArray {
    return reduceByLabel(name, ids, skip ? where(skip, neutral, values) : values, this.slots);
  }

  /** For each slot, the values that count. It broadcasts against their totals. */
  counts(rows?: Rows): NDArray {
    if (rows?.skip) return reduceByLabel('add', rows.ids, rows.skip.not().astype(int64), this.slots);
    return laidAlong(this.#counts.array, 0, rows?.data.ndim ?? 1);
  }

  /** What each slot has, for each group. */
  byGroup(bySlot: NDArray): Made {
    return made(this.#used ? bySlot.at(this.#used.array) : bySlot.at(':-1').copy());
  }
}
