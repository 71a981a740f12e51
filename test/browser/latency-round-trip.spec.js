import { expect } from '@playwright/test';
import { test } from './latency-loopback.js';
import { open } from './open.js';

test('a 10 ms difference in the round trip measures 10 ms ± 1 sample', async ({ looped }) => {
  test.slow();
  await open(looped, 'plain');
  const differences = await looped.evaluate(async () => {
    const { measureBothSides } = await load('latency-paths');
    const context = new AudioContext({ sampleRate: 48000, latencyHint: 'playback' });
    const microphone = await rephase.openMicrophone(context);
    const differences = [];
    while (differences.length < 5) {
      const [dry, delayed] = await measureBothSides(context, microphone, 0.01);
      // A dropout changes the trip itself, on both sides at once, and lowers the confidence of a chirp that it cuts.
      dry.trials.forEach(({ latency, confidence }, i) => {
        const other = delayed.trials[i];
        if (Math.min(confidence, other.confidence) > 0.9)
          differences.push(Math.round(48000 * (other.latency - latency)));
      });
    }
    return differences.sort((a, b) => a - b);
  });
  expect(Math.abs(differences[differences.length >> 1] - 480), `${differences}`).toBeLessThanOrEqual(1);
});

test('opens the microphone itself, and releases it after a result, an abort or its loss', async ({ looped }) => {
  test.slow();
  await open(looped, 'plain');
  const { result, refusals, states } = await looped.evaluate(async () => {
    const { mediaDevices } = navigator;
    const ask = mediaDevices.getUserMedia.bind(mediaDevices);
    const streams = [];
    mediaDevices.getUserMedia = (constraints) => (streams[streams.length] = ask(constraints));
    const lastTrack = async () => (await streams.at(-1)).getAudioTracks()[0];

    const context = new AudioContext({ sampleRate: 48000, latencyHint: 'playback' });
    const abort = new AbortController();
    const aborted = graph.refusal(() => rephase.measureLatency(context, { signal: abort.signal }));
    abort.abort(new Error('during the prompt'));
    const onTrial = async () => (await lastTrack()).dispatchEvent(new Event('ended'));
    const refusals = [
      await aborted,
      await graph.refusal(() => rephase.measureLatency(context, { maxLatency: 0.05, trials: 32, onTrial })),
    ];
    let result;
    for (let run = 0; run < 10 && result?.status !== 'measured'; run++)
      result = await rephase.measureLatency(context, { trials: 3 });
    const states = (await Promise.all(streams)).map((stream) => stream.getAudioTracks()[0].readyState);
    return { result, refusals, states };
  });
  expect(refusals).toEqual(['Error: during the prompt', 'Error: The microphone was lost during the measurement']);
  expect(new Set(states)).toEqual(new Set(['ended']));
  expect(result).toMatchObject({
    status: 'measured',
    method: 'waveform',
    reported: { inputLatency: expect.any(Number) },
  });
  expect(result.median).toBeGreaterThan(result.reported.baseLatency);
});
