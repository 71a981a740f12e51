// The files that the Player reads and writes.
import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { cents, clickOf, energy, levelDb, peak, pitchOf, shifted } from '../support/measures.js';
import { mix, tone } from '../support/signals.js';
import { readWav } from '../support/wav.js';
import { button, choose, giveFile, giveWav, hear, levelAt, message, save, test, type, visit } from './demo-support.js';

const RATE = 8000;
const CLICK = 0.01;
/** The sample rate, the seconds, and by how many the length may differ where a file does not record its padding. */
const FILES = {
  'tone.mp3': [44100, 1, 0],
  'headerless.mp3': [22050, 1, 0.08],
  'tone.m4a': [44100, 1, 0],
  'tone.aac': [32000, 1, 0.06],
  'tone.flac': [96000, 0.25, 0],
  'tone.ogg': [44100, 1, 0],
  'tone.opus': [48000, 1, 0],
  'tone.webm': [48000, 1, 0.01],
  'tone.aiff': [11025, 0.25, 0.0001],
  'video.mp4': [44100, 1, 0],
};

const fixture = (name) => readFileSync(new URL(`demo-files/${name}`, import.meta.url));
const exportWav = async (page) => readWav((await save(page, 'Export')).path);

/** 1 for the same waveform at any level. A 440 Hz tone that is one sample out gives 0.998. */
const similarity = (a, b) => a.reduce((sum, x, i) => sum + x * (b[i] ?? 0), 0) / Math.sqrt(energy(a) * energy(b));

/** The last channel of a compressed export, by the browser's decoder, which shares nothing with the demo's reader. */
async function exportDecoded(page, sampleRate = 48000) {
  const { name, path } = await save(page, 'Export');
  const samples = await page.evaluate(
    async ([bytes, rate]) => {
      const buffer = await new OfflineAudioContext(1, 1, rate).decodeAudioData(Uint8Array.from(bytes).buffer);
      return buffer.getChannelData(buffer.numberOfChannels - 1);
    },
    [[...readFileSync(path)], sampleRate],
  );
  return { name, samples, sampleRate };
}

async function load(page, name, bytes = fixture(name)) {
  await giveFile(page, name, bytes);
  await expect(page.getByRole('heading', { name })).toBeVisible();
}

test('each format plays and exports at its own length, pitch and sample rate', async ({ page }) => {
  await visit(page, 'player');
  for (const [name, [rate, seconds, slack]] of Object.entries(FILES)) {
    await load(page, name);
    await expect(page.locator('.status.warning'), name).toHaveCount(0);
    const { sampleRate, channels } = await exportWav(page);
    expect(sampleRate, name).toBe(rate);
    expect(Math.abs(channels[0].length / rate - seconds), name).toBeLessThanOrEqual(slack);
    expect(Math.abs(cents(pitchOf(channels[0], rate), 440)), name).toBeLessThan(1);
  }
  await button(page, 'Loop').click();
  await button(page, 'Play').click();
  await hear(page, 440);
});

test('a compressed file is read from its middle to the sample', async ({ page }) => {
  await visit(page, 'player');
  for (const name of ['tone.mp3', 'tone.m4a', 'tone.ogg', 'tone.opus']) {
    await load(page, name);
    await type(page, 'Loop start', '0.53');
    await type(page, 'Loop end', '0.7');
    const { sampleRate, channels } = await exportWav(page);
    const wanted = tone(440, 0.7 * sampleRate, sampleRate).subarray(Math.round(0.53 * sampleRate));
    expect(similarity(channels[0], wanted), name).toBeGreaterThan(0.999);
  }
});

test('without WebCodecs the browser’s decoder takes over, at the file’s own rate', async ({ page }) => {
  await page.route('**/assets/worker-*.js', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `delete globalThis.AudioDecoder; ${await response.text()}` });
  });
  await visit(page, 'player');
  await load(page, 'tone.mp3');
  await expect(page.locator('#details')).toHaveText('0:01.00 · 44.1 kHz · stereo · Decoded by the browser');
});

test('an MP3 that is cut short plays with a warning, with or without a header', async ({ page }) => {
  await visit(page, 'player');
  for (const [name, length] of Object.entries({ 'tone.mp3': '0:00.42', 'headerless.mp3': '0:00.73' })) {
    await load(page, name, fixture(name).subarray(0, 3000));
    await expect(message(page, `“${name}” is cut short: only its first ${length} is there.`)).toBeVisible();
  }
});

