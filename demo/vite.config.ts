import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { ALIASES, ISOLATION_HEADERS } from '../tools/aliases.js';

const root = fileURLToPath(new URL('.', import.meta.url));
const pages = readdirSync(root).filter((name) => name.endsWith('.html'));

export default defineConfig({
  root,
  // Relative, so that the build works from any folder of any static host.
  base: './',
  appType: 'mpa',
  resolve: { alias: ALIASES },
  worker: { format: 'es' },
  // Found late, these would make the dev server reload a page in the middle of its sound.
  optimizeDeps: { include: ['tone', 'standardized-audio-context'] },
  server: { headers: ISOLATION_HEADERS },
  preview: { headers: ISOLATION_HEADERS },
  build: { rolldownOptions: { input: pages.map((name) => join(root, name)) } },
});
