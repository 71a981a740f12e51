import { execFile } from 'node:child_process';
import { mkdtemp, readFile, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { promisify } from 'node:util';
import type { Plugin } from 'vite';

const ROOT = join(import.meta.dirname, '../..');
const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
};

/** The reference's files by their paths. TypeDoc has a process of its own, so that the dev server goes on answering. */
async function generate(): Promise<Map<string, Buffer>> {
  const folder = await mkdtemp(join(tmpdir(), 'rephase-reference-'));
  try {
    await promisify(execFile)(process.execPath, ['--import', 'tsx', 'tools/reference/generate.ts', folder], {
      cwd: ROOT,
    });
    const paths = (await readdir(folder, { recursive: true })).filter((path) => TYPES[extname(path)]);
    const read = async (path: string) => [path.replaceAll('\\', '/'), await readFile(join(folder, path))] as const;
    return new Map(await Promise.all(paths.map(read)));
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** Puts the reference in the demo's folder `reference/`. The dev server makes it when it is first asked for. */
export const reference = (): Plugin => ({
  name: 'rephase:reference',
  configureServer({ middlewares }) {
    let files: ReturnType<typeof generate> | undefined;
    middlewares.use('/reference', (request, response, next) => {
      const path = new URL(request.url ?? '/', 'http://localhost').pathname.slice(1) || 'index.html';
      (files ??= generate()).then(
        (made) =>
          made.has(path) ? response.setHeader('Content-Type', TYPES[extname(path)] ?? '').end(made.get(path)) : next(),
        (error: unknown) => {
          files = undefined;
          next(error);
        },
      );
    });
  },
  async generateBundle() {
    for (const [path, source] of await generate())
      this.emitFile({ type: 'asset', fileName: `reference/${path}`, source });
  },
});
