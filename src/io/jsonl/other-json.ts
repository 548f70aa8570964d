// JSON that is not JSON lines, told by its first characters.

import { refuse } from '../../../compiler/errors.js';
import { asciiStart } from '../encodings.js';
import type { TextBytes } from '../source.js';

/** Refuses an array, or an object that is spread over lines. */
export function refuseOtherJson(bytes: TextBytes): void {
  const text = asciiStart(bytes);
  const what = /^\s*\[/.test(text) ? 'a JSON array' : /^\s*\{\s*[\r\n]/.test(text) && 'JSON that is spread over lines';
  if (what)
    refuse(
      'ValueError',
      `${bytes.name} holds ${what}, not JSON lines; give np.array what JSON.parse makes of it, or save one object on each line`,
    );
}
