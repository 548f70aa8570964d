// Files that the caller has opened. Node can neither tell nor set their position, so only reading moves it.
import { OpenFile } from '../../../runtime/files/file.js';
import { countOf } from '../../array/arguments/integers.js';

const SKIP_BYTES = 1 << 20;

export function fileOfDescriptor(descriptor: number): OpenFile {
  return new OpenFile(countOf('a file descriptor', descriptor), `descriptor ${descriptor}`);
}

/** Moves on by `bytes` or to the end, and says how far that was. */
export function skip(file: OpenFile, bytes: number): number {
  const scratch = new Uint8Array(Math.min(bytes, SKIP_BYTES));
  let done = 0;
  for (let got = SKIP_BYTES; got === SKIP_BYTES; done += got)
    got = file.read(scratch.subarray(0, Math.min(SKIP_BYTES, bytes - done)), null);
  return done;
}
