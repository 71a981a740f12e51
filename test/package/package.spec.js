import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from '@playwright/test';
import { pitchOf } from '../support/measures.js';
import { tone } from '../support/signals.js';
import { FORMS, buildWav } from '../support/wav-forms.js';
import { readWav } from '../support/wav.js';
import { BUNDLERS } from './bundlers.js';
import { inScratch, run } from './install.js';

const FIFTH_ABOVE = expect.closeTo(440 * 2 ** (7 / 12), 0);
const BUDGET_BYTES = 40_000;
/** Text that survives minification, in the worklet and in standardized-audio-context. */
const [WORKLET_MARK, WRAPPER_MARK] = [/["'`]it is disposed/, 'A value with the given key could not be found'];

const tool = (name) => resolve('node_modules/.bin', name);

/** The installed package's files, by their path within it. */
function filesOf(app) {
  const folder = inScratch(app, 'node_modules/rephase');
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.\w+$|LICENSE/.test(name));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

/** Opens the entry as the bundler serves it, checks that nothing complains, and returns what was heard and shipped. */
async function visit(page, bundler, app, entry) {
  const { url, warnings, scripts, close } = await BUNDLERS[bundler](inScratch(app), entry);
  try {
    page.on('pageerror', (error) => warnings.push(error.message));
    page.on('console', (message) => message.type() === 'error' && warnings.push(message.text()));
    await page.goto(url);
    const heard = await page.evaluate(() => globalThis.heard);
    expect(warnings).toEqual([]);
    return { heard, scripts };
  } finally {
    await close();
  }
}

for (const [app, title] of Object.entries({
  tarball: 'from npm pack, alone',
  git: 'from a git URL, beside the peers',
})) {
  test.describe(title, () => {
    test('shifts a tone in Node', () => expect(Number(run(inScratch(app), 'node', 'node.js'))).toEqual(FIFTH_ABOVE));

    test('npx rephase converts every form of WAV', () => {
      const forms = Object.values(FORMS).map(({ count = 2, length = 100, ...form }) =>
        buildWav(Array(count).fill(tone(440, length)), form),
      );
      const files = [buildWav([tone(440, 8000, 8000)]), ...forms].map((bytes, n) => {
        writeFileSync(inScratch(app, `${n}.wav`), bytes);
        return `${n}.wav`;
      });
      run(inScratch(app), 'npx', '--offline', 'rephase', ...files, '--out-dir', 'out', '--semitones', '7');
      expect(readdirSync(inScratch(app, 'out')).sort()).toEqual(files.sort());
      expect(pitchOf(readWav(inScratch(app, 'out/0.wav')).channels[0], 8000)).toEqual(FIFTH_ABOVE);
    });

    for (const bundler of Object.keys(BUNDLERS)) {
      test(`shifts a tone under ${bundler}`, async ({ page }) => {
        const { heard, scripts } = await visit(page, bundler, app, 'native.js');
        expect(heard).toEqual([FIFTH_ABOVE]);
        if (!scripts) return;
        const bytes = scripts.reduce((total, text) => total + gzipSync(text).length, 0);
        console.log(`createShifter under ${bundler}: ${bytes} bytes gzipped`);
        expect(bytes).toBeLessThanOrEqual(BUDGET_BYTES);
        expect(scripts.join()).not.toContain(WRAPPER_MARK);
        expect(scripts.join(), 'no helper that is not imported').not.toMatch(/createMedia|getUserMedia/);
        expect(scripts.join().match(/registerProcessor\(/g), 'no processor but the shifter').toHaveLength(1);
        expect(scripts.join()).toContain('ringbuf.js, (c) Paul Adenot');
      });
    }
  });
}

for (const bundler of ['viteDev', 'viteBuild', 'webpackBuild']) {
  test(`Tone, standardized-audio-context and the worklet file work under ${bundler}`, async ({ page }) => {
    const entry = `wrappers-${bundler.startsWith('vite') ? 'vite' : 'webpack'}.js`;
    const { heard, scripts } = await visit(page, bundler, 'git', entry);
    expect(heard).toEqual([FIFTH_ABOVE, FIFTH_ABOVE]);
    if (!scripts) return;
    expect(scripts.join()).toContain(WRAPPER_MARK);
    // One for the hosted file, and one that both entries share.
    expect(scripts.join().split(WORKLET_MARK).length - 1).toBe(2);
  });
}

test('installs nothing but itself, and the same files by either way', () => {
  expect(readdirSync(inScratch('tarball/node_modules')).filter((name) => name[0] !== '.')).toEqual(['rephase']);
  expect(filesOf('git')).toEqual(filesOf('tarball'));
});

test('ships its notices, and no path of the machine that built it', () => {
  const files = filesOf('tarball');
  expect(Object.keys(files)).toEqual(expect.arrayContaining(['LICENSE', 'THIRD-PARTY-NOTICES.md']));
  expect(Object.keys(files).filter((name) => files[name].includes(`${resolve()}/`))).toEqual([]);
});

test('the links of the README, and of every page that it leads to, work in the package', () => {
  const files = filesOf('tarball');
  const anchorsOf = (text) =>
    [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const [pages, broken] = [new Set(['README.md']), []];
  for (const page of pages) {
    const prose = files[page].replace(/^```[^]*?^```/gm, '');
    for (const [link, path, anchor] of prose.matchAll(/(?:\]\(|src=")(?!https?:)([^)"#]*)#?([^)"]*)/g)) {
      const target = path ? join(dirname(page), path) : page;
      if (!(target in files) || (anchor && !anchorsOf(files[target]).includes(anchor))) broken.push(`${page}: ${link}`);
      else if (target.endsWith('.md')) pages.add(target);
    }
  }
  expect(broken).toEqual([]);
  expect([...pages].sort()).toEqual(
    Object.keys(files)
      .filter((name) => name.endsWith('.md'))
      .sort(),
  );
});

test('the script for a tag is shipped', async ({ page }) => {
  await page.addScriptTag({ content: filesOf('tarball')['dist/rephase.global.js'] });
  expect(await page.evaluate(() => typeof globalThis.Rephase.createShifter)).toBe('function');
});

test('the entries import in Node', () => {
  const script = `for (const entry of ['rephase', 'rephase/tone', 'rephase/spectral']) await import(entry);
    console.log(import.meta.resolve('rephase/worklet'))`;
  expect(existsSync(new URL(run(inScratch('git'), 'node', '--input-type=module', '-e', script).trim()))).toBe(true);
});

test("importing 'rephase' loads no spectral or Tone code", () => {
  const files = filesOf('tarball');
  const sourcesOf = (entry) => {
    const loaded = new Set([entry]);
    for (const name of loaded) {
      for (const [, chunk] of files[`dist/${name}`].matchAll(/^import .*"\.\/(.*)";$/gm)) loaded.add(chunk);
    }
    return [...loaded].flatMap((name) => files[`dist/${name}`].match(/(?<=^\/\/(#region)? src\/)\w+/gm) ?? []);
  };
  expect(sourcesOf('spectral.js')).toContain('spectral');
  expect(sourcesOf('index.js')).toContain('nodes');
  expect(sourcesOf('index.js').filter((folder) => ['spectral', 'tone'].includes(folder))).toEqual([]);
});

const check = (app, ...args) => run(inScratch(app), tool('tsc'), '--noEmit', '--strict', '--target', 'es2022', ...args);

test('a program written against the released API still compiles', () => {
  expect(check('git', '--module', 'preserve', '--skipLibCheck', 'released.ts')).toBe('');
});

test('the types need no peer, and no cast with one', () => {
  expect(check('tarball', '--module', 'nodenext', 'native-types.ts')).toBe('');
  expect(check('git', '--module', 'preserve', '--skipLibCheck', 'wrapper-types.ts')).toBe('');
});

test('publint and attw pass', () => {
  expect(run('.', tool('publint'), '--strict', inScratch('rephase.tgz'))).not.toMatch(/Errors|Warnings/);
  expect(run('.', tool('attw'), inScratch('rephase.tgz'))).toContain('rephase/tone');
});
