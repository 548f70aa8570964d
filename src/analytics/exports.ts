export { type Ewm, type EwmOptions, ewm } from './ewm.js';
export { bfill, ffill } from './fill.js';
export { type GroupBy, groupby } from './groupby.js';
export { type JoinKind, join } from './join.js';
export type { Keys } from './keys.js';
export type { Series } from './missing.js';
export type { RankMethod } from './ordered.js';
export { rank, top_k } from './ranks.js';
export { type Rolling, type RollingOptions, rolling } from './rolling.js';
