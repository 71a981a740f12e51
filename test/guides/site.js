// Writes the examples and their fixtures to a scratch project, builds it, and serves it without isolation.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { build, preview } from 'vite';
import { workletSource } from '../../src/generated/worklet.ts';
import { ALIASES } from '../../tools/aliases.ts';
import { tone } from '../support/signals.js';
import { writeWav } from '../support/wav.js';
import { BLOCKS } from './blocks.js';

const PAGE = `<!doctype html><link rel="icon" href="data:,">
<button>Start</button><input type="range" min="-12" max="12" value="0"><output></output>
<video src="/song.wav" loop></video><audio src="/song.wav" loop></audio>`;

/** Lets a test give any file to the guide's function. */
const CONVERT = `import { ALL_FORMATS, BufferSource, BufferTarget, Input } from 'mediabunny';
import { stretchFile } from './docs/guides/convert/stretch-file.ts';
globalThis.convert = async (bytes, options) => {
  const target = new BufferTarget();
  await stretchFile(new Input({ source: new BufferSource(bytes), formats: ALL_FORMATS }), target, options);
  return new Uint8Array(target.buffer);
};`;

export const inProject = (...parts) => join(process.env.GUIDES_PROJECT, ...parts);

function write(path, text) {
  mkdirSync(dirname(inProject(path)), { recursive: true });
  writeFileSync(inProject(path), text);
}

function writeProject() {
  for (const { file, code } of BLOCKS) write(file, code);
  const compilerOptions = { moduleDetection: 'force', noUnusedLocals: false, jsx: 'react-jsx', rootDir: '/' };
  const files = BLOCKS.map(({ file }) => file);
  write('tsconfig.json', JSON.stringify({ extends: resolve('tsconfig.json'), compilerOptions, include: [], files }));
  write('convert.js', CONVERT);
  write('package.json', '{ "type": "module" }');
  write('public/index.html', PAGE);
  for (const path of ['worklet.js', 'public/rephase-worklet.js']) write(path, workletSource);
  writeWav(inProject('public/song.wav'), tone(440, 10 * 48000), 48000);
  write(
    'public/reply.pcm',
    Int16Array.from(tone(440, 3 * 24000, 24000), (value) => 32767 * value),
  );
  symlinkSync(resolve('node_modules'), inProject('node_modules'), 'junction');
}

export default async function serve() {
  process.env.GUIDES_PROJECT = realpathSync(mkdtempSync(join(tmpdir(), 'rephase-guides-')));
  writeProject();
  const config = { configFile: false, root: inProject(), logLevel: 'error' };
  const pages = BLOCKS.filter(({ place }) => place === 'page').map(({ file }) => file);
  const input = [...pages.map((file) => [file, inProject(file)]), ['convert', inProject('convert.js')]];
  await build({
    ...config,
    resolve: { alias: [{ find: /^rephase\/worklet/, replacement: inProject('worklet.js') }, ...ALIASES] },
    worker: { format: 'es' },
    // StrictMode runs effects twice only in React's build for development.
    define: { 'process.env.NODE_ENV': '"development"' },
    build: {
      minify: false,
      rolldownOptions: { input: Object.fromEntries(input), output: { entryFileNames: '[name].js' } },
    },
  });
  const server = await preview({ ...config, appType: 'mpa', preview: { host: '127.0.0.1', port: 0 } });
  process.env.GUIDES_URL = server.resolvedUrls.local[0];
  return async () => {
    await server.close();
    rmSync(inProject(), { recursive: true });
  };
}
