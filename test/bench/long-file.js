// How the demo's Player copes with an hour of MP3, in Chromium. It needs FFmpeg and ps.
// npm run bench:long-file -- [--minutes N] [--format WAV|MP3|Opus] [--write]
import { execFile, execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs, promisify } from 'node:util';
import { chromium } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium } from '../../tools/browsers.ts';
import { address } from '../browser/open.js';
import serve from '../browser/serve.js';
import { cents, pitchOf, shifted } from '../support/measures.js';
import { figure, publish, quantile, table } from './report.js';

/** Each fills a sixth of the file, over noise, so that the pitch that is heard tells the place. */
const NOTES = [400, 600, 800, 1000, 1200, 1400];
/** The sixths that are sought, in this order. The first comes while the page is still reading the waveform. */
const SEEKS = [5, 1, 4, 0, 3, 2, 5, 0, 4, 1];
const [SEMITONES, PIECE_SECONDS, SAMPLE_RATE] = [2, 10, 44100];

const { values } = parseArgs({
  options: {
    write: { type: 'boolean' },
    minutes: { type: 'string', default: '60' },
    format: { type: 'string', default: 'WAV' },
  },
});
if (!/^[1-9]\d*$/.test(values.minutes)) throw new Error(`--minutes must be a whole number, not "${values.minutes}"`);
if (!['WAV', 'MP3', 'Opus'].includes(values.format)) throw new Error('--format must be WAV, MP3 or Opus');
const seconds = 60 * Number(values.minutes);
const middleOf = (sixth) => ((sixth + 0.5) * seconds) / NOTES.length;
const ffmpeg = (...args) => execFileSync('ffmpeg', ['-v', 'error', ...args]);

/** Joins copies of short pieces, since encoding a whole hour would take longer than the rest of the run. */
function makeMp3(folder) {
  const list = NOTES.map((hz) => {
    const sound = [0, 1].map((c) => `0.4*sin(2*PI*${hz}*t)+0.1*(random(${c})-0.5)`).join('|');
    const source = `aevalsrc=${sound}:s=${SAMPLE_RATE}:d=${PIECE_SECONDS}`;
    ffmpeg('-f', 'lavfi', '-i', source, '-b:a', '192k', join(folder, `${hz}.mp3`));
    return `file ${hz}.mp3\n`.repeat(seconds / NOTES.length / PIECE_SECONDS);
  });
  writeFileSync(join(folder, 'list'), list.join(''));
  const path = join(folder, 'long.mp3');
  ffmpeg('-f', 'concat', '-i', join(folder, 'list'), '-c', 'copy', '-t', `${seconds}`, path);
  return path;
}

/** Runs in the page, before its own scripts. */
function instrument() {
  let ear;
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode)
      connect.call(this, (ear ??= new AnalyserNode(this.context, { fftSize: 1024, smoothingTimeConstant: 0 })));
    return connect.call(this, target, ...rest);
  };
  const until = async (check) => {
    for (const limit = performance.now() + 60_000; !check(); await new Promise((resolve) => setTimeout(resolve, 4)))
      if (performance.now() > limit) throw new Error(`A minute passed without ${check}`);
  };
  const isHeard = (hz) => {
    const levels = new Float32Array(512);
    ear?.getFloatFrequencyData(levels);
    const top = Math.max(...levels);
    return ear && top > -35 && Math.abs((levels.indexOf(top) * ear.context.sampleRate) / 1024 - hz) < 60;
  };
  const nextEvent = (type) => new Promise((resolve) => addEventListener(type, resolve, { once: true, capture: true }));
  const tasks = [0];
  new PerformanceObserver((list) => tasks.push(...list.getEntries().map(({ duration }) => duration))).observe({
    type: 'longtask',
  });
  globalThis.probe = {
    /** Starts a clock at the next event of a type, and stops it when `hz` is heard. `name` is a file to play. */
    async time(type, hz, name) {
      const { timeStamp } = await nextEvent(type);
      if (name) {
        await until(() => document.querySelector('#name').textContent === name);
        document.querySelector('#play').click();
      }
      await until(() => isHeard(hz));
      return (performance.now() - timeStamp) / 1000;
    },
    longestTask: () => Math.max(...tasks.splice(1), 0),
  };
}

/** The seconds from the event that `act` causes until the note of a sixth of the file is heard. */
async function timeToHear(page, [type, sixth, name], act) {
  const args = [type, shifted(NOTES[sixth], SEMITONES), name];
  await page.evaluate((args) => void (globalThis.timed = globalThis.probe.time(...args)), args);
  await act();
  return page.evaluate(() => globalThis.timed);
}

