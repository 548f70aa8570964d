import { refuse } from '../../compiler/errors.js';
import { describe, isMap } from './arguments/describe.js';
import { CONTENTS } from './seams.js';

interface Disposable {
  dispose(): void;
}

let made: Disposable[] | undefined;

let isWatched = false;

/** A scope that was interrupted would gather every later array. None is open when a microtask runs. */
function watchForInterruption(): void {
  isWatched = true;
  void Promise.resolve().then(() => {
    [made, isWatched] = [undefined, false];
  });
}

export function noteInScope(array: Disposable): void {
  made?.push(array);
}

function partsOf(value: unknown): Iterable<unknown> {
  // A subclass of Map may make its values on demand, as an archive does.
  if (isMap(value)) return Map.prototype.values.call(value);
  if (Array.isArray(value) || value instanceof Set) return value.values();
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value) || Object.hasOwn(value, CONTENTS))
    return [];
  // Getters are left alone, since they could do anything.
  return Object.values(Object.getOwnPropertyDescriptors(value)).map((property) => property.value);
}

/** Every object in `result`, looking into lists, maps, sets and the public fields of objects. */
export function contentsOf(result: unknown): Set<unknown> {
  const found = new Set([result]);
  for (const value of found) for (const each of partsOf(value)) if (typeof each === 'object') found.add(each);
  return found;
}

const isArray = (value: unknown): boolean => typeof value === 'object' && value !== null && CONTENTS in value;

function keptIn(result: unknown): (array: Disposable) => boolean {
  // An async function has not finished with its arrays, so they are left to the garbage collector.
  if (result instanceof Promise) return () => true;
  if (Array.isArray(result) && result.length <= 4 && result.every(isArray)) return (array) => result.includes(array);
  const contents = contentsOf(result);
  return (array) => contents.has(array);
}

/**
 * Calls `fn`, then disposes of every array that it made but did not return, alone or in lists, objects and maps.
 * Never needed: it only hands memory back sooner. It disposes of nothing if `fn` returns a promise.
 */
export function scope<T>(fn: () => T): T {
  if (typeof fn !== 'function') refuse('TypeError', `scope takes a function, not ${describe(fn)}`);
  const outer = made;
  const mine: Disposable[] = [];
  let result: T | undefined;
  if (!outer && !isWatched) watchForInterruption();
  made = mine;
  try {
    result = fn();
  } finally {
    made = outer;
    const isOneArray = typeof result !== 'object' || result === null || CONTENTS in result;
    const kept = isOneArray || mine.length === 0 ? undefined : keptIn(result);
    for (let at = 0; at < mine.length; at++) {
      if (kept ? kept(mine[at]) : mine[at] === result) outer?.push(mine[at]);
      else mine[at].dispose();
    }
  }
  return result as T;
}
