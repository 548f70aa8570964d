/** Booleans for bool, bigints for 64-bit integers, numbers otherwise (float16 and float32 as their exact values). */
export type Value = number | bigint | boolean;

export interface PrintableDType {
  /** As `'float32'`. */
  readonly name: string;
  /** As `'<f4'` or `'>f4'`. */
  readonly str: string;
  /** `'b'`, `'i'`, `'u'` or `'f'`. */
  readonly kind: string;
  readonly itemsize: number;
  /** `'>'` when big-endian. */
  readonly byteorder: string;
}

/** All that printing needs to know of an array. */
export interface Printable {
  readonly shape: readonly number[];
  readonly dtype: PrintableDType;
  /** Called once for each element shown, in C order, and for no other. */
  read(index: readonly number[]): Value;
}
