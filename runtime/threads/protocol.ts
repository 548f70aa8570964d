// The main thread and its workers talk through one shared Int32Array. A job is a kernel's tasks, dealt out in one
// stripe per thread. Each thread claims tasks from its own stripe, then from the others, so nobody waits for a thread
// that is late or gone.

import { FRAME_ADDRESS } from '../memory/heap.js';
import { LIBC, MEMCPY, SIGNATURE } from '../native/machine.js';
import { MAX_THREADS } from '../settings.js';

/** Counters that different threads write lie a cache line apart. */
export const SPACING = 16;

export const SLOT = {
  /** Goes up with each job. Idle workers wait on it. */
  epoch: 0,
  /** `OPEN` while workers may join, plus the number that have. */
  gate: SPACING,
  /** How many workers have started, and how often the last one has left a job that is still open. */
  started: SPACING + 1,
  left: SPACING + 2,
  /** Set once the pool has all its workers. */
  adopted: SPACING + 3,
  /** How many workers are loading koffi, and whether no more may begin to. None may be terminated meanwhile. */
  loading: SPACING + 4,
  closing: SPACING + 5,
  kernel: 2 * SPACING,
  tasks: 2 * SPACING + 1,
  stripes: 2 * SPACING + 2,
  /** The length of that kernel's module in the mailbox. */
  bytes: 2 * SPACING + 3,
  /** Six f64s: the first step, the end, and the steps in a task; for native code, its entry, the heap's last address and the trampoline. */
  range: 2 * SPACING + 4,
  /** For each stripe, its next task. */
  next: 3 * SPACING,
  /** For each thread, the task that it has claimed and not finished, or `IDLE`. */
  claimed: 3 * SPACING + 1,
} as const;

export const OPEN = 1 << 30;
export const IDLE = -1;
export const CONTROL_BYTES = 4 * SPACING * (3 + MAX_THREADS);
/** The module of the running kernel lies in shared memory, since a worker that waits there gets no messages. */
export const MAILBOX_BYTES = 1 << 20;

/** Workers keep this many kernels, by their number modulo this. */
const KERNEL_SLOTS = 256;
/** How often a thread looks again before it sleeps. Waking one takes about as long. */
export const SPINS = 20000;

/** What kernels import beside the heap. */
export const HOST_FUNCTIONS = {
  ...Object.fromEntries(Object.getOwnPropertyNames(Math).map((name) => [name, Math[name as 'abs']])),
  fmod: (x: number, y: number): number => x % y,
};

/** A worker's whole program. It is text, so that no bundler has to find a file for it or can rename its parts. */
export const WORKER_SOURCE = `
function main({ memory, control, mailbox, anchor, thread, frame, scratch }) {
  const range = new Float64Array(control.buffer, ${4 * SLOT.range}, 6);
  const host = Object.assign(Object.create(Math), { memory, fmod: (x, y) => x % y });
  const kernels = [];
  const claimed = ${SLOT.claimed} + thread * ${SPACING};

  let call, base;
  function link(entry) {
    Atomics.add(control, ${SLOT.loading}, 1);
    try {
      if (!call && Atomics.load(control, ${SLOT.closing}) === 0) {
        const koffi = process.getBuiltinModule('module').createRequire(anchor)('koffi');
        const first = new Uint8Array(memory.buffer, 0, 1);
        base = koffi.load('${LIBC}').func('${MEMCPY}')(first, first, 0);
        call = koffi.decode(BigInt(range[5]), koffi.proto(...${JSON.stringify(SIGNATURE)}));
      }
    } finally {
      Atomics.sub(control, ${SLOT.loading}, 1);
    }
    return call && ((frame, scratch, from, to) => call(base, range[4], frame, scratch, from, to, entry));
  }

  function join() {
    for (;;) {
      const gate = Atomics.load(control, ${SLOT.gate});
      if (gate < ${OPEN}) return false;
      if (Atomics.compareExchange(control, ${SLOT.gate}, gate, gate + 1) === gate) return true;
    }
  }

  function work() {
    const id = control[${SLOT.kernel}], tasks = control[${SLOT.tasks}], stripes = control[${SLOT.stripes}];
    const kernel = kernels[id % ${KERNEL_SLOTS}];
    if (thread >= stripes) return;
    if (kernel?.id !== id)
      return (range[3] > 0 || control[${SLOT.bytes}] > 0) && { id, entry: range[3], bytes: mailbox.slice(0, control[${SLOT.bytes}]) };
    for (let turn = 0; turn < stripes; turn++) {
      const stripe = (thread + turn) % stripes, end = Math.floor(((stripe + 1) * tasks) / stripes);
      for (let task; (task = Atomics.add(control, ${SLOT.next} + stripe * ${SPACING}, 1)) < end; ) {
        control[claimed] = task;
        const from = range[0] + task * range[2];
        kernel.run(frame, scratch, from, Math.min(range[1], from + range[2]));
        control[claimed] = ${IDLE};
      }
    }
  }

  // An interruption may have left this worker without an owner, and keeping the process alive.
  if (Atomics.wait(control, ${SLOT.adopted}, 0, 2000) === 'timed-out') return;
  Atomics.add(control, ${SLOT.started}, 1);
  for (let seen = 0; ; ) {
    for (let spins = 0; Atomics.load(control, ${SLOT.epoch}) === seen; spins++) {
      if (spins > ${SPINS}) Atomics.wait(control, ${SLOT.epoch}, seen);
    }
    seen = Atomics.load(control, ${SLOT.epoch});
    // A module is copied while the job holds it still, and compiled while nobody waits for this thread.
    for (let missing; join(); ) {
      try {
        missing = work();
      } finally {
        const gate = Atomics.sub(control, ${SLOT.gate}, 1);
        if (gate === 1) Atomics.notify(control, ${SLOT.gate});
        if (gate === ${OPEN + 1} && frame !== ${FRAME_ADDRESS}) {
          Atomics.add(control, ${SLOT.left}, 1);
          Atomics.notify(control, ${SLOT.left});
        }
      }
      if (!missing) break;
      const { id, entry, bytes } = missing;
      const run = entry > 0 ? link(entry) : new WebAssembly.Instance(new WebAssembly.Module(bytes), { host }).exports.run;
      if (!run) return;
      kernels[id % ${KERNEL_SLOTS}] = { id, run };
    }
  }
}
`;
