// Functions that make new text. The width of a result depends on its values, so they run at once.

import { refuse } from '../../compiler/errors.js';
import { flexibleType } from '../../compiler/types/composite.js';
import { type DType, float64, object_ } from '../../compiler/types/dtype.js';
import type { Shape } from '../../compiler/types/shape.js';
import { sizeOf } from '../../compiler/types/shape.js';
import { budget } from '../../runtime/budget.js';
import { textDecoder, textEncoder } from '../../runtime/platform.js';
import { describe, isMap } from '../array/arguments/describe.js';
import type { IntegerLike } from '../array/arguments/integers.js';
import { integerOf } from '../array/arguments/integers.js';
import type { Rest } from '../array/arguments/keywords.js';
import { oneOf, signature } from '../array/arguments/keywords.js';
import { bytes_, str_ } from '../array/dtypes/families.js';
import { fromNode, made } from '../array/make.js';
import type { NDArray } from '../array/ndarray.js';
import { commonShape } from '../array/nodes/views.js';
import { scope } from '../array/scope.js';
import type { ArrayLike, Made } from '../array/types.js';
import { toArray } from '../array/values/convert.js';
import { encodeValues } from '../array/values/encode.js';
import { array } from '../operations/creation/copies.js';
import { slice as sliceOf } from '../operations/indexing/entries.js';
import { wholeNumbers } from '../operations/indexing/positions.js';
import { broadcast_to } from '../operations/shape/broadcast.js';
import { SPACE } from './classes.js';
import { textOf } from './codes.js';
import { SPAN } from './search.js';

const STRIP = signature<{ chars?: ArrayLike | null }>()(['chars']);
const FILL = signature<{ fillchar?: ArrayLike }>()(['fillchar']);
const TABS = signature<{ tabsize?: ArrayLike }>()(['tabsize']);
const COUNT = signature<{ count?: ArrayLike }>()(['count']);
const ENCODING = signature<{ encoding?: string | null }>()(['encoding']);

/** Far below JavaScript's own limit. */
const MAX_LENGTH = 2 ** 28;

type Cell = string | number;
const lengthOf = (text: string): number => [...text].length;

function repeated(text: string, count: number): string {
  if (text.length * count > MAX_LENGTH)
    refuse('OverflowError', `a text has at most ${MAX_LENGTH} characters, not ${text.length * count}`);
  budget.current()?.reserve(4 * text.length * Math.max(0, count));
  return text.repeat(Math.max(0, count));
}

/** What `each` gives for the elements of `texts` and then `numbers`, which broadcast. */
function mapped<Result>(
  name: string,
  texts: readonly unknown[],
  numbers: readonly unknown[],
  each: (...cells: never[]) => Result,
): { results: Result[]; shape: Shape; dtype: DType } {
  const arrays = [
    ...texts.map((text) => textOf(name, text)),
    ...numbers.map((number) => wholeNumbers(number, 'TypeError').astype(float64)),
  ];
  const shape = commonShape(arrays.map((a) => a.shape));
  budget.current()?.spend(100 * sizeOf(shape));
  const columns = arrays.map((a) => broadcast_to(a, shape).ravel().tolist() as Cell[]);
  return {
    results: columns[0].map((_, at) => each(...(columns.map((column) => column[at]) as never[]))),
    shape,
    dtype: arrays[0].dtype,
  };
}

/** With `keepsWidth`, the result has the dtype of the first text; otherwise it is as wide as it needs. */
function edited(
  name: string,
  texts: readonly unknown[],
  numbers: readonly unknown[],
  each: (...cells: never[]) => string,
  keepsWidth = false,
): Made {
  return scope(() => {
    const { results, shape, dtype } = mapped(name, texts, numbers, each);
    const fitting = textFrom(results, shape, dtype);
    return made(keepsWidth && fitting.itemsize <= dtype.itemsize ? fitting.astype(dtype) : fitting);
  });
}

const textFrom = (texts: readonly string[], shape: Shape, { kind }: DType): NDArray =>
  fromNode(encodeValues(texts, shape, flexibleType(kind as 'U', 0)));

const isBytes = (a: unknown): boolean => scope(() => toArray(a).dtype.kind === 'S');

