import type { Nest } from './nest/nest.js';
import type { Size } from './sizes/size.js';

/**
 * Allocates the result of a compaction. `counts` holds, as f64, how many elements each block selects; this step
 * turns them into where each block starts.
 */
export interface Sizing<S = Size> {
  readonly kind: 'sizing';
  readonly counts: number;
  readonly blocks: S;
  readonly target: number;
  readonly itemsize: number;
}

/** Sorts each row of the uint64 keys in `source` into `keys`. With an `order`, that gets where each came from, as uint32, and `keys` is only room to work in. */
export interface Sorting<S = number> {
  readonly kind: 'sorting';
  readonly source: number;
  readonly keys: number;
  readonly order: number | undefined;
  readonly rows: S;
  readonly length: S;
  readonly settled: readonly S[] | undefined;
  /** Whether the keys are those of floats, whose two zeros are equal. */
  readonly tiesZeros: boolean;
  /** Set if an earlier step has sorted them, and only those zeros are left to put in order. */
  readonly isSorted?: boolean;
}

export type Step<S = Size> = Nest | Sizing<S> | Sorting<S>;

/** A node of the simplified graph, for people. */
export interface Operation {
  /** The same in every kernel that computes it. An input goes by its buffer, and is no operation. */
  readonly id: number;
  readonly name: string;
  /** Its dtype and shape, unless it is one number. */
  readonly type: string | undefined;
  /** Which of the run's numbers it is, if any. */
  readonly argument: number | undefined;
  readonly sources: readonly number[];
  readonly stored: boolean;
}

/** What a kernel computes, for people. */
export interface Description {
  readonly title: string;
  /** All that is fused into it, each after its sources. */
  readonly operations: readonly Operation[];
}

/** Steps that together store some nodes of the graph. Each step ends before the next begins. */
export interface Kernel {
  readonly allocates: readonly { readonly buffer: number; readonly bytes: Size }[];
  readonly steps: readonly Step[];
  /** The temporaries that no later kernel reads. */
  readonly releases: readonly number[];
}

/** How to compute a graph's roots. Buffers are numbered from 0, the graph's inputs first. */
export interface Plan {
  readonly kernels: readonly Kernel[];
  /** The buffer of each root. */
  readonly outputs: readonly number[];
  /** Describes each kernel, in a run whose symbols have these values. */
  describe(values: readonly number[]): Description[];
}
