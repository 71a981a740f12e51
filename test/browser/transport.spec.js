import { expect } from '@playwright/test';
import { open, test } from './open.js';

test.beforeEach(({ page }) => open(page));

test('a player starts, stops and ends as an AudioBufferSourceNode does', async ({ page }) => {
  const results = await page.evaluate(async () => {
    const scripts = [
      [1, (source) => [source.start(0.5), source.stop()]],
      [1, (source) => [source.start(0, 0.5, 0.25)]],
      [0.5, (source) => [source.start(0.1, 0.5, 0.25)]],
      [1, (source) => [source.start(0, 0.5, 5)]],
    ];
    const results = [];
    for (const [rate, script] of scripts) {
      const context = graph.offline(1, 2);
      const buffer = context.createBuffer(1, 48000, 48000);
      buffer.copyToChannel(signals.tone(440, 48000), 0);
      const ours = await rephase.createPlayer(context, { buffer, rate });
      const theirs = new AudioBufferSourceNode(context, { buffer, playbackRate: rate });
      const merger = new ChannelMergerNode(context, { numberOfInputs: 2 });
      merger.connect(context.destination);
      [ours, theirs].forEach((source, c) => source.connect(merger, 0, c));
      const ended = new Promise((resolve) => (ours.onended = resolve));
      await Promise.all([ours, theirs].flatMap(script));
      const output = await graph.rendered(context);
      await ended;
      const spans = (samples) =>
        measures.findSounds(samples, 0.01, 200).flatMap((span) => span.map((at) => Math.round(at / 480)));
      results.push(output.map(spans));
    }
    return results;
  });
  expect(results).toEqual([[], [0, 25], [10, 60], [0, 50]].map((spans) => [spans, spans]));
});

test('six stems, old and new, stay together to the sample though each message comes blocks after the last', async ({
  page,
}) => {
  const rounds = await page.evaluate(async () => {
    const { oneAtATime, stepped } = await load('stepped');
    const { context, advance } = await stepped();
    const options = { buffer: [signals.tone(440, 8 * 48000)], loop: { start: 2 } };
    const stems = [];
    const tell = (command) =>
      oneAtATime(
        () => stems.map(command),
        () => advance(0.01),
      );
    const rounds = [];
    await advance(0.05);
    for (let round = 0; round <= 6; round++) {
      // A new stem has run no block, and so does not know the time.
      for (const stem of stems.splice(0, round)) stem.dispose();
      while (stems.length < 6) stems.push(await rephase.createPlayer(context, options));
      for (const stem of stems) stem.connect(context.destination);
      for (const command of [(stem) => stem.start(0, 2), (stem) => stem.seek(3)]) {
        await tell(command);
        await advance(0.05);
        rounds.push(stems.map((stem) => Math.round(48000 * stem.position)));
      }
      await tell((stem) => stem.pause());
      await advance(0.05);
      rounds.push(stems.map((stem) => Math.round(48000 * stem.position)));
    }
    return rounds;
  });
  expect(rounds).toHaveLength(21);
  for (const places of rounds) {
    expect(places[0]).toBeGreaterThan(2 * 48000);
    expect(places).toEqual(Array(6).fill(places[0]));
  }
});

test('with fade 0 a player gives the very samples of an AudioBufferSourceNode', async ({ page }) => {
  const residual = await page.evaluate(async () => {
    const context = graph.offline(1, 2);
    const buffer = context.createBuffer(1, 48000, 48000);
    buffer.copyToChannel(signals.tone(443, 48000), 0);
    const ours = await rephase.createPlayer(context, { buffer, fade: 0, loop: { start: 0.25, end: 0.5 } });
    const theirs = new AudioBufferSourceNode(context, { buffer, loop: true, loopStart: 0.25, loopEnd: 0.5 });
    const merger = new ChannelMergerNode(context, { numberOfInputs: 2 });
    merger.connect(context.destination);
    [ours, theirs].forEach((source, c) => source.connect(merger, 0, c));
    await Promise.all([ours, theirs].flatMap((source) => [source.start(0.125, 0.125), source.stop(0.875)]));
    return measures.residualDb(...(await graph.rendered(context)));
  });
  expect(residual).toBeLessThan(-100);
});

