// The few primitives that JavaScript has no operator for. Generated code gets them as `h`.
const bytes = new ArrayBuffer(8);

export const HELPERS = {
  /** Views of the same eight bytes, for reading one type's bits as another. */
  f64: new Float64Array(bytes),
  f32: new Float32Array(bytes),
  i64: new BigInt64Array(bytes),
  u64: new BigUint64Array(bytes),
  i32: new Int32Array(bytes),
  u32: new Uint32Array(bytes),

  /** `Math.round` sends halves up; this sends them to the even neighbour. */
  rint(x: number): number {
    const rounded = Math.round(x);
    return rounded - x === 0.5 ? 2 * Math.round(x / 2) : rounded;
  },

  copysign(x: number, sign: number): number {
    HELPERS.f64[0] = sign;
    return HELPERS.i32[1] < 0 ? -Math.abs(x) : Math.abs(x);
  },

  /** Going through a float64 would round twice, so the digits that it would drop are first folded into one. */
  toFloat32(x: bigint): number {
    const exact = x < 1n << 53n && x > -(1n << 53n);
    return Math.fround(Number(exact || (x & 0x7ffn) === 0n ? x : (x & ~0x7ffn) | 0x800n));
  },
};