test('a damaged or half-downloaded file plays what it has, in its place, and is named in a warning', async ({
  page,
}) => {
  await visit(page, 'player');
  const spoil = (bytes) => Buffer.from(bytes).fill(0xa7, 12000, 12040);
  const holed = (bytes) => Buffer.concat([bytes.subarray(0, 12000), bytes.subarray(14000)]);
  for (const [name, source, damage] of [
    ['bad.m4a', 'long.m4a', spoil],
    ['bad.flac', 'long.flac', spoil],
    ['hole.flac', 'long.flac', holed],
  ]) {
    await load(page, name, damage(fixture(source)));
    await expect(message(page, `“${name}” is damaged, first at 0:0`)).toBeVisible();
    const { channels, sampleRate } = await exportWav(page);
    expect(channels[0], name).toHaveLength(2 * sampleRate);
    const [end, wanted] = [channels[0], tone(440, 2 * sampleRate, sampleRate)].map((all) =>
      all.subarray(1.6 * sampleRate),
    );
    expect(similarity(end, wanted), name).toBeGreaterThan(0.99);
  }
  await load(page, 'half.m4a', fixture('long.m4a').subarray(0, fixture('long.m4a').length / 2));
  await expect(message(page, /“half.m4a” is cut short: only its first 0:00\.[789]/)).toBeVisible();
  await button(page, 'Loop').click();
  await button(page, 'Play').click();
  await hear(page, 440);
});

test('WebM and MKV are read to their last frame, and backwards without a click', async ({ page }) => {
  await visit(page, 'player#v=1&format=float&reversed=1');
  for (const name of ['long.webm', 'long.mkv']) {
    await load(page, name);
    const { channels, sampleRate } = await exportWav(page);
    const sounding = channels[0].length - channels[0].findIndex((value) => Math.abs(value) > 0.001);
    expect(sounding / sampleRate, name).toBeGreaterThan(3.2 - 0.0006);
    expect(clickOf(channels[0].subarray(0.05 * sampleRate, -0.05 * sampleRate)), name).toBeLessThan(CLICK);
  }
});

test('MP3 takes 88.2 and 96 kHz without aliases, and 7.1 keeps its centre', async ({ page }) => {
  await visit(page, 'player#v=1&format=mp3');
  for (const [rate, made] of Object.entries({ 88200: 44100, 96000: 48000 })) {
    const sampleRate = Number(rate);
    const sound = mix(...[1000, made - 5000].map((hz) => tone(hz, sampleRate / 2, sampleRate, 0.4)));
    await giveWav(page, [sound], { sampleRate });
    await expect(page.locator('#export-plan')).toContainText(`0:00.50 at this speed, at ${made / 1000} kHz`);
    const heard = await exportDecoded(page, made);
    expect(Math.abs(cents(pitchOf(heard.samples, made), 1000))).toBeLessThan(1);
    expect(levelAt(heard, 5000) - levelAt(heard, 1000)).toBeLessThan(-60);
  }
  const centre = Array.from({ length: 8 }, (_, c) => tone(500, 24000, 48000, c === 2 ? 0.5 : 0));
  await giveWav(page, centre, { sampleRate: 48000, extensible: true });
  await expect(page.getByText('48 kHz · 8 channels')).toBeVisible();
  expect(Math.abs(levelDb((await exportDecoded(page)).samples.subarray(4800, 19200)) + 3)).toBeLessThan(0.7);
});

test('5.1 stays 5.1 in WAV, and MP3 and Opus hold the changed sound in stereo', async ({ page }) => {
  await visit(page, 'player#v=1&semitones=5');
  const hertz = [300, 400, 500, 60, 700, 800];
  const sound = hertz.map((hz, c) => tone(hz, 22050, 44100, c === 2 ? 0.5 : 0.05));
  await giveWav(page, sound, { sampleRate: 44100, extensible: true });
  await expect(page.getByText('44.1 kHz · 5.1')).toBeVisible();
  const { channels } = await exportWav(page);
  for (const c of [0, 1, 2, 4, 5])
    expect(Math.abs(cents(pitchOf(channels[c], 44100), shifted(hertz[c], 5)))).toBeLessThan(5);

  for (const [format, name] of Object.entries({ MP3: 'take-rephase_+5st.mp3', Opus: 'take-rephase_+5st.ogg' })) {
    await choose(page, format);
    await expect(page.locator('#export-plan')).toContainText('mixed down to stereo');
    const { name: given, samples } = await exportDecoded(page);
    expect(given).toBe(name);
    expect(Math.abs(samples.length / 48000 - 0.5), format).toBeLessThan(0.06);
    expect(Math.abs(cents(pitchOf(samples), shifted(500, 5))), format).toBeLessThan(5);
  }
});

