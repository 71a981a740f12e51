import { expect } from '@playwright/test';
import { cents, levelDb, pitchOf, shifted } from '../support/measures.js';
import { harmonics, tone } from '../support/signals.js';
import { readWav } from '../support/wav.js';
import {
  MICROPHONE_HZ,
  button,
  choose,
  copy,
  elapse,
  eventually,
  failProcessor,
  giveWav,
  hear,
  hearSilence,
  levelAt,
  listen,
  loseMicrophone,
  message,
  muteMicrophone,
  removeMicrophones,
  save,
  slider,
  test,
  toggle,
  type,
  trackStates,
  visit,
} from './demo-support.js';
import { ISOLATIONS } from './open.js';

const figure = (page, name) => page.locator(`dt:text-is("${name}") + dd`);
const meter = (page, name) => page.getByRole('meter', { name });
const hearShift = (page, semitones, limits) => hear(page, shifted(MICROPHONE_HZ, semitones), limits);
/** A lone tone is its own formant, so moving the two apart changes its level. */
const ANY_LEVEL = { db: 40 };

async function openLive(page, isolation) {
  await page.context().grantPermissions(['microphone']);
  await visit(page, 'index', isolation);
  await choose(page, 'Chipmunk');
  await toggle(page, 'Hear myself').check();
}

async function startLive(page, isolation) {
  await openLive(page, isolation);
  await button(page, 'Start').click();
  await expect(message(page, 'Listening to')).toBeVisible();
}

/** How far down a spectrogram its newest column is brightest, as a frequency of its axis. */
const brightestHz = (page, name) =>
  page.getByRole('img', { name }).evaluate((canvas) => {
    const { data } = canvas.getContext('2d').getImageData(canvas.width - 1, 0, 1, canvas.height);
    const greens = data.filter((_, i) => i % 4 === 1);
    const top = Math.max(...greens);
    const row = (greens.indexOf(top) + greens.lastIndexOf(top) + 1) / 2;
    const [low, high] = ['100 Hz', '1 kHz'].map((text) =>
      parseFloat([...canvas.parentElement.children].find((tick) => tick.textContent === text).style.top),
    );
    return 100 * 10 ** (((100 * row) / canvas.height - low) / (high - low));
  });

for (const isolation of ISOLATIONS) {
  test(`the microphone reaches the speakers at the asked pitch, ${isolation}`, async ({ page }) => {
    await startLive(page, isolation);
    for (const semitones of [7, -12]) {
      await slider(page, 'Pitch').fill(`${semitones}`);
      await hearShift(page, semitones);
    }
    await expect(figure(page, 'Memory')).toHaveText(isolation === 'isolated' ? 'shared' : 'not shared');
    await expect(figure(page, 'Rephase delay')).toHaveText('20.0 ms');
    await button(page, 'Stop').click();
    await expect.poll(() => trackStates(page)).toEqual(['ended']);
  });
}

test('the meters and the spectrograms show the input and the output', async ({ page }) => {
  await startLive(page);
  for (const [side, hz] of Object.entries({ input: MICROPHONE_HZ, output: shifted(MICROPHONE_HZ, 10) })) {
    await expect(meter(page, `${side} level`)).toHaveAttribute('aria-valuetext', '−6 dB');
    await eventually(async () =>
      expect((await brightestHz(page, `Spectrogram of the ${side}`)) / hz).toBeCloseTo(1, 1),
    );
  }
});

test('the wavelet view shows a file’s pitch, and marks its onsets', async ({ page }) => {
  await openLive(page);
  const pluck = tone(1000, 24000).map((value, i) => value * Math.exp(-i / 12000));
  await choose(page, 'File');
  await giveWav(page, [pluck], { sampleRate: 48000 });
  await eventually(async () => expect((await brightestHz(page, 'Wavelets')) / 1000).toBeCloseTo(1, 0));
  const marks = () =>
    page.getByRole('img', { name: 'Wavelets' }).evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, canvas.height - 1, canvas.width, 1);
      return Array.from({ length: canvas.width }, (_, x) => x).filter(
        (x) => data[4 * x + 2] === 255 && data[4 * x] < 128,
      );
    });
  await expect.poll(async () => (await marks()).length).toBeGreaterThan(4);
  // The file loops every half second, which is 40 columns.
  const [before, last] = (await marks()).slice(-2);
  expect(Math.abs(last - before - 40)).toBeLessThanOrEqual(1);
});

