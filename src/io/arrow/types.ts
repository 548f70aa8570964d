// The types in a file's schema that a dtype can hold, as objects of apache-arrow.

import * as arrow from 'apache-arrow';
import { refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';
import type { ArrowField, ArrowType } from '../columnar/arrow-schema.js';
import { damaged } from '../columnar/damage.js';
import { refuseType } from './read.js';

const WITHOUT_PARAMETERS = {
  Null: arrow.Null,
  Bool: arrow.Bool,
  Binary: arrow.Binary,
  Utf8: arrow.Utf8,
  LargeBinary: arrow.LargeBinary,
  LargeUtf8: arrow.LargeUtf8,
  BinaryView: arrow.BinaryView,
  Utf8View: arrow.Utf8View,
};
const UNITS = [0, 1, 2, 3];

function typeOf(type: ArrowType, children: readonly ArrowField[], column: string): arrow.DataType {
  const { kind, bitWidth, isSigned, precision, scale = 0, unit, size = 0 } = type;
  const impossible = (): never => damaged(`${describe(column)} has an impossible type of the kind ${kind}`);
  const among = <T extends number>(value: number | undefined, allowed: readonly T[]): T =>
    allowed.includes(value as T) ? (value as T) : impossible();
  const fields = (): arrow.Field[] =>
    children.map((child) => new arrow.Field(child.name, dataTypeOf(child, column), true));
  if (size < 0) impossible();
  switch (kind) {
    case 'Int':
      return new arrow.Int(isSigned !== 0, among(bitWidth, [8, 16, 32, 64]));
    case 'FloatingPoint':
      return new arrow.Float(among(precision, [0, 1, 2]));
    case 'Decimal':
      return new arrow.Decimal(scale, precision as number, among(bitWidth, [32, 64, 128, 256]));
    case 'Date':
      return new arrow.Date_(among(unit, [0, 1]));
    case 'Time':
      return new arrow.Time(among(unit, UNITS), among(bitWidth, [Number(unit) < 2 ? 32 : 64]));
    case 'Timestamp':
      return new arrow.Timestamp(among(unit, UNITS));
    case 'Duration':
      return new arrow.Duration(among(unit, UNITS));
    case 'FixedSizeBinary':
      return new arrow.FixedSizeBinary(size);
    case 'FixedSizeList':
      return new arrow.FixedSizeList(size, children.length === 1 ? fields()[0] : impossible());
    case 'Struct':
      if (new Set(children.map(({ name }) => name)).size < children.length)
        refuse('ValueError', `${describe(column)} has two fields of one name; leave it out with { columns }`);
      return new arrow.Struct(fields());
    case 'Unknown':
      return refuse(
        'ValueError',
        `the column ${describe(column)} is damaged, or of a type too new to be known; leave it out with { columns }`,
      );
    default:
      return kind in WITHOUT_PARAMETERS ? new WITHOUT_PARAMETERS[kind as 'Null']() : refuseType(kind, column);
  }
}

/** The type of `field`, which is the column named `column` or a part of it. */
export function dataTypeOf({ type, children, dictionary }: ArrowField, column: string): arrow.DataType {
  const values = typeOf(type, children, column);
  return dictionary ? new arrow.Dictionary(values, typeOf(dictionary.keys, [], column) as arrow.Int32) : values;
}
