// The first half of a launcher: code that finds the nodes of a graph, and declines unless the capture and the plan cache
// would come to the very plan that it was written for.

import { type Code, js, Lines } from '../../compiler/backends/js/code.js';
import type { Size } from '../../compiler/sizes/size.js';
import type { Layout } from '../graph/layout.js';
import { type Lazy, Trait } from '../graph/lazy.js';
import { type Capture, detailsOf, holderOf, isInput } from './capture.js';
import { APART, IN_STEP, readingOfInput } from './hazards.js';
import type { CachedPlan } from './plans.js';
import type { Measure } from './symbolic.js';

export function codeOf(size: Size): Code {
  if (typeof size === 'number') return js`${size}`;
  const terms = size.monomials.map(({ coefficient, factors }) =>
    [...(coefficient === 1 ? [] : [js`${coefficient}`]), ...factors.map(({ id }) => js`v${id}`)].reduce(
      (x, y) => js`${x} * ${y}`,
    ),
  );
  return js`(${[...terms, ...(size.constant === 0 ? [] : [js`${size.constant}`])].reduce((x, y) => js`${x} + ${y}`)})`;
}

function reading({ place, field, index }: Measure): Code {
  const readings = {
    shape: js`n${place}.shape[${index}]`,
    strides: js`o${place}.strides[${index}]`,
    offset: js`o${place}.offset`,
    extent: js`o${place}.lookups[${index}].extent`,
    stride: js`o${place}.lookups[${index}].stride`,
    settled: js`o${place}.settled[${index}]`,
  };
  return readings[field];
}

function hasDetails(node: Lazy, expected: readonly unknown[]): boolean {
  const details = detailsOf(node);
  return details.length === expected.length && details.every((detail, at) => detail === expected[at]);
}

/**
 * In the code, `n3` is the node at place 3, `o3` its op, `h3` the holder of its memory, and `v3` a variable of the plan.
 * A write has no nodes of its own: `layout` stands in for them.
 */
export class Recogniser {
  readonly lines = new Lines();
  /** The objects that the code refers to, as `g0` and so on. */
  readonly given: unknown[] = [];
  /** The statement that declines. */
  decline = js`return false;`;
  /** The nodes that the graph reads, without those of a write. */
  readonly nodes: readonly Lazy[];

  constructor(
    protected readonly plan: CachedPlan,
    protected readonly capture: Capture,
    written: Layout | undefined,
  ) {
    const { lines } = this;
    const { nodes, target } = capture;
    this.nodes = written ? nodes.slice(1, -1) : nodes;
    this.require(js`target ${written ? js`!==` : js`===`} undefined`);
    if (written) {
      lines.add(js`const n0 = layout, o0 = layout, h0 = target, n${nodes.length - 1} = layout;`);
      this.require(
        js`layout.dtype === ${this.refer(written.dtype)} && layout.shape.length === ${written.shape.length}`,
      );
    }
    this.findNodes();
    for (const { question, node, reader, answer } of capture.questions)
      this.require(js`${answer ? js`` : js`!`}${this.refer(question)}(n${node.place}, n${reader.place})`);
    this.checkSizes();
    if (target && written) for (const input of this.nodes.filter(isInput)) this.checkReading(input, target, written);
  }

  refer(value: unknown): Code {
    if (!this.given.includes(value)) this.given.push(value);
    return js`g${this.given.indexOf(value)}`;
  }

  require(condition: Code): void {
    this.lines.add(js`if (!(${condition})) ${this.decline}`);
  }

  /** Readers come before their sources. */
  private findNodes(): void {
    const { lines, nodes } = this;
    const found = new Set<Lazy>();
    lines.add(js`const n${nodes[nodes.length - 1].place} = root;`);
    for (const node of nodes.toReversed()) {
      const { place, kind, dtype, shape, op, sources } = node;
      const n = js`n${place}`;
      this.require(js`${n}.kind === ${this.refer(kind)} && ${n}.dtype === ${this.refer(dtype)}`);
      if (kind !== 'ufunc' && kind !== 'value') this.require(js`${n}.shape.length === ${shape.length}`);
      if (kind !== 'stored') lines.add(js`const o${place} = ${n}.op;`);
      if (isInput(node)) {
        lines.add(js`const h${place} = ${kind === 'view' ? js`${n}.sources[0]` : n};`);
        this.require(
          holderOf(node).isInHeap ? js`h${place}.traits & ${Trait.InHeap}` : js`h${place}.block && !h${place}.isInHeap`,
        );
        continue;
      }
      const details = detailsOf(node);
      if (details.length > 0 || kind === 'gather' || kind === 'pack')
        this.require(js`o${place} === ${this.refer(op)} || ${this.refer(hasDetails)}(${n}, ${this.refer(details)})`);
      for (const [at, source] of sources.entries()) {
        if (found.has(source)) this.require(js`${n}.sources[${at}] === n${source.place}`);
        else lines.add(js`const n${source.place} = ${n}.sources[${at}];`);
        found.add(source);
      }
    }
  }

  private checkSizes(): void {
    const { lines, plan } = this;
    let id = 0;
    for (const measure of plan.measures) {
      const { size, unit } = measure;
      if (unit === 0) this.require(js`${reading(measure)} === ${codeOf(size)}`);
      else if (unit === 1) lines.add(js`const v${id++} = ${reading(measure)};`);
      else {
        lines.add(js`const v${id} = ${reading(measure)} / ${unit};`);
        this.require(js`v${id} === Math.floor(v${id++})`);
      }
    }
    for (const [a, b] of plan.twins)
      this.require(
        this.capture.nodes[a].kind === 'view'
          ? js`h${a} === h${b} && o${a}.offset === o${b}.offset`
          : js`Object.is(o${a}.value, o${b}.value)`,
      );
    for (const { id, quotient } of plan.variables)
      if (quotient) lines.add(js`const v${id} = Math.floor(${codeOf(quotient[0])} / ${codeOf(quotient[1])});`);
    for (const { size, least, most } of plan.guards) {
      if (least > -Infinity) this.require(js`${codeOf(size)} >= ${least}`);
      if (most < Infinity) this.require(js`${codeOf(size)} <= ${most}`);
    }
  }

  /** The hazards are the same if each input reads the target as it did. */
  private checkReading(input: Lazy, target: Lazy, written: Layout): void {
    const { place, kind } = input;
    const seen = readingOfInput(input, target, written);
    const isAsSeen = js`${this.refer(readingOfInput)}(n${place}, target, layout) === ${seen}`;
    if (seen === APART) this.require(js`h${place} !== target || ${isAsSeen}`);
    // A twin of the target has been compared with it already.
    else if (seen !== IN_STEP || kind !== 'view' || !this.plan.twins.some(([a, b]) => a === place && b === 0))
      this.require(isAsSeen);
  }
}
