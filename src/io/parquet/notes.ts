// What a file's metadata adds to Parquet's types, which have no durations and few units of time. Other programs may
// change a column and keep the metadata, so nothing here may change a value.

import type { KeyValue, SchemaElement } from 'hyparquet';
import { type DType, int64, isTime } from '../../../compiler/types/dtype.js';
import { dtypeOf } from '../../array/dtypes/spelling.js';
import type { Column } from '../../records/columns.js';
import { type ArrowField, areSameFields, fieldsOf, SCHEMA, schemaMessage } from '../columnar/arrow-schema.js';
import { viewOf } from '../columnar/cursor.js';
import { damaged } from '../columnar/damage.js';
import { FlatTable } from '../columnar/flatbuffer.js';
import { ARROW_UNITS, arrowTimeType, countedAs, exactlyAs, notedTimeType } from '../columnar/times.js';
import type { Footer } from './footer.js';
import { arrowTypeOf, elementFor } from './types.js';

/** Arrow's schema of the columns, in base64, as Arrow's own writers store it. */
const ARROW_KEY = 'ARROW:schema';
/**
 * JSON that lists `[name, dtype]` for each column of times. Durations that Arrow's schema also describes are listed as
 * `[name, dtype as stored, dtype]`.
 */
const DTYPES_KEY = 'numfuse.dtypes';

/** The dtype that a column of times was given in, and the one that it is stored in if Arrow has such durations. */
export interface TimeNote {
  readonly given: DType;
  readonly arrowDuration?: DType;
}
type TimeNotes = ReadonlyMap<string, TimeNote>;

const arrowFields = (elements: readonly SchemaElement[], times: TimeNotes): ArrowField[] =>
  elements.map((element) => {
    const { given, arrowDuration } = times.get(element.name) ?? {};
    return {
      name: element.name,
      isNullable: element.repetition_type !== 'REQUIRED',
      type: arrowTypeOf(element, arrowDuration),
      children: [],
      dtype: given?.kind === 'm' && !arrowDuration ? given.str : undefined,
    };
  });

export function entriesFor(elements: readonly SchemaElement[], times: TimeNotes): KeyValue[] {
  const listed = [...times].map(([name, { given, arrowDuration }]) =>
    arrowDuration ? [name, arrowDuration.str, given.str] : [name, given.str],
  );
  const schema = Array.from(schemaMessage(arrowFields(elements, times)), (byte) => String.fromCharCode(byte));
  return [
    ...(listed.length > 0 ? [{ key: DTYPES_KEY, value: JSON.stringify(listed) }] : []),
    { key: ARROW_KEY, value: btoa(schema.join('')) },
  ];
}

function parseTimes(json: string): TimeNotes {
  const timeType = (spelling: unknown): DType => notedTimeType(spelling) ?? damaged('it names no dtype of times');
  return new Map(
    (JSON.parse(json) as string[][]).map(([name, first, second]): [string, TimeNote] => {
      if (second === undefined) return [name, { given: timeType(first) }];
      const [arrowDuration, given] = [timeType(first), timeType(second)];
      if (arrowTimeType(given) !== arrowDuration) damaged('its two dtypes do not belong together');
      return [name, { given, arrowDuration }];
    }),
  );
}

function parseFields(base64: string): ArrowField[] {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  // Older writers put only a length before the message, or nothing.
  const first = viewOf(bytes).getInt32(0, true);
  const message = FlatTable.root(bytes.subarray(first === -1 ? 8 : first === bytes.length - 4 ? 4 : 0));
  return fieldsOf((message.integer(1, 1) === SCHEMA && message.table(2)) || damaged('it holds no schema'));
}

/** Gives a function that returns each column in the dtype that the metadata tells, where that fits its values. */
export function restorerOf({ columns, entries, isOurs }: Footer, source: string): (column: Column) => Column {
  function parsed<T>(key: string, parse: (value: string) => T): T | undefined {
    const value = entries.find((entry) => entry.key === key)?.value;
    try {
      return value === undefined ? undefined : parse(value);
    } catch {
      if (isOurs) damaged(`its metadata under ${key} cannot be read`);
      console.warn(
        `read_parquet: the metadata under ${key} in ${source} is damaged, so durations may be read as int64`,
      );
      return undefined;
    }
  }
  const [times = new Map<string, TimeNote>(), fields] = [
    parsed(DTYPES_KEY, parseTimes),
    parsed(ARROW_KEY, parseFields),
  ];
  // The footer has no checksum, but in a file of ours it states each type twice.
  const elements = columns.map(({ element }) => element);
  if (isOurs && !areSameFields(fields ?? [], arrowFields(elements, times))) damaged('its two schemas differ');
  const byName = new Map(fields?.map((field) => [field.name, field]));

  function withDurations(column: Column): Column {
    const [{ type, dtype } = {}, note] = [byName.get(column.name), times.get(column.name)];
    if (type?.kind === 'Duration')
      return countedAs(column, dtypeOf(`m8[${ARROW_UNITS[type.unit as number] ?? damaged('a duration has no unit')}]`));
    // If Arrow's schema has stopped calling the column a duration, a program has made numbers of it.
    if (type && note?.arrowDuration) return column;
    // A file that pyarrow writes again keeps the metadata of its fields, but not our entry.
    const counted = countedAs(column, note?.arrowDuration ?? note?.given ?? notedTimeType(dtype));
    // NaT is written as a null, so the least int64 is a number.
    return counted !== column && counted.data.ne(counted.data).any().item() ? column : counted;
  }

  return (stored) => {
    const column = stored.data.dtype === int64 ? withDurations(stored) : stored;
    const [{ dtype }, given] = [column.data, times.get(column.name)?.given];
    if (!isTime(dtype) || given?.kind !== dtype.kind) return column;
    const isComparable = dtype.kind === 'm' ? arrowTimeType(given) && arrowTimeType(dtype) : elementFor(given);
    return { ...column, data: (isComparable && exactlyAs(column, given)) || column.data };
  };
}
