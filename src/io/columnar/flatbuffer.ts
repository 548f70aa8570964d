// FlatBuffers, in which Arrow keeps its metadata. Every place that is read lies inside the bytes.

import { textEncoder } from '../../../runtime/platform.js';
import { textOrBytes } from '../columns.js';
import { liesWithin, viewOf } from './cursor.js';
import { damaged } from './damage.js';

/** A table, whose fields are found by their slot: their place in its definition. */
export class FlatTable {
  /** Where the list of its fields' places is. */
  private readonly index: number;

  private constructor(
    private readonly view: DataView,
    private readonly start: number,
  ) {
    this.index = start - view.getInt32(this.checked(start, 4), true);
    const size = view.getUint16(this.checked(this.index, 4), true);
    this.checked(size < 4 || size % 2 ? -1 : this.index, size);
  }

  static root(bytes: Uint8Array): FlatTable {
    if (bytes.length < 4) damaged('its metadata is cut short');
    return new FlatTable(viewOf(bytes), viewOf(bytes).getUint32(0, true));
  }

  /** The bytes of the whole buffer. */
  get bufferSize(): number {
    return this.view.byteLength;
  }

  private checked(start: number, length: number): number {
    return liesWithin(start, length, this.view.byteLength) ? start : damaged('its metadata points outside itself');
  }

  private placeOf(slot: number, length: number): number | undefined {
    const { view, index } = this;
    const offset = 4 + 2 * slot < view.getUint16(index, true) ? view.getUint16(index + 4 + 2 * slot, true) : 0;
    return offset === 0 ? undefined : this.checked(this.start + offset, length);
  }

  private follow(place: number): number {
    const offset = this.view.getUint32(place, true);
    return this.checked(offset < 4 ? -1 : place + offset, 4);
  }

  /** A signed integer of `size` bytes. */
  integer(slot: number, size: 1 | 2 | 4 | 8, otherwise = 0): number {
    const [{ view }, place] = [this, this.placeOf(slot, size)];
    if (place === undefined) return otherwise;
    if (size === 8) return Number(view.getBigInt64(place, true));
    return size === 1 ? view.getInt8(place) : size === 2 ? view.getInt16(place, true) : view.getInt32(place, true);
  }

  table(slot: number): FlatTable | undefined {
    const place = this.placeOf(slot, 4);
    return place === undefined ? undefined : new FlatTable(this.view, this.follow(place));
  }

  private vector(slot: number, itemBytes: number): [start: number, length: number] {
    const place = this.placeOf(slot, 4);
    if (place === undefined) return [0, 0];
    const start = this.follow(place);
    const length = this.view.getUint32(start, true);
    return [this.checked(start + 4, length * itemBytes), length];
  }

  tables(slot: number): FlatTable[] {
    const [start, length] = this.vector(slot, 4);
    return Array.from({ length }, (_, at) => new FlatTable(this.view, this.follow(start + 4 * at)));
  }

  /** A vector of structs, each as the integers in its words of 8 bytes. A word may hold an int32 and padding. */
  structs(slot: number, sizes: readonly (4 | 8)[]): number[][] {
    const [{ view }, [start, length]] = [this, this.vector(slot, 8 * sizes.length)];
    return Array.from({ length }, (_, at) =>
      sizes.map((size, word) => {
        const place = start + 8 * (at * sizes.length + word);
        return size === 4 ? view.getInt32(place, true) : Number(view.getBigInt64(place, true));
      }),
    );
  }

  /** Nothing if it is not UTF-8, which keys and values of metadata need not be. */
  text(slot: number): string | undefined {
    const [start, length] = this.vector(slot, 1);
    const text = textOrBytes(new Uint8Array(this.view.buffer, this.view.byteOffset + start, length));
    return typeof text === 'string' ? text : undefined;
  }
}

/** A table to write, by slot. Its values are integers of up to 32 bits, text, tables and vectors of tables. */
export interface Slots {
  readonly slots: readonly (number | string | Slots | readonly Slots[] | undefined)[];
}

/** The buffer with `root` as its root. Each integer gets a whole word, which reads the same in any narrower type. */
export function flatbufferOf(root: Slots): Uint8Array {
  const words = [0];
  function addBytes(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at += 4)
      words.push(bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24));
  }
  /** Adds `value`, and makes the word at `place` point to it. */
  function link(place: number, value: string | Slots | readonly Slots[]): void {
    const index = words.length;
    if (typeof value === 'object' && 'slots' in value) {
      const places = value.slots.map((each, slot) => (each === undefined ? 0 : 4 + 4 * slot));
      addBytes(new Uint8Array(Uint16Array.of(4 + 2 * places.length, 4 + 4 * places.length, ...places).buffer));
    }
    const start = words.length;
    words[place] = 4 * (start - place);
    if (typeof value === 'string') {
      const bytes = textEncoder().encode(`${value}\0`);
      words.push(bytes.length - 1);
      addBytes(bytes);
      return;
    }
    const items = 'slots' in value ? value.slots : value;
    words.push('slots' in value ? 4 * (start - index) : items.length);
    for (const item of items) words.push(typeof item === 'number' ? item : 0);
    for (const [at, item] of items.entries())
      if (item !== undefined && typeof item !== 'number') link(start + 1 + at, item);
  }
  link(0, root);
  return new Uint8Array(Int32Array.from(words).buffer);
}