const stripper =
  (name: string, fromLeft: boolean, fromRight: boolean) =>
  (a: ArrayLike, ...rest: Rest<typeof STRIP>): NDArray => {
    const { chars = null } = STRIP(name, rest);
    const space = isBytes(a) ? /[ \t-\r]/ : new RegExp(SPACE, 'u');
    return edited(
      name,
      chars === null ? [a] : [a, chars],
      [],
      (text: string, set?: string) => {
        const letters = [...text];
        const isKept = (letter: string): boolean => !(set === undefined ? space.test(letter) : set.includes(letter));
        const endsHere = (letter: string): boolean => letter !== '\0' && isKept(letter);
        const first = fromLeft ? letters.findIndex(isKept) : 0;
        return first < 0
          ? ''
          : letters.slice(first, fromRight ? letters.findLastIndex(endsHere) + 1 : undefined).join('');
      },
      true,
    );
  };

/** Each text without the white space, or the `chars`, at both its ends. */
export const strip = stripper('strip', true, true);
/** As `strip`, at the start alone. */
export const lstrip = stripper('lstrip', true, false);
/** As `strip`, at the end alone. */
export const rstrip = stripper('rstrip', false, true);

const justifier =
  (name: string, before: (missing: number, width: number) => number) =>
  (a: ArrayLike, width: ArrayLike, ...rest: Rest<typeof FILL>): NDArray =>
    edited(name, [a, FILL(name, rest).fillchar ?? ' '], [width], (text: string, fill: string, wanted: number) => {
      if (lengthOf(fill) !== 1) refuse('TypeError', `fillchar must be one character, not ${describe(fill)}`);
      const missing = Math.max(0, wanted - lengthOf(text));
      return repeated(fill, before(missing, wanted)) + text + repeated(fill, missing - before(missing, wanted));
    });

/** Each text in the middle of `width` characters. */
export const center = justifier('center', (missing, width) => Math.floor(missing / 2) + (missing & width & 1));
/** Each text at the start of `width` characters. */
export const ljust = justifier('ljust', () => 0);
/** Each text at the end of `width` characters. */
export const rjust = justifier('rjust', (missing) => missing);

/** Each text with zeros before it, and after any sign, up to `width`. */
export const zfill = (a: ArrayLike, width: ArrayLike): NDArray =>
  edited('zfill', [a], [width], (text: string, wanted: number) =>
    text.replace(/^[+-]?/, (sign) => sign + repeated('0', wanted - lengthOf(text))),
  );

/** Each text `i` times. */
export const multiply = (a: ArrayLike, i: ArrayLike): NDArray => edited('multiply', [a], [i], repeated);

/** Each text with spaces for its tabs, up to the next multiple of `tabsize`. */
export const expandtabs = (a: ArrayLike, ...rest: Rest<typeof TABS>): NDArray =>
  edited('expandtabs', [a], [TABS('expandtabs', rest).tabsize ?? 8], (text: string, size: number) =>
    text
      .split('\t')
      .reduce(
        (line, part) =>
          line + (size > 0 ? repeated(' ', size - (lengthOf(line.split(/[\r\n]/).pop() as string) % size)) : '') + part,
      ),
  );

const piecesOf = (text: string, sub: string): string[] => (sub === '' ? ['', ...text, ''] : text.split(sub));

/** Each text with `old` replaced, at most `count` times. */
export const replace = (a: ArrayLike, old: ArrayLike, to: ArrayLike, ...rest: Rest<typeof COUNT>): NDArray =>
  edited(
    'replace',
    [a, old, to],
    [COUNT('replace', rest).count ?? -1],
    (text: string, sub: string, other: string, most: number) =>
      piecesOf(text, sub).reduce(
        (whole, piece, at) => whole + repeated(most < 0 || at <= most ? other : sub, 1) + piece,
      ),
  );

/** How often `sub` lies within `start..end` of each text, without overlaps. */
export function count(a: ArrayLike, sub: ArrayLike, ...rest: Rest<typeof SPAN>): NDArray<'int64'> {
  const { start = 0, end } = SPAN('count', rest);
  return scope(() => {
    const { results, shape } = mapped(
      'count',
      [a, sub],
      [start, end ?? MAX_LENGTH],
      (text: string, sought: string, from: number, to: number) => {
        const letters = [...text];
        const [first, last] = [from, to].map((at) => (at < 0 ? Math.max(0, at + letters.length) : at));
        return first > Math.min(last, letters.length)
          ? 0
          : piecesOf(letters.slice(first, last).join(''), sought).length - 1;
      },
    );
    return array(results, 'int64').reshape(shape);
  });
}

