// A function's syntax, from its own text.
import { type AnyNode, type ArrowFunctionExpression, type Expression, type FunctionExpression, parse } from 'acorn';

function expressionIn(text: string): Expression | undefined {
  try {
    const [statement] = parse(`(${text})`, { ecmaVersion: 'latest' }).body;
    return statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  } catch {
    return undefined;
  }
}

/** Nothing for a native or a bound function. */
export function syntaxOf(fn: object): FunctionExpression | ArrowFunctionExpression | undefined {
  const text = Function.prototype.toString.call(fn);
  // A method is an expression only inside an object.
  const whole = expressionIn(text) ?? expressionIn(`{${text}}`);
  const [property] = whole?.type === 'ObjectExpression' ? whole.properties : [];
  const node = property?.type === 'Property' ? property.value : whole;
  return node?.type === 'FunctionExpression' || node?.type === 'ArrowFunctionExpression' ? node : undefined;
}

/** Every node under `root`, and the node that holds each. */
export function parentsUnder(root: AnyNode): Map<AnyNode, AnyNode | undefined> {
  const parents = new Map<AnyNode, AnyNode | undefined>([[root, undefined]]);
  for (const [node] of parents)
    for (const child of Object.values(node).flat()) if (typeof child?.type === 'string') parents.set(child, node);
  return parents;
}
