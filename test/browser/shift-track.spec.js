import { expect } from '@playwright/test';
import { MICROPHONE_HZ, test, trackStates } from './demo-support.js';
import { open } from './open.js';

test.use({ permissions: ['microphone'] });
test.beforeEach(async ({ page }) => {
  await open(page, 'plain');
  await page.evaluate(async () => void (globalThis.media = await load('media')));
});

const states = (page) => page.evaluate(() => media.states());

test('a voice is heard changed through a call, on the way in and on the way out', ({ page }) =>
  page.evaluate(async (hz) => {
    const audio = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
    const [microphone] = (await navigator.mediaDevices.getUserMedia({ audio })).getAudioTracks();
    const voice = await rephase.shiftTrack(microphone, { semitones: -4 });
    const remote = await media.call(voice.track);
    // Nothing else plays the peer's track yet.
    const again = await rephase.shiftTrack(remote, { semitones: 12 });
    await media.hear(media.earOnTrack(again.track), measures.shifted(hz, 8), { db: Infinity });

    const ear = media.earOnTrack(remote);
    await media.hear(ear, measures.shifted(hz, -4), { db: Infinity });
    voice.setInput(media.toneTrack(600));
    microphone.stop();
    await media.hear(ear, measures.shifted(600, -4));
  }, MICROPHONE_HZ));

test('a MediaRecorder records it', async ({ page }) => {
  const hz = await page.evaluate(async () => {
    const { track } = await rephase.shiftTrack(media.toneTrack(440), { semitones: 7 });
    await media.hear(media.earOnTrack(track), measures.shifted(440, 7));
    const recorder = new MediaRecorder(new MediaStream([track]));
    recorder.start();
    await graph.elapse(media.ownContext(), 0.6);
    recorder.stop();
    const { data } = await graph.nextEvent(recorder, 'dataavailable');
    return measures.pitchOf((await graph.offline(1).decodeAudioData(await data.arrayBuffer())).getChannelData(0));
  });
  expect(Math.abs(hz - 659.3)).toBeLessThan(3);
});

test('it keeps no backlog, and follows the mute and the end of its present input', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const [first, second] = [media.toneTrack(440), media.toneTrack(300)];
    const voice = await rephase.shiftTrack(first, { semitones: 12 });
    const [ear, events] = [media.earOnTrack(voice.track), []];
    for (const type of ['mute', 'unmute', 'ended'])
      voice.track.addEventListener(type, () => events.push(`${type} ${voice.track.muted}`));
    voice.shifter.rate.value = 0.5;
    first.enabled = false;
    await media.hearSilence(ear);
    first.enabled = true;
    await media.hear(ear, 880);
    const { backlog } = voice.shifter;

    // No desktop browser interrupts a track, so the system's part is played here.
    for (const muted of [true, false]) {
      Object.defineProperty(first, 'muted', { value: muted, configurable: true });
      first.dispatchEvent(new Event(muted ? 'mute' : 'unmute'));
    }
    voice.setInput(null);
    first.stop();
    await media.hearSilence(ear);
    voice.setInput(second);
    await media.hear(ear, 600);
    second.stop();
    await graph.nextEvent(voice.track, 'ended');
    return {
      backlog,
      events,
      state: voice.track.readyState,
      late: await graph.refusal(() => voice.setInput(media.toneTrack(1))),
    };
  });
  expect(seen).toEqual({
    backlog: 0,
    events: ['mute true', 'unmute false', 'mute true', 'unmute false', 'ended false'],
    state: 'ended',
    late: expect.stringContaining('The shifted track has ended'),
  });
  await expect.poll(() => states(page)).toEqual(['closed']);
});

test('a listener on a lost input can give it another in time', async ({ page }) => {
  const state = await page.evaluate(async () => {
    const lost = media.toneTrack(440);
    const voice = await rephase.shiftTrack(lost, { semitones: 12 });
    lost.onended = () => voice.setInput(media.toneTrack(300));
    lost.stop();
    lost.dispatchEvent(new Event('ended'));
    await media.hear(media.earOnTrack(voice.track), 600);
    return voice.track.readyState;
  });
  expect(state).toBe('live');
});

