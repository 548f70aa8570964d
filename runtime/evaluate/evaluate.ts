// The two ways to compute a node. Which one it takes depends on its graph and shapes, never on what a cache holds.

import { type Lazy, newVisit } from '../graph/lazy.js';
import { MAX_ELEMENTS } from '../memory/memory.js';
import { settings } from '../settings.js';
import { isOneLoop, isSmall, loans, repay, store } from './direct.js';
import { evaluateByPlan } from './planned.js';

/** Whether `node` is computed without a plan. */
export const runsDirectly = (node: Lazy): boolean =>
  isSmall(node) ||
  (node.size <= MAX_ELEMENTS / 16 && settings.backend !== 'js' && isOneLoop(node, node.size, newVisit()));

/** Computes `node` if it is pending. */
export function evaluateOne(node: Lazy): void {
  if (node.block) return;
  if (!runsDirectly(node)) {
    evaluateByPlan([node]);
    return;
  }
  const mark = loans();
  try {
    store(node);
  } finally {
    repay(mark);
  }
}

/** Computes those of `nodes` that are pending, doing shared work once. */
export function evaluate(nodes: readonly Lazy[]): void {
  if (nodes.length === 1) evaluateOne(nodes[0]);
  else if (!nodes.every((node) => node.block || isSmall(node))) evaluateByPlan(nodes);
  else {
    // One may be another's last reader, and must not release it.
    for (const node of nodes) node.addReader();
    try {
      for (const node of nodes) evaluateOne(node);
    } finally {
      for (const node of nodes) node.returnReader();
    }
  }
}
