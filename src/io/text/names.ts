// The names of the fields that `genfromtxt` makes.
import { refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';
import { oneOf } from '../../array/arguments/keywords.js';
import { stringOf } from './options.js';
import { PercentFormat, plainArgument } from './percent.js';

/** How `genfromtxt` cleans up names. */
export interface NameOptions {
  /** Names that get a `_` appended, beside `return`, `file` and `print`. */
  excludelist?: readonly string[] | null;
  /** The characters to drop from names; punctuation by default. */
  deletechars?: string | null;
  /** What stands for a space in a name; `'_'` by default. */
  replace_space?: string | null;
  /** `false` or `'upper'` for upper case, `'lower'` for lower case. */
  case_sensitive?: boolean | 'upper' | 'lower' | null;
  /** The name of a field that has none; `'f%i'` by default. */
  defaultfmt?: string;
}

const PUNCTUATION = " !#$%&'()*+,-./:;<=>?@[\\]^{|}~";

/** Names from a list, or from a string with commas between them. */
export function nameListOf(what: string, given: unknown): string[] {
  if (typeof given === 'string') return given.split(',').map((name) => name.trim());
  if (!Array.isArray(given)) refuse('TypeError', `${what} must be a list of names, not ${describe(given)}`);
  return Array.from(given, (name) => stringOf(`each of ${what}`, name));
}

/** Distinct names without punctuation. Empty ones are numbered. */
export function cleanNames(names: readonly string[], options: NameOptions): string[] {
  const { deletechars = PUNCTUATION, replace_space = '_', defaultfmt = 'f%i' } = options;
  const casing = oneOf('case_sensitive', options.case_sensitive ?? true, [true, false, 'upper', 'lower']);
  const dropped = new Set(`${stringOf('deletechars', deletechars ?? `${PUNCTUATION}\``)}"`);
  const reserved = new Set(['return', 'file', 'print', ...nameListOf('excludelist', options.excludelist ?? [])]);
  const space = stringOf('replace_space', replace_space ?? '') || ' ';
  const template = new PercentFormat(stringOf('defaultfmt', defaultfmt));
  if (template.count !== 1)
    refuse('TypeError', `defaultfmt needs one % format, as in 'f%i', but is ${describe(defaultfmt)}`);
  const [given, uses] = [new Set(names), new Map<string, number>()];
  let unnamed = 0;
  return names.map((raw) => {
    const cased = casing === true ? raw : casing === 'lower' ? raw.toLowerCase() : raw.toUpperCase();
    let name = [...cased.trim().split(' ').join(space)].filter((character) => !dropped.has(character)).join('');
    if (reserved.has(name)) name += '_';
    else if (name === '') {
      do name = template.apply([plainArgument(BigInt(unnamed++))]);
      while (given.has(name) && unnamed <= 2 * names.length);
    }
    const earlier = uses.get(name) ?? 0;
    uses.set(name, earlier + 1);
    return earlier > 0 ? `${name}_${earlier}` : name;
  });
}
