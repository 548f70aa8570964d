// Which cells write_csv puts in quotes. A reader knows our own files by that.

/** Any delimiter is quoted, so that a reader cannot guess the wrong one. */
const SPECIAL = /[",;|\p{Cc}]|^[\s\ufeff]|\s$|^sep=/iu;

/** With `isAlone` the cell is the only one of its row, and would look like several if it had a space. */
export const needsQuotes = (text: string, delimiter: string, isAlone = false): boolean =>
  SPECIAL.test(text) || text.includes(delimiter) || (isAlone && text.includes(' '));
