// What the demo's and the microphone's specs share: a fake microphone, and an ear on the speakers.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { cents, levelDb, pitchOf, powerSpectrum } from '../support/measures.js';
import { tone } from '../support/signals.js';
import { writeWav } from '../support/wav.js';
import { buildWav } from '../support/wav-forms.js';
import { address } from './open.js';

export const MICROPHONE_HZ = 440;

/** Runs before the page's own scripts. Keeps every microphone track, worklet node and path to the speakers in view. */
function spy() {
  const seen = (globalThis.seen = {
    tracks: [],
    worklets: [],
    ears: [],
    // Tone makes a context of its own as it loads, which the demo closes.
    get ear() {
      return this.ears.findLast(({ context }) => context.state !== 'closed');
    },
  });
  const { connect } = AudioNode.prototype;
  AudioNode.prototype.connect = function (target, ...rest) {
    if (this instanceof AudioWorkletNode) seen.worklets.push(this);
    if (target instanceof AudioDestinationNode && this.context instanceof AudioContext) {
      const own = ({ context }) => context === this.context;
      if (!seen.ears.some(own)) seen.ears.push(new AnalyserNode(this.context, { fftSize: 8192 }));
      connect.call(this, seen.ears.find(own));
    }
    return connect.call(this, target, ...rest);
  };
  const { mediaDevices } = navigator;
  if (!mediaDevices) return;
  const ask = mediaDevices.getUserMedia.bind(mediaDevices);
  mediaDevices.getUserMedia = async (constraints) => {
    const stream = await ask(constraints);
    seen.tracks.push(...stream.getTracks());
    return stream;
  };
}

/** Its browser has a microphone that hums, which Chromium refuses unless it is granted. An uncaught error fails the test. */
export const test = base.extend({
  launchOptions: [
    async ({ launchOptions, browserName }, use) => {
      if (browserName === 'firefox') {
        const fake = { 'media.navigator.streams.fake': true, 'media.navigator.audio.fake_frequency': MICROPHONE_HZ };
        const firefoxUserPrefs = { ...launchOptions.firefoxUserPrefs, ...fake, 'permissions.default.microphone': 1 };
        return use({ ...launchOptions, firefoxUserPrefs });
      }
      const folder = mkdtempSync(join(tmpdir(), 'rephase-'));
      const file = join(folder, 'microphone.wav');
      writeWav(file, tone(MICROPHONE_HZ, 10 * 48000), 48000);
      const flags = ['--use-fake-device-for-media-stream', `--use-file-for-fake-audio-capture=${file}`];
      await use({ ...launchOptions, args: [...launchOptions.args, ...flags, '--deny-permission-prompts'] });
      rmSync(folder, { recursive: true });
    },
    { scope: 'worker' },
  ],
  page: async ({ page }, use) => {
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await page.addInitScript(spy);
    await use(page);
    // A page may still be loading through a test's route, whose handler would fail when the page closes under it.
    await page.unrouteAll({ behavior: 'ignoreErrors' });
    expect(errors).toEqual([]);
  },
});

/** `name` may end in a link's fragment. */
export const visit = (page, name, isolation) => page.goto(address('demo', isolation) + name.replace(/#|$/, '.html$&'));
export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const choose = (page, name) => page.getByRole('radio', { name, exact: true }).check();
export const slider = (page, name) => page.getByRole('slider', { name, exact: true });
export const field = (page, name) => page.getByRole('textbox', { name, exact: true });
export const toggle = (page, name) => page.getByRole('switch', { name, exact: true });
export const message = (page, text) => page.getByRole('status').filter({ hasText: text });
export const trackStates = (page) => page.evaluate(() => globalThis.seen.tracks.map((track) => track.readyState));

export async function type(page, name, text) {
  await field(page, name).fill(text);
  await field(page, name).press('Enter');
}

export const giveFile = (page, name, buffer) =>
  page.locator('input[type=file]').setInputFiles({ name, buffer, mimeType: 'application/octet-stream' });
export const giveWav = (page, channels, form, name = 'take.wav') => giveFile(page, name, buildWav(channels, form));

/** A machine without a microphone. Chromium's fake devices cannot be unplugged. */
export const removeMicrophones = (page) =>
  page.evaluate(() => {
    navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException('No device', 'NotFoundError'));
  });

export const loseMicrophone = (page) =>
  page.evaluate(() => globalThis.seen.tracks.at(-1).dispatchEvent(new Event('ended')));

export const muteMicrophone = (page, value) =>
  page.evaluate((value) => {
    const track = Object.defineProperty(globalThis.seen.tracks.at(-1), 'muted', { value, configurable: true });
    track.enabled = !value;
    track.dispatchEvent(new Event(value ? 'mute' : 'unmute'));
  }, value);

/** Whether the browser would ask before it left the page. */
export const asksBeforeLeaving = (page) =>
  page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));

