import { type Scalar, type ScalarType, SIZE } from '../../compiler/types/scalar.js';

export const TYPED_ARRAYS = {
  bool: Uint8Array,
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  i64: BigInt64Array,
  u64: BigUint64Array,
  f32: Float32Array,
  f64: Float64Array,
} as const;

export type Elements = ArrayBufferView & Record<number, Scalar> & { readonly length: number };

/** A typed array has at most this many elements in Node 20. */
export const MAX_ELEMENTS = 2 ** 32;
const COPY_BYTES = 2 ** 25;

/** An `ArrayBuffer`, with its views made once. */
export class Memory {
  readonly onDisk: boolean = false;
  private views: Partial<Record<ScalarType, Elements>> = {};
  data: DataView;

  constructor(
    public buffer: ArrayBufferLike,
    /** Whether this is the heap, which WASM kernels can address. */
    readonly resident: boolean = false,
  ) {
    this.data = new DataView(buffer);
  }

  get size(): number {
    return this.buffer.byteLength;
  }

  /** Follows a WebAssembly memory that has grown. */
  moveTo(buffer: ArrayBufferLike): void {
    this.buffer = buffer;
    this.views = {};
    this.data = new DataView(buffer);
  }

  elements(type: ScalarType): Elements {
    const known = this.views[type];
    if (known) return known;
    this.views[type] = this.slice(type, 0, Math.min(MAX_ELEMENTS, Math.floor(this.buffer.byteLength / SIZE[type])));
    return this.views[type];
  }

  slice(type: ScalarType, address: number, length: number): Elements {
    return new TYPED_ARRAYS[type](this.buffer as ArrayBuffer, address, length);
  }

  bytes(address: number, length: number): Uint8Array {
    return new Uint8Array(this.buffer, address, length);
  }

  read(into: Uint8Array, address: number): void {
    into.set(this.bytes(address, into.length));
  }

  write(bytes: Uint8Array, address: number): void {
    this.bytes(address, bytes.length).set(bytes);
  }
}

/** Copies between ranges that do not overlap, in parts. */
export function copyBytes(from: Memory, source: number, to: Memory, target: number, length: number): void {
  for (let done = 0; done < length; done += COPY_BYTES) {
    const part = Math.min(COPY_BYTES, length - done);
    if (to.onDisk) to.write(from.bytes(source + done, part), target + done);
    else from.read(to.bytes(target + done, part), source + done);
  }
}
