import { once } from 'node:events';
import { createServer } from 'node:http';
import { extname } from 'node:path';

/** With these a page is cross-origin isolated, which threads need. */
export const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

/** Serves `files`, a Map from name to contents, on the loopback address. Port 0 is any free one. */
export async function serve(files, headers, port = 0) {
  const server = createServer((request, response) => {
    const name = request.url.split('?')[0].slice(1) || 'index.html';
    if (!files.has(name)) return response.writeHead(404).end();
    response.writeHead(200, { ...headers, 'Content-Type': `${TYPES[extname(name)]}; charset=utf-8` });
    response.end(files.get(name));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close().closeAllConnections() };
}
