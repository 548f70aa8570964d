// Reads NumPy's spellings of a dtype.

import { refuse } from '../../../compiler/errors.js';
import {
  type FieldSpec,
  flexibleType,
  MAX_NESTING,
  recordType,
  subarrayType,
  timeType,
} from '../../../compiler/types/composite.js';
import { complex64, complex128, DType, float64, object_, REALS } from '../../../compiler/types/dtype.js';
import { DAY, TIME_UNITS, tickLength, tickOf } from '../../../compiler/types/ticks.js';
import { describe, isPlainObject } from '../arguments/describe.js';
import { countOf, shapeOf } from '../arguments/integers.js';
import { type Rest, signature } from '../arguments/keywords.js';
import { type DTypeSpec, type NameOf, type RecordSpec, SPELLINGS } from './names.js';

export type { DTypeLike, NameOf } from './names.js';

const TIME_KIND = Symbol('kind');

/** Lets `make`, a function that makes single dates or durations, stand for their dtype. */
export const naming = <Maker extends object>(kind: 'M' | 'm', make: Maker): Maker =>
  Object.assign(make, { [TIME_KIND]: kind });

const FIXED = new Map<string, DType>(
  [...REALS, complex64, complex128, object_].flatMap((each) =>
    SPELLINGS[each.name as keyof typeof SPELLINGS].map((text) => [text, each] as const),
  ),
);
const OPEN = new Map(
  Object.entries({ str: 'U', str_: 'U', unicode: 'U', bytes: 'S', bytes_: 'S', void: 'V', c: 'S1' }),
);

function refuseSpec(spec: unknown): never {
  return refuse(
    'TypeError',
    `${describe(spec)} is not a dtype; use a name such as 'float64', a code such as 'f4', 'U8' or 'M8[D]', or a list of [name, dtype]`,
  );
}

/** `M8[D/12]` is `M8[2h]`: the first of the next units in which the fraction is whole. */
function dividedTime(whole: DType | undefined, divisor: number, text: string): DType {
  const tick = whole?.makeup?.tick ?? refuseSpec(text);
  const days = { Y: 365n, M: 30n }[tick.unit as string];
  const steps = TIME_UNITS.slice(TIME_UNITS.indexOf(tick.unit) + 1)
    .slice(0, 3)
    .map((unit) => {
      const length = unit === 'M' ? undefined : tickLength(tickOf(unit));
      return { unit, count: length ? Number((days ? days * DAY : tickLength(tickOf(tick.unit))) / length) : 12 };
    });
  const { unit, count } =
    divisor === 1
      ? tickOf(tick.unit)
      : (steps.find((step) => step.count % divisor === 0) ??
        refuse('ValueError', `${describe(text)} is no whole number of a shorter unit`));
  return timeType((whole as DType).kind as 'M', { unit, count: (tick.count * count) / divisor });
}

function parseTime(text: string): DType | undefined {
  const [, undivided, divisor] = /^(.*)\/([1-9]\d{0,9})\]$/.exec(text) ?? [];
  if (divisor) return dividedTime(parseTime(`${undivided}]`), Number(divisor), text);
  const match = /^(M8?|m8?|datetime64|timedelta64)(?:\[(\d{0,10})([a-zA-Z\u03bc]+)\])?$/.exec(text);
  if (!match) return undefined;
  const [, name, count, given = 'generic'] = match;
  const kind = name[0] === 'M' || name[0] === 'd' ? 'M' : 'm';
  if (given === 'generic') return timeType(kind, undefined);
  const unit = TIME_UNITS.find((each) => each === given.replace('μ', 'u'));
  if (!unit || (count && (Number(count) === 0 || Number(count) >= 2 ** 31)))
    refuse('TypeError', `${describe(text)} has no valid unit; use one of ${TIME_UNITS.join(', ')}`);
  return timeType(kind, { unit, count: Number(count || 1) });
}

/** One type with its byte order, and before it any shape: `'>f4'`, `'8f'`, `'(2,3)f8'`. */
function parseOne(text: string): DType {
  const [, mark, extents, secondMark, code] = /^([<>=|]?)(\d+|\([\d, ]*\))? *([<>=|]?)(.*)$/s.exec(
    text,
  ) as RegExpExecArray;
  const sized = /^([SUVa])(\d*)$/.exec(OPEN.get(code) ?? code.replace(/^(\d+)([SUV])$/, '$2$1'));
  const isName = code.length > 3 && !sized && FIXED.has(code);
  const plain = sized
    ? flexibleType(sized[1].replace('a', 'S') as 'S', Number(sized[2]))
    : (FIXED.get(code) ?? parseTime(code));
  if (!plain || (isName && mark + secondMark !== '')) refuseSpec(text);
  const dtype = mark === '>' || secondMark === '>' ? plain.newbyteorder('>') : plain;
  if (extents === undefined) return dtype;
  return withShape(dtype, extents[0] === '(' ? (extents.match(/\d+/g) ?? []).map(Number) : Number(extents));
}