test('stopping the output frees it, for an app that forgets dispose', async ({ page }) => {
  await page.evaluate(async () => (await rephase.shiftTrack(media.toneTrack(440))).track.stop());
  await expect.poll(() => states(page)).toEqual(['closed']);
});

test('its own context, which the app cannot know of, starts again on a gesture', async ({ page }) => {
  await page.evaluate(async () => {
    await rephase.shiftTrack(media.toneTrack(440));
    await graph.elapse(media.contexts[0], 0.05);
    // As a phone call does.
    await media.contexts[0].suspend();
  });
  await page.mouse.click(5, 5);
  await expect.poll(() => states(page)).toEqual(['running']);
});

for (const kind of ['native', 'standardized', 'tone']) {
  test(`it works in a context that it is given, and leaves that open: ${kind}`, async ({ page }) => {
    const seen = await page.evaluate(async (kind) => {
      const { context, raw } = await (await load('contexts')).create(kind);
      const input = media.toneTrack(440);
      const [first, second] = await Promise.all(
        [5, 7].map((semitones) => rephase.shiftTrack(input, { context, semitones })),
      );
      first.dispose();
      await media.hear(media.earOnTrack(second.track), measures.shifted(440, 7));
      const states = [raw.state, input.readyState, first.track.readyState];
      await Promise.all([graph.nextEvent(second.track, 'ended'), raw.close()]);
      return states;
    }, kind);
    expect(seen).toEqual(['running', 'live', 'ended']);
  });
}

test('ten fast mounts and unmounts leave no live track or context', async ({ page }) => {
  const seen = await page.evaluate(async () => {
    const outputs = [];
    const { createMediaStreamDestination } = AudioContext.prototype;
    AudioContext.prototype.createMediaStreamDestination = function () {
      outputs.push(createMediaStreamDestination.call(this));
      return outputs.at(-1);
    };
    const input = media.toneTrack(440);
    const outcomes = [
      await media.mountTenTimes(
        (signal) => rephase.shiftTrack(input, { signal }),
        (voice) => voice.dispose(),
      ),
      await media.mountTenTimes(
        (signal) => rephase.openMicrophone(media.ownContext(), { signal }),
        (microphone) => microphone.close(),
      ),
    ];
    return { outcomes, outputs: [...new Set(outputs.map(({ stream }) => stream.getTracks()[0].readyState))] };
  });
  expect(seen).toEqual({ outcomes: Array(2).fill(['AbortError', 'made']), outputs: ['ended'] });
  await expect.poll(() => states(page)).toEqual(Array(10).fill('closed'));
  await expect.poll(() => trackStates(page)).toEqual(Array(10).fill('ended'));
});

test('bad arguments are refused by name, and leave no context open', async ({ page }) => {
  const refusals = await page.evaluate(async () => {
    const [track, ended] = [media.toneTrack(440), media.toneTrack(440)];
    ended.stop();
    const canvas = document.createElement('canvas');
    canvas.getContext('2d');
    const calls = [
      [new MediaStream([track])],
      [canvas.captureStream().getTracks()[0]],
      [ended],
      [track, { semitones: 700 }],
      [track, { rate: 0.8 }],
      [track, { context: graph.offline(1) }],
    ];
    return Promise.all(calls.map((given) => graph.refusal(() => rephase.shiftTrack(...given))));
  });
  expect(refusals).toEqual(
    [
      /^TypeError: track must be an audio MediaStreamTrack, .* not a MediaStream$/,
      /not a video track$/,
      /^Error: track has ended$/,
      /^RangeError: semitones must be a number from -24 to 24, not 700$/,
      /^TypeError: options.rate is unknown/,
      /^TypeError: context must be a live one/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  await expect.poll(() => states(page)).toEqual(['closed']);
});
