// The programs that the checks run, and how they are run and reported.
import { execFile } from 'node:child_process';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..', '..');

/** A file among the tools that this folder installs. */
export const tool = (path) => join(import.meta.dirname, 'node_modules', path);

export const NODE_20 = tool('node-20/bin/node');
export const NODE = tool('node/bin/node');

/** Gives what a program printed. It must end by itself, and without an error. */
export function run(cwd, [program, ...args], seconds = 60) {
  const env = { ...process.env, NO_COLOR: '1', DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, env, timeout: 1000 * seconds, killSignal: 'SIGKILL' }, (error, stdout, stderr) => {
      if (!error) return resolve({ stdout, stderr });
      const reason = error.killed ? `did not end within ${seconds} s` : `failed (${error.signal ?? error.code})`;
      reject(new Error(`${[program, ...args].join(' ')} ${reason}\n${stdout}${stderr}`.slice(0, 6000)));
    });
  });
}

/** Runs a program of `consumer/`, which must reach its last line and warn of nothing. */
export async function pass(cwd, command) {
  const { stdout, stderr } = await run(cwd, command);
  if (stdout !== 'passed\n' || stderr !== '') throw new Error(`${command.join(' ')} printed:\n${stdout}${stderr}`);
}

/** Reports one check, with the text that it gives. A failure fails the process, and the other checks still run. */
export async function check(name, action) {
  try {
    const note = await action();
    console.log(`ok    ${name}${typeof note === 'string' ? `: ${note}` : ''}`);
  } catch (error) {
    process.exitCode = 1;
    console.error(`FAIL  ${name}\n${error.message}`);
  }
}
