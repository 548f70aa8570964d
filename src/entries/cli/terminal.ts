// All that the command line writes goes through here, so that no file's contents can steer the terminal.
import type { Progress } from '../../../runtime/run/progress.js';
import { withFlags } from './csv-options.js';

const BAR_WIDTH = 30;
/** Control characters, and those that reorder or break a line. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** `text` on one line, with its control characters spelt out. */
export const printable = (text: string): string =>
  text.replace(UNSAFE, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return code.length > 2 ? `\\u${code.padStart(4, '0')}` : `\\x${code.padStart(2, '0')}`;
  });

let showsBar = false;

function clearBar(): void {
  if (showsBar) process.stderr.write('\r\x1b[K');
  showsBar = false;
}

/** Draws over the last bar, and leaves no trace at the end. */
export function drawBar({ fraction, pass, passes }: Progress): void {
  const bar = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  const line = `[${bar}] ${String(Math.floor(100 * fraction)).padStart(3)}%  pass ${pass} of ${passes}`;
  process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  showsBar = true;
  if (fraction === 1) clearBar();
}

function send(stream: NodeJS.WriteStream, text: string): void {
  clearBar();
  stream.write(`${text.split('\n').map(printable).join('\n')}\n`);
}

/** Writes lines of a result. */
export const print = (text: string): void => send(process.stdout, text);

/** Writes an error, a warning or a notice. */
export const report = (text: string): void => send(process.stderr, `numfuse: ${text}`);

/** Takes over warnings, and the errors of both streams. */
export function attachTerminal(): void {
  console.warn = (text: unknown): void => report(`warning: ${withFlags(String(text))}`);
  process.stderr.on('error', () => {});
  process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    // A reader that has seen enough, as `head` does, is no failure.
    if (code === 'EPIPE') return;
    report(`cannot write the output: ${message}`);
    process.exit(1);
  });
}
