// The plan cache. A form has a plan for each class of sizes that it has met, and guards say where each class ends.

import { plan } from '../../compiler/pipeline.js';
import { finishGuards, type Guard } from '../../compiler/sizes/guards.js';
import { Symbols, type Variable, valueIn } from '../../compiler/sizes/size.js';
import { blockOf, type Lazy, numberIn } from '../graph/lazy.js';
import type { Block } from '../memory/block.js';
import type { Operands } from '../run/operands.js';
import { PlanRunner } from '../run/plan.js';
import { PRODUCT_TARGETS } from '../run/targets.js';
import { type Capture, holderOf } from './capture.js';
import { countCached } from './forms.js';
import type { Launcher } from './launcher.js';
import { type Measure, measured, SymbolicGraph, startAlike } from './symbolic.js';

const MAX_PLANS_OF_A_FORM = 32;
/** A plan keeps about this much for each node of its graph, with the programs of its kernels and its launcher. */
const BYTES_PER_NODE = 8000;

export class CachedPlan {
  readonly runner: PlanRunner;
  readonly measures: readonly Measure[];
  readonly twins: SymbolicGraph['twins'];
  readonly inputs: readonly number[];
  readonly scalars: readonly number[];
  /** Those that are measured come first. */
  readonly variables: readonly Variable[];
  readonly guards: readonly Guard[];
  /** The runs so far that took the general path, and the code that later ones take, by the facts that it assumes. */
  runs = 0;
  readonly launchers = new Map<string, Launcher | undefined>();

  constructor(capture: Capture) {
    const symbols = new Symbols();
    const graph = new SymbolicGraph(capture, symbols);
    this.runner = new PlanRunner(plan(graph.roots, graph.inputs.length, PRODUCT_TARGETS));
    this.measures = graph.measures;
    this.twins = graph.twins;
    this.inputs = graph.inputs;
    this.scalars = graph.scalars;
    this.guards = finishGuards(symbols);
    this.variables = [...symbols.variables];
  }

  /** The values of the variables for a graph of this form, if the plan holds for it. */
  valuesFor(nodes: readonly Lazy[]): number[] | undefined {
    const { measures, twins, variables, guards } = this;
    const values: number[] = [];
    for (let at = 0; at < measures.length; at++) {
      const { place, field, index, size, unit } = measures[at];
      const value = measured(nodes[place], field, index);
      if (unit === 0 ? value !== valueIn(size, values) : value % unit !== 0) return undefined;
      if (unit !== 0) values.push(value / unit);
    }
    for (let at = 0; at < twins.length; at++)
      if (!startAlike(nodes[twins[at][0]], nodes[twins[at][1]])) return undefined;
    for (let id = values.length; id < variables.length; id++) {
      const quotient = variables[id].quotient as NonNullable<Variable['quotient']>;
      values.push(Math.floor(valueIn(quotient[0], values) / valueIn(quotient[1], values)));
    }
    for (let at = 0; at < guards.length; at++) {
      const { size, least, most } = guards[at];
      const value = valueIn(size, values);
      if (!(least <= value && value <= most)) return undefined;
    }
    return values;
  }
}

/** The plan for `capture`, and the values of its variables. */
export function planFor(capture: Capture): { plan: CachedPlan; values: readonly number[] } {
  const { form, nodes } = capture;
  const plans = form.plans ?? [];
  for (let at = 0; at < plans.length; at++) {
    const values = plans[at].valuesFor(nodes);
    if (values) return { plan: plans[at], values };
  }
  const made = new CachedPlan(capture);
  form.plans = [made, ...plans.slice(0, MAX_PLANS_OF_A_FORM - 1)];
  countCached(BYTES_PER_NODE * nodes.length);
  return { plan: made, values: made.variables.map(({ hint }) => hint) };
}

/** The memory and the numbers of `nodes`, for a plan that reads them at these places. */
export function operandsOf(
  { inputs, scalars }: Pick<CachedPlan, 'inputs' | 'scalars'>,
  nodes: readonly Lazy[],
  values: readonly number[],
): Operands {
  const blocks: Block[] = [];
  const addresses: number[] = [];
  for (let at = 0; at < inputs.length; at++) {
    const node = nodes[inputs[at]];
    const holder = holderOf(node);
    blocks.push(blockOf(holder));
    addresses.push(holder.address + (holder === node ? 0 : measured(node, 'offset', 0)));
  }
  const numbers = scalars.map((place) => numberIn(nodes[place]));
  return { blocks, addresses, scalars: numbers, values, onDisk: false, isInPlace: false, progress: undefined };
}
