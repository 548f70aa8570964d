// Arrow's schemas as plain data. Parquet files hold one too, so this does without the package apache-arrow.

import { damaged } from './damage.js';
import { type FlatTable, flatbufferOf, type Slots } from './flatbuffer.js';

/** The kinds of types, by their number in Arrow's Schema.fbs. Any number that is not here is of an unknown kind. */
const KINDS = [
  ...(['Unknown', 'Null', 'Int', 'FloatingPoint', 'Binary', 'Utf8', 'Bool', 'Decimal', 'Date', 'Time'] as const),
  ...(['Timestamp', 'Interval', 'List', 'Struct', 'Union', 'FixedSizeBinary', 'FixedSizeList', 'Map'] as const),
  ...(['Duration', 'LargeBinary', 'LargeUtf8', 'LargeList', 'RunEndEncoded', 'BinaryView', 'Utf8View'] as const),
  ...(['ListView', 'LargeListView'] as const),
] as const;
export type Kind = (typeof KINDS)[number];

type Parameter = 'bitWidth' | 'isSigned' | 'precision' | 'scale' | 'unit' | 'size' | 'isDense';
export type ArrowType = { readonly kind: Kind } & { readonly [Name in Parameter]?: number };

/** The first slots of each kind's table, with the bytes of each and its default. */
const PARAMETERS: { readonly [Each in Kind]?: readonly [name: Parameter, bytes: 1 | 2 | 4, otherwise?: number][] } = {
  Int: [
    ['bitWidth', 4],
    ['isSigned', 1],
  ],
  FloatingPoint: [['precision', 2]],
  Decimal: [
    ['precision', 4],
    ['scale', 4],
    ['bitWidth', 4, 128],
  ],
  Date: [['unit', 2, 1]],
  Time: [
    ['unit', 2, 1],
    ['bitWidth', 4, 32],
  ],
  Timestamp: [['unit', 2]],
  Duration: [['unit', 2, 1]],
  Union: [['isDense', 2]],
  FixedSizeBinary: [['size', 4]],
  FixedSizeList: [['size', 4]],
};

export interface ArrowField {
  readonly name: string;
  readonly isNullable: boolean;
  /** With a dictionary, this is the type of its values. */
  readonly type: ArrowType;
  readonly children: readonly ArrowField[];
  readonly dictionary?: { readonly id: number; readonly keys: ArrowType };
  /** What the field's metadata has under `DTYPE_KEY`. */
  readonly dtype?: string;
}

/** The key of a field's metadata that names the dtype of durations which Arrow has no unit for. */
export const DTYPE_KEY = 'numfuse.dtype';

/** The numbers of the kinds of messages, and of the versions of the format. */
export const [SCHEMA, DICTIONARY_BATCH, RECORD_BATCH] = [1, 2, 3];
export const [V4, V5] = [3, 4];

const MAX_DEPTH = 64;

function typeOf(kind: Kind, table: FlatTable | undefined): ArrowType {
  const parameters = (PARAMETERS[kind] ?? []).map(([name, bytes, otherwise], slot) => [
    name,
    (table ?? damaged('its schema has a field without a type')).integer(slot, bytes, otherwise),
  ]);
  return { kind, ...Object.fromEntries(parameters) };
}

export function fieldsOf(schema: FlatTable): ArrowField[] {
  // Tables may be shared, which would let a few bytes spell any number of fields.
  let room = schema.bufferSize / 4;
  function fieldOf(field: FlatTable, depth: number): ArrowField {
    if (depth > MAX_DEPTH || --room < 0) damaged(`its schema is nested more than ${MAX_DEPTH} deep, or in itself`);
    const encoding = field.table(4);
    const keys = encoding?.table(1);
    return {
      name: field.text(0) ?? damaged('its schema has a name that is not UTF-8'),
      isNullable: field.integer(1, 1) !== 0,
      type: typeOf(KINDS[field.integer(2, 1)] ?? 'Unknown', field.table(3)),
      children: field.tables(5).map((child) => fieldOf(child, depth + 1)),
      dictionary: encoding && {
        id: encoding.integer(0, 8),
        keys: keys ? typeOf('Int', keys) : { kind: 'Int', bitWidth: 32, isSigned: 1 },
      },
      dtype: field
        .tables(6)
        .find((entry) => entry.text(0) === DTYPE_KEY)
        ?.text(1),
    };
  }
  return schema.tables(1).map((field) => fieldOf(field, 0));
}

export const areSameFields = (some: readonly ArrowField[], others: readonly ArrowField[]): boolean =>
  JSON.stringify(some) === JSON.stringify(others);

/** The message of a schema whose fields are flat and have no dictionaries, with the prefix that it has in a stream. */
export function schemaMessage(fields: readonly ArrowField[]): Uint8Array {
  const tables = fields.map(({ name, isNullable, type, dtype }): Slots => {
    const parameters = (PARAMETERS[type.kind] ?? []).map(([parameter]) => type[parameter]);
    const entries = dtype === undefined ? undefined : [{ slots: [DTYPE_KEY, dtype] }];
    return {
      slots: [name, Number(isNullable), KINDS.indexOf(type.kind), { slots: parameters }, undefined, [], entries],
    };
  });
  const metadata = flatbufferOf({ slots: [V5, SCHEMA, { slots: [undefined, tables] }] });
  const message = new Uint8Array(8 + 8 * Math.ceil(metadata.length / 8));
  new Int32Array(message.buffer).set([-1, message.length - 8]);
  message.set(metadata, 8);
  return message;
}