test('presets, wet and latency change the sound', async ({ page }) => {
  await startLive(page);
  const shifterState = () =>
    page.evaluate(() => {
      const { formant, preserveFormants } = globalThis.seen.worklets.at(-1);
      return [formant.value, preserveFormants];
    });
  const presets = { Deeper: [-5, -2, true], Higher: [5, 2, true], Natural: [0, 0, true], Chipmunk: [10, 0, false] };
  for (const [name, [semitones, ...formants]] of Object.entries(presets)) {
    await choose(page, name);
    await hearShift(page, semitones, ANY_LEVEL);
    await expect.poll(shifterState).toEqual(formants);
    await expect(slider(page, 'Pitch')).toHaveValue(`${semitones}`);
  }
  await slider(page, 'Wet').fill('0');
  await hearShift(page, 0);
  await choose(page, '80 ms');
  await expect(figure(page, 'Rephase delay')).toHaveText('80.0 ms');
  await slider(page, 'Wet').fill('1');
  await slider(page, 'Pitch').fill('3');
  await hearShift(page, 3);
  await expect(page.getByRole('radio', { name: 'Chipmunk' })).not.toBeChecked();
});

test('A/B switches to Tone.PitchShift, which is loaded only then', async ({ page }) => {
  // Firefox's listener has no AudioParams.
  await page.addInitScript(() => {
    for (const name of Object.keys(AudioListener.prototype))
      if (/[XYZ]$/.test(name)) delete AudioListener.prototype[name];
  });
  await startLive(page);
  await hearShift(page, 10);
  const loaded = page.waitForRequest(/rival/);
  await choose(page, 'Tone.PitchShift');
  await loaded;
  await hearShift(page, 10, { within: 200, db: 9 });
  // Its splices put a steady tone out of tune, which tells it from Rephase.
  await eventually(async () =>
    expect(Math.abs(cents((await listen(page)).hz, shifted(MICROPHONE_HZ, 10)))).toBeGreaterThan(5),
  );
  await expect(slider(page, 'Formant')).toBeDisabled();
  await choose(page, 'Rephase');
  await hearShift(page, 10);

  await choose(page, 'Original');
  await hearShift(page, 0);
  await expect(page.locator('.trace p')).toContainText(/Out A4 [+−]?[0-2]¢/);

  await choose(page, 'Tone.PitchShift');
  await button(page, 'Stop').click();
  await button(page, 'Start').click();
  await slider(page, 'Pitch').fill('-7');
  await hearShift(page, -7, { within: 200, db: 9 });
});

test('slowing down fills the backlog, and speeding up or going live empties it', async ({ page }) => {
  await startLive(page, 'plain');
  const backlog = meter(page, 'Backlog');
  await choose(page, '2 s');
  await type(page, 'Speed', '0.25');
  await expect(message(page, 'backlog is full')).toBeVisible();
  await expect(backlog).toHaveAttribute('aria-valuetext', '2.0 s');
  for (const [heard, behind] of Object.entries({ Original: 'live', 'Tone.PitchShift': 'live', Rephase: '2.0 s' })) {
    await choose(page, heard);
    await expect(backlog).toHaveAttribute('aria-valuetext', behind);
  }
  await hearShift(page, 10);
  await type(page, 'Speed', '1');
  await button(page, 'Go live').click();
  await expect(backlog).toHaveAttribute('aria-valuetext', 'live');
  await expect(message(page, 'backlog is full')).toBeHidden();

  await button(page, 'Freeze').click();
  await elapse(page, 0.4);
  await button(page, 'Freeze').click();
  await expect(backlog).toHaveAttribute('aria-valuetext', /\d s/);
  await type(page, 'Speed', '2');
  await expect(backlog).toHaveAttribute('aria-valuetext', 'live');
  await page.getByRole('switch', { name: 'Skip pauses' }).check();
  await expect.poll(() => page.evaluate(() => globalThis.seen.worklets.at(-1).skipPauses)).toBe(true);

  for (const name of ['Freeze', 'Stop', 'Start']) await button(page, name).click();
  await expect(button(page, 'Freeze')).toHaveAttribute('aria-pressed', 'false');
  await hearShift(page, 10);
});

