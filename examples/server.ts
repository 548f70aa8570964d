// Answers a formula over an uploaded array, without holding up other requests.
//   npx tsx examples/server.ts 8080
//   curl --data-binary @x.npy 'http://127.0.0.1:8080/?formula=x.mean(0)' > means.npy
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import * as np from 'numfuse';

const UPLOAD_BYTES = 16 << 20;
const LIMITS = { max_work: 1e11, max_bytes: 64 << 20 };
const TIMEOUT_MS = 30_000;

async function bodyOf(request: IncomingMessage): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request) {
    bytes += chunk.length;
    if (bytes > UPLOAD_BYTES) throw new np.NumfuseError('ValueError', `upload at most ${UPLOAD_BYTES} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

async function answer(request: IncomingMessage, signal: AbortSignal): Promise<Uint8Array> {
  const formula = new URL(request.url ?? '/', 'http://localhost').searchParams.get('formula') ?? 'x';
  const body = await bodyOf(request);
  // An archive could unpack to far more than was uploaded.
  if (body[0] !== 0x93) throw new np.NumfuseError('ValueError', 'upload a .npy file');
  const result = np.scope(() => np.evaluate(formula, { x: np.load(body) as np.NDArray }, LIMITS));
  try {
    await np.compute_async([result], { signal });
    return np.save(null, result);
  } finally {
    result.dispose();
  }
}

const server = createServer(async (request, response) => {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), TIMEOUT_MS);
  response.on('close', () => stop.abort());
  try {
    const bytes = await answer(request, stop.signal);
    response.writeHead(200, { 'Content-Type': 'application/octet-stream' }).end(bytes);
  } catch (error) {
    const [status, text] =
      error instanceof np.NumfuseError
        ? [400, String(error)]
        : stop.signal.aborted
          ? [503, `no answer within ${TIMEOUT_MS} ms`]
          : [500, 'the server failed'];
    if (status === 500) console.error(error);
    response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(text);
  } finally {
    clearTimeout(timer);
  }
});
server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`),
);
