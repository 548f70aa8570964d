// What a function's text proves about tracing it. JavaScript lets no stand-in answer `k === 1` or `k ? a : b`, so a
// number gets one only where it is seen to go straight into numfuse's arithmetic.
import type { AnyNode, Identifier, MemberExpression } from 'acorn';
import { parentsUnder, syntaxOf } from '../syntax.js';

const words = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** The methods and functions that use a number as an operand and nothing else, whichever argument it is. */
const ARITHMETIC = words(`
  add sub mul div floordiv mod pow rsub rdiv rpow iadd isub imul idiv eq ne lt le gt ge and or xor shl shr clip fill
  subtract multiply divide true_divide floor_divide remainder fmod power maximum minimum fmax fmin hypot arctan2
  equal not_equal less less_equal greater greater_equal where copysign logaddexp heaviside negative abs sqrt exp log
  sin cos tanh square
`);
/** What an array has that stays the same for as long as a trace holds. */
const FIXED = words('T mT real imag shape size ndim length dtype itemsize');
/** Globals whose members never change, and those whose answers do. */
const CONSTANT = words('Math Number');
const CHANGING = words('Date performance crypto arguments eval');
/** How programs, and the tools that rewrite their imports, name this package. */
const PACKAGE = /^np$|numfuse/;
/** Any imported module, as Vite rewrites it. */
const MODULE = /^__vi(te_ssr)?_import_\d+__$/;

const nameOf = ({ computed, property }: MemberExpression): string | undefined =>
  computed ? undefined : (property as Identifier).name;

export class Proof {
  /** Whether a trace may stand for later calls at all. */
  readonly isTraceable: boolean;
  private readonly parents: ReadonlyMap<AnyNode, AnyNode | undefined>;
  private readonly parameters: readonly AnyNode[];
  /** Every identifier that is a variable, by name. */
  private readonly uses = new Map<string, Identifier[]>();

  constructor(fn: object) {
    const syntax = syntaxOf(fn);
    this.parents = syntax ? parentsUnder(syntax) : new Map();
    this.parameters = syntax?.params ?? [];
    for (const [node, parent] of this.parents) {
      const isKey =
        (parent?.type === 'MemberExpression' && !parent.computed && parent.property === node) ||
        (parent?.type === 'Property' && !parent.computed && !parent.shorthand && parent.key === node);
      if (node.type === 'Identifier' && !isKey) this.uses.set(node.name, [...this.usesOf(node.name), node]);
    }
    this.isTraceable =
      syntax?.async === false && !syntax.generator && ![...this.parents.keys()].some((node) => this.mayChange(node));
  }

  /** Whether the number at `position` only feeds arithmetic. `isArray` tells which arguments are arrays. */
  isOperand(position: number, isArray: readonly boolean[]): boolean {
    const parameter = this.parameters[position];
    if (!parameter) return this.parameters.at(-1)?.type !== 'RestElement';
    if (parameter.type !== 'Identifier') return false;
    return this.usesOf(parameter.name).every((use) => {
      const call = this.parents.get(use);
      const tagged = call?.type === 'TemplateLiteral' && this.parents.get(call);
      if (tagged && tagged.type === 'TaggedTemplateExpression') return this.isOurs(tagged.tag, isArray);
      return (
        use === parameter ||
        (call?.type === 'CallExpression' &&
          call.callee.type === 'MemberExpression' &&
          ARITHMETIC.has(nameOf(call.callee) ?? '') &&
          this.isOurs(call.callee.object, isArray))
      );
    });
  }

  private usesOf(name: string): readonly Identifier[] {
    return this.uses.get(name) ?? [];
  }

  /** Whether `use` declares or assigns its variable. */
  private binds(use: AnyNode): boolean {
    const parent = this.parents.get(use) as AnyNode;
    if (parent.type === 'Property') return this.parents.get(parent)?.type === 'ObjectPattern';
    if ('params' in parent) return parent.body !== use;
    if (parent.type === 'VariableDeclarator') return parent.id === use;
    if (/^(Assignment|ForIn|ForOf)/.test(parent.type)) return (parent as { left: AnyNode }).left === use;
    return /Pattern|RestElement|CatchClause|Class/.test(parent.type);
  }

  /** Whether `node` is the package, or comes from it or from an array by members and calls alone. */
  private isOurs(node: AnyNode | null | undefined, isArray: readonly boolean[], seen = new Set<string>()): boolean {
    if (node?.type === 'CallExpression') return this.isOurs(node.callee, isArray, seen);
    if (node?.type === 'TaggedTemplateExpression') return this.isOurs(node.tag, isArray, seen);
    if (node?.type === 'MemberExpression') return this.isOurs(node.object, isArray, seen);
    if (node?.type !== 'Identifier') return false;
    const bindings = this.usesOf(node.name).filter((use) => this.binds(use));
    if (bindings.length === 0) return PACKAGE.test(node.name);
    if (seen.has(node.name)) return true;
    seen.add(node.name);
    const isDeclared = bindings.some((use) => this.parents.get(use)?.type !== 'AssignmentExpression');
    return (
      isDeclared &&
      bindings.every((use) => {
        const parent = this.parents.get(use);
        if (parent?.type === 'VariableDeclarator') return this.isOurs(parent.init, isArray, seen);
        if (parent?.type === 'AssignmentExpression') return this.isOurs(parent.right, isArray, seen);
        return isArray[this.parameters.indexOf(use)] === true;
      })
    );
  }

  private isOutside(node: AnyNode): node is Identifier {
    return (
      node.type === 'Identifier' &&
      !this.usesOf(node.name).some((use) => this.binds(use) && this.parents.get(use)?.type !== 'AssignmentExpression')
    );
  }

  /** Whether `node` reads something that can differ between two calls with arrays of one layout. */
  private mayChange(node: AnyNode): boolean {
    if (node.type === 'ThisExpression' || node.type === 'Super') return true;
    if (node.type === 'Identifier') return CHANGING.has(node.name) && this.usesOf(node.name).includes(node);
    if (node.type === 'AssignmentExpression' && this.isOutside(node.left)) return true;
    if (node.type === 'BinaryExpression' && /^[=!]=/.test(node.operator)) {
      // A stand-in is not the outside array that it stands for.
      const sides = [node.left, node.right];
      return (
        sides.every(({ type }) => type === 'Identifier') &&
        sides.some((side) => this.isOutside(side) && side.name !== 'undefined')
      );
    }
    if (node.type === 'VariableDeclarator')
      return node.id.type !== 'Identifier' && !!node.init && this.isOutside(node.init);
    if (node.type !== 'MemberExpression' || !this.isOutside(node.object)) return false;
    const [{ name }, member, parent] = [node.object, nameOf(node), this.parents.get(node)];
    if (name === 'Math' && member === 'random') return true;
    const isCalled = parent?.type === 'CallExpression' && parent.callee === node;
    return !(isCalled || CONSTANT.has(name) || PACKAGE.test(name) || MODULE.test(name) || FIXED.has(member ?? ''));
  }
}
