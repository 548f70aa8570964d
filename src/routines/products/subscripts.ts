// The notation of `einsum`.

import { refuse } from '../../../compiler/errors.js';
import { type Shape, showShape } from '../../../compiler/types/shape.js';
import { describe } from '../../array/arguments/describe.js';
import { allAxes, integerOf } from '../../array/arguments/integers.js';

/** A letter, or for an axis under an ellipsis its distance from the ellipsis's end. */
export type Label = string | number;

/** A label for each axis of each operand and of the result. */
export interface Subscripts {
  readonly inputs: Label[][];
  readonly output: Label[];
}

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

/** The letters before and after the ellipsis. Without one, all come before, and there is no after. */
function partsOf(term: string): [before: string, after: string | undefined] {
  const parts = /^([a-z]*)(?:\.\.\.([a-z]*))?$/i.exec(term);
  if (!parts) refuse('ValueError', `the subscripts ${describe(term)} may hold only letters and one '...'`);
  return [parts[1], parts[2]];
}

function inputLabels(term: string, shape: Shape): Label[] {
  const [before, after] = partsOf(term);
  const unnamed = shape.length - before.length - (after?.length ?? 0);
  if (unnamed < 0 || (unnamed > 0 && after === undefined))
    refuse(
      'ValueError',
      `the subscripts ${describe(term)} do not fit shape ${showShape(shape)}; give each axis a letter, or use '...'`,
    );
  return [...before, ...allAxes(unnamed).reverse(), ...(after ?? '')];
}

function outputLabels(term: string | undefined, used: readonly Label[]): Label[] {
  const unnamed = allAxes(new Set(used.filter((label) => typeof label === 'number')).size).reverse();
  if (term === undefined)
    return [
      ...unnamed,
      ...[...LETTERS].filter((letter) => used.includes(letter) && used.indexOf(letter) === used.lastIndexOf(letter)),
    ];
  const [before, after] = partsOf(term);
  if (after === undefined && unnamed.length > 0)
    refuse('ValueError', `the output ${describe(term)} has no place for the axes under '...'; add '...' to it`);
  const labels = [...before, ...unnamed, ...(after ?? '')];
  labels.forEach((label, at) => {
    if (!used.includes(label)) refuse('ValueError', `the output has the subscript ${label}, but no operand does`);
    if (labels.indexOf(label) < at) refuse('ValueError', `the output has the subscript ${label} twice`);
  });
  return labels;
}

/** Reads subscripts such as `'ij,jk->ik'` for operands of these shapes. */
export function parseSubscripts(text: string, shapes: readonly Shape[]): Subscripts {
  const [left, right, extra] = text.replaceAll(' ', '').split('->', 3);
  if (extra !== undefined) refuse('ValueError', `the subscripts ${describe(text)} have more than one '->'`);
  const terms = left.split(',', shapes.length + 1);
  if (terms.length !== shapes.length)
    refuse(
      'ValueError',
      `the subscripts ${describe(text)} need one term for each operand, of which there are ${shapes.length}`,
    );
  const inputs = terms.map((term, at) => inputLabels(term, shapes[at]));
  return { inputs, output: outputLabels(right, inputs.flat()) };
}

function spell(list: unknown): string {
  if (!Array.isArray(list))
    refuse('TypeError', `einsum takes subscripts first, or a list of them after each operand, not ${describe(list)}`);
  const letterOf = (entry: unknown): string =>
    LETTERS[integerOf('a subscript', entry)] ??
    refuse('ValueError', `a subscript must be from 0 to 51, not ${describe(entry)}`);
  return Array.from(list, (entry) => (entry === '...' ? entry : letterOf(entry))).join('');
}

/** The subscripts and the operands, also from the form `a, [0, 1], b, [1, 2], [0, 2]`. */
export function splitArguments(args: readonly unknown[]): [subscripts: string, operands: unknown[]] {
  if (args.length < 2) refuse('ValueError', 'einsum needs subscripts and at least one operand');
  if (typeof args[0] === 'string') return [args[0], args.slice(1)];
  const terms = args.filter((_, at) => at % 2 === 1).map(spell);
  const output = args.length % 2 === 1 ? `->${spell(args.at(-1))}` : '';
  return [terms.join() + output, terms.map((_, at) => args[2 * at])];
}
