// Runs a function's syntax on quantities. Arrays give a graph; known values give what JavaScript would.

import type { AnyNode, AssignmentExpression, BlockStatement, Statement, VariableDeclaration } from 'acorn';
import { binaryOperation, callGlobal, globalConstant, unaryOperation } from './operations.js';
import type { Quantity } from './quantity.js';
import { either, giveUp, isKnown, truthiness } from './quantity.js';
import { identifierOf, type Source } from './source.js';
import { forked, merged, type State, type Variable } from './state.js';

/** One call of a function. */
export class Execution {
  /** Whether a name from outside was taken for a global, which a closure may have hidden. */
  usedGlobals = false;
  readonly result: Quantity;
  readonly #scopes = [new Map<string, Variable>()];
  #state: State = { values: new Map(), returned: false };

  constructor({ parameters, hoisted, body }: Source, args: readonly Quantity[]) {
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
    const before = this.#state;
    const [first, second] = [yes, no].map((side) => {
      this.#state = forked(before);
      return { value: side(), state: this.#state };
    });
    this.#state = merged(test, first.state, second.state);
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
    for (const each of body) if (this.#state.returned !== true) this.#run(each);
    this.#scopes.shift();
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
