// A worker process. With `fatalRead`, it is killed in the middle of a task: at that read of an array's file.
import fs from 'node:fs';
import { startWorker } from '../../dist/cluster.js';

const { fatalRead, ...options } = JSON.parse(process.argv[2]);
const worker = await startWorker(options);
if (fatalRead) {
  const { readSync } = fs;
  let reads = 0;
  fs.readSync = (...rest) => (++reads === fatalRead ? process.kill(process.pid, 'SIGKILL') : readSync(...rest));
}
process.once('SIGTERM', () => worker.close());
process.once('disconnect', () => worker.close());
process.send('ready');
process.channel.unref();
