// A thread that computes cannot hear Ctrl-C. So a command that saves a file runs in a worker, and the main thread
// removes its draft when a signal ends the process.

import { drafts } from '../../../runtime/files/replace.js';
import { report } from './terminal.js';

const { isMainThread, MessageChannel, receiveMessageOnPort, Worker, workerData } =
  process.getBuiltinModule('node:worker_threads');
const { rmSync, writeSync } = process.getBuiltinModule('node:fs');

export const needsWatching = ([command, ...args]: readonly string[]): boolean =>
  isMainThread && command === 'eval' && args.some((arg, at) => /^(-o|--out)/.test(arg) && args[at + 1] !== '-');

/** Runs `script` with these arguments in a worker, and gives its exit status. */
export function runWatched(script: URL, argv: readonly string[]): Promise<number> {
  const { port1, port2 } = new MessageChannel();
  const { isTTY, columns } = process.stderr;
  const worker = new Worker(script, {
    argv: [...argv],
    workerData: { port: port2, isTTY, columns },
    transferList: [port2],
  });
  function removeDrafts(): void {
    for (let note = receiveMessageOnPort(port1); note; note = receiveMessageOnPort(port1))
      rmSync(note.message, { force: true });
  }
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.once(signal, () => {
      removeDrafts();
      process.kill(process.pid, signal);
    });
  worker.on('error', (error) => report(String(error)));
  return new Promise((resolve) =>
    worker.on('exit', (status) => {
      removeDrafts();
      resolve(status);
    }),
  );
}

/** In that worker: tells of drafts, and draws on the terminal without waiting for a turn of the event loop. */
export function joinWatcher(): void {
  if (isMainThread) return;
  const { port, isTTY, columns } = workerData;
  drafts.onStart = (path) => port.postMessage(path);
  if (isTTY) Object.assign(process.stderr, { isTTY, columns, write: (text: string) => writeSync(2, text) > 0 });
}