test('records the changed voice in silence, replays it and downloads it', async ({ page }) => {
  await page.context().grantPermissions(['microphone']);
  await visit(page, 'index#v=1&semitones=7&formant=0&preserveFormants=0', 'plain');
  await button(page, 'Record').click();
  await expect(button(page, 'Stop recording')).toHaveText(/0:0[1-9]/);
  await expect(meter(page, 'Output level')).toHaveAttribute('aria-valuetext', '−6 dB');
  expect((await listen(page)).db).toBeLessThan(-80);
  await button(page, 'Stop recording').click();
  const { sampleRate, channels } = readWav((await save(page, 'Download')).path);
  const end = channels[0].subarray(-0.5 * sampleRate);
  expect(Math.abs(cents(pitchOf(end, sampleRate), shifted(MICROPHONE_HZ, 7)))).toBeLessThan(5);
  expect(Math.abs(levelDb(end))).toBeLessThan(3);

  await toggle(page, 'Hear myself').check();
  await type(page, 'Volume', '50');
  await eventually(async () => expect((await listen(page)).db).toBeCloseTo(-12, 0));
  const replayed = await page.locator('audio').evaluate(async (audio) => {
    audio.loop = true;
    await audio.play();
    return audio.duration;
  });
  expect(replayed).toBeCloseTo(channels[0].length / sampleRate, 2);
  await hearSilence(page);
});

test('corrects, harmonises and drones in the chosen key, and traces both pitches', async ({ page }) => {
  await visit(page, 'index#v=1&source=file&semitones=0&formant=0&preserveFormants=0&correct=scale&key=D');
  // 30 cents under F♯3, with the harmonics of a voice.
  const partials = [1, 2, 3, 4].map((k) => tone(182 * k, 48000, 48000, 0.3 / k));
  await giveWav(page, [partials.reduce((sum, x) => sum.map((value, i) => value + x[i]))], { sampleRate: 48000 });
  await hear(page, 185, { within: 5, db: 9 });
  await expect(page.locator('.trace p')).toHaveText(/In F♯3 −(2[5-9]|3[0-2])¢Out F♯3 [+−]?[0-4]¢/);

  await page.getByRole('combobox', { name: 'Harmony' }).selectOption('Third and fifth');
  await eventually(async () => {
    const heard = await listen(page);
    // F♯, A and C♯: in D major the chord on F♯ is minor.
    for (const hz of [220, 277.2]) expect(Math.abs(levelAt(heard, hz) - levelAt(heard, 185))).toBeLessThan(4);
  });
  await choose(page, 'Robot');
  await hear(page, 146.83, { within: 5, ...ANY_LEVEL });
});

test('the key that is shown is heard at any Pitch, and a link of version 1 sounds as it did', async ({ page }) => {
  // 30 cents over F♯3. In C major that goes to G3, which version 1 then moved up to C4.
  const voice = harmonics(188, [1, 0.5, 0.3]);
  const [key, heard] = [page.getByRole('combobox', { name: 'Key' }), { within: 5, ...ANY_LEVEL }];
  await visit(page, 'index#v=1&source=file&correct=scale');
  await giveWav(page, [voice], { sampleRate: 48000 });
  await hear(page, 261.63, heard);
  await expect(key.locator(':checked')).toHaveText('F');
  // Five semitones up it is 30 cents over B3, which C major has and F major has not.
  await key.selectOption('C');
  await hear(page, 246.94, heard);
  await type(page, 'Pitch', '4.6');
  await elapse(page, 0.4);
  await hear(page, 246.94, heard);
  await type(page, 'Pitch', '5');
  await type(page, 'Amount', '50');
  await hear(page, Math.sqrt(246.94 * shifted(188, 5)), heard);
});

test('a preset moves any speaker to its own pitch', async ({ page }) => {
  await visit(page, 'index');
  for (const [preset, from, to] of [
    ['Woman', 120, 210],
    ['Woman', 260, 210],
    ['Man', 190, 110],
  ]) {
    await choose(page, preset);
    await giveWav(page, [harmonics(from, [1, 0.5, 0.3])], { sampleRate: 48000 });
    await expect
      .poll(async () => Number(await slider(page, 'Pitch').inputValue()))
      .toBe(Math.round(cents(to, from) / 100));
    await hear(page, to, { within: 20, ...ANY_LEVEL });
    expect(Number(await slider(page, 'Formant').inputValue())).toBeCloseTo(cents(to, from) / 300, 0);
  }
});

