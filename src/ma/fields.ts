import { fieldView } from '../array/fields.js';
import { scope } from '../array/scope.js';
import { fillArray, fillItem } from './fill.js';
import { MaskedArray } from './masked-array.js';

/** A view of one field of masked records, or of several. */
export function fieldOfMasked(a: MaskedArray, key: unknown): MaskedArray<never> {
  const [data, mask] = a.arrays.map((each) => fieldView(each, key));
  const fill = (): unknown => {
    const part = fieldView(fillArray(a.chosenFill, a.dtype), key);
    return part.size === 1 ? fillItem(part, part.dtype) : undefined;
  };
  return new MaskedArray(data, mask, a.chosenFill === undefined ? undefined : scope(fill));
}
