import { build } from 'vite';
import { ALIASES } from '../../tools/aliases.ts';
import { open } from './open.js';

/** The packages of the newest Tone, and of the oldest that is tested. */
export const TONES = ['tone', 'tone-15.1'];

let older;

/** Opens the test page, where `load` then gives the modules `tone` and `tone-scripts` on top of this package of Tone. */
export async function openWithTone(page, tone) {
  await open(page);
  if (tone === 'tone') return;
  older ??= build({
    configFile: false,
    logLevel: 'error',
    resolve: { alias: [...ALIASES, { find: /^tone$/, replacement: tone }] },
    build: {
      write: false,
      minify: false,
      lib: { entry: 'test/browser/page/tone-scripts.js', formats: ['iife'], name: 'older' },
    },
  });
  const [{ output }] = await older;
  await page.addScriptTag({ content: `${output[0].code}\nglobalThis.load = async () => older;` });
}