async function drop(page, path) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
}

/** The resident megabytes of all the browser's processes. Pages that they share are counted once for each. */
async function memoryOf(session) {
  const ids = (await session.send('SystemInfo.getProcessInfo')).processInfo.map(({ id }) => id);
  const { stdout } = await promisify(execFile)('ps', ['-o', 'rss=', '-p', ids.join()]);
  return stdout.split('\n').reduce((sum, kilobytes) => sum + (1024 * Number(kilobytes)) / 1e6, 0);
}

/** So that no figure comes from an export that is short, or holds the wrong sound. */
function checkExport(path) {
  const probe = ['-v', 'error', '-show_entries', 'format=duration', '-of', 'csv=p=0', path];
  const length = Number(execFileSync('ffprobe', probe));
  if (!(Math.abs(length - seconds) < 0.5)) throw new Error(`The export is ${length} s long, not ${seconds} s`);
  NOTES.forEach((hz, sixth) => {
    const part = ['-ss', `${middleOf(sixth) + 3}`, '-t', '0.5', '-i', path];
    const bytes = ffmpeg(...part, '-ac', '1', '-ar', '48000', '-f', 'f32le', '-');
    const found = pitchOf(new Float32Array(Uint8Array.from(bytes).buffer), 48000);
    const wanted = shifted(hz, SEMITONES);
    if (!(Math.abs(cents(found, wanted)) < 10)) throw new Error(`The export has ${found} Hz for ${wanted} Hz`);
  });
}

async function measure(browser, path) {
  const session = await browser.newBrowserCDPSession();
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const longestTask = () => page.evaluate(() => globalThis.probe.longestTask());
  await page.addInitScript(instrument);
  await page.goto(`${address('demo')}player.html#v=1&semitones=${SEMITONES}`, { timeout: 0 });
  await page.getByText('kHz · stereo').waitFor();
  const idle = await memoryOf(session);
  await longestTask();

  const start = await timeToHear(page, ['drop', 0, 'long.mp3'], () => drop(page, path));
  const { x, y, width, height } = await page.locator('#waveform').boundingBox();
  const seeks = [];
  for (const sixth of SEEKS) {
    const click = () => page.mouse.click(x + (width * middleOf(sixth)) / seconds, y + height / 2);
    seeks.push(await timeToHear(page, ['pointerup', sixth], click));
    await sleep(200);
  }
  await page.locator('#play').click();
  const playingTask = await longestTask();

  await page.getByRole('radio', { name: values.format, exact: true }).check();
  await page.locator('#render').click();
  const began = performance.now();
  let [peak, exported, failure] = [0];
  page.waitForEvent('download', { timeout: 0 }).then(
    async (download) => (exported = await download.path()),
    (error) => (failure = error.message),
  );
  for (; !exported; await sleep(500)) {
    peak = Math.max(peak, await memoryOf(session));
    failure ??= (await page.locator('#export .error').allTextContents())[0];
    if (failure) throw new Error(failure);
  }
  const [took, size] = [(performance.now() - began) / 1000, statSync(exported).size / 1e6];
  peak = Math.max(peak, await memoryOf(session));
  const exportTask = await longestTask();
  checkExport(exported);

  // Browsers report no task that is shorter.
  const task = (ms) => (ms ? `${figure(ms, 0)} ms` : 'under 50 ms');
  return [
    ['From the drop to the first sound', `${figure(start, 2)} s`],
    [`From a click to its sound, median of ${SEEKS.length}`, `${figure(quantile(seeks, 0.5), 2)} s`],
    ['The slowest of those', `${figure(Math.max(...seeks), 2)} s`],
    ['Longest task on the page while it opens and seeks', task(playingTask)],
    [`Export to ${figure(size, 0)} MB of ${values.format}`, `${figure(took, 0)} s`],
    ['Longest task on the page while it exports', task(exportTask)],
    ['Most memory taken, beyond the exported file', `${figure(peak - idle - size, 0)} MB`],
  ];
}

const folder = mkdtempSync(join(tmpdir(), 'rephase-'));
const stopServing = await serve();
const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });
try {
  const rows = await measure(browser, makeMp3(folder));
  await publish(
    { name: 'long-file', title: "A long file in the demo's Player", command: 'bench:long-file' },
    `The file is dropped on the page in Chromium ${browser.version().split('.')[0]}, played from ${SEEKS.length} places, and exported.`,
    table([`A ${values.minutes}-minute MP3`, 'Result'], rows),
  );
} finally {
  await browser.close();
  await stopServing();
  rmSync(folder, { recursive: true });
}
