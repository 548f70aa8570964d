// Writes a zip archive from front to back. It has no times, so equal arrays give equal bytes.

import { Deflate } from 'fflate';
import { refuse } from '../../../compiler/errors.js';
import { textEncoder } from '../../../runtime/platform.js';
import { describe } from '../../array/arguments/describe.js';
import type { Sink } from '../sink.js';
import { joinBytes } from '../source.js';
import {
  CENTRAL,
  Checksum,
  DEFLATED,
  DESCRIPTOR,
  END,
  END64,
  HAS_DESCRIPTOR,
  IN_ZIP64,
  IS_UTF8,
  LOCAL,
  LOCATOR,
  type Member,
  STORED,
  ZIP64_EXTRA,
} from './zip-format.js';

type Field = readonly [width: 2 | 4 | 8, value: number];

const ZIP64_VERSION = 45;
const MADE_ON_UNIX = 3 << 8;
const START_OF_1980 = 0x21;
const OWNER_MAY_READ_AND_WRITE = 0o600 << 16;
/** Some readers take the four-byte fields as signed. */
const MAX_NARROW = 2 ** 31 - 1;
const MAX_SHORT = 0xffff;
const DEFLATE_BYTES = 1 << 20;

function packed(...fields: Field[]): Uint8Array {
  return Uint8Array.from(
    fields.flatMap(([width, value]) => Array.from({ length: width }, (_, at) => Math.floor(value / 256 ** at) % 256)),
  );
}

const encoded = (name: string): Uint8Array => textEncoder().encode(name);

/** A local header or an entry of the directory. `wide` goes into the zip64 field, and begins with the sizes. */
function header(before: Field[], member: Member, wide: number[], after: Field[]): Uint8Array {
  const name = encoded(member.name);
  const extra =
    wide.length > 0
      ? packed([2, ZIP64_EXTRA], [2, 8 * wide.length], ...wide.map((each): Field => [8, each]))
      : packed();
  const sizes = [member.packedSize, member.size].map((size): Field => [4, wide.length > 0 ? IN_ZIP64 : size]);
  const kind = [ZIP64_VERSION, member.flags, member.method, 0, START_OF_1980].map((each): Field => [2, each]);
  const fixed = packed(...before, ...kind, [4, member.crc], ...sizes, [2, name.length], [2, extra.length], ...after);
  return joinBytes([fixed, name, extra]);
}

function directoryEntry(member: Member): Uint8Array {
  const wide = [member.size, member.packedSize, member.offset];
  const isWide = wide.some((each) => each > MAX_NARROW);
  const after: Field[] = [
    [2, 0],
    [4, 0],
    [4, OWNER_MAY_READ_AND_WRITE],
    [4, isWide ? IN_ZIP64 : member.offset],
  ];
  return header(
    [
      [4, CENTRAL],
      [2, MADE_ON_UNIX | ZIP64_VERSION],
    ],
    member,
    isWide ? wide : [],
    after,
  );
}

function deflate(write: (sink: Sink) => void, checksum: Checksum, sink: Sink): void {
  const deflater = new Deflate((part) => sink(part));
  write((bytes) => {
    checksum.add(bytes);
    for (let at = 0; at < bytes.length; at += DEFLATE_BYTES) deflater.push(bytes.subarray(at, at + DEFLATE_BYTES));
  });
  deflater.push(new Uint8Array(), true);
}

export class ZipWriter {
  private readonly members: Member[] = [];
  private position = 0;

  constructor(private readonly sink: Sink) {}

  private readonly send: Sink = (bytes) => {
    this.position += bytes.length;
    this.sink(bytes);
  };

  /** For a stored member `write` is called twice, since readers of a stream need its size before its data. */
  add(name: string, compresses: boolean, write: (sink: Sink) => void): void {
    const { length } = encoded(name);
    if (length > MAX_SHORT || /[\0\p{Cs}]/u.test(name))
      refuse('ValueError', `an archive cannot hold the name ${describe(name)}; use a short, plain one`);
    const checksum = new Checksum();
    const flags = (length > name.length ? IS_UTF8 : 0) | (compresses ? HAS_DESCRIPTOR : 0);
    if (!compresses) write((bytes) => checksum.add(bytes));
    const known = compresses ? { crc: 0, size: 0 } : checksum.finish();
    const method = compresses ? DEFLATED : STORED;
    const member = { name, flags, method, ...known, packedSize: known.size, offset: this.position };
    this.send(header([[4, LOCAL]], member, [member.size, member.size], []));
    if (compresses) {
      const start = this.position;
      deflate(write, checksum, this.send);
      Object.assign(member, checksum.finish(), { packedSize: this.position - start });
      this.send(packed([4, DESCRIPTOR], [4, member.crc], [8, member.packedSize], [8, member.size]));
    } else write(this.send);
    this.members.push(member);
  }

  finish(): void {
    const [start, count] = [this.position, this.members.length];
    for (const member of this.members) this.send(directoryEntry(member));
    const end = this.position;
    if (count > MAX_SHORT || end > MAX_NARROW) {
      const totals = [0, count, count, end - start, start].map((each): Field => [8, each]);
      this.send(packed([4, END64], [8, 44], [2, ZIP64_VERSION], [2, ZIP64_VERSION], ...totals));
      this.send(packed([4, LOCATOR], [4, 0], [8, end], [4, 1]));
    }
    const counted: Field = [2, Math.min(count, MAX_SHORT)];
    const place = [end - start, start].map((each): Field => [4, Math.min(each, IN_ZIP64)]);
    this.send(packed([4, END], [4, 0], counted, counted, ...place, [2, 0]));
  }
}
