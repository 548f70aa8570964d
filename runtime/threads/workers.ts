// Starting and waiting for threads, in Node and its kin and in a browser.
import { builtin } from '../platform.js';

export interface Helper {
  terminate(): unknown;
}

/** A page needs cross-origin isolation for `SharedArrayBuffer`. */
export const hasWorkers = (): boolean =>
  typeof SharedArrayBuffer === 'function' && (builtin('worker_threads') !== undefined || typeof Worker === 'function');

function startInBrowser(source: string, data: object): Helper {
  const url = URL.createObjectURL(
    new Blob([`${source}\nonmessage = ({ data }) => main(data);`], { type: 'text/javascript' }),
  );
  const worker = new Worker(url);
  URL.revokeObjectURL(url);
  worker.onerror = (event) => event.preventDefault();
  worker.postMessage(data);
  return worker;
}

/** Calls the `main` of `source` in a worker that never keeps the process alive. One that cannot start, or fails, only costs speed. */
export function startWorker(source: string, workerData: object): Helper | undefined {
  const threads = builtin('worker_threads');
  try {
    if (!threads) return startInBrowser(source, workerData);
    const program = `${source}\nmain(process.getBuiltinModule('worker_threads').workerData);`;
    // The parent's flags and NODE_OPTIONS could break a program given as text, or make it load the parent's hooks.
    const worker = new threads.Worker(program, { eval: true, execArgv: [], env: {}, workerData });
    worker.on('error', () => {});
    worker.unref();
    return worker;
  } catch {
    return undefined;
  }
}

/** Waits up to `ms` for `control[slot]` to change from `value`. A page's main thread may not sleep, so there it spins. */
export function pause(control: Int32Array, slot: number, value: number, ms: number): void {
  if (typeof document === 'undefined' || builtin('worker_threads')) Atomics.wait(control, slot, value, ms);
  else for (const end = performance.now() + ms; Atomics.load(control, slot) === value && performance.now() < end; );
}

type WaitAsync = (control: Int32Array, slot: number, value: number, ms: number) => { value: Promise<string> | string };

/** As `pause`, while the event loop goes on. */
export function change(control: Int32Array, slot: number, value: number, ms: number): Promise<unknown> {
  const { waitAsync } = Atomics as { waitAsync?: WaitAsync };
  return new Promise((resolve) => {
    // A wait alone would not keep the process alive.
    const timer = setTimeout(resolve, waitAsync ? ms : 1);
    if (waitAsync)
      void Promise.resolve(waitAsync(control, slot, value, ms).value).then(() => resolve(clearTimeout(timer)));
  });
}
