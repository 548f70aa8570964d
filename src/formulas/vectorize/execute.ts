// Runs a function's syntax on quantities. Arrays give a graph; known values give what JavaScript would.

import type {
  AnyNode,
  AssignmentExpression,
  BlockStatement,
  DoWhileStatement,
  ForStatement,
  Statement,
  VariableDeclaration,
  WhileStatement,
} from 'acorn';
import { parentsUnder } from '../syntax.js';
import { looped, standIn } from './extract.js';
import { binaryOperation, callGlobal, globalConstant, unaryOperation } from './operations.js';
import type { Quantity } from './quantity.js';
import { either, elementsOf, giveUp, isKnown, truthiness, typeOfQuantity, varying } from './quantity.js';
import { identifierOf, type Source } from './source.js';
import { both, forked, merged, negation, type State, type Variable } from './state.js';

type LoopStatement = ForStatement | WhileStatement | DoWhileStatement;

const MAX_TURNS = 2000;

/** One call of a function. */
export class Execution {
  /** Whether a name from outside was taken for a global, which a closure may have hidden. */
  usedGlobals = false;
  readonly result: Quantity;
  readonly #scopes = [new Map<string, Variable>()];
  #state: State = { values: new Map(), returned: false, skipping: false, broke: false };
  /** The elements that take the branch that is being run. A loop must not wait for the others. */
  #taken: Quantity = true;
  /** With known arguments, the turns that loops may still make. Otherwise they become part of the graph. */
  #turns: number | undefined;

  constructor({ parameters, hoisted, body }: Source, args: readonly Quantity[]) {
    this.#turns = args.every(isKnown) ? MAX_TURNS : undefined;
    for (const name of hoisted) this.#state.values.set(this.#declare(name, false), undefined);
    for (const [at, name] of parameters.entries()) this.#state.values.set(this.#declare(name, false), args[at]);
    if (body.type === 'BlockStatement') this.#block(body);
    else this.#return(this.#value(body));
    this.result = (this.#state.returned === true ? this.#state.result : undefined) ?? giveUp();
  }

  #declare(name: string, isConstant: boolean): Variable {
    const variable = { isConstant };
    this.#scopes[0].set(name, variable);
    return variable;
  }

