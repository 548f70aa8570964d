// The numbers that steer the optimiser. Work is counted in additions on one element, which take about 0.07 ns in a
// SIMD loop on the machine of docs/performance.md. Judge a change to one by the bench's pipelines and survey.

/** Writing an element to a temporary and reading it back. */
export const STORE_COST = 8;
/** Allocating a temporary and starting one more kernel. */
export const LAUNCH_COST = 4000;
/** A temporary above this size is avoided even if its elements must then be computed a few times over. */
export const LARGE_TEMPORARY_BYTES = 64 << 20;
/** The operations that may be copied into a plan by reading one node in several ways, or nested in one expression. */
export const INLINE_BUDGET = 256;
/** The loops that concatenations may cut one kernel into. */
export const MAX_PIECES = 40;
/** The arrays that one kernel stores, and the reductions that share one loop. More would spill registers. */
export const MAX_SIBLINGS = 8;

/** An axis up to this long is unrolled. */
export const SHORT_AXIS = 4;
/** The most that unrolling may grow a loop's body to, in additions. */
export const UNROLL_BUDGET = 400;

/** From this much work on, a nest is arranged so that it can be cut into tasks, for threads, files or a cluster. */
export const DIVISIBLE_WORK = 1 << 19;
/** Less work than this ends before a second thread could help. */
export const PARALLEL_WORK = 1 << 21;
/** A loop with fewer iterations than this balances badly over threads. */
export const MIN_TASKS = 16;
/** The blocks that a long reduction is cut into. */
export const REDUCTION_BLOCKS = 64;

/** The most elements in one of those blocks, so that a few fit the cache when they are read from a file. */
export const MAX_BLOCK = 1 << 15;

/** These three fix the bits of every float sum: the elements of a block, the rows of one, and the length from which an axis has blocks. */
export const SUM_BLOCK = 1024;
export const ROW_BLOCK = 128;
export const INTERLEAVED_FROM = 32;
/** The rows that a reduction down columns reads side by side: few enough for the prefetcher to follow each. */
export const ROWS_ABREAST = 8;

/** Data up to this size stays in cache however it is walked. */
export const CACHE_BYTES = 128 << 10;
export const CACHE_LINE_BYTES = 64;
/** The side of a transpose's tile, in elements. */
export const TILE = 32;
/** Each thread's memory for cached rows and pairwise sums. */
export const SCRATCH_BYTES = 512 << 10;

/** The least tile of a matrix product: this many rows by two short vectors of columns. */
export const TILE_ROWS = 4;
export const tileColumns = ({ itemsize }: { itemsize: number }): number => 32 / itemsize;
/** From this many multiplications on, a product is worth loading native code for, and uses fused multiply-add. */
export const FUSED_PRODUCT = 1 << 26;

/** Below this many, starting a nest takes about as long as running it. */
export const SMALL_PRODUCT = 1 << 16;
/** From this depth on, it pays to compute half of a symmetric product and copy the other. */
export const SYMMETRIC_DEPTH = 128;

/** A product with up to so many rows reads its right factor in place: so many rows abreast, in runs of so many bytes. */
export const THIN_ROWS = 32;
export const THIN_DEPTH = 16;
export const THIN_BYTES = 1536;

/** The longest Fourier transform that is written out as one expression. */
export const MAX_RADIX = 31;

/** A sorting network takes at least so many rows, of up to this length. */
export const NETWORK = { rows: 64, length: 256 };
