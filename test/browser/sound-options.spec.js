// The engine's tests judge the sound of these options. Here they must reach the engine through every kind of node.
import { expect } from '@playwright/test';
import { ISOLATIONS, open, test } from './open.js';

for (const face of ['shifter', 'player', 'Shifter', 'Player']) {
  test(`${face} obeys material, limit and tune, and refuses bad values by name`, async ({ page }) => {
    await open(page);
    const result = await page.evaluate(async (face) => {
      const { FACES } = await load('faces');
      const sound = (input, options, prepare = () => {}) => FACES[face](input, options, prepare);
      const pitch = async (...given) =>
        measures.pitchOf((await sound(signals.tone(450, 24000), ...given)).subarray(12000, 21000));
      // Equal harmonics in phase make tall pulses, which only a voice keeps.
      const harmonics = Array.from({ length: 20 }, (_, h) => h + 1);
      const pulses = new Float32Array(28800).map((_, i) => {
        const turns = (150 * i) / 48000 + 0.9 * Math.sin((2 * Math.PI * 5 * i) / 48000);
        return harmonics.reduce((sum, h) => sum + 0.04 * Math.cos(2 * Math.PI * h * turns), 0);
      });
      const crest = async (material) => {
        const heard = (await sound(pulses, { semitones: 5, material })).subarray(14400, 26400);
        return 20 * Math.log10(measures.peak(heard)) - measures.levelDb(heard, 1);
      };
      const loud = signals.noise(14400, 1, 1);
      const peak = async (options) => measures.peak(await sound(loud, { semitones: -5, ...options }));
      const seen = {};
      const set = (node) => {
        seen.first = node.tune;
        node.tune = { notes: [72] };
        try {
          node.tune = { key: 'H' };
        } catch (error) {
          seen.refusal = error.message;
        }
        seen.kept = node.tune;
      };
      const bad = [{ material: 'speech' }, { limit: 1 }, { tune: { glide: -1 } }];
      return {
        pitches: [
          await pitch({ tune: { key: 'A', scale: 'minor', steps: 2 } }),
          await pitch({ tune: { key: 'A' } }, (node) => (node.tune = null)),
          await pitch({}, set),
        ],
        seen,
        crestGain: (await crest('voice')) - (await crest('music')),
        peaks: [await peak({}), await peak({ limit: false })],
        refusals: await Promise.all(bad.map((options) => graph.refusal(() => sound(loud, options)))),
      };
    }, face);
    expect(result.pitches).toEqual([523.25, 450, 523.25].map((hz) => expect.closeTo(hz, 0)));
    expect(result.seen).toEqual({ first: null, refusal: expect.stringMatching(/^tune.key/), kept: { notes: [72] } });
    expect(result.crestGain).toBeGreaterThan(1);
    expect(result.peaks[0]).toBeLessThanOrEqual(1 + 1e-6);
    expect(result.peaks[1]).toBeGreaterThan(1.1);
    expect(result.refusals).toEqual(
      ['material', 'limit', 'tune.glide'].map((name) => expect.stringContaining(`${name} must`)),
    );
  });
}

for (const face of ['shifter', 'player']) {
  test(`an offline ${face} bounces a part that setTune has scheduled`, async ({ page }) => {
    await open(page);
    const pitches = await page.evaluate(async (face) => {
      const { FACES } = await load('faces');
      const schedule = (node) => Promise.all([node.setTune({ notes: [72] }, 0.3), node.setTune({ notes: [67] }, 0.6)]);
      const heard = await FACES[face](signals.tone(450, 48000), {}, schedule);
      return [7200, 19200, 33600].map((at) => measures.pitchOf(heard.subarray(at, at + 6000)));
    }, face);
    expect(pitches).toEqual([450, 523.25, 392].map((hz) => expect.closeTo(hz, 0)));
  });
}

for (const isolation of ISOLATIONS) {
  test(`running nodes report inputHz and take a new tune, ${isolation}`, async ({ page }) => {
    await open(page, isolation);
    const before = await page.evaluate(async () => {
      globalThis.live = await (await load('faces')).playStepped(signals.tone(450, 48000));
      return globalThis.live.before;
    });
    const all = (value) => Array(4).fill(value);
    // Each reading moves the clock on. The setters cannot be awaited, so a change may take more than one.
    const inputs = () =>
      page.evaluate(async () => (await globalThis.live.hear(), globalThis.live.nodes.map((node) => node.inputHz)));
    const outputs = () =>
      page.evaluate(async () => (await globalThis.live.hear()).map((samples) => measures.pitchOf(samples)));
    expect(before).toEqual(all(null));
    await expect.poll(outputs).toEqual(all(expect.closeTo(450, 0)));
    await page.evaluate(() => globalThis.live.nodes.forEach((node) => (node.tune = { notes: [64] })));
    await expect.poll(outputs).toEqual(all(expect.closeTo(329.63, 0)));
    await expect.poll(inputs).toEqual(all(expect.closeTo(450, 0)));
    await page.evaluate(() => globalThis.live.stop());
    await expect.poll(inputs).toEqual(all(null));
  });
}

test("Tone's get and set carry tune, and set refuses what is fixed", async ({ page }) => {
  await open(page);
  const results = await page.evaluate(async () => {
    const { Shifter, Player } = await load('tone');
    return Promise.all(
      [Shifter, Player].map(async (Class) => [
        new Class().get().tune,
        new Class(new Class().set({ tune: { key: 'D' } }).get()).tune,
        new Class({ tune: { key: 'D' } }).set({ tune: null }).tune,
        await graph.refusal(() => new Class().set({ material: 'voice' })),
      ]),
    );
  });
  expect(results).toEqual(Array(2).fill([null, { key: 'D' }, null, expect.stringMatching(/material is fixed/)]));
});

test('both players keep the pitch at rate 16, and fire loop for each pass', async ({ page }) => {
  await open(page);
  const results = await page.evaluate(async () => {
    const { FACES } = await load('faces');
    const input = signals.join(signals.tone(440, 4 * 48000), signals.tone(660, 4 * 48000));
    const results = [];
    for (const face of ['player', 'Player']) {
      const heard = await FACES[face](input, { rate: 16 }, () => {});
      const pitches = [2400, 14400].map((at) => measures.pitchOf(heard.subarray(at, at + 7200)));
      let passes = 0;
      const count = () => passes++;
      // A node's events come in order, so its `ended` is after the last pass. Tone's class does not show its node.
      const ended = new Promise((resolve) => {
        const { dispatchEvent } = EventTarget.prototype;
        AudioWorkletNode.prototype.dispatchEvent = function (event) {
          if (event.type === 'ended') resolve();
          return dispatchEvent.call(this, event);
        };
      });
      // Seven seconds of the clip hold two whole passes of this loop.
      if (face === 'player') {
        const context = graph.offline(0.5);
        const node = await rephase.createPlayer(context, { buffer: [input], rate: 16, loop: { end: 3 } });
        node.addEventListener('loop', count);
        node.connect(context.destination);
        await node.start(0, 0, 7);
        await context.startRendering();
      } else {
        const { Player, bufferOf, offline } = await load('tone');
        const options = { url: bufferOf(input), rate: 16, loop: true, loopEnd: 3, onloop: count };
        await offline(0.5, () => void new Player(options).toDestination().start(0, 0, 7));
      }
      await ended;
      results.push([...pitches, passes]);
    }
    return results;
  });
  expect(results).toEqual(Array(2).fill([expect.closeTo(440, 0), expect.closeTo(660, 0), 2]));
});
