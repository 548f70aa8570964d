// The options of read_csv, as flags.
import { describe } from '../../array/arguments/describe.js';
import type { ReadCsvOptions } from '../../io/csv/options.js';
import { type Given, type Switches, UsageError } from './arguments.js';

type Reader = (text: string, flag: string) => unknown;

const asIs: Reader = (text) => text;
const asList: Reader = (text) => text.split(',');
const asCharacter: Reader = (text) => (text === 'tab' || text === '\\t' ? '\t' : text);
const orNone =
  (read: Reader): Reader =>
  (text, flag) =>
    text === 'none' ? null : read(text, flag);

const asCount: Reader = (text, flag) => {
  if (!/^\d+$/.test(text)) throw new UsageError(`--${flag} takes a whole number, not ${describe(text)}`);
  return Number(text);
};

const asBoolean: Reader = (text, flag) => {
  if (text !== 'true' && text !== 'false') throw new UsageError(`--${flag} takes true or false, not ${describe(text)}`);
  return text === 'true';
};

const FOR_FILE = {
  delimiter: asCharacter,
  quotechar: orNone(asIs),
  comment: asIs,
  encoding: asIs,
  header: orNone((text, flag) => (text === 'true' || text === 'false' ? text === 'true' : asCount(text, flag))),
  escapechar: asIs,
  strip: asBoolean,
  names: asList,
  skiprows: asCount,
  skip_blank_lines: asBoolean,
  usecols: asList,
  max_rows: asCount,
  guard: asBoolean,
  max_unpacked_bytes: asCount,
} satisfies { [Key in keyof ReadCsvOptions]: Reader };

const FOR_COLUMNS = {
  dtype: asIs,
  symbols: asBoolean,
  decimal: asIs,
  thousands: orNone(asIs),
  dayfirst: asBoolean,
  yearfirst: asBoolean,
  na_values: asList,
  keep_default_na: asBoolean,
} satisfies { [Key in keyof ReadCsvOptions]: Reader };

const flagFor = (key: string): string => key.replaceAll('_', '-');

/** The flags of every command that reads CSV. */
export const CSV_FLAGS: Switches = Object.fromEntries(
  Object.keys({ ...FOR_FILE, ...FOR_COLUMNS }).map((key) => [
    flagFor(key),
    { type: 'string', multiple: key in FOR_COLUMNS },
  ]),
);

/** One value for all columns, or several of the form `COLUMN=VALUE`. */
function perColumn(texts: readonly string[], flag: string, read: Reader): unknown {
  if (texts.length === 1 && !texts[0].includes('=')) return read(texts[0], flag);
  return Object.fromEntries(
    texts.map((text) => {
      const at = text.lastIndexOf('=');
      if (at < 0) throw new UsageError(`--${flag} takes one value for all columns, or COLUMN=VALUE each time`);
      return [text.slice(0, at), read(text.slice(at + 1), flag)];
    }),
  );
}

/** What the flags ask of `read_csv`. */
export const csvOptionsOf = (given: Given): ReadCsvOptions =>
  Object.fromEntries(
    Object.entries({ ...FOR_FILE, ...FOR_COLUMNS }).flatMap(([key, read]) => {
      const flag = flagFor(key);
      const value = given[flag] as string | string[] | undefined;
      if (value === undefined) return [];
      return [[key, Array.isArray(value) ? perColumn(value, flag, read) : read(value, flag)]];
    }),
  );

/** A message of `read_csv`, with its remedies spelt as flags. What is in double quotes comes from the file. */
export const withFlags = (message: string): string =>
  message.replace(
    /"(?:[^"\\\n]|\\.)*"|\{ (\w+): ([^{}]+?) \}|\b(na_values|max_rows|max_unpacked_bytes)\b/g,
    (whole, key?: string, value?: string, bare?: string) => {
      const flag = flagFor(key ?? bare ?? '');
      if (!Object.hasOwn(CSV_FLAGS, flag)) return whole;
      return value === undefined ? `--${flag}` : `--${flag} ${value === 'null' ? 'none' : value}`;
    },
  );
