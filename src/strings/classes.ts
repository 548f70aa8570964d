// Tests of what kinds of character a text holds, by a table of Unicode's classes.

import { refuse } from '../../compiler/errors.js';
import { made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { scope } from '../array/scope.js';
import type { ArrayLike } from '../array/types.js';
import { array } from '../operations/creation/copies.js';
import { minimum } from '../operations/ufuncs/ufuncs.js';
import { codesOf, lengthsOf, textOf } from './codes.js';

/** Digits such as ² and ①, and the Han numerals, which no property of regular expressions names. */
const OTHER_DIGITS =
  '²-³¹፩-፱᧚⁰⁴-⁹₀-₉①-⑨⑴-⑼⒈-⒐⓪⓵-⓽⓿❶-❾➀-➈➊-➒\u{10a40}-\u{10a43}\u{10e60}-\u{10e68}\u{11052}-\u{1105a}\u{1f100}-\u{1f10a}';
const OTHER_NUMERALS =
  '㐅㒃㠪㭍一七万三九二五亖亿-什仟仨伍佰億兆兩八六十千-卅卌叁-叄四壱壹幺廾-廿弌-弎弐拾捌柒漆玖百肆萬貮貳贰阡陆陌陸零\u{f96b}\u{f973}\u{f978}\u{f9b2}\u{f9d1}\u{f9d3}\u{f9fd}\u{20001}\u{20064}\u{200e2}\u{20121}\u{2092a}\u{20983}\u{2098c}\u{2099c}\u{20aea}\u{20afd}\u{20b19}\u{22390}\u{22998}\u{23b1b}\u{2626d}\u{2f890}';
export const SPACE = String.raw`[\p{White_Space}\x1c-\x1f]`;

const PATTERNS = {
  alpha: String.raw`\p{L}`,
  decimal: String.raw`\p{Nd}`,
  digit: String.raw`[\p{Nd}${OTHER_DIGITS}]`,
  numeric: String.raw`[\p{N}${OTHER_NUMERALS}]`,
  space: SPACE,
  lower: String.raw`\p{Lowercase}`,
  upper: String.raw`\p{Uppercase}`,
  title: String.raw`\p{Lt}`,
};
type Class = keyof typeof PATTERNS;

/** No later plane has characters of any class. */
const CLASSED = 0x40000;
const bitsOf = (...classes: Class[]): number =>
  classes.reduce((bits, name) => bits | (1 << Object.keys(PATTERNS).indexOf(name)), 0);
const tables = new Map<string, Uint8Array>();

/** A bit for each class of each code. Bytes have classes only within ASCII. */
function tableFor(kind: string): Uint8Array {
  const table = tables.get(kind) ?? new Uint8Array(kind === 'S' ? 129 : CLASSED + 1);
  if (tables.has(kind)) return table;
  const characters = Array.from({ length: table.length - 1 }, (_, code) =>
    code >> 11 === 27 ? '\0' : String.fromCodePoint(code),
  ).join('');
  const codeAt = (index: number): number => (index <= 0x10000 ? index : (index + 0x10000) / 2);
  for (const [name, pattern] of Object.entries(PATTERNS)) {
    const bit = bitsOf(name as Class);
    for (const { index, 0: run } of characters.matchAll(new RegExp(`${pattern}+`, 'gu')))
      for (let code = codeAt(index); code < codeAt(index + run.length); code++) table[code] |= bit;
  }
  if (kind === 'S') table.fill(0, 0x1c, 0x20);
  tables.set(kind, table);
  return table;
}

type Has = (...classes: Class[]) => NDArray;

const tester =
  (name: string, verdict: (has: Has, lengths: NDArray) => NDArray, takesBytes = true) =>
  (a: ArrayLike): NDArray<'bool'> =>
    scope(() => {
      const text = textOf(name, a);
      if (!takesBytes && text.dtype.kind === 'S')
        refuse('TypeError', `${name} takes Unicode text, not bytes; cast it with astype('U')`);
      const [codes, table] = [codesOf(text), tableFor(text.dtype.kind)];
      const bits = array(table).at(minimum(codes, table.length - 1));
      return made(verdict((...classes) => bits.and(bitsOf(...classes)).ne(0), lengthsOf(codes)));
    });

const allOf =
  (...classes: Class[]) =>
  (has: Has, lengths: NDArray): NDArray =>
    has(...classes)
      .sum(-1)
      .eq(lengths)
      .and(lengths.gt(0));
const casedAs =
  (own: Class, other: Class) =>
  (has: Has): NDArray =>
    has(own).any(-1).and(has(other, 'title').any(-1).not());

/** Whether each text has only letters, and at least one. */
export const isalpha = tester('isalpha', allOf('alpha'));
/** As `isalpha`, for letters and numerals. */
export const isalnum = tester('isalnum', allOf('alpha', 'numeric'));
/** As `isalpha`, for decimal digits of any script. */
export const isdecimal = tester('isdecimal', allOf('decimal'), false);
/** As `isalpha`, for digits, raised ones too. */
export const isdigit = tester('isdigit', allOf('digit'));
/** As `isalpha`, for numerals, fractions too. */
export const isnumeric = tester('isnumeric', allOf('numeric'), false);
/** As `isalpha`, for white space. */
export const isspace = tester('isspace', allOf('space'));
/** Whether each text has letters with a case, and all are lower case. */
export const islower = tester('islower', casedAs('lower', 'upper'));
/** As `islower`, for upper case. */
export const isupper = tester('isupper', casedAs('upper', 'lower'));
/** Whether each text has words, and just their first letters are capitals. */
export const istitle = tester('istitle', (has) => {
  const [isCapital, isCased] = [has('upper', 'title'), has('upper', 'title', 'lower')];
  const misfits = isCased.at('..., 1:').and(isCapital.at('..., 1:').eq(isCased.at('..., :-1')));
  return isCapital.any(-1).and(has('lower').at('..., :1').any(-1).or(misfits.any(-1)).not());
});
