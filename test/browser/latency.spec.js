import { expect } from '@playwright/test';
import { open, test } from './open.js';

test.beforeEach(({ page }) => open(page, 'plain'));

test('finds DelayNodes of 0, 10 and 250 ms to the sample, live and offline', async ({ page }) => {
  const { results, baseLatency } = await page.evaluate(async () => {
    const { delay } = await load('latency-paths');
    const live = new AudioContext({ sampleRate: 48000 });
    const measure = (context, seconds) =>
      rephase.measureLatency(context, { through: delay(context, seconds), trials: 3 });
    const results = await Promise.all(
      [0, 0.01, 0.25].flatMap((seconds) => [measure(live, seconds), measure(graph.offline(3), seconds)]),
    );
    return { results, baseLatency: live.baseLatency };
  });
  expect(results.map(({ trials }) => trials.map(({ latency }) => latency * 48000))).toEqual(
    [0, 0, 480, 480, 12000, 12000].map((frames) => [frames, frames, frames]),
  );
  expect(results[2]).toMatchObject({
    status: 'measured',
    method: 'waveform',
    median: 0.01,
    jitter: 0,
    sampleRate: 48000,
  });
  expect(results[2].confidence).toBeGreaterThan(0.99);
  expect(results[2].reported.baseLatency).toBe(baseLatency);
  expect(results[3].reported).toEqual({ baseLatency: null, outputLatency: null, inputLatency: null, underruns: null });
});

test('reports the output latency, but never asks Firefox on Linux, where that can deadlock', async ({
  page,
  browserName,
}) => {
  const { asked, reported } = await page.evaluate(async () => {
    const context = new AudioContext();
    let asked = false;
    Object.defineProperty(context, 'outputLatency', { get: () => ((asked = true), 0.03) });
    const { reported } = await rephase.measureLatency(context, {
      through: new GainNode(context),
      trials: 3,
      maxLatency: 0.05,
    });
    return { asked, reported };
  });
  const hangs = browserName === 'firefox' && process.platform === 'linux';
  expect([asked, reported.outputLatency]).toEqual(hangs ? [false, null] : [true, 0.03]);
});

test('finds a live shifter at +7 within 1 ms, and tells of each trial', async ({ page }) => {
  const { result, latency, told } = await page.evaluate(async () => {
    const context = new AudioContext();
    const shifter = await rephase.createShifter(context, { semitones: 7 });
    const told = [];
    const onTrial = (trial, index) => (told[index] = trial);
    const result = await rephase.measureLatency(context, { through: shifter, maxLatency: 0.05, onTrial });
    return { result, latency: shifter.latency, told };
  });
  expect(result.method).toBe('envelope');
  expect(Math.abs(result.median - latency)).toBeLessThan(0.001);
  expect(told).toHaveLength(7);
  expect(told).toEqual(result.trials);
});

test('finds an inverting chain with a louder echo, in noise at 0 dB', async ({ page }) => {
  const { median, jitter } = await page.evaluate(async () => {
    const { delay } = await load('latency-paths');
    const context = graph.offline(6);
    const [input, output] = [delay(context, 0.01), new GainNode(context, { gain: -1 })];
    input.connect(output);
    input
      .connect(delay(context, 0.03))
      .connect(new GainNode(context, { gain: 2 }))
      .connect(output);
    graph.play(context, [signals.noise(context.length, 1, 0.25 * Math.sqrt(3))]).connect(output);
    return rephase.measureLatency(context, { through: { input, output } });
  });
  expect([median, jitter]).toEqual([0.01, 0]);
});

test('takes the nodes and contexts of standardized-audio-context and Tone', async ({ page }) => {
  const [exact, shifted] = await page.evaluate(async () => {
    const [{ standardized, Tone }, { QUICK, delay }] = [await load('latency-wrappers'), await load('latency-paths')];
    const wrapped = [new standardized.AudioContext(), new standardized.OfflineAudioContext(1, 96000, 48000)];
    const tones = [Tone.getContext(), new Tone.OfflineContext(2, 2, 48000)];
    await Tone.start();
    const ends = [new Tone.Gain(), new Tone.Delay(0.02), new Tone.Volume(-6)];
    Tone.connectSeries(...ends);
    const paths = [
      ...wrapped.map((context) => [context, delay(context, 0.02)]),
      ...tones.map((context) => [context, new Tone.Delay({ context, delayTime: 0.02 })]),
      [tones[0], { input: ends[0], output: ends[2] }],
    ];
    return Promise.all([
      Promise.all(paths.map(([context, through]) => rephase.measureLatency(context, { through, ...QUICK }))),
      Promise.all(
        [-12, -5, 1, 7, 12].map((pitch) => {
          const context = new Tone.OfflineContext(1, 2.5, 48000);
          return rephase.measureLatency(context, {
            through: new Tone.PitchShift({ context, pitch }),
            trials: 5,
            maxLatency: 0.1,
          });
        }),
      ),
    ]);
  });
  expect(exact.map(({ median }) => median)).toEqual([0.02, 0.02, 0.02, 0.02, 0.02]);
  // Tone.PitchShift crossfades two delays that sweep from 0 to 0.1 s, each loudest halfway.
  for (const { median } of shifted) expect(Math.abs(median - 0.05)).toBeLessThan(0.01);
});

