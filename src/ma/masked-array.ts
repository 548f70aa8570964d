import type { DTypeName } from '../../compiler/types/dtype.js';
import { fieldOfMasked } from './fields.js';
import { MaskedPair } from './pair.js';

/** An array in which some elements are masked: left out of every computation. It is a pair of lazy arrays. */
export class MaskedArray<out Name extends DTypeName = DTypeName> extends MaskedPair<Name> {
  /** A view of one field of the records, or of several, with its part of the mask. */
  field(key: string | readonly string[]): MaskedArray {
    return fieldOfMasked(this, key);
  }
}
