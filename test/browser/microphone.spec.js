import { expect } from '@playwright/test';
import { build } from 'vite';
import {
  MICROPHONE_HZ,
  hear,
  hearSilence,
  loseMicrophone,
  removeMicrophones,
  test,
  trackStates,
} from './demo-support.js';
import { open } from './open.js';

const refusalOf = (page, options) =>
  page.evaluate((given) => graph.refusal(() => rephase.openMicrophone(new AudioContext(), given)), options);

/** Opens a microphone to the speakers, as the global `microphone`, and returns its track's settings. */
const openMicrophone = (page, options) =>
  page.evaluate(async (given) => {
    const context = new AudioContext();
    await context.suspend();
    const microphone = (globalThis.microphone = await rephase.openMicrophone(context, given));
    microphone.connect(context.destination);
    return { label: microphone.label, ...globalThis.seen.tracks.at(-1).getSettings() };
  }, options);

/** Firefox's stand-in microphone is always granted, has a fixed level and no processing, and ignores made-up events. */
const chromiumTest = test.extend({
  page: ({ page, browserName }, use) => {
    test.skip(browserName !== 'chromium', 'It needs Chromium’s stand-in microphone');
    return use(page);
  },
});

const processing = (on) => ({ echoCancellation: on, noiseSuppression: on, autoGainControl: on });

