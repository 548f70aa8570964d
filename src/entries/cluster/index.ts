// `numfuse/cluster`: the passes over files that a graph needs, run by workers on a BullMQ queue.
import '../../methods.js';

export type { Progress } from '../../../runtime/run/progress.js';
export type { RunOptions } from '../../operations/execution/async.js';
export { type Cluster, type ConnectOptions, connect } from './cluster.js';
export { type ClusterWorker, startWorker, type WorkerOptions } from './worker.js';
