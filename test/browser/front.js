import { once } from 'node:events';
import { createServer } from 'node:http';
import { address } from './open.js';

/**
 * Serves the test page with extra files, and under the Content-Security-Policy in `?policy=`. Playwright's routes
 * cannot do that: a worklet's requests pass them by.
 */
export async function serveInFront(files) {
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, address('page'));
    const file =
      pathname in files ? new Response(files[pathname]) : await fetch(address('page', 'plain') + pathname.slice(1));
    response.writeHead(file.status, {
      'content-type': pathname.endsWith('.js') ? 'text/javascript' : 'text/html',
      'content-security-policy': searchParams.get('policy') ?? '',
    });
    response.end(await file.text());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    server,
    url: `http://127.0.0.1:${server.address().port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
