import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

/** NumPy in a process of its own, which times itself; nothing where Python lacks it. */
export function startNumPy() {
  const version = spawnSync('python3', ['-c', 'import numpy; print(numpy.__version__)'], { encoding: 'utf8' });
  if (version.status !== 0) return undefined;
  // These two would hold OpenBLAS to an older processor's kernels.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^OPENBLAS_(CORETYPE|L2_SIZE)$/.test(name)),
  );
  const child = spawn('python3', [fileURLToPath(new URL('time_numpy.py', import.meta.url))], {
    env,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const folder = mkdtempSync(join(tmpdir(), 'numfuse-bench-'));
  return {
    version: version.stdout.trim(),
    async run(workload, inputs, budget) {
      for (const { name, data } of inputs) writeFileSync(join(folder, name), data);
      child.stdin.write(
        `${JSON.stringify({ folder, code: workload.numpy, budget, inputs: inputs.map(({ data, ...rest }) => rest) })}\n`,
      );
      const { value, done } = await replies.next();
      if (done) throw new Error('NumPy stopped');
      return {
        seconds: Number(value),
        answer: new Float64Array(new Uint8Array(readFileSync(join(folder, 'answer'))).buffer),
      };
    },
    stop() {
      child.stdin.end();
      rmSync(folder, { recursive: true });
    },
  };
}
