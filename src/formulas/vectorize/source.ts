// A function's syntax, from its own text.

import type { Function as FunctionNode, Statement } from 'acorn';
import { parentsUnder, syntaxOf } from '../syntax.js';
import { giveUp } from './quantity.js';

/** A function that takes plain parameters and returns at once. */
export interface Source {
  readonly parameters: readonly string[];
  /** Its own name and its `var`s: names that hide a global from the start. */
  readonly hoisted: readonly string[];
  readonly body: FunctionNode['body'];
  readonly hasLoop: boolean;
}

export const identifierOf = (node: { type: string; name?: string }): string =>
  (node.type === 'Identifier' && node.name) || giveUp();

/** Gives up on a statement that cannot be compiled, even an unreachable one, since it might declare a name. */
function varsIn(statement: Statement | null | undefined): string[] {
  switch (statement?.type) {
    case 'VariableDeclaration':
      if (statement.kind.includes('using')) giveUp();
      return statement.kind === 'var' ? statement.declarations.map(({ id }) => identifierOf(id)) : [];
    case 'BlockStatement':
      return statement.body.flatMap(varsIn);
    case 'IfStatement':
      return [statement.consequent, statement.alternate].flatMap(varsIn);
    case 'ForStatement':
      return [
        ...(statement.init?.type === 'VariableDeclaration' ? varsIn(statement.init) : []),
        ...varsIn(statement.body),
      ];
    case 'WhileStatement':
    case 'DoWhileStatement':
      return varsIn(statement.body);
    case 'BreakStatement':
    case 'ContinueStatement':
    case 'ExpressionStatement':
    case 'ReturnStatement':
    case 'EmptyStatement':
    case undefined:
      return [];
    default:
      return giveUp();
  }
}

export function readSource(fn: object): Source {
  const { id, params, body, async, generator } = syntaxOf(fn) ?? giveUp();
  if (async || generator) giveUp();
  return {
    parameters: params.map(identifierOf),
    hasLoop: [...parentsUnder(body).keys()].some(({ type }) => /^(For|While|DoWhile)Statement$/.test(type)),
    hoisted: [...(id ? [id.name] : []), ...(body.type === 'BlockStatement' ? varsIn(body) : [])],
    body,
  };
}
