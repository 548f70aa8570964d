// JavaScript values as Python would write their counterparts. None of a value's own code is run.
import { quoted } from '../../../compiler/types/description.js';
import { isDate, isPlainObject } from '../arguments/describe.js';
import { formatFloat } from './floats.js';

const MAX_DEPTH = 6;
/** The values that one element may show, however they are nested or shared. */
const MAX_PARTS = 1000;

/** The text of one element of an object array. `special` may claim any object within it. */
export function formatObject(element: unknown, special: (value: object) => string | undefined): string {
  let parts = 0;
  const listed = <T>(items: Iterable<T>, textOf: (item: T) => string): string => {
    const texts: string[] = [];
    for (const item of items) {
      if (++parts > MAX_PARTS) return [...texts, '...'].join(', ');
      texts.push(textOf(item));
    }
    return texts.join(', ');
  };
  const show = (value: unknown, outer: readonly object[]): string => {
    if (value === null || value === undefined) return 'None';
    if (typeof value === 'string') return quoted(value);
    if (typeof value === 'boolean') return value ? 'True' : 'False';
    if (typeof value === 'number' && !Number.isSafeInteger(value)) return formatFloat(value, 8);
    if (typeof value === 'function') return '<function>';
    if (typeof value !== 'object') return String(value);
    if (outer.includes(value) || outer.length > MAX_DEPTH) return Array.isArray(value) ? '[...]' : '{...}';
    if (isDate(value)) return Date.prototype.toJSON.call(value) ?? 'NaT';
    const member = (key: string | number): string => {
      const property = Object.getOwnPropertyDescriptor(value, key);
      return property?.get ? '<getter>' : show(property?.value, [...outer, value]);
    };
    if (Array.isArray(value)) return `[${listed(value.keys(), member)}]`;
    if (isPlainObject(value)) return `{${listed(Object.keys(value), (key) => `${quoted(key)}: ${member(key)}`)}}`;
    return special(value) ?? `<${Object.getPrototypeOf(value).constructor?.name || 'object'}>`;
  };
  return Array.isArray(element) ? `list(${show(element, [])})` : show(element, []);
}
