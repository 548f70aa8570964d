// The plan cache. A plan is for exact shapes, so a new length plans again; the kernels that it finds are the same.
import type { Token } from '../../compiler/graph/node.js';
import { plan } from '../../compiler/pipeline.js';
import { BoundedCache } from '../run/cache.js';
import { PlanRunner } from '../run/plan.js';
import type { Capture } from './capture.js';

const PLANS = 1024;

const plans = new BoundedCache<number, { readonly tokens: readonly Token[]; readonly runner: PlanRunner }>(PLANS);
const codes = new Map<string, number>();

function codeOf(text: string): number {
  let code = codes.get(text);
  if (code === undefined) {
    code = 0;
    for (let at = 0; at < text.length; at++) code = (Math.imul(code, 31) + text.charCodeAt(at)) | 0;
    if (codes.size < PLANS) codes.set(text, code);
  }
  return code;
}

/** Only finds the entry: the tokens decide whether it is the right one. */
export function hashOf(tokens: readonly Token[]): number {
  let hash = 0;
  for (const token of tokens) {
    const code = typeof token === 'string' ? codeOf(token) : Number(token);
    hash = Math.imul(hash ^ (code === (code | 0) ? code : codeOf(`${token}`)), 0x9e3779b1);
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
  const hash = hashOf(tokens);
  const known = plans.get(hash);
  if (known && sameTokens(known.tokens, tokens)) return known.runner;
  return plans.set(hash, { tokens, runner: new PlanRunner(plan(capture.graph(), capture.inputs.length)) }).runner;
}
