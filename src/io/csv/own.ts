// What write_csv puts in quotes. A reader knows our own files by that.

import type { Row } from './sample.js';

/** Any delimiter is quoted, so that a reader cannot guess the wrong one. */
const SPECIAL = /[",;|\p{Cc}]|^[\s\ufeff]|\s$|^sep=/iu;

/** With `isAlone` the cell is the only one of its row, and would look like several if it had a space. */
export const needsQuotes = (text: string, delimiter: string, isAlone = false): boolean =>
  SPECIAL.test(text) || text.includes(delimiter) || (isAlone && text.includes(' '));

/** Whether some release could have written rows that were cut with their spaces. The first left a lone cell bare. */
export const mayBeOwn = (rows: readonly Row[], delimiter: string): boolean =>
  rows.length > 0 &&
  rows.every(
    ({ cells, quoted, isBroken, followsBlank }) =>
      !isBroken &&
      !followsBlank &&
      cells.length === rows[0].cells.length &&
      cells.every((cell, at) => quoted[at] || !needsQuotes(cell, delimiter)),
  );
