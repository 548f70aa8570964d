const TICK_MS = 50;

/** What `within` gives when the time is up. */
export const LATE = Symbol('late');

/** What `work` gives in `ms`, unless `signal` aborts. Time for which this process was too busy to listen does not count. */
export function within<T>(ms: number, work: Promise<T>, signal?: AbortSignal): Promise<T | typeof LATE> {
  let timer: ReturnType<typeof setInterval>;
  let abort: () => void;
  return new Promise<T | typeof LATE>((resolve, reject) => {
    let ticks = Math.ceil(ms / TICK_MS);
    timer = setInterval(() => --ticks <= 0 && resolve(LATE), TICK_MS);
    abort = () => reject(signal?.reason);
    work.then(resolve, reject);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
  }).finally(() => {
    clearInterval(timer);
    signal?.removeEventListener('abort', abort);
  });
}

export const pause = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));