/** Reloads once the page has stored its work. */
export async function reload(page) {
  await expect.poll(() => asksBeforeLeaving(page)).toBe(false);
  await page.reload();
}

export const failProcessor = (page) =>
  page.evaluate(() => globalThis.seen.worklets.at(-1).dispatchEvent(new Event('processorerror')));

/** The pitch and the level of what last went to the speakers. */
export async function listen(page) {
  const { samples, sampleRate } = await page.evaluate(() => {
    const { ear } = globalThis.seen;
    const heard = new Float32Array(8192);
    ear?.getFloatTimeDomainData(heard);
    return { samples: heard, sampleRate: ear?.context.sampleRate };
  });
  return { hz: pitchOf(samples, sampleRate), db: levelDb(samples), samples, sampleRate };
}

/** The level near a frequency in dB, of which only differences mean anything. */
export function levelAt({ samples, sampleRate }, hz) {
  const power = powerSpectrum(samples);
  return 10 * Math.log10(power[Math.round((2 * power.length * hz) / sampleRate)]);
}

/** Retries `check`, so that a dropout on a busy machine only delays it. */
export const eventually = (check) => expect(check).toPass({ intervals: [50], timeout: 30_000 });

/** Waits for a tone at `hz`, whose level is within `db` of an amplitude of 0.5. */
export const hear = (page, hz, { within = 3, db = 1.5 } = {}) =>
  eventually(async () => {
    const heard = await listen(page);
    expect(Math.abs(cents(heard.hz, hz)), `cents from ${hz} Hz to ${heard.hz} Hz`).toBeLessThan(within);
    expect(Math.abs(heard.db), 'dB from the level sent').toBeLessThan(db);
  });

export const hearSilence = (page) => eventually(async () => expect((await listen(page)).db).toBeLessThan(-80));

/** Waits by the context's clock. */
export async function elapse(page, seconds) {
  const now = await page.evaluate(() => globalThis.seen.ear.context.currentTime);
  await page.waitForFunction((end) => globalThis.seen.ear.context.currentTime >= end, now + seconds);
}

/** Presses a button that copies, and returns the clipboard's text. */
export async function copy(page, name) {
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write', 'microphone']);
  await button(page, name).click();
  await expect(button(page, 'Copied')).toBeVisible();
  return page.evaluate(() => navigator.clipboard.readText());
}

/** Presses a button that saves a file, and returns the file's name and path. */
export async function save(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  return { name: download.suggestedFilename(), path: await download.path() };
}

/** Drags a finger from a share of an element's width, as the browser's own input, which may scroll. */
export async function swipe(page, locator, right, down, from = 0.5) {
  const { x, y, width, height } = await locator.boundingBox();
  const session = await page.context().newCDPSession(page);
  const touch = (type, share) => {
    const point = { x: x + from * width + share * right, y: y + height / 2 + share * down };
    return session.send('Input.dispatchTouchEvent', { type, touchPoints: type === 'touchEnd' ? [] : [point] });
  };
  await touch('touchStart', 0);
  for (let step = 1; step <= 8; step++) await touch('touchMove', step / 8);
  await touch('touchEnd');
}
