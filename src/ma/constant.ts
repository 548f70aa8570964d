/** The class of `np.ma.masked`. */
export class MaskedConstant {
  /** `--`, as in a printed array. */
  toString(): string {
    return '--';
  }
  /** `null`, as in the lists of `tolist`. */
  toJSON(): null {
    return null;
  }
}

/** The masked value: `a.set(2, np.ma.masked)` masks an element. */
export const masked: MaskedConstant = Object.freeze(new MaskedConstant());

/** No mask, as the `mask` of a new array or a value to assign to `a.mask`. */
export const nomask = false;