/** `text[start:stop:step]` of each. With one bound, that is `stop`. */
export function slice(
  a: ArrayLike,
  ...bounds: (ArrayLike | null | { start?: ArrayLike | null; stop?: ArrayLike | null; step?: ArrayLike | null })[]
): NDArray {
  const { start = null, stop, step } = BOUNDS('slice', bounds);
  const [from, to] = stop === undefined ? [null, start] : [start, stop];
  return edited(
    'slice',
    [a],
    [from ?? 0, to ?? 0, step ?? 1],
    (text: string, first: number, last: number, by: number) => {
      if (by === 0) refuse('ValueError', 'the step of a slice must not be 0');
      const letters = [...text];
      const span = sliceOf(from === null ? null : first, to === null ? null : last, by).on(letters.length);
      return Array.from({ length: span.count }, (_, at) => letters[span.start + at * span.step]).join('');
    },
    true,
  );
}
const BOUNDS = signature<{ start?: ArrayLike | null; stop?: ArrayLike | null; step?: ArrayLike | null }>()([
  'start',
  'stop',
  'step',
]);

const partitioner =
  (name: string, fromRight: boolean) =>
  (a: ArrayLike, sep: ArrayLike): [before: NDArray, separator: NDArray, after: NDArray] =>
    scope(() => {
      const { results, shape, dtype } = mapped(name, [a, sep], [], (text: string, mark: string) => {
        if (mark === '') refuse('ValueError', 'the separator must not be empty');
        const at = fromRight ? text.lastIndexOf(mark) : text.indexOf(mark);
        return at >= 0
          ? [text.slice(0, at), mark, text.slice(at + mark.length)]
          : fromRight
            ? ['', '', text]
            : [text, '', ''];
      });
      const part = (at: number): NDArray =>
        textFrom(
          results.map((parts) => parts[at]),
          shape,
          dtype,
        );
      return [part(0), part(1), part(2)];
    });

/** Each text cut at its first `sep`. */
export const partition = partitioner('partition', false);
/** Each text cut at its last `sep`. */
export const rpartition = partitioner('rpartition', true);

/** A text that grows, as ß does in upper case, widens the result. Bytes have a case only within ASCII. */
const caser =
  (name: string, change: (text: string) => string) =>
  (a: ArrayLike): NDArray =>
    edited(
      name,
      [a],
      [],
      isBytes(a)
        ? (text: string) =>
            [...change(text.replace(/[^\0-\x7f]/g, '\0'))]
              .map((letter, at) => (letter === '\0' ? text[at] : letter))
              .join('')
        : change,
      true,
    );

/** The three digraphs of Serbo-Croatian, and ǳ, have a form of their own for the start of a word. */
function titled(word: string): string {
  const [first = ''] = word;
  const [head = '', ...tail] =
    ['Ǆǅǆ', 'Ǉǈǉ', 'Ǌǋǌ', 'Ǳǲǳ'].find((forms) => first !== '' && forms.includes(first))?.[1] ?? first.toUpperCase();
  return head + tail.join('').toLowerCase() + word.toLowerCase().slice(first.toLowerCase().length);
}

/** Each text in upper case. */
export const upper = caser('upper', (text) => text.toUpperCase());
/** Each text in lower case. */
export const lower = caser('lower', (text) => text.toLowerCase());
/** Each text with its cases swapped. */
export const swapcase = caser('swapcase', (text) =>
  text.replace(/(\p{Uppercase}+)|\p{Lowercase}+/gu, (run, capitals) =>
    capitals ? run.toLowerCase() : run.toUpperCase(),
  ),
);
/** Each text with a capital first, and the rest in lower case. */
export const capitalize = caser('capitalize', titled);
/** As `capitalize`, for each word. */
export const title = caser('title', (text) => text.replace(/\p{Cased}+/gu, titled));