test.describe('with permission', () => {
  test.use({ permissions: ['microphone'] });
  test.beforeEach(({ page }) => open(page));

  chromiumTest('is heard untouched, resumes its context, and closes', async ({ page }) => {
    expect(await openMicrophone(page)).toMatchObject(processing(false));
    await hear(page, MICROPHONE_HZ);
    await page.evaluate(() => [1, 2].forEach(() => globalThis.microphone.close()));
    expect(await trackStates(page)).toEqual(['ended']);
    await hearSilence(page);
  });

  chromiumTest('turns voice processing on when asked', async ({ page }) => {
    expect(await openMicrophone(page, { voiceProcessing: true })).toMatchObject(processing(true));
  });

  chromiumTest('opens the device that is asked for, and no other', async ({ page }) => {
    const { deviceId, label } = await page.evaluate(async () =>
      (await navigator.mediaDevices.enumerateDevices()).findLast(({ kind }) => kind === 'audioinput').toJSON(),
    );
    expect(deviceId).not.toBe('default');
    expect(await openMicrophone(page, { deviceId })).toMatchObject({ deviceId, label });
    expect(await refusalOf(page, { deviceId: 'gone' })).toMatch(/^OverconstrainedError: No microphone has this/);
  });

  chromiumTest('passes constraints through, over what voiceProcessing asks for', async ({ page }) => {
    const constraints = { echoCancellation: true, noiseSuppression: undefined };
    expect(await openMicrophone(page, { constraints })).toMatchObject({ ...processing(false), echoCancellation: true });
    expect(await refusalOf(page, { constraints: { channelCount: { exact: 30 } } })).toBe(
      'OverconstrainedError: No microphone meets constraints.channelCount.',
    );
  });

  test('changes its device, and keeps its connections, its stream and its muting', async ({ page }) => {
    await openMicrophone(page);
    const seen = await page.evaluate(async () => {
      const { microphone, seen } = globalThis;
      const devices = (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === 'audioinput');
      const { mediaStream } = microphone;
      mediaStream.getTracks()[0].enabled = false;
      await Promise.all([microphone.setDevice(), microphone.setDevice(devices.at(-1).deviceId)]);
      const refusal = await graph.refusal(() => microphone.setDevice('gone'));
      const tracks = mediaStream.getTracks().map((track) => [track === seen.tracks.at(-1), track.enabled]);
      mediaStream.getTracks()[0].enabled = true;
      return { named: microphone.label === devices.at(-1).label, tracks, refusal };
    });
    expect(seen).toEqual({
      named: true,
      tracks: [[true, false]],
      refusal: expect.stringMatching(/^OverconstrainedError: No microphone has this/),
    });
    expect(await trackStates(page)).toEqual(['ended', 'ended', 'live']);
    await hear(page, MICROPHONE_HZ, { db: 20 });
  });

  test('releases a device that comes after close, or after an abort', async ({ page }) => {
    await openMicrophone(page);
    const refusals = await page.evaluate(async () => {
      const { microphone } = globalThis;
      await Promise.all([microphone.setDevice(), microphone.close()]);
      // The user is slow to answer.
      const { getUserMedia } = navigator.mediaDevices;
      let answer;
      navigator.mediaDevices.getUserMedia = (constraints) =>
        new Promise((resolve) => (answer = () => resolve(getUserMedia(constraints))));
      const signal = AbortSignal.timeout(10);
      const refusal = await graph.refusal(() => rephase.openMicrophone(microphone.context, { signal }));
      answer();
      return [refusal.split(':')[0], await graph.refusal(() => microphone.setDevice())];
    });
    expect(refusals).toEqual(['TimeoutError', 'Error: The microphone is closed']);
    await expect.poll(() => trackStates(page)).toEqual(['ended', 'ended', 'ended']);
  });

  test('says when there is no device', async ({ page }) => {
    await removeMicrophones(page);
    expect(await refusalOf(page)).toMatch(/^NotFoundError: No microphone was found/);
  });

  chromiumTest('fires ended when the device is lost', async ({ page }) => {
    await openMicrophone(page);
    await page.evaluate(() => globalThis.microphone.addEventListener('ended', () => (globalThis.lost = true)));
    await loseMicrophone(page);
    expect(await page.evaluate(() => globalThis.lost)).toBe(true);
  });

  chromiumTest('fires mute and unmute when the system silences the device for a while', async ({ page }) => {
    await openMicrophone(page);
    const events = await page.evaluate(() => {
      const events = [];
      for (const type of ['mute', 'unmute']) globalThis.microphone.addEventListener(type, () => events.push(type));
      // No desktop browser interrupts a fake device, so the track's own events are raised here.
      for (const type of ['mute', 'unmute']) globalThis.seen.tracks.at(-1).dispatchEvent(new Event(type));
      return events;
    });
    expect(events).toEqual(['mute', 'unmute']);
  });

  test('releases the device when its context closes', async ({ page }) => {
    await openMicrophone(page);
    await page.evaluate(() => globalThis.microphone.context.close());
    await expect.poll(() => trackStates(page)).toEqual(['ended']);
    expect(await page.evaluate(() => graph.refusal(() => rephase.openMicrophone(globalThis.microphone.context)))).toBe(
      'Error: context is closed',
    );
  });

  test('releases the device when its context closes while the user is asked', async ({ page }) => {
    const refusal = await page.evaluate(() => {
      const context = new AudioContext();
      const { getUserMedia } = navigator.mediaDevices;
      navigator.mediaDevices.getUserMedia = async (constraints) => {
        await Promise.all([graph.nextEvent(context, 'statechange'), context.close()]);
        return getUserMedia(constraints);
      };
      return graph.refusal(() => rephase.openMicrophone(context));
    });
    expect(refusal).toBe('Error: context is closed');
    expect(await trackStates(page)).toEqual(['ended']);
  });

  test('refuses bad arguments by name, before it asks', async ({ page }) => {
    expect(await refusalOf(page, { device: 'a' })).toMatch(/^TypeError: options.device is unknown/);
    expect(await refusalOf(page, { deviceId: 1 })).toMatch(/^TypeError: deviceId must be a string/);
    expect(await refusalOf(page, { constraints: true })).toMatch(/^TypeError: constraints must be an object/);
    expect(await refusalOf(page, { constraints: { audio: {} } })).toMatch(
      /^TypeError: constraints must be those of the track/,
    );
    expect(await refusalOf(page, { voiceProcessing: 1 })).toMatch(/^TypeError: voiceProcessing must be true or false/);
    expect(await page.evaluate(() => graph.refusal(() => rephase.openMicrophone(graph.offline(1))))).toMatch(
      /^TypeError: context must be a live one/,
    );
    expect(await trackStates(page)).toEqual([]);
  });
});

chromiumTest('says when permission is refused', async ({ page }) => {
  await open(page);
  expect(await refusalOf(page)).toMatch(/^NotAllowedError: Permission to use the microphone was refused/);
});

test('says when the page is insecure', async ({ page }) => {
  const lib = { entry: 'src/nodes/media/microphone.ts', name: 'rephase', formats: ['iife'] };
  const [{ output }] = await build({ configFile: false, logLevel: 'error', build: { lib, write: false } });
  await page.goto('data:text/html,');
  await page.addScriptTag({ content: output[0].code });
  const outcome = await page.evaluate(() =>
    rephase.openMicrophone(new AudioContext()).catch(({ name, message }) => [isSecureContext, name, message]),
  );
  expect(outcome).toEqual([false, 'SecurityError', expect.stringContaining('Use https or localhost')]);
});
