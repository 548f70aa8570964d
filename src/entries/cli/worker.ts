import { type Command, UsageError } from './arguments.js';
import { report } from './terminal.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Resolves at the first signal. A second one ends the process at once, as it would by default. */
function untilSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}

/** `numfuse worker --redis URL --root DIR` */
export const workerCommand: Command = {
  options: { redis: { type: 'string' }, root: { type: 'string' }, queue: { type: 'string' } },
  async run(operands, given) {
    const { redis: url, root, queue } = given as Record<string, string | undefined>;
    if (!url || !root || operands.length > 0)
      throw new UsageError('worker takes --redis URL and --root DIR, and optionally --queue NAME');
    const { startWorker } = await import('../cluster/index.js');
    const worker = await startWorker({ url, root, queue });
    const stopped = untilSignal();
    report(`working on the files in ${root}; stop with Ctrl-C`);
    await stopped;
    await worker.close();
  },
};
