#!/usr/bin/env node
// The modules of the core import each other in a cycle, which must be entered here.
import { configure } from '../../index.js';
import { run } from './run.js';
import { attachTerminal, drawBar } from './terminal.js';

attachTerminal();
if (process.stderr.isTTY && process.env.TERM !== 'dumb') configure({ onProgress: drawBar });
process.exitCode = await run(process.argv.slice(2));
