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

test('six stems that are told to seek in one task stay together to the sample', async ({ page }) => {
  const spreads = await page.evaluate(async () => {
    const context = new AudioContext({ sampleRate: 48000, latencyHint: 0 });
    const buffer = [signals.tone(440, 8 * 48000)];
    const stems = await Promise.all(Array.from({ length: 6 }, () => rephase.createPlayer(context, { buffer })));
    for (const stem of stems) stem.connect(context.destination);
    await graph.elapse(context, 0.05);
    const spreads = [];
    for (let round = 0; round < 12; round++) {
      await Promise.all(stems.map((stem) => stem.start()));
      const seeks = stems.map((stem) => {
        // A slow page: blocks are rendered between the commands.
        for (const end = performance.now() + (round % 3); performance.now() < end;);
        return stem.seek(3);
      });
      await Promise.all(seeks);
      await graph.elapse(context, 0.03);
      await Promise.all(stems.map((stem) => stem.pause()));
      await graph.elapse(context, 0.05);
      const places = stems.map((stem) => Math.round(48000 * stem.position));
      spreads.push(Math.min(...places) > 3 * 48000 ? Math.max(...places) - Math.min(...places) : NaN);
    }
    await context.close();
    return spreads;
  });
  expect(spreads).toEqual(Array(12).fill(0));
});

test('six new stems that are started at once are together in each of 200 tries', async ({ page }) => {
  test.setTimeout(240_000);
  const spreads = await page.evaluate(async () => {
    const context = new AudioContext({ sampleRate: 48000, latencyHint: 0 });
    const buffer = [signals.tone(440, 10 * 48000)];
    const spreads = [];
    for (let round = 0; round < 200; round++) {
      const stems = await Promise.all(Array.from({ length: 6 }, () => rephase.createPlayer(context, { buffer })));
      for (const stem of stems) stem.connect(context.destination);
      await Promise.all(stems.map((stem) => stem.start(0, 3)));
      while (stems[0].position === 3) await new Promise((resolve) => setTimeout(resolve));
      await Promise.all(stems.map((stem) => stem.pause()));
      await graph.elapse(context, 0.02);
      const places = stems.map((stem) => 48000 * stem.position);
      spreads.push(Math.max(...places) - Math.min(...places));
      for (const stem of stems) stem.dispose();
    }
    await context.close();
    return spreads;
  });
  expect(spreads).toEqual(Array(200).fill(0));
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

test('heardPosition is where the browser says that the speaker is', async ({ page, browserName }) => {
  test.skip(browserName !== 'chromium', "Firefox's timestamp leaves the output latency out");
  const [heard, position] = await page.evaluate(async () => {
    const context = new AudioContext({ sampleRate: 48000, latencyHint: 0.1 });
    const player = await rephase.createPlayer(context, { buffer: [signals.tone(440, 60 * 48000)], rate: 2 });
    player.connect(context.destination);
    await graph.elapse(context, 0.2);
    const when = context.currentTime + 1;
    await player.start(when);
    await graph.elapse(context, 1.6);
    const errors = [];
    while (errors.length < 41) {
      await new Promise((resolve) => setTimeout(resolve, 17));
      const { contextTime, performanceTime } = context.getOutputTimestamp();
      const atSpeaker = contextTime + (performance.now() - performanceTime) / 1000 - when;
      errors.push([player.heardPosition, player.position].map((place) => Math.abs(place / 2 - atSpeaker)));
    }
    await context.close();
    return [0, 1].map((n) => errors.map((pair) => pair[n]).sort((a, b) => a - b)[20]);
  });
  expect(heard).toBeLessThan(0.005);
  expect(position).toBeGreaterThan(0.05);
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
    const first = Math.ceil(context.currentTime) + 0.5;
    for (let n = 0; n < 80; n++) {
      const when = first + n / 50;
      player.start(when, 0);
      player.stop(when + 0.008);
      // A native source marks the time, half a period later.
      graph.play(context, [clip.map((sample) => -sample)], when + 0.01).connect(sum);
    }
    const gains = Array.from({ length: 200 }, () => new GainNode(context));
    while (context.currentTime < first + 1.7) {
      for (const end = performance.now() + 40; performance.now() < end;) {
        for (const gain of gains) gain.connect(context.destination);
        for (const gain of gains) gain.disconnect();
      }
      await new Promise((resolve) => setTimeout(resolve));
    }
    await graph.elapse(context, 0.1);
    await context.close();
    const samples = recorded();
    const edges = (sign) =>
      [...samples.keys()].filter((i) => sign * samples[i] > 0.1 && !(sign * samples[i - 1] > 0.1));
    return { ours: edges(1), theirs: edges(-1) };
  });
  expect(theirs).toHaveLength(80);
  expect(ours).toEqual(theirs.map((frame) => frame - 480));
});
