// The contents of one member of a zip archive.

import { Inflate } from 'fflate';
import { invariant, refuse } from '../../../compiler/errors.js';
import { describe } from '../../array/arguments/describe.js';
import type { Bytes } from '../source.js';
import { locate } from './zip-directory.js';
import { Checksum, DEFLATED, type Member } from './zip-format.js';

/** Inflating this much gives at most about 8 MiB, so a member that outgrows its size is caught early. */
const PACKED_BYTES = 1 << 13;
/** No block of a real stream takes this much input before it gives any output. */
const MAX_IDLE_BYTES = 1 << 18;
const SKIP_BYTES = 1 << 20;

/** Bytes that can only be read in order, each once. They are not verified until `verify` has returned. */
export class MemberBytes implements Bytes {
  readonly name: string;
  readonly size: number;
  private readonly start: number;
  private readonly checksum = new Checksum();
  private readonly inflater: Inflate | undefined;
  private pending: Uint8Array = new Uint8Array();
  private position = 0;
  private packedPosition = 0;
  private inflated = 0;

  constructor(
    private readonly archive: Bytes,
    private readonly member: Member,
  ) {
    this.name = `${describe(member.name)} in ${archive.name}`;
    this.size = member.size;
    this.start = locate(archive, member);
    if (member.method === DEFLATED)
      this.inflater = new Inflate((part) => {
        this.pending = part;
      });
  }

  private fail(fault: string): never {
    return refuse('ValueError', `${this.name} is corrupt: ${fault}`);
  }

  /** Refills `pending`, and says whether there was more. */
  private inflate(inflater: Inflate): boolean {
    const [{ packedSize }, before] = [this.member, this.packedPosition];
    while (this.pending.length === 0 && this.packedPosition < packedSize) {
      if (this.packedPosition - before > MAX_IDLE_BYTES) this.fail('expected compressed data, but found filler');
      const packed = new Uint8Array(Math.min(PACKED_BYTES, packedSize - this.packedPosition));
      this.archive.read(packed, this.start + this.packedPosition);
      this.packedPosition += packed.length;
      try {
        inflater.push(packed, this.packedPosition === packedSize);
      } catch (error) {
        this.fail(`it cannot be decompressed (${(error as Error).message})`);
      }
      this.inflated += this.pending.length;
      if (this.inflated > this.size) this.fail(`it grows past the ${this.size} bytes that it declares`);
    }
    return this.pending.length > 0;
  }

  read(into: Uint8Array, position: number): void {
    invariant(position === this.position, 'a member is read in order');
    if (!this.inflater) this.archive.read(into, this.start + position);
    for (let done = 0; this.inflater && done < into.length; ) {
      if (!this.inflate(this.inflater)) this.fail(`expected ${this.size} bytes, but found ${this.inflated}`);
      const part = this.pending.subarray(0, into.length - done);
      into.set(part, done);
      done += part.length;
      this.pending = this.pending.subarray(part.length);
    }
    this.checksum.add(into);
    this.position += into.length;
  }

  /** Reads what is left, and holds the whole against its size and checksum. */
  verify(): void {
    while (this.position < this.size)
      this.read(new Uint8Array(Math.min(SKIP_BYTES, this.size - this.position)), this.position);
    if (this.inflater) this.inflate(this.inflater);
    const [expected, found] = [this.member.crc, this.checksum.finish().crc].map((crc) => crc.toString(16));
    if (found !== expected) this.fail(`expected the checksum 0x${expected}, but found 0x${found}`);
  }
}
