// Computes nodes, directly or by a plan.

import { budget } from '../budget.js';
import type { Lazy } from '../graph/lazy.js';
import { isSmall, runsDirectly, SMALL_STEPS } from './choice.js';
import { loans, repay, store } from './direct.js';
import { evaluateByPlan } from './planned.js';
import { stepsOf } from './work.js';

/** Computes `node` if it is pending. */
export function evaluateOne(node: Lazy): void {
  if (node.block) return;
  if (!runsDirectly(node)) {
    evaluateByPlan([node]);
    return;
  }
  // A statement is charged for its steps as it runs. In a large one, the operations of each step count too.
  if (node.reach > SMALL_STEPS) budget.value?.spend(stepsOf([node]) - node.reach);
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
