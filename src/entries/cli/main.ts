#!/usr/bin/env node
import { configure } from '../../index.js';
import { run } from './run.js';
// Arrays get their methods from here.
import { joinWatcher, needsWatching, runWatched } from './signals.js';
import { attachTerminal, drawBar } from './terminal.js';

joinWatcher();
attachTerminal();
if (process.stderr.isTTY && process.env.TERM !== 'dumb') configure({ onProgress: drawBar });
const args = process.argv.slice(2);
process.exitCode = await (needsWatching(args) ? runWatched(new URL(import.meta.url), args) : run(args));
