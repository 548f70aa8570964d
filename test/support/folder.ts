import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import * as np from '../../src/index.js';

/** A folder that is removed after the tests of the calling file. */
export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'numfuse-')));
  let count = 0;
  afterAll(() => rmSync(folder, { recursive: true }));
  const fresh = () => join(folder, `${count++}.bin`);
  /** The elements of `a` in a file. */
  const onDisk = (a, path = fresh()) => {
    const mapped = np.memmap(path, { dtype: a.dtype, mode: 'w+', shape: a.shape });
    mapped.set('...', a);
    return mapped;
  };
  return { folder, fresh, onDisk };
}
