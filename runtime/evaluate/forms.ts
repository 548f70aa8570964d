// A form is all that a graph's plans depend on besides its sizes: operations, dtypes, ranks and edges. Each node leads
// from one form to the next, as V8 finds an object's hidden class, so walking a graph is also looking it up.

import type { Launcher } from './launcher.js';
import type { CachedPlan } from './plans.js';

/** All forms and plans together keep about this much. A program that gets there starts afresh. */
const CACHE_BYTES = 32 << 20;
const FORM_BYTES = 80;
const BUCKETS = 4096;
const BUCKET_SIZE = 16;

let cachedBytes = 0;
const launchers = new Array<Launcher[] | undefined>(BUCKETS).fill(undefined);

export class Form {
  /** One for each class of sizes, the latest first. */
  plans: CachedPlan[] | undefined = undefined;
  private first: Form | undefined = undefined;

  constructor(
    private readonly word: string,
    private readonly code: number,
    private readonly sibling: Form | undefined,
  ) {}

  /** This form, and one more fact. */
  next(word: string, code: number): Form {
    for (let form = this.first; form !== undefined; form = form.sibling)
      if (form.code === code && form.word === word) return form;
    cachedBytes += FORM_BYTES + word.length;
    this.first = new Form(word, code, this.first);
    return this.first;
  }
}

let root = new Form('', 0, undefined);

export function forgetForms(): void {
  root = new Form('', 0, undefined);
  launchers.fill(undefined);
  cachedBytes = 0;
}

/** The form of no nodes. */
export function emptyForm(): Form {
  if (cachedBytes > CACHE_BYTES) forgetForms();
  return root;
}

/** Notes that a form keeps this much more. */
export function countCached(bytes: number): void {
  cachedBytes += bytes;
}

/** The launchers that have served graphs with a hint like this one, the latest first. */
export const launchersFor = (hint: number): Launcher[] | undefined => launchers[hint & (BUCKETS - 1)];

export function linkLauncher(hint: number, launcher: Launcher): void {
  const known = launchersFor(hint) ?? [];
  if (!known.includes(launcher)) launchers[hint & (BUCKETS - 1)] = [launcher, ...known.slice(0, BUCKET_SIZE - 1)];
}
