// The records of a zip archive, after PKWARE's APPNOTE.
//
// fflate does the deflating and the checksums, but not the container: its reader wants the whole archive in one
// Uint8Array and verifies no checksum, and its writer has no zip64 records.
import { ZipPassThrough } from 'fflate';

export const LOCAL = 0x04034b50;
export const DESCRIPTOR = 0x08074b50;
export const CENTRAL = 0x02014b50;
export const END = 0x06054b50;
export const END64 = 0x06064b50;
export const LOCATOR = 0x07064b50;
export const STORED = 0;
export const DEFLATED = 8;
export const IS_ENCRYPTED = 1;
export const HAS_DESCRIPTOR = 8;
export const IS_UTF8 = 0x800;
/** In a four-byte field, this says that the value is in a zip64 field. */
export const IN_ZIP64 = 0xffffffff;
export const ZIP64_EXTRA = 1;

export interface Member {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly packedSize: number;
  /** Where its local header is. */
  readonly offset: number;
}

/** The CRC-32 and the length of the bytes added. fflate offers its checksum only through this class of its own. */
export class Checksum {
  private readonly stream = Object.assign(new ZipPassThrough(''), { ondata: () => {} });

  add(bytes: Uint8Array): void {
    this.stream.push(bytes);
  }

  finish(): { crc: number; size: number } {
    this.stream.push(new Uint8Array(), true);
    return { crc: this.stream.crc >>> 0, size: this.stream.size };
  }
}
