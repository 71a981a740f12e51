import { on } from 'node:events';
import { KINDS } from './contract.js';
import { serveInFront } from './front.js';

const PAGE = `<!doctype html><script>
  async function run({ load }) {
    const { whileSuspended } = await load('contract');
    const states = [];
    for (const kind of ${JSON.stringify(KINDS)}) states.push(await whileSuspended(kind).catch(String));
    await fetch('/report?' + new URLSearchParams({ states: JSON.stringify(states) }));
  }
</script><iframe src="/" onload="run(this.contentWindow)"></iframe>`;

/**
 * Makes nodes on each kind of context with no gesture, and returns the contexts' states afterwards. The page runs by
 * itself, because a driver's scripts count as gestures. `visit` opens an address.
 */
export async function statesWithoutGesture(visit) {
  const { server, url, close } = await serveInFront({ '/unattended.html': PAGE, '/report': '' });
  try {
    const requests = on(server, 'request', { signal: AbortSignal.timeout(100_000) });
    await visit(`${url}unattended.html`);
    for await (const [request] of requests) {
      const states = new URL(request.url, url).searchParams.get('states');
      if (states) return JSON.parse(states);
    }
  } finally {
    close();
  }
}
