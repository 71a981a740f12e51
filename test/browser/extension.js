// Builds the extension of docs/guides/extensions.md from the guide's own text, and starts a browser that has it.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { workletSource } from '../../src/generated/worklet.ts';
import { ALIASES } from '../../tools/aliases.ts';

const FILE = /^`(?<name>[\w.]+)`:\n\n```\w+\n(?<text>[^]*?)^```$/gm;

/** Goes before each script. It puts an ear on the speakers, whose samples it reports to the test's page. */
const EAR = `{
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target === this.context.destination && this.context instanceof AudioContext && !this.gain) {
      const ear = connect.call(this, new AnalyserNode(this.context, { fftSize: 8192 }));
      const samples = new Float32Array(8192);
      setInterval(() => {
        ear.getFloatTimeDomainData(samples);
        const heard = { inFrame: top !== window, sampleRate: this.context.sampleRate, samples: [...samples] };
        top.postMessage(JSON.stringify(heard), '*');
      }, 200);
    }
    return connect.call(this, target, ...rest);
  };
}`;

async function bundle(entry) {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    resolve: { alias: ALIASES },
    build: { write: false, lib: { entry, formats: ['iife'], name: 'extension' } },
  });
  return `${EAR}\n${output[0].code}`;
}

/** Writes the extension where Firefox looks for it in the profile, and returns that folder. */
async function install(profile) {
  const guide = readFileSync('docs/guides/extensions.md', 'utf8').replaceAll('https://example.com', 'http://127.0.0.1');
  const files = Object.fromEntries([...guide.matchAll(FILE)].map(({ groups }) => [groups.name, groups.text]));
  const manifest = JSON.parse(files['manifest.json']);
  // A second content script tries every other kind of node, when the page asks.
  manifest.content_scripts[0].js.push('every-node.js');
  const folder = join(profile, 'extensions', manifest.browser_specific_settings.gecko.id);
  const write = (name, text) => writeFileSync(join(folder, name), text);
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) write(name, text);
  write('manifest.json', JSON.stringify(manifest));
  write('rephase-worklet.js', workletSource);
  for (const name of ['content.js', 'frame.js']) write(name, await bundle(join(folder, name)));
  write('every-node.js', (await bundle('test/browser/every-node.js')).replace(EAR, ''));
  return folder;
}

/** Starts the project's browser on a fresh `profile` folder, and returns its Playwright context. */
export async function launchWithExtension(browserType, { args = [], firefoxUserPrefs, ...options }, profile) {
  const folder = await install(profile);
  const unsigned = {
    'xpinstall.signatures.required': false,
    'extensions.autoDisableScopes': 0,
    'extensions.enabledScopes': 1,
  };
  return browserType.launchPersistentContext(profile, {
    ...options,
    ...(firefoxUserPrefs
      ? { firefoxUserPrefs: { ...firefoxUserPrefs, ...unsigned } }
      : { args: [...args, `--load-extension=${folder}`], ignoreDefaultArgs: ['--disable-extensions'] }),
  });
}
