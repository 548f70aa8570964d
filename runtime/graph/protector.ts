import type { Layout } from './layout.js';
import type { Lazy } from './lazy.js';

/**
 * Provides for the readers of an array that is about to be written, and gives what to call afterwards. Nothing if it has
 * done the write too. `history` is the longest among the inputs of `value`.
 */
export type Protector = (
  layout: Layout,
  value: Lazy,
  readers: number,
  history: number,
) => ((isWritten: boolean) => void) | undefined;
