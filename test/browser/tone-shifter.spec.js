import { expect } from '@playwright/test';
import { open, test } from './open.js';

test.beforeEach(({ page }) => open(page));

test("takes PitchShift's constructor forms, and renders in Tone.Offline without awaiting ready", async ({ page }) => {
  const notes = await page.evaluate(async () => {
    const { Shifter, offline, feed, notesAt, scale } = await load('tone');
    const heard = [];
    for (const args of [[], [7], [{ pitch: -5, windowSize: 0.03 }], [{ semitones: 3, latency: 0.045 }]]) {
      heard.push(...notesAt(await offline(0.4, () => void feed(new Shifter(...args), scale([0]))), [0.2]));
    }
    return heard;
  });
  expect(notes).toEqual([0, 7, -5, 3]);
});

test('follows ramps, signals and Transport events that were set before ready', async ({ page }) => {
  const notes = await page.evaluate(async () => {
    const { Tone, Shifter, offline, feed, notesAt, scale } = await load('tone');
    const output = await offline(2.5, ({ transport }) => {
      const shifter = new Shifter(-12);
      feed(shifter, scale([0], 3));
      shifter.semitones.rampTo(12, '8n', 0.4);
      transport.schedule(() => (shifter.pitch = 4), 1);
      transport.start(0);
      new Tone.Signal(1).connect(shifter.wet).rampTo(0, 0.1, 1.5);
    });
    return notesAt(output, [0.2, 0.8, 1.3, 2]);
  });
  expect(notes).toEqual([-12, 12, 4, 0]);
});

test('delays the dry sound by latency, the wet by delayTime more, and shifts each echo again', async ({ page }) => {
  const result = await page.evaluate(async () => {
    const { Shifter, offline, feed, notesAt, scale } = await load('tone');
    const beep = signals.addBeep(new Float32Array(4800), 2400, 480);
    const through = (options, input = beep) => offline(1.2, () => void feed(new Shifter(options), input));
    const delays = [];
    for (const options of [{ wet: 0 }, {}, { delayTime: '8n' }])
      delays.push(measures.centroid(await through(options)) - measures.centroid(beep));
    const echoes = await through({ pitch: 4, delayTime: 0.3, feedback: 0.5 }, scale([0], 0.2));
    const [first, second] = [0.37, 0.69].map((at) => measures.levelDb(echoes.subarray(at * 48000, (at + 0.1) * 48000)));
    const mixed = await through({ wet: 0.5, pitch: 7 }, scale([0]));
    return {
      delays,
      notes: notesAt(echoes, [0.1, 0.37, 0.69, 1.01]),
      drop: first - second,
      mixedDb: measures.levelDb(mixed.subarray(9600, 38400)),
    };
  });
  expect(result).toEqual({
    delays: [960, 960, 12960].map((frames) => expect.closeTo(frames, 0)),
    notes: [null, 4, 8, 12],
    drop: expect.closeTo(6, 0),
    mixedDb: expect.closeTo(0, 0),
  });
});

test("gets and sets PitchShift's options", async ({ page }) => {
  const { ours, theirs, copied } = await page.evaluate(async () => {
    const { Tone, Shifter } = await load('tone');
    const options = { pitch: 3, wet: 0.5, feedback: 0.25, delayTime: '8n', windowSize: 0.05 };
    const [ours, theirs] = [Shifter, Tone.PitchShift].map((Effect) => [
      new Effect().get(),
      new Effect().set(options).get(),
    ]);
    return { ours, theirs, copied: new Shifter(ours[1]).get() };
  });
  expect(ours).toMatchObject(theirs);
  expect(copied).toEqual(ours[1]);
});

for (const kind of ['default', 'native']) {
  test(`plays live in a chain on Tone's ${kind} context, and Tone.loaded waits for it`, async ({
    page,
    browserName,
  }) => {
    test.skip(kind === 'native' && browserName === 'firefox', 'Tone’s own toDestination throws on such a context');
    const latency = await page.evaluate(async (kind) => {
      const { Tone, Shifter, untilNote } = await load('tone');
      if (kind === 'native') Tone.setContext(new AudioContext());
      const [shifter, last] = [new Shifter(5), new Tone.Gain()];
      new Tone.Oscillator(440).chain(shifter, last).start();
      let ready = false;
      void shifter.ready.then(() => (ready = true));
      await Tone.loaded();
      if (!ready) throw new Error('Tone.loaded did not wait');
      await untilNote(last, 5);
      shifter.pitch = -7;
      await untilNote(last, -7);
      shifter.dispose();
      return shifter.latency;
    }, kind);
    expect(latency).toBe(0.02);
  });
}

test('can be disposed before ready', async ({ page }) => {
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  const peak = await page.evaluate(async () => {
    const { Shifter, offline, feed, scale } = await load('tone');
    const output = await offline(0.3, async () => {
      const shifter = new Shifter({ pitch: 3, wet: 0.5 });
      feed(shifter, scale([0]));
      shifter.preserveFormants = true;
      await shifter.dispose().ready;
    });
    return measures.peak(output);
  });
  expect({ peak, errors }).toEqual({ peak: 0, errors: [] });
});

test('refuses bad options at once, and reports failures', async ({ page }) => {
  const messages = await page.evaluate(async () => {
    const { Shifter, offline } = await load('tone');
    const workletUrl = (await load('lifecycle')).faultyWorklet();
    const bad = [25, { pich: 1 }, { pitch: 1, semitones: 1 }, { feedback: 2 }, { latency: 1 }, { delayTime: -1 }];
    return [
      ...(await Promise.all(bad.map((first) => graph.refusal(() => new Shifter(first))))),
      await graph.refusal(() => new Shifter({ workletUrl: '/missing.js' }).ready),
      await new Promise((resolve) => {
        new Shifter({ workletUrl, formant: 12, onerror: ({ message }) => resolve(message) }).toDestination();
      }),
      await graph.refusal(() => offline(0.1, () => void new Shifter({ workletUrl: '/missing.js', onerror() {} }))),
    ];
  });
  const refusals = [/pitch .* -24 to 24/, /pich is unknown/, /only one/, /feedback .* 0 to 1/, /latency/, /delayTime/];
  const failures = [/missing\.js/, /processor failed/, /missing\.js/];
  expect(messages).toEqual([...refusals, ...failures].map((pattern) => expect.stringMatching(pattern)));
});

test('refuses an assignment to a signal or a fixed option, and says what to write', async ({ page }) => {
  const { messages, values } = await page.evaluate(async () => {
    const { Shifter, Player } = await load('tone');
    const [shifter, player] = [new Shifter(), new Player()];
    const mistakes = [
      () => (shifter.semitones = 5),
      () => (shifter.wet = 0.5),
      () => shifter.set({ latency: 0.1 }),
      () => (player.rate = 2),
      () => (player.material = 'voice'),
      () => (player.position = 1),
    ];
    const messages = await Promise.all(mistakes.map((mistake) => graph.refusal(mistake)));
    shifter.set({ wet: 0.25, formant: 2 });
    return { messages, values: [shifter.wet.value, shifter.get().formant, shifter.latency, player.position] };
  });
  const advice = ['semitones.value = x', 'wet.value = x', 'constructor', 'rate.value = x', 'constructor', 'seek('];
  expect(messages).toEqual(advice.map((text) => expect.stringContaining(text)));
  expect(values).toEqual([0.25, 2, 0.02, 0]);
});
