// The plan cache. A plan is for exact shapes, so a new length plans again; the kernels that it finds are the same.
import type { Token } from '../../compiler/graph/node.js';
import { plan } from '../../compiler/pipeline.js';
import { BoundedCache } from '../run/cache.js';
import { PlanRunner } from '../run/plan.js';
import type { Capture } from './capture.js';

const CACHE_BYTES = 32 << 20;
/** A plan keeps about this much for each token of its graph, with the programs of its kernels. */
const BYTES_PER_TOKEN = 1500;

interface Entry {
  readonly tokens: readonly Token[];
  readonly runner: PlanRunner;
}

const plans = new BoundedCache<number, Entry>(CACHE_BYTES, ({ tokens }) => BYTES_PER_TOKEN * tokens.length);
/** A loop tends to ask for the same plan again, which then needs no hash. */
let last: Entry | undefined;

function codeOf(text: string): number {
  let code = 0;
  for (let at = 0; at < text.length; at++) code = (Math.imul(code, 31) + text.charCodeAt(at)) | 0;
  return code;
}

/** Only finds the entry: the tokens decide whether it is the right one. */
export function hashOf(tokens: readonly Token[]): number {
  let hash = 0;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at];
    const code = typeof token === 'number' && token === (token | 0) ? token : codeOf(`${token}`);
    hash = Math.imul(hash ^ code, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash >> 2;
}

export function sameTokens(a: readonly Token[], b: readonly Token[]): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

export function runnerFor(capture: Capture): PlanRunner {
  const { tokens } = capture;
  if (last && sameTokens(last.tokens, tokens)) return last.runner;
  const hash = hashOf(tokens);
  const known = plans.get(hash);
  last =
    known && sameTokens(known.tokens, tokens)
      ? known
      : plans.set(hash, { tokens, runner: new PlanRunner(plan(capture.graph(), capture.inputs.length)) });
  return last.runner;
}
