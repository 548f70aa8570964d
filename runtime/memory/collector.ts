// Finalizers never run inside a synchronous loop, and a WeakRef keeps its target until the running job ends. So a loop
// without `dispose` would touch fresh memory at every step. On V8 there is a way round both.
import { builtin } from '../platform.js';

interface Collector {
  /** Lets go of what WeakRefs keep until the running job ends. None of the program's microtasks run. */
  endJob(): void;
  /** Clears the WeakRefs of all garbage before it returns. */
  collect(): void;
  /** Collects the young generation alone, many times faster. That clears no WeakRef, but it does empty WeakSets. */
  collectYoung(): void;
}

const INSPECT = Symbol.for('nodejs.util.inspect.custom');
let listed: object[] | undefined;

/** Lets `membersOf` find the instances of a class. */
export function makeListable({ prototype }: { prototype: object }): void {
  Reflect.set(prototype, INSPECT, function (this: object) {
    return `${listed?.push(this)}`;
  });
}

/** Only Node's `inspect` can tell what is in a WeakSet. Where it cannot, this lists nothing. */
export function membersOf<Member extends object>(set: WeakSet<Member>): Member[] {
  const members: Member[] = [];
  listed = members;
  builtin('util')?.inspect(set, { showHidden: true, customInspect: true, depth: 1, maxArrayLength: null });
  listed = undefined;
  return members;
}

function openCollector(): Collector | undefined {
  const [v8, vm] = [builtin('v8'), builtin('vm')];
  if (!v8 || !vm) return undefined;
  const wasExposed = typeof globalThis.gc === 'function';
  try {
    // The flag only adds `gc` to contexts that are made while it is on.
    if (!wasExposed) v8.setFlagsFromString('--expose-gc');
    const context = vm.createContext({}, { microtaskMode: 'afterEvaluate' });
    if (!wasExposed) v8.setFlagsFromString('--no-expose-gc');
    const gc: unknown = vm.runInContext('globalThis.gc', context);
    if (typeof gc !== 'function') return undefined;
    const nothing = new vm.Script('');
    const endJob = (): void => nothing.runInContext(context);
    return { endJob, collect: () => [endJob(), gc()], collectYoung: () => gc({ type: 'minor' }) };
  } catch {
    return undefined;
  }
}

let opened: { collector: Collector | undefined } | undefined;

/** Undefined where the platform allows none. */
export function collector(): Collector | undefined {
  opened ??= { collector: openCollector() };
  return opened.collector;
}

const specimens: object[] = [];

/**
 * V8 forgets the hidden class of objects of which none survives a collection, and throws away all optimised code that
 * knew it. So each class of short-lived objects that loops make keeps one specimen alive. The first change
 * of a field has the same effect, and so each changes here.
 */
export function keepHiddenClass(specimen: object): void {
  for (const [key, value] of Object.entries(specimen))
    for (const each of [typeof value === 'number' ? value + 1 : specimens, value]) Reflect.set(specimen, key, each);
  specimens.push(specimen);
}
