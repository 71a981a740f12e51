// Drives the Lab, and records all that it sends to the speakers.
import { expect } from '@playwright/test';
import { powerSpectrum } from '../support/measures.js';
import { button, giveWav, visit } from './demo-support.js';

export const RATE = 16000;
/** The MIDI notes at the ends of the spectrogram: A1 and A8. */
const [LOWEST, HIGHEST] = [33, 117];

export const hertzOf = (note) => 440 * 2 ** ((note - 69) / 12);

/** Runs before the page's scripts. A worklet misses no block, however busy the machine is. */
function tapSpeakers() {
  const source = `registerProcessor('tap', class extends AudioWorkletProcessor {
    process([[block]]) {
      this.port.postMessage(block ?? new Float32Array(128));
      return true;
    }
  });`;
  const { connect } = AudioNode.prototype;
  const { resume } = AudioContext.prototype;
  const taps = new Map();
  globalThis.blocks = [];
  AudioContext.prototype.resume = async function () {
    await resume.call(this);
    if (taps.has(this) || this.state !== 'running') return;
    await this.audioWorklet.addModule(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
    taps.set(this, new AudioWorkletNode(this, 'tap', { numberOfOutputs: 0 }));
  };
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      const tap = connect.call(this, taps.get(this.context));
      tap.port.onmessage = ({ data }) => globalThis.blocks.push(data);
      globalThis.tapRate = this.context.sampleRate;
    }
    return connect.call(this, target, ...rest);
  };
}

export const drawn = (page) => expect(page.locator('#sheet')).toHaveAttribute('aria-busy', 'false');

export async function openLab(page, samples, sampleRate = RATE) {
  await page.addInitScript(tapSpeakers);
  await visit(page, 'lab', 'plain');
  if (samples) {
    await giveWav(page, [samples], { sampleRate });
    await expect(page.locator('#name')).toHaveText('take.wav');
  }
  await drawn(page);
}

/** Presses a button, and returns what is then heard: `seconds` of it from the first sample that is not zero. */
export async function play(page, name = 'Play result', seconds = 1) {
  await page.evaluate(() => (globalThis.blocks = []));
  await button(page, name).click();
  await expect(button(page, name)).toHaveAttribute('aria-pressed', 'false', { timeout: 60_000 });
  // The tap's messages may trail the end of the sound. Silence after it shows that they have all come.
  await page.waitForFunction(
    () => globalThis.blocks.length > 20 && globalThis.blocks.slice(-20).every((block) => block.every((x) => x === 0)),
  );
  const { heard, rate } = await page.evaluate((length) => {
    const all = Float32Array.from(globalThis.blocks.flatMap((block) => [...block]));
    const start = Math.max(0, all.findIndex(Boolean));
    const fitted = new Float32Array(length);
    fitted.set(all.subarray(start, start + length));
    return { heard: fitted, rate: globalThis.tapRate };
  }, seconds * RATE);
  expect(rate).toBe(RATE);
  return heard;
}

/** Starts a task by its button, and waits until that is no longer Cancel. */
export async function finish(page, name) {
  await button(page, name).click();
  await expect(button(page, name)).toBeVisible({ timeout: 60_000 });
}

/** The place on the screen of a note, at a share of the sound's length. */
export async function spotOf(page, share, note) {
  const sheet = page.locator('#sheet');
  await sheet.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await sheet.boundingBox();
  return { x: x + share * width, y: y + (height * (HIGHEST - note)) / (HIGHEST - LOWEST) };
}

/** Draws along a note with the mouse, from end to end. */
export async function drawAlong(page, note) {
  const [from, to] = [await spotOf(page, 0.005, note), await spotOf(page, 0.995, note)];
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 3 });
  await page.mouse.up();
}

/** The note of the picture's lightest pixel, at a share of the sound's length. */
export async function lightestNote(page, share) {
  await drawn(page);
  const depth = await page.locator('#picture').evaluate((canvas, at) => {
    const { data } = canvas.getContext('2d').getImageData(at * canvas.width, 0, 1, canvas.height);
    const light = Array.from({ length: canvas.height }, (_, y) => data[4 * y] + data[4 * y + 1] + data[4 * y + 2]);
    const most = Math.max(...light);
    return (light.indexOf(most) + light.lastIndexOf(most) + 1) / 2 / canvas.height;
  }, share);
  return HIGHEST - depth * (HIGHEST - LOWEST);
}

/** The power within a semitone of a note, in dB of that in `reference`. */
export function partialDb(heard, reference, note) {
  const [got, wanted] = [heard, reference].map((samples) => {
    const power = powerSpectrum(samples);
    const [from, to] = [note - 1, note + 1].map((edge) => Math.round((2 * power.length * hertzOf(edge)) / RATE));
    return power.subarray(from, to + 1).reduce((sum, value) => sum + value);
  });
  return 10 * Math.log10(got / wanted);
}
