import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A path in an empty folder that is removed after the running test. */
export function scratchPath(name: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'numfuse-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, name);
}
