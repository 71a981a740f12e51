// Each way of putting an app's entry on a page. Each returns the page's address, its warnings and a way to stop.
import { once } from 'node:events';
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer as createHttpServer } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { build, createLogger, createServer } from 'vite';
import webpack from 'webpack';

const pageOf = (script, head = '') =>
  `<!doctype html><link rel="icon" href="data:,">${head}<script type="module" src="${script}"></script>`;

async function serveFiles(folder, page) {
  const server = createHttpServer(async ({ url }, response) => {
    const body = await readFile(join(folder, new URL(url, 'http://127.0.0.1').pathname)).catch(() => null);
    response.writeHead(body ? 200 : 404, { 'content-type': url.endsWith('.js') ? 'text/javascript' : 'text/html' });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/${page}`,
    close: () => server.close().closeAllConnections(),
  };
}

const scriptsIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.js'))
    .map((name) => readFileSync(join(folder, name), 'utf8'));

function viteSetup(root, entry) {
  writeFileSync(join(root, 'index.html'), pageOf(`./${entry}`));
  const warnings = [];
  const note = (message) => warnings.push(message);
  const customLogger = { ...createLogger('silent'), warn: note, warnOnce: note, error: note };
  return { warnings, config: { root, configFile: false, logLevel: 'warn', customLogger } };
}

async function viteDev(root, entry) {
  const { warnings, config } = viteSetup(root, entry);
  const server = await createServer({
    ...config,
    optimizeDeps: { force: true },
    server: { host: '127.0.0.1', port: 0 },
  });
  await server.listen();
  return { url: server.resolvedUrls.local[0], warnings, close: () => server.close() };
}

async function viteBuild(root, entry) {
  const { warnings, config } = viteSetup(root, entry);
  await build(config);
  return { ...(await serveFiles(join(root, 'dist'), 'index.html')), warnings, scripts: scriptsIn(join(root, 'dist')) };
}

async function webpackBuild(root, entry) {
  const path = join(root, `webpack-${entry}`);
  mkdirSync(path, { recursive: true });
  // Tone alone is past webpack's size hint. Rephase has a budget of its own.
  const stats = await promisify(webpack)({
    mode: 'production',
    context: root,
    entry: `./${entry}`,
    output: { path },
    performance: false,
    // Minifying Tone takes long, and shows nothing about Rephase.
    optimization: { minimize: entry === 'native.js' },
  });
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  writeFileSync(
    join(path, 'index.html'),
    `<!doctype html><link rel="icon" href="data:,"><script src="main.js"></script>`,
  );
  return { ...(await serveFiles(path, 'index.html')), warnings: [...errors, ...warnings], scripts: scriptsIn(path) };
}

async function plainScript(root, entry) {
  const map = JSON.stringify({ imports: { rephase: './node_modules/rephase/dist/index.js' } });
  writeFileSync(join(root, 'plain.html'), pageOf(`./${entry}`, `<script type="importmap">${map}</script>`));
  return { ...(await serveFiles(root, 'plain.html')), warnings: [] };
}

export const BUNDLERS = { viteDev, viteBuild, webpackBuild, plainScript };
