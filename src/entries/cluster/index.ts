// `numfuse/cluster`: the passes over files that a graph needs, run by workers on a BullMQ queue.
import '../../methods.js';

export type { Progress } from '../../../runtime/run/progress.js';
export { type Cluster, type ConnectOptions, connect, type RunOptions } from './cluster.js';
export { type ClusterWorker, startWorker, type WorkerOptions } from './worker.js';