test('a sound over full scale is turned down for 16 bits, and kept as float', async ({ page }) => {
  await visit(page, 'player');
  await giveWav(page, [tone(300, RATE, RATE, 2)], { tag: 3, bits: 32 });
  await expect(page.getByText('0:01.00 ·')).toBeVisible();
  const [lowered] = (await exportWav(page)).channels;
  expect(peak(lowered.subarray(2000, 6000))).toBeGreaterThan(0.8);
  await expect(message(page, /turned down by 6\.\d dB/)).toBeVisible();
  await choose(page, 'Float WAV');
  expect(peak((await exportWav(page)).channels[0].subarray(2000, 6000))).toBeCloseTo(2, 1);
});

test('an export shows its progress, and can be cancelled', async ({ page }) => {
  await visit(page, 'player');
  await giveWav(page, [[]], { bits: 8, data: Buffer.alloc(600 * RATE, 'a saw') });
  await expect(page.getByText('10:00.00 ·')).toBeVisible();
  await type(page, 'Speed', '0.25');
  // Cancelled from within the page, on the first progress, so that no machine is fast enough to finish first.
  const shown = await button(page, 'Export').evaluate(async (control) => {
    const progress = document.querySelector('progress');
    control.click();
    await new Promise((resolve) => new MutationObserver(resolve).observe(progress, { attributeFilter: ['value'] }));
    const state = {
      label: control.textContent,
      visible: progress.checkVisibility({ visibilityProperty: true }),
      done: progress.value,
    };
    control.click();
    return state;
  });
  expect(shown).toMatchObject({ label: 'Cancel', visible: true });
  expect(shown.done).toBeGreaterThan(0);
  await expect(message(page, 'Export cancelled')).toBeVisible();
  await button(page, 'Export').dblclick();
  await expect(button(page, 'Cancel')).toBeVisible();
});

test('unusual files play at their pitch', async ({ page }) => {
  await visit(page, 'player#v=1&looping=1&loopEnd=1&length=1');
  const silence = new Float32Array(RATE);
  const files = [
    [310, [tone(310, RATE, RATE)], { container: 'RIFX', bits: 24 }, /0:01.00 · 8 kHz · mono/],
    [420, [silence, silence, tone(420, RATE, RATE)], {}, /3 channels/],
    [530, [tone(530, 4000, 4000)], { sampleRate: 4000 }, /converted from 4000 Hz/],
    [
      640,
      [[]],
      { sampleRate: 384000, tag: 3, bits: 32, data: Buffer.from(tone(640, 384000, 384000).buffer) },
      /converted from 384000 Hz/,
    ],
  ];
  for (const [hz, channels, form, text] of files) {
    await giveWav(page, channels, form);
    await expect(page.getByText(text)).toBeVisible();
    await button(page, 'Play').click();
    await hear(page, hz, { db: 6 });
    await button(page, 'Pause').click();
  }
});

test('a file that cannot play is named with its cause, and the last one stays', async ({ page }) => {
  await visit(page, 'player');
  await load(page, 'tone.caf');
  const causes = {
    'alac.m4a': 'Apple Lossless (ALAC) in MP4',
    'adpcm.wav': 'Microsoft ADPCM in WAV',
    'silent.mp4': 'a video (MP4) with no sound',
  };
  for (const [name, cause] of Object.entries(causes)) {
    await giveFile(page, name, fixture(name));
    await expect(message(page, `Cannot open “${name}”: it is ${cause}`)).toBeVisible();
  }
  await giveFile(page, 'notes.txt', Buffer.from('Not a sound.'));
  await expect(message(page, 'Cannot open “notes.txt”: it is not audio')).toBeVisible();
  await giveWav(page, [tone(5, 100, 100)], { sampleRate: 100 }, 'slow.wav');
  await expect(message(page, 'Cannot open “slow.wav”: its sample rate, 100 Hz')).toBeVisible();
  await expect(page.getByRole('heading', { name: 'tone.caf' })).toBeVisible();
});
