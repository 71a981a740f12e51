// Serves the test page and the demo, each twice on free local ports: isolated and plain. A site is built when it is
// first asked for, so a run builds only what it opens. Runs on the same source can share their builds in the folder
// that BUILT_SITES names.
import { existsSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, preview } from 'vite';
import { ALIASES, ISOLATION_HEADERS } from '../../tools/aliases.ts';
import { regenerate } from '../../tools/fresh-kernels.ts';

const SITES = {
  PAGE: { configFile: false, root: 'test/browser/page', resolve: { alias: ALIASES }, worker: { format: 'es' } },
  DEMO: { configFile: 'vite.config.ts', mode: 'demo' },
};

/** The site appears whole, since another run may be looking for it. */
async function buildSite(site, outDir) {
  if (existsSync(outDir)) return;
  const draft = `${outDir}-${process.pid}`;
  await build({ ...site, logLevel: 'error', build: { outDir: draft } });
  if (!existsSync(outDir)) renameSync(draft, outDir);
}

/** A plugin that holds every request back until the site is built. */
function buildOnDemand(site, outDir) {
  let built;
  return {
    name: 'build-on-demand',
    configurePreviewServer({ middlewares }) {
      middlewares.use((_request, _response, next) => {
        built ??= buildSite(site, outDir);
        built.then(() => next(), next);
      });
    },
  };
}

export default async function serve() {
  regenerate();
  const folder = mkdtempSync(join(tmpdir(), 'rephase-'));
  const servers = [];
  for (const [name, site] of Object.entries(SITES)) {
    const outDir = join(process.env.BUILT_SITES ?? folder, name);
    const plugins = [buildOnDemand(site, outDir)];
    for (const [kind, headers] of Object.entries({ ISOLATED: ISOLATION_HEADERS, PLAIN: {} })) {
      const server = await preview({
        configFile: false,
        appType: 'mpa',
        plugins,
        build: { outDir },
        preview: { host: '127.0.0.1', port: 0, headers },
      });
      process.env[`${name}_${kind}`] = `http://127.0.0.1:${server.httpServer.address().port}/`;
      servers.push(server);
    }
  }
  return async () => {
    await Promise.all(servers.map((server) => server.close()));
    rmSync(folder, { recursive: true });
  };
}
