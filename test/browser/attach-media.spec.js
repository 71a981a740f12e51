import { expect } from '@playwright/test';
import { hear, test } from './demo-support.js';
import { open } from './open.js';

/** `attach` plays an element into an ear, in the test's own context. */
test.beforeEach(async ({ page }) => {
  await open(page, 'plain');
  await page.evaluate(async () => {
    globalThis.media = await load('media');
    globalThis.attach = async (options, element = media.elementOf(signals.tone(440, 30 * 48000))) => {
      const destination = media.ownContext().createGain();
      const attached = await rephase.attachMedia(element, { destination, ...options });
      await element.play();
      return { element, attached, destination, ear: media.earOn(destination) };
    };
  });
});

const states = (page) => page.evaluate(() => media.states());

test('the pitch is right at speeds 0.5, 0.75 and 2, and far beyond, with bypass on and off', ({ page }) =>
  page.evaluate(() =>
    Promise.all(
      [
        [0.5, 0.125, 1],
        [0.75, 8, 1.5],
        [2, 0.75, 0.25],
      ].map(async (speeds) => {
        const { element, attached, ear } = await globalThis.attach({ semitones: 2 });
        for (const speed of speeds) {
          element.playbackRate = speed;
          for (const bypass of [false, true]) {
            attached.bypass = bypass;
            await media.hear(ear, bypass ? 440 : measures.shifted(440, 2));
          }
        }
      }),
    ),
  ));

test('at a change of speed the correction meets the changed sound', async ({ page }) => {
  const wrongSeconds = await page.evaluate(async () => {
    const { element, destination, ear } = await globalThis.attach(
      { latency: 0.12 },
      media.elementOf(signals.tone(2000, 30 * 48000)),
    );
    const { context } = ear;
    const recorded = await graph.record(destination);
    await media.hear(ear, 2000);
    const wrong = [];
    for (const speed of [0.75, 1, 1.25, 1, 0.75]) {
      const from = recorded().length;
      element.playbackRate = speed;
      await graph.elapse(context, 0.3);
      const sound = recorded().subarray(from);
      const parts = Array.from({ length: sound.length / 256 }, (_, n) => sound.subarray(256 * n, 256 * (n + 1)));
      const isWrong = (part) => Math.abs(measures.cents(measures.pitchOf(part, context.sampleRate), 2000)) > 100;
      wrong.push((256 * parts.filter(isWrong).length) / context.sampleRate);
    }
    return wrong;
  });
  // Corrected at once, it would be wrong for the whole latency every time. A busy page only adds to it.
  expect(Math.min(...wrongSeconds), `${wrongSeconds}`).toBeLessThan(0.06);
});

test('a shift too large to add to the drift is still right', ({ page }) =>
  page.evaluate(async () => {
    const { element, ear } = await globalThis.attach({ semitones: 24 });
    element.playbackRate = 0.5;
    await media.hear(ear, 1760);
  }));

test('the formants stay, or move as asked, at another speed', async ({ page }) => {
  const semitones = await page.evaluate(async () => {
    // A voice at 150 Hz with one broad formant, at 1500 Hz.
    const gains = Array.from({ length: 30 }, (_, h) => 0.01 + 0.5 * Math.exp(-((Math.log2((h + 1) / 10) / 0.5) ** 2)));
    const second = signals.harmonics(150, gains);
    const centre = (x, sampleRate) => {
      const power = measures.powerSpectrum(x);
      const sum = (weigh) => power.reduce((total, value, k) => total + (k ? value * weigh(k) : 0), 0);
      return 12 * (sum(Math.log2) / sum(() => 1) + Math.log2(sampleRate / 2 / power.length));
    };
    const cases = [{ preserveFormants: true }, { preserveFormants: true, formant: -3 }, {}];
    return Promise.all(
      cases.map(async (options) => {
        const element = media.elementOf(signals.join(...Array(10).fill(second)));
        element.playbackRate = 0.75;
        const { ear } = await globalThis.attach({ semitones: 3, ...options }, element);
        while (element.currentTime < 0.6) await media.pause(20);
        return centre(media.samplesOf(ear), ear.context.sampleRate) - centre(second, 48000);
      }),
    );
  });
  [0, -3, 3].forEach((wanted, i) => expect(Math.abs(semitones[i] - wanted), `${semitones}`).toBeLessThan(0.7));
});

test("another library's preservesPitch changes nothing until detach, and then applies", ({ page }) =>
  page.evaluate(async () => {
    const { element, attached, ear } = await globalThis.attach({ semitones: 2 });
    for (const [playbackRate, preservesPitch] of [
      [0.75, true],
      [2, false],
    ]) {
      element.playbackRate = playbackRate;
      await graph.nextEvent(element, 'ratechange');
      element.preservesPitch = preservesPitch;
      await media.hear(ear, measures.shifted(440, 2));
    }
    // As an extension's script does, which sees none of the element's own members.
    Reflect.set(HTMLMediaElement.prototype, 'preservesPitch', false, element);
    await media.hear(ear, measures.shifted(440, 2));
    attached.detach();
    await media.hear(ear, 880);
    element.preservesPitch = true;
    await media.hear(ear, 440);
  }));