test('gives no number when it hears nothing, or only noise', async ({ page }) => {
  const results = await page.evaluate(async () => {
    const context = new AudioContext();
    const [silent, noisy] = [context.createGain(), context.createGain()];
    Object.assign(graph.play(context, [signals.noise(100000)]), { loop: true }).connect(noisy);
    const { QUICK } = await load('latency-paths');
    const paths = [silent, noisy].flatMap((output) => [
      { through: { input: context.createGain(), output } },
      { microphone: output },
    ]);
    return Promise.all(paths.map((path) => rephase.measureLatency(context, { ...path, ...QUICK })));
  });
  expect(results).toMatchObject(
    ['silent', 'silent', 'noise', 'noise'].map((status) => ({ status, median: null, jitter: null, confidence: 0 })),
  );
});

test('leaves the graph as it was, after a result, an abort or a callback that throws', async ({ page }) => {
  const outcomes = await page.evaluate(async () => {
    const { QUICK, countConnections } = await load('latency-paths');
    const connections = countConnections();
    const context = new AudioContext();
    const through = context.createGain();
    through.connect(context.destination);
    const [midway, atOnce] = [new AbortController(), new AbortController()];
    const attempts = [
      () => ({}),
      () => ({ signal: AbortSignal.abort(new Error('before')) }),
      () => (queueMicrotask(() => atOnce.abort(new Error('loading'))), { signal: atOnce.signal }),
      () => ({ signal: midway.signal, trials: 32, onTrial: () => midway.abort(new Error('midway')) }),
      () => ({ onTrial: () => AbortSignal.abort(new Error('mine')).throwIfAborted() }),
    ];
    const outcomes = [];
    for (const options of attempts) {
      const refusal = await graph.refusal(() => rephase.measureLatency(context, { through, ...QUICK, ...options() }));
      outcomes.push([refusal, connections()]);
    }
    return outcomes;
  });
  expect(outcomes).toEqual(
    [null, 'Error: before', 'Error: loading', 'Error: midway', 'Error: mine'].map((refusal) => [refusal, 1]),
  );
});

test('rejects on a context that is, or becomes, suspended or closed', async ({ page }) => {
  const refusals = await page.evaluate(async () => {
    const { QUICK } = await load('latency-paths');
    const attempt = async (stop, early) => {
      const context = new AudioContext();
      const through = context.createGain();
      await context.resume();
      if (early) await context[stop]();
      const onTrial = (_, index) => index === 0 && context[stop]();
      return graph.refusal(() => rephase.measureLatency(context, { through, ...QUICK, trials: 32, onTrial }));
    };
    return Promise.all(['suspend', 'close'].flatMap((stop) => [attempt(stop, true), attempt(stop, false)]));
  });
  const suspended = expect.stringMatching(/^Error: context is suspended: call context.resume/);
  expect(refusals).toEqual([suspended, suspended, 'Error: context is closed', 'Error: context is closed']);
});

test('refuses bad arguments by name', async ({ page }) => {
  const refusals = await page.evaluate(() => {
    const context = graph.offline(1);
    const through = context.createGain();
    const attempts = [
      { through, trails: 3 },
      { through, trials: 2 },
      { through, maxLatency: 500 },
      { through, signal: true },
      { through, microphone: through },
      { through: context.createOscillator() },
      { through: [through] },
      { through: graph.offline(1).createGain() },
      { through },
      through,
      {},
    ];
    return Promise.all(attempts.map((options) => graph.refusal(() => rephase.measureLatency(context, options))));
  });
  expect(refusals).toEqual(
    [
      'options.trails is unknown',
      'trials must be a whole number from 3 to 32',
      'maxLatency must be a number from 0.05 to 5',
      'signal must be an AbortSignal',
      'must be left out with through',
      'through must be an audio node with an input',
      'or { input, output } of a chain, not an array',
      'through must belong to context',
      'context must be at least 5.9 seconds long',
      'options must be { through: node }',
      'an offline context has no round trip',
    ].map((text) => expect.stringContaining(text)),
  );
});