/** A number after a dtype without a length is its length. */
function withShape(dtype: DType, shape: unknown): DType {
  if (typeof shape !== 'number' || dtype.itemsize > 0 || dtype.names) return subarrayType(dtype, shapeOf(shape));
  return flexibleType(dtype.kind as 'U', countOf('a length', shape)).newbyteorder(dtype.isnative ? '=' : '>');
}

function parse(text: string, aligned: boolean): DType {
  const parts = text.match(/(?:\([\d, ]{0,400}\)|[^,])+/g) ?? [''];
  if (parts[0] === text) return parseOne(text);
  if (/^,|, *,/.test(text)) refuseSpec(text);
  return recordType(
    parts
      .map((part) => part.trim())
      .filter(Boolean)
      .map((part, at) => ({ name: `f${at}`, dtype: parseOne(part) })),
    { aligned },
  );
}

const nameOf = (name: unknown): string =>
  typeof name === 'string' ? name : refuse('TypeError', `a field's name is a string, not ${describe(name)}`);

type Nested = (spec: unknown) => DType;

function fromList(list: readonly unknown[], aligned: boolean, nested: Nested): DType {
  if (list.length === 2 && (!Array.isArray(list[0]) || !Array.isArray(list[1]) || typeof list[1][0] === 'number'))
    return withShape(nested(list[0]), list[1]);
  const fields = Array.from(list, (field, at): FieldSpec => {
    if (!Array.isArray(field) || field.length < 2 || field.length > 3)
      refuse('TypeError', `a field is [name, dtype] or [name, dtype, shape], not ${describe(field)}`);
    const [key, spec, shape] = field;
    const [title, name] = Array.isArray(key) ? [nameOf(key[0]), key[1]] : [undefined, key];
    return {
      name: nameOf(name) || `f${at}`,
      title,
      dtype: shape === undefined ? nested(spec) : withShape(nested(spec), shape),
    };
  });
  return recordType(fields, { aligned });
}

const COLUMNS = signature<Partial<Record<keyof RecordSpec, unknown>>>()(
  [],
  ['names', 'formats', 'offsets', 'titles', 'itemsize', 'aligned'],
);

function fromColumns(spec: object, align: boolean, nested: Nested): DType {
  const { names, formats, offsets, titles, itemsize, aligned = align } = COLUMNS('a record dtype', [spec]);
  const { length } = names as unknown[];
  const column = (what: string, list: unknown): readonly unknown[] =>
    list === undefined
      ? []
      : Array.isArray(list) && list.length === length
        ? list
        : refuse('ValueError', `there are ${length} names, but ${what} is ${describe(list)}`);
  const [types, places, others] = [column('formats', formats), column('offsets', offsets), column('titles', titles)];
  const fields = Array.from(names as unknown[], (name, at) => ({
    name: nameOf(name),
    title: others[at] === undefined || others[at] === null ? undefined : nameOf(others[at]),
    dtype: nested(types[at]),
    offset: offsets === undefined ? undefined : countOf('an offset', places[at]),
  }));
  return recordType(fields, {
    aligned: Boolean(aligned),
    itemsize: itemsize === undefined ? undefined : countOf('itemsize', itemsize),
  });
}

export function dtypeOf(spec: unknown, aligned = false, depth = 0): DType {
  if (spec instanceof DType) return spec;
  if (typeof spec === 'string') return FIXED.get(spec) ?? parse(spec, aligned);
  if (typeof spec === 'function' && TIME_KIND in spec) return timeType(spec[TIME_KIND] as 'M' | 'm', undefined);
  if (depth > 2 * MAX_NESTING) refuse('ValueError', `records nest at most ${MAX_NESTING} deep`);
  const nested: Nested = (inner) => dtypeOf(inner, aligned, depth + 1);
  if (Array.isArray(spec)) return fromList(spec, aligned, nested);
  if (!isPlainObject(spec)) return refuseSpec(spec);
  if (Array.isArray(spec.names) && 'formats' in spec) return fromColumns(spec, aligned, nested);
  return recordType(
    Object.entries(spec).map(([name, inner]) => ({ name, dtype: nested(inner) })),
    { aligned },
  );
}

/** The dtype of an optional argument. */
export const optionalDType = (spec: unknown): DType | undefined =>
  spec === undefined || spec === null ? undefined : dtypeOf(spec);

const DTYPE = signature<{ align?: boolean }>()(['align']);

/** The dtype that `spec` spells. `null` is float64. With `align`, fields are padded as a C compiler would. */
export function dtype<const T extends DTypeSpec = 'float64'>(
  spec: T | null,
  ...rest: Rest<typeof DTYPE>
): DType<NameOf<T>> {
  return (spec === null ? float64 : dtypeOf(spec, Boolean(DTYPE('dtype', rest).align))) as DType<never>;
}