test('with no context it plays aloud, can be attached again, and rests when it is not needed', async ({ page }) => {
  const attach = (semitones) =>
    page.evaluate(async (semitones) => {
      const video = (globalThis.video ??= media.elementOf(signals.tone(440, 30 * 48000), 'video'));
      (globalThis.attached ??= []).push(await rephase.attachMedia(video, { semitones }));
      await video.play();
    }, semitones);
  await attach(12);
  await hear(page, 880);
  await attach(-12);
  await page.evaluate(() => globalThis.attached[0].detach());
  await hear(page, 220);
  await page.evaluate(() => globalThis.attached[1].detach());
  await hear(page, 440);
  await page.evaluate(() => globalThis.video.pause());
  await expect.poll(() => states(page)).toEqual(['suspended']);
  await page.evaluate(() => globalThis.video.play());
  await expect.poll(() => states(page)).toEqual(['running']);
  // A remount: the context is told to rest and to run in one task.
  await page.evaluate(async () => {
    globalThis.video.pause();
    (await rephase.attachMedia(globalThis.video)).detach();
    await rephase.attachMedia(globalThis.video, { semitones: 12 });
    await globalThis.video.play();
  });
  await hear(page, 880);
});

test('ten fast mounts and unmounts leave no context running, and the element still plays', async ({ page }) => {
  const outcomes = await page.evaluate(() => {
    globalThis.video = media.elementOf(signals.tone(440, 30 * 48000), 'video');
    const mount = (signal) => rephase.attachMedia(globalThis.video, { semitones: 5, signal });
    return media.mountTenTimes(mount, (attached) => attached.detach());
  });
  expect(outcomes).toEqual(['AbortError', 'made']);
  // The browser has tied the element to one of them.
  await expect.poll(async () => (await states(page)).filter((state) => state !== 'closed')).toEqual(['suspended']);
  await page.evaluate(() => globalThis.video.play());
  await hear(page, 440);
});

test('an aborted call leaves the element untouched, and no context', async ({ page }) => {
  const refusal = await page.evaluate(async () => {
    const [element, controller] = [media.elementOf(signals.tone(440, 30 * 48000)), new AbortController()];
    const refusal = graph.refusal(() => rephase.attachMedia(element, { signal: controller.signal }));
    controller.abort();
    await media.hear((await globalThis.attach({ semitones: 12 }, element)).ear, 880);
    return refusal;
  });
  expect(refusal).toMatch(/^AbortError/);
  await expect.poll(() => states(page)).toEqual(['closed']);
});

test('of two calls at once the later is heard, even if it is ready first', ({ page }) =>
  page.evaluate(async () => {
    const element = media.elementOf(signals.tone(440, 30 * 48000));
    // The first node's commands are slow.
    const { postMessage } = MessagePort.prototype;
    MessagePort.prototype.postMessage = function (...message) {
      if (message[0]?.type !== 'begin') return postMessage.apply(this, message);
      MessagePort.prototype.postMessage = postMessage;
      setTimeout(() => this.postMessage(...message), 200);
    };
    const [early, late] = await Promise.all([12, -12].map((semitones) => globalThis.attach({ semitones }, element)));
    early.attached.detach();
    await media.hear(late.ear, 220);
  }));

for (const kind of ['standardized', 'tone']) {
  test(`it plays into a node of a wrapped context: ${kind}`, async ({ page }) => {
    await page.evaluate(async (kind) => {
      const { context, raw } = await (await load('contexts')).create(kind);
      const destination = kind === 'tone' ? context.destination : raw.destination;
      const element = media.elementOf(signals.tone(440, 30 * 48000));
      await rephase.attachMedia(element, { destination, semitones: 12 });
      element.playbackRate = 0.75;
      await element.play();
    }, kind);
    await hear(page, 880);
  });
}

test('what cannot work is refused with the reason', async ({ page }) => {
  const refusals = await page.evaluate(async () => {
    const { element, attached } = await globalThis.attach({ semitones: 3 });
    const foreign = Object.assign(new Audio(), {
      preload: 'none',
      src: location.href.replace('127.0.0.1', 'localhost'),
    });
    const attempts = [
      () => rephase.attachMedia(null),
      () => rephase.attachMedia(element, { semitones: 300 }),
      () => rephase.attachMedia(element, { latency: 80 }),
      () => rephase.attachMedia(element, { destination: 'speakers' }),
      () => rephase.attachMedia(element, { context: new AudioContext() }),
      () => rephase.attachMedia(foreign),
      () => rephase.attachMedia(Object.assign(new Audio(), { srcObject: new MediaStream([media.toneTrack(440)]) })),
      () => (attached.semitones = '2'),
      () => (attached.rate = 2),
    ];
    const refusals = [];
    for (const attempt of attempts) refusals.push(await graph.refusal(attempt));
    await media.ownContext().close();
    return [...refusals, await graph.refusal(() => rephase.attachMedia(element)), String(attached.semitones)];
  });
  expect(refusals).toEqual(
    [
      /^TypeError: element must be a <video> or an <audio>, not null/,
      /^RangeError: semitones must be a number from -24 to 24/,
      /^RangeError: latency must be a number from 0.01 to 0.12/,
      /^TypeError: destination must be an AudioNode/,
      /ties it to that context for good. Leave context and destination out/,
      /another origin.*crossorigin="anonymous"/,
      /give its track to shiftTrack/,
      /^TypeError: semitones must be a number/,
      /set the element's playbackRate/,
      /Its context is closed, so use a new element/,
      /^3$/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
});
