// `vite` serves the demo, and `vite build` builds the library into dist/. `vite build --mode demo` builds the demo into
// demo/dist/, which `vite preview` serves. All of them need `npm run setup` to have run.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type UserConfig, defineConfig } from 'vite';
import { ALIASES, ISOLATION_HEADERS } from './tools/aliases.js';
import { ENTRIES } from './tools/entries.js';
import { NOTICE } from './tools/notice.js';
import { packageFiles } from './tools/package-files.js';
import { reference } from './tools/reference/plugin.js';
import { TARGET } from './tools/target.js';

const DEMO = join(import.meta.dirname, 'demo');

const library: UserConfig = {
  plugins: [packageFiles(Object.values(ENTRIES))],
  build: {
    target: TARGET,
    minify: false,
    lib: { entry: ENTRIES, formats: ['es'] },
    rolldownOptions: {
      // The declarations take most of the build, and that needs no warning.
      checks: { bundlerTimings: false },
      external: ['tone'],
      output: { postBanner: NOTICE, chunkFileNames: 'shared-[hash].js' },
    },
  },
};

const pages = readdirSync(DEMO).filter((name) => name.endsWith('.html'));
const demo: UserConfig = {
  root: DEMO,
  // Relative, so that the build works from any folder of any static host.
  base: './',
  appType: 'mpa',
  plugins: [reference()],
  resolve: { alias: ALIASES },
  worker: { format: 'es' },
  // Found late, these would make the dev server reload a page in the middle of its sound.
  optimizeDeps: { include: ['tone', 'standardized-audio-context', 'mediabunny', '@mediabunny/mp3-encoder', 'pitchy'] },
  server: { headers: ISOLATION_HEADERS },
  preview: { headers: ISOLATION_HEADERS },
  build: { rolldownOptions: { input: pages.map((name) => join(DEMO, name)) } },
};

export default defineConfig(({ command, mode }) => (command === 'build' && mode !== 'demo' ? library : demo));