test('a shared link and a reload give the same sound, and never turn the speakers on', async ({ page }) => {
  await openLive(page);
  await type(page, 'Pitch', '-3,25');
  const link = await copy(page, 'Copy link');
  await expect(page).toHaveURL(link);
  await page.goto('about:blank');
  await page.goto(link);
  await expect(toggle(page, 'Hear myself')).not.toBeChecked();
  await toggle(page, 'Hear myself').check();
  await button(page, 'Start').click();
  await hearShift(page, -3.25);
});

test('says when the microphone is muted, and comes back from an interruption', async ({ page }) => {
  await page.addInitScript(() => (navigator.audioSession = { type: 'auto' }));
  await startLive(page);
  expect(await page.evaluate(() => navigator.audioSession.type)).toBe('play-and-record');
  await muteMicrophone(page, true);
  await expect(message(page, 'The microphone is muted')).toBeVisible();
  await muteMicrophone(page, false);
  await expect(message(page, 'Listening to')).toBeVisible();

  // As in Safari during a call: the context stops, and cannot be resumed until the call is over.
  await page.evaluate(async () => {
    const { context } = globalThis.seen.ear;
    context.resume = () => Promise.reject(new DOMException('Interrupted', 'InvalidStateError'));
    await context.suspend();
  });
  await expect(message(page, 'interrupted the sound')).toBeVisible();
  await page.evaluate(() => delete globalThis.seen.ear.context.resume);
  await page.locator('h1').click();
  await expect(message(page, 'Listening to')).toBeVisible();
  await slider(page, 'Pitch').fill('2');
  await hearShift(page, 2);
});

test('another microphone can be chosen while one is on, and is remembered until it is gone', async ({ page }) => {
  await startLive(page);
  await page.getByRole('combobox', { name: 'Device' }).selectOption({ label: 'Fake Audio Input 2' });
  await expect(message(page, 'Listening to “Fake Audio Input 2”')).toBeVisible();
  await expect.poll(() => trackStates(page)).toEqual(['ended', 'live']);
  await page.reload();
  await expect(page.getByRole('combobox', { name: 'Device' }).locator(':checked')).toHaveText('Fake Audio Input 2');
  await button(page, 'Start').click();
  await expect(message(page, 'Listening to “Fake Audio Input 2”')).toBeVisible();

  await page.evaluate(() => localStorage.setItem('rephase-demo/microphone/1', 'unplugged'));
  await page.reload();
  await button(page, 'Start').click();
  await expect(message(page, /^The microphone that you chose is not connected, so “Fake Default/)).toBeVisible();
  await page.evaluate(() => {
    navigator.mediaDevices.getUserMedia = () => Promise.reject(new DOMException('Starting audio failed', 'AbortError'));
  });
  for (const name of ['Stop', 'Start']) await button(page, name).click();
  await expect(message(page, /^The microphone would not start\. Close other programs/)).toBeVisible();
});

test('a visitor who refuses the microphone is told, and can use the voice or a file', async ({ page }) => {
  await visit(page, 'index');
  await expect(page.getByText('Wear headphones to hear')).toBeVisible();
  await button(page, 'Start').click();
  await expect(message(page, 'Permission to use the microphone was refused')).toBeVisible();
  await choose(page, 'Example');
  await choose(page, 'Chipmunk');
  await button(page, 'Start').click();
  await eventually(async () => expect((await listen(page)).db).toBeGreaterThan(-20));
  await giveWav(page, [tone(300, 8000, 8000)]);
  await hear(page, shifted(300, 10));
});

test('a lost microphone, a failed processor and a missing device each stop with a reason', async ({ page }) => {
  await startLive(page);
  await loseMicrophone(page);
  await expect(message(page, 'The microphone was lost')).toBeVisible();
  await page.locator('pre').scrollIntoViewIfNeeded();
  await expect(message(page, 'The microphone was lost')).toBeInViewport({ ratio: 1 });
  await button(page, 'Start').click();
  await hearShift(page, 10);
  await failProcessor(page);
  await expect(message(page, 'The audio processor failed')).toBeVisible();
  await expect.poll(() => trackStates(page)).toEqual(['ended', 'ended']);
  await removeMicrophones(page);
  await button(page, 'Start').click();
  await expect(message(page, 'No microphone was found')).toBeVisible();
  await expect(button(page, 'Start')).toBeVisible();
});