  #find(name: string): Variable | undefined {
    return this.#scopes.find((names) => names.has(name))?.get(name);
  }

  #store(target: AnyNode, value: Quantity): Quantity {
    const variable = this.#find(identifierOf(target));
    if (!variable || variable.isConstant || !this.#state.values.has(variable)) giveUp();
    this.#state.values.set(variable, value);
    return value;
  }

  /** Runs the sides that some element may take. Gives the value of each, and for a known test the one value twice. */
  #branch<Result>(test: Quantity, yes: () => Result, no: () => Result): Result[] {
    if (isKnown(test)) return Array(2).fill(test ? yes() : no());
    const [before, taken] = [this.#state, this.#taken];
    const [first, second] = [yes, no].map((side) => {
      this.#state = forked(before);
      this.#taken = both(taken, side === yes ? test : negation(test));
      return { value: side(), state: this.#state };
    });
    this.#state = merged(test, first.state, second.state);
    this.#taken = taken;
    return [first.value, second.value];
  }

  #choose(condition: Quantity, yes: () => Quantity, no: () => Quantity): Quantity {
    const test = truthiness(condition);
    const [x, y] = this.#branch(test, yes, no);
    return either(test, x, y);
  }

  #return(value: Quantity): void {
    const { returned, result = value } = this.#state;
    Object.assign(this.#state, { result: either(returned, result, value), returned: true });
  }

  #block({ body }: BlockStatement): void {
    this.#scopes.unshift(new Map());
    for (const each of body) {
      if (each.type === 'VariableDeclaration' && each.kind !== 'var')
        for (const { id } of each.declarations) this.#declare(identifierOf(id), each.kind === 'const');
    }
    for (const each of body) this.#unless(this.#state.skipping, () => this.#run(each));
    this.#scopes.shift();
  }

  /** Runs `body` for the elements that have not returned, and where `test` fails. */
  #unless(test: Quantity, body: () => void): void {
    if (this.#state.returned === true) return;
    const known = new Set(this.#state.values.keys());
    let inside: State | undefined;
    this.#branch(
      test,
      () => {},
      () => {
        body();
        inside = this.#state;
      },
    );
    // The elements that skipped a declaration never read its variable.
    for (const [variable, value] of inside?.values ?? [])
      if (!known.has(variable)) this.#state.values.set(variable, value);
  }

  /** One turn of a loop. Gives whether another is due. */
  #turn(node: LoopStatement): Quantity {
    this.#run(node.body);
    const { broke } = this.#state;
    Object.assign(this.#state, { skipping: false, broke: false });
    if (this.#state.returned === true) return false;
    const isDue = this.#choose(
      broke,
      () => false,
      () => {
        if (node.type === 'ForStatement' && node.update) this.#value(node.update);
        return node.test ? truthiness(this.#value(node.test)) : true;
      },
    );
    return both(negation(this.#state.returned), isDue);
  }

  #loop(node: LoopStatement): void {
    const { skipping, broke } = this.#state;
    const init = node.type === 'ForStatement' ? node.init : undefined;
    this.#scopes.unshift(new Map());
    if (init?.type === 'VariableDeclaration') {
      if (init.kind !== 'var')
        for (const { id } of init.declarations) this.#declare(identifierOf(id), init.kind === 'const');
      this.#initialize(init);
    } else if (init) this.#value(init);
    Object.assign(this.#state, { skipping: false, broke: false });
    let isDue = node.type === 'DoWhileStatement' || !node.test || truthiness(this.#value(node.test));
    if (this.#turns === undefined)
      this.#loopOnAll(node, both(both(this.#taken, negation(this.#state.returned)), isDue));
    else while (isDue) isDue = this.#turns-- > 0 ? this.#turn(node) : giveUp();
    Object.assign(this.#state, { skipping, broke });
    this.#scopes.shift();
  }

  /** Runs the body once, on stand-ins for all that it may change. */
  #loopOnAll(node: LoopStatement, isDue: Quantity): void {
    const [before, taken] = [this.#state, this.#taken];
    const parts = [...parentsUnder(node).keys()];
    const assigned = parts.flatMap((part): AnyNode[] =>
      part.type === 'AssignmentExpression'
        ? [part.left]
        : part.type === 'UpdateExpression'
          ? [part.argument]
          : part.type === 'VariableDeclarator'
            ? [part.id]
            : [],
    );
    const changed = [...new Set(assigned.flatMap((target) => this.#find(identifierOf(target)) ?? []))];
    const variables = changed.filter((variable) => before.values.get(variable) !== undefined);
    const returns = parts.some(({ type }) => type === 'ReturnStatement');
    const carried = ({ values, returned, result }: State, due: Quantity, fallback: Quantity): Quantity[] => [
      due,
      ...variables.map((variable) => values.get(variable) ?? giveUp()),
      ...(returns ? [returned, result ?? fallback] : []),
    ];
    const enter = (values: readonly Quantity[]): void => {
      this.#state = forked(before);
      for (const [at, variable] of variables.entries()) this.#state.values.set(variable, values[1 + at]);
      if (returns) Object.assign(this.#state, { returned: values.at(-2), result: values.at(-1) });
    };
    // What a function first returns inside a loop may be of either type.
    for (const fallback of [0, false]) {
      const initial = carried(before, isDue, fallback);
      const state = initial.map((each) => varying(standIn(elementsOf(each).dtype)));
      enter(state);
      this.#taken = state[0];
      const isDueAgain = this.#turn(node);
      const next = carried(this.#state, isDueAgain, fallback);
      this.#taken = taken;
      if (next.some((each, at) => [each, initial[at]].some((one) => typeOfQuantity(one) !== state[at].type))) continue;
      enter(looped(initial.map(elementsOf), state.map(elementsOf), next.map(elementsOf)).map(varying));
      // Nothing but a return leaves such a loop.
      if (!node.test && !parts.some(({ type }) => type === 'BreakStatement')) this.#state.returned = true;
      return;
    }
    giveUp();
  }

  #initialize({ kind, declarations }: VariableDeclaration): void {
    for (const { id, init } of declarations) {
      const value = init ? this.#value(init) : undefined;
      if (init || kind !== 'var') this.#state.values.set(this.#find(identifierOf(id)) ?? giveUp(), value);
    }
  }

  #run(node: Statement | null | undefined): void {
    if (node?.type === 'BlockStatement') this.#block(node);
    else if (node?.type === 'VariableDeclaration') this.#initialize(node);
    else if (node?.type === 'ReturnStatement') this.#return(this.#value(node.argument ?? giveUp()));
    else if (node?.type === 'ExpressionStatement' && !node.directive) this.#value(node.expression);
    else if (node?.type === 'ForStatement' || node?.type === 'WhileStatement' || node?.type === 'DoWhileStatement')
      this.#loop(node);
    else if (node?.type === 'ContinueStatement') this.#state.skipping = true;
    else if (node?.type === 'BreakStatement') Object.assign(this.#state, { skipping: true, broke: true });
    else if (node?.type === 'IfStatement') {
      const [yes, no] = [node.consequent, node.alternate].map((side) => () => this.#run(side));
      this.#branch(truthiness(this.#value(node.test)), yes, no);
    }
  }

  /** The dotted name of a global, such as `Math.PI`. */
  #path(node: AnyNode): string {
    const isMember = node.type === 'MemberExpression' && !node.computed;
    const owner = identifierOf(isMember ? node.object : node);
    if (this.#find(owner)) giveUp();
    this.usedGlobals = true;
    return isMember ? `${owner}.${identifierOf(node.property)}` : owner;
  }

  #combine(operator: string, left: Quantity, right: () => Quantity): Quantity {
    if (operator === '&&') return this.#choose(left, right, () => left);
    if (operator === '||') return this.#choose(left, () => left, right);
    return operator === '??' ? left : binaryOperation(operator, left, right());
  }

  #assign({ operator, left, right }: AssignmentExpression): Quantity {
    const value = (): Quantity => this.#value(right);
    return this.#store(
      left,
      operator === '=' ? value() : this.#combine(operator.slice(0, -1), this.#value(left), value),
    );
  }

  #value(node: AnyNode): Quantity {
    switch (node.type) {
      case 'Literal':
        return typeof node.value === 'number' || typeof node.value === 'boolean' ? node.value : giveUp();
      case 'Identifier': {
        const variable = this.#find(node.name);
        return variable ? (this.#state.values.get(variable) ?? giveUp()) : globalConstant(this.#path(node));
      }
      case 'MemberExpression':
        return globalConstant(this.#path(node));
      case 'CallExpression': {
        const args = node.arguments.map((each) => this.#value(each));
        return callGlobal(this.#path(node.callee), args);
      }
      case 'UnaryExpression':
        return unaryOperation(node.operator, this.#value(node.argument));
      case 'BinaryExpression':
      case 'LogicalExpression':
        return this.#combine(node.operator, this.#value(node.left), () => this.#value(node.right));
      case 'ConditionalExpression': {
        const [yes, no] = [node.consequent, node.alternate].map((side) => () => this.#value(side));
        return this.#choose(this.#value(node.test), yes, no);
      }
      case 'SequenceExpression':
        return node.expressions.map((each) => this.#value(each))[node.expressions.length - 1];
      case 'AssignmentExpression':
        return this.#assign(node);
      case 'UpdateExpression': {
        const before = unaryOperation('+', this.#value(node.argument));
        const after = this.#store(node.argument, binaryOperation(node.operator[0], before, 1));
        return node.prefix ? after : before;
      }
      default:
        return giveUp();
    }
  }
}
