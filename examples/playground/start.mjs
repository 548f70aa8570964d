import { parseArgs } from 'node:util';
import { servePlayground } from './playground.mjs';

const USUAL_PORT = 5180;

try {
  const { port } = parseArgs({ options: { port: { type: 'string' } } }).values;
  const { url } = await servePlayground(Number(port ?? USUAL_PORT)).catch((error) => {
    if (error.code === 'EADDRINUSE' && port === undefined) return servePlayground(0);
    throw error;
  });
  console.log(`The playground is at ${url} (Ctrl+C stops it)`);
} catch (error) {
  console.error(`The playground did not start: ${error.message}`);
  process.exitCode = 1;
}