/** Each text with its characters replaced by `table`, from a code to a code, a text or `null`. */
export const translate = (
  a: ArrayLike,
  table: ReadonlyMap<number, number | string | null> | Readonly<Record<number, number | string | null>>,
): NDArray =>
  edited(
    'translate',
    [a],
    [],
    (text: string) =>
      Array.from(text, (letter) => {
        const code = letter.codePointAt(0) as number;
        const to: unknown = isMap(table) ? table.get(code) : Reflect.get(table, code);
        return to === undefined ? letter : typeof to === 'number' ? String.fromCodePoint(to) : (to ?? '');
      }).join(''),
    true,
  );

function recoded(
  name: 'encode' | 'decode',
  a: ArrayLike,
  rest: readonly unknown[],
  change: (text: string) => string,
): NDArray {
  const encoding = oneOf('encoding', ENCODING(name, rest).encoding?.toLowerCase().replace(/[-_]/g, '') ?? 'utf8', [
    'utf8',
    'ascii',
    'latin1',
  ]);
  const fits = encoding === 'ascii' ? /^[\0-\x7f]*$/ : /^[\0-\xff]*$/;
  return scope(() => {
    const { results, shape } = mapped(name, [a], [], (text: string) =>
      encoding === 'utf8'
        ? change(text)
        : fits.test(text)
          ? text
          : refuse('ValueError', `${describe(text)} is not ${encoding}`),
    );
    return textFrom(results, shape, name === 'encode' ? bytes_ : str_);
  });
}

/** Each text as bytes: in UTF-8, ASCII or Latin-1. */
export const encode = (a: ArrayLike, ...rest: Rest<typeof ENCODING>): NDArray =>
  recoded('encode', a, rest, (text) =>
    Array.from(textEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(''),
  );

/** The inverse of `encode`. */
export const decode = (a: ArrayLike, ...rest: Rest<typeof ENCODING>): NDArray =>
  recoded('decode', a, rest, (bytes) => {
    try {
      return textDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(
        Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)),
      );
    } catch {
      return refuse('ValueError', `${describe(bytes)} is not UTF-8; pass its encoding`);
    }
  });

const SPLIT = signature<{ sep?: string | null; maxsplit?: IntegerLike | null }>()(['sep', 'maxsplit']);

function lists(name: string, a: ArrayLike, each: (text: string) => string[]): NDArray {
  return scope(() => {
    const { results, shape } = mapped(name, [a], [], each);
    return fromNode(encodeValues(results, shape, object_));
  });
}

const splitter =
  (name: string, turn: (text: string) => string) =>
  (a: ArrayLike, ...rest: Rest<typeof SPLIT>): NDArray => {
    const { sep = null, maxsplit } = SPLIT(name, rest);
    if (sep === '') refuse('ValueError', 'the separator must not be empty');
    const most = integerOf('maxsplit', maxsplit ?? -1);
    return lists(name, a, (text) => {
      const pieces =
        sep === null
          ? (turn(text).match(new RegExp(`[^${SPACE.slice(1)}+${SPACE}*`, 'gu')) ?? [])
          : turn(text).split(turn(sep));
      const cut = most < 0 ? pieces.length : most;
      const parts = pieces
        .slice(0, cut)
        .map((piece) => (sep === null ? piece.split(new RegExp(SPACE, 'u'))[0] : piece));
      if (cut < pieces.length) parts.push(pieces.slice(cut).join(turn(sep ?? '')));
      return name === 'split' ? parts : parts.map(turn).reverse();
    });
  };

/** A list for each text: its words, or its parts between `sep`. */
export const split = splitter('split', (text) => text);
/** As `split`, with `maxsplit` counted from the end. */
export const rsplit = splitter('rsplit', (text) => [...text].reverse().join(''));

const LINE_BREAK = String.raw`\r\n|[\n-\r\x1c-\x1e\x85\u2028\u2029]`;

/** A list of the lines of each text. */
export const splitlines = (a: ArrayLike): NDArray =>
  lists('splitlines', a, (text) => text.split(new RegExp(LINE_BREAK)));

/** The characters of each of `seq`, with `sep` between them. */
export const join = (sep: ArrayLike, seq: ArrayLike): NDArray =>
  edited('join', [seq, sep], [], (text: string, mark: string) => [...text].join(mark));
