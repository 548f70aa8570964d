import { hashLookup, hashTable } from './hashing.js';
import type { Procedure, Sweep } from './machine.js';
import { sortingNetwork } from './network.js';
import { movingQuantile } from './quantile.js';
import { recurrence, runningTotals, WEIGHTED } from './recurrences.js';
import { WINDOWS } from './windows.js';

export const SWEEPS = {
  ...WINDOWS,
  ...WEIGHTED,
  moving_quantile: movingQuantile,
  recurrence,
  sorting_network: sortingNetwork,
  running_f64: runningTotals('f64'),
  running_i64: runningTotals('i64'),
  hash_table: hashTable,
  hash_lookup: hashLookup,
} satisfies Record<string, Sweep>;

export type SweepName = keyof typeof SWEEPS;

/** Which procedure runs along which axis. `formula` names the ufunc of a recurrence. */
export interface SweepCall {
  readonly name: SweepName;
  readonly axis: number;
  readonly settings: readonly number[];
  readonly formula: string;
}

export const procedureOf = ({ name, settings, formula }: SweepCall): Procedure => SWEEPS[name](settings, formula);