// The live soak holds it against a real device's timestamps.
test('heardPosition is where the browser says that the speaker is', async ({ page }) => {
  const { heard, position, played } = await page.evaluate(async () => {
    const { context, advance } = await (await load('stepped')).stepped();
    const player = await rephase.createPlayer(context, { buffer: [signals.tone(440, 60 * 48000)], rate: 2 });
    player.connect(context.destination);
    await advance(0.05);
    const when = context.currentTime + 0.1;
    await player.start(when);
    await advance(0.5);
    // A device with 0.1 s of latency, whose last timestamp is 5 ms old and was 0.115 s behind the context.
    performance.now = () => 1005;
    const timestamp = { contextTime: context.currentTime - 0.115, performanceTime: 1000 };
    const device = { state: 'running', baseLatency: 0.02, outputLatency: 0.1, getOutputTimestamp: () => timestamp };
    for (const [name, value] of Object.entries(device)) Object.defineProperty(context, name, { value });
    return { heard: player.heardPosition, position: player.position, played: context.currentTime - when };
  });
  expect(heard / 2).toBeCloseTo(played - 0.11, 3);
  expect(position / 2).toBeCloseTo(played, 2);
});

test('render takes a real AudioBuffer', async ({ page }) => {
  const [length, hz] = await page.evaluate(async () => {
    const buffer = new AudioBuffer({ length: 22050, sampleRate: 22050 });
    buffer.copyToChannel(signals.tone(440, 22050, 22050), 0);
    const [output] = await rephase.render(buffer, { duration: 2, preservePitch: false });
    return [output.length, measures.pitchOf(output, 22050)];
  });
  expect([length, hz]).toEqual([44100, expect.closeTo(220, 1)]);
});

test('starts are on their frames while the graph is edited without a break', async ({ page }) => {
  const { ours, theirs } = await page.evaluate(async () => {
    const context = new AudioContext({ sampleRate: 48000 });
    const clip = new Float32Array(240).fill(0.25);
    const player = await rephase.createPlayer(context, { buffer: [clip] });
    const sum = new GainNode(context);
    player.connect(sum);
    const recorded = await graph.record(sum);
    // The clock stands still while the starts are scheduled, so that none can be late.
    await context.suspend();
    const first = Math.ceil(10 * context.currentTime) / 10 + 0.2;
    const commands = [];
    for (let n = 0; n < 80; n++) {
      const when = first + n / 50;
      commands.push(player.start(when, 0), player.stop(when + 0.008));
      // A native source marks the time, half a period later.
      graph.play(context, [clip.map((sample) => -sample)], when + 0.01).connect(sum);
    }
    await Promise.all(commands);
    await context.resume();
    const gains = Array.from({ length: 200 }, () => new GainNode(context));
    while (context.currentTime < first + 1.7) {
      for (let edit = 0; edit < 50; edit++) {
        for (const gain of gains) gain.connect(context.destination);
        for (const gain of gains) gain.disconnect();
      }
      await new Promise((resolve) => setTimeout(resolve));
    }
    // A last mark shows that the recorder's messages have all come.
    graph.play(context, [new Float32Array(4800).fill(0.05)]).connect(sum);
    while (!recorded().includes(Math.fround(0.05))) await graph.elapse(context, 0.05);
    await context.close();
    const samples = recorded();
    const edges = (sign) =>
      [...samples.keys()].filter((i) => sign * samples[i] > 0.1 && !(sign * samples[i - 1] > 0.1));
    return { ours: edges(1), theirs: edges(-1) };
  });
  expect(theirs).toHaveLength(80);
  expect(ours).toEqual(theirs.map((frame) => frame - 480));
});
