// A Redis server and workers on this machine, for the tests and for bench/cluster.mjs.
import { execFileSync, fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function stop(child, signal = 'SIGKILL') {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill(signal);
  await once(child, 'exit');
}

/** Resolves when `child` calls back, and rejects if it ends first. */
const started = (child, listen) =>
  new Promise((resolve, reject) => {
    child.once('error', reject).once('exit', (code) => reject(new Error(`${child.spawnfile} ended with ${code}`)));
    listen(() => resolve(child));
  });

/** A server on a free loopback port. `kill` and `start` restart it there. */
export async function startRedis({ persistent = false } = {}) {
  const [port, password] = [String(await freePort()), `secret-${crypto.randomUUID()}`];
  const dir = mkdtempSync(join(tmpdir(), 'numfuse-redis-'));
  const appendonly = persistent ? 'yes' : 'no';
  const settings = { bind: '127.0.0.1', port, dir, requirepass: password, save: '', appendonly, appendfsync: 'always' };
  let child;
  const redis = {
    url: `redis://:${password}@127.0.0.1:${port}`,
    password,
    start() {
      child = spawn(
        'redis-server',
        Object.entries(settings).flatMap(([name, value]) => [`--${name}`, value]),
      );
      return started(child, (ready) => child.stdout.on('data', (text) => /Ready to accept/.test(text) && ready()));
    },
    kill: () => stop(child),
    async close() {
      await stop(child);
      rmSync(dir, { recursive: true, force: true });
    },
    /** The lines of a command's reply. */
    ask: (...command) =>
      execFileSync('redis-cli', ['-h', '127.0.0.1', '-p', port, ...command], {
        encoding: 'utf8',
        env: { ...process.env, REDISCLI_AUTH: password },
      })
        .split(/\r?\n/)
        .filter(Boolean),
  };
  await redis.start();
  return redis;
}

export function forkWorker(options) {
  const child = fork(new URL('worker.mjs', import.meta.url), [JSON.stringify(options)], { execArgv: [] });
  return started(child, (ready) => child.once('message', ready));
}
