import { expect } from '@playwright/test';
import { tone } from '../support/signals.js';
import { writeWav } from '../support/wav.js';
import { open, test } from './open.js';
import { TONES, openWithTone } from './tone-versions.js';

test.beforeEach(async ({ page }, testInfo) => {
  const path = testInfo.outputPath('beep.wav');
  writeWav(path, tone(440, 24000), 48000);
  await page.route('**/beep.wav', (route) => route.fulfill({ path }));
});

// The clip has a note every half second: 0, 2, 4 and 6 semitones. A quarter note lasts as long. Each case gives the
// notes that are heard in the middle of each half second.
const _ = null;
const CASES = [
  ['keeps pitch and speed apart', { pitch: 5, playbackRate: 0.5 }, (p) => p.start(0), [5, 5, 7, 7, 9, 9]],
  ['takes a time, an offset and a duration as notes', {}, (p) => p.start('4n', '4n', '2n'), [_, 2, 4, _, _, _]],
  ['counts a duration in the clip', { rate: 0.5 }, (p) => p.start(0, 0, 1), [0, 0, 2, 2, _, _]],
  ['starts by itself', { autostart: true }, () => {}, [0, 2, 4, 6, _, _]],
  ['loops', { loop: true, loopStart: '4n', loopEnd: 1.5 }, (p) => p.start(0), [2, 4, 2, 4, 2, 4]],
  ['takes an offset round the loop', { loop: true }, (p) => p.start(0, 3), [4, 6, 0, 2, 4, 6]],
  ['plays backwards', { playbackRate: -1 }, (p) => p.start(0), [6, 4, 2, 0, _, _]],
  ['starts again at a stop', {}, (p) => p.start(0).stop(1).start(1).stop(2.5), [0, 2, 0, 2, 4, _]],
  ['drops the stop of a play that is restarted', {}, (p) => p.start(0, 0, 1).start(0.5), [0, 0, 2, 4, 6, _]],
  ['seeks', {}, (p) => p.start(0).stop(1.5).seek(1, 0.5).seek(0, 2), [0, 4, 6, _, _, _]],
  ['ramps', {}, (p) => p.start(0).semitones.rampTo(-12, 0.1, 0.9), [0, 2, -8, -6, _, _]],
  ['withdraws a start with a stop', { loop: true }, (p) => p.start(0).stop(0.5).start(1.5).stop(1), [0, _, _, _, _, _]],
  ['keeps each of several stops', {}, (p) => p.start(0).stop(0.5).start(1).stop(1.5), [0, _, 0, _, _, _]],
  ['drops a stop that comes after the end', {}, (p) => p.start(0, 1.5).stop(1.5).start(1), [6, _, 0, 2, 4, 6]],
  ['ends a loop with the buffer', { loop: true, loopStart: 1, loopEnd: 9 }, (p) => p.start(0), [4, 6, 4, 6, 4, 6]],
  ['is reversed by its option', { reverse: true }, (p) => p.start(0, 0.5), [4, 2, 0, _, _, _]],
  ['is reversed for later starts', {}, (p) => p.start(0, 0, 1).set({ reverse: true }).start(1), [0, 2, 6, 4, 2, 0]],
  [
    'keeps scheduled notes when it gets another buffer',
    {},
    (p) => Object.assign(p.start(0.5, 0, 1), { buffer: p.buffer.slice(1.5) }).start(2),
    [_, 0, 2, _, 6, _],
  ],
  ['plays what its buffer is set to', {}, (p) => p.buffer.set(p.buffer.slice(1)) && p.start(0), [4, 6, _, _, _, _]],
  [
    'is retriggered whenever its state is stopped',
    {},
    (p) => [0, 1, 2].map((time) => p.context.setTimeout(() => p.state === 'stopped' && p.start('+0', 1.5), time)),
    [6, _, 6, _, 6, _],
  ],
  [
    'is restarted by onstop, at the end of a ramped rate',
    {},
    (p) => {
      p.rate.setValueAtTime(2, 0).linearRampToValueAtTime(0.5, 0.8).setValueAtTime(1, 1.5);
      p.start(0, 0, 1.35).onstop = () => p.start('+0', 0.5);
    },
    [0, 2, 4, 2, 4, 6],
  ],
  [
    'leaves a loop when it is told to',
    { loop: true, loopEnd: 1 },
    (p) => p.start(0).context.setTimeout(() => (p.loop = false), 1.2),
    [0, 2, 0, 2, 4, 6],
  ],
  [
    'lets another player resume after its own duration is over',
    {},
    (p) => {
      new p.constructor(p.buffer).toDestination().sync().start(0, 0, 0.1);
      p.sync().start(0).context.transport.start(0).pause(0.5).start(1);
    },
    [0, _, 2, 4, 6, _],
  ],
  [
    'resumes where it paused after a change of rate',
    {},
    (p) => {
      p.rate.setValueAtTime(0.5, 1);
      p.sync().start(0).context.transport.start(0).pause(1.5).start(2);
    },
    [0, 2, 4, _, 4, 6],
  ],
  [
    'joins the Transport at its rate',
    { rate: 0.5 },
    (p) => p.sync().start(0).context.transport.start(0, 2),
    [4, 4, 6, 6, _, _],
  ],
  [
    'obeys a synced stop at a time that has passed',
    {},
    (p) => {
      p.sync().start(0).context.transport.start(0);
      p.context.setTimeout(() => p.stop(0.5), 1);
    },
    [0, 2, _, _, _, _],
  ],
  ['mutes', { mute: true }, (p) => p.start(0), [_, _, _, _, _, _]],
  [
    'follows the Transport',
    {},
    (p) => p.sync().start(0).context.transport.start(0.5, 0.5).stop(1.5),
    [_, 2, 4, _, _, _],
  ],
];

for (const version of TONES) {
  test(`plays what it is told to in Tone.Offline, without awaiting ready, on ${version}`, async ({ page }) => {
    await openWithTone(page, version);
    for (const [title, options, script, expected] of CASES) {
      const notes = await page.evaluate(
        async ([options, script]) => {
          const { Player, offline, bufferOf, notesAt, scale } = await load('tone');
          const output = await offline(3, () => {
            (0, eval)(script)(new Player({ url: bufferOf(scale([0, 2, 4, 6], 0.5)), ...options }).toDestination());
          });
          return notesAt(output, [0.2, 0.7, 1.2, 1.7, 2.2, 2.7]);
        },
        [options, String(script)],
      );
      expect.soft(notes, title).toEqual(expected);
    }
  });

  test(`keeps its place through the Transport's pauses and jumps at another rate, on ${version}`, async ({ page }) => {
    await openWithTone(page, version);
    const [resumed, progress, end] = await page.evaluate(async () => {
      const { Player, RATE, offline, bufferOf } = await load('tone');
      let progress;
      // Each sample is a tenth of its place.
      const url = () => bufferOf(Float32Array.from({ length: 4 * RATE }, (_, i) => i / RATE / 10));
      const paused = await offline(4, ({ transport }) => {
        const player = new Player(url()).toDestination().sync().start(0);
        player.context.setTimeout(() => (player.playbackRate = 0.5), 2.1);
        player.context.setTimeout(() => (player.playbackRate = 1), 3.2);
        player.context.setTimeout(() => (progress = player.progress), 3.7);
        transport.start(0).pause(3.1).start(3.5);
      });
      const joined = await offline(7.5, ({ transport }) => {
        new Player({ url: bufferOf(signals.tone(440, 4 * RATE)), playbackRate: 0.5 }).toDestination().sync().start(0);
        transport.start(0, 1);
      });
      return [10 * paused[3.6 * RATE] - 0.1, progress - 0.2, measures.findSounds(joined, 0.1, 480)[0][1] / RATE];
    });
    for (const place of [resumed, progress]) expect(place).toBeCloseTo(2.6, 2);
    expect(end).toBeCloseTo(7, 1);
  });
}

test('fades as Tone.Player does, and a fading note sounds on under the next', async ({ page }) => {
  await open(page);
  const [ours, theirs] = await page.evaluate(async () => {
    const { Tone, Player, RATE, offline, bufferOf } = await load('tone');
    const levels = [];
    for (const Class of [Player, Tone.Player]) {
      const output = await offline(2.5, () => {
        const url = bufferOf(new Float32Array(RATE).fill(0.5));
        new Class({ url, fadeIn: 0.1, fadeOut: '8n' }).toDestination().start(0).start(0.5).start(1.6, 0, 0.6);
      });
      levels.push(Array.from({ length: 100 }, (_, i) => output[(i * RATE) / 40]));
    }
    return levels;
  });
  expect(theirs[24]).toBeCloseTo(0.8, 2);
  ours.forEach((level, i) => expect(level, `at ${i / 40} s`).toBeCloseTo(theirs[i], 2));
});

test('on a live context, keeps a duration while the page is busy, and obeys every stop', async ({ page }) => {
  await open(page);
  const { seconds, stops } = await page.evaluate(async () => {
    const { Tone, Player, bufferOf } = await load('tone');
    const context = new AudioContext({ sampleRate: 48000 });
    Tone.setContext(context);
    let stops = 0;
    const player = new Player({ url: bufferOf(signals.tone(440, 96000)), loop: true, onstop: () => stops++ });
    const output = new GainNode(context);
    player.connect(output);
    const recorded = await graph.record(output);
    await player.ready;
    // Firefox connects the recorder only when this task ends.
    await graph.elapse(context, 0.05);
    player.start('+0.1', 0, 0.3);
    for (const end = performance.now() + 800; performance.now() < end;);
    while (stops < 1) await graph.elapse(context, 0.02);
    player.start('+0.3').stop();
    await graph.elapse(context, 0.6);
    await context.close();
    return { seconds: measures.findSounds(recorded(), 0.01, 200).map(([from, to]) => (to - from) / 48000), stops };
  });
  expect(seconds).toEqual([expect.closeTo(0.3, 2)]);
  expect(stops).toBe(2);
});

test('ends when another node drives its rate, and frees the nodes of a sound that it has left', async ({ page }) => {
  await open(page);
  const log = await page.evaluate(async () => {
    const { Tone, Player, bufferOf } = await load('tone');
    const { postMessage } = MessagePort.prototype;
    const log = [];
    MessagePort.prototype.postMessage = function (message, ...rest) {
      if (message?.type === 'dispose') log.push('freed');
      postMessage.call(this, message, ...rest);
    };
    const player = new Player(bufferOf(signals.tone(440, 12000))).toDestination();
    new Tone.Signal(2).connect(player.rate);
    await player.ready;
    await new Promise((resolve) => {
      player.set({ onstop: resolve }).start().buffer = bufferOf(signals.tone(220, 12000));
      log.push(player.state);
    });
    log.push(player.state);
    while (!log.includes('freed')) await graph.elapse(player.context, 0.02);
    return log;
  });
  expect(log).toEqual(['started', 'stopped', 'freed']);
});

test('loads an address, a loading buffer or another sound, and says when it has stopped', async ({ page }) => {
  await open(page);
  const log = await page.evaluate(async () => {
    const { Tone, Player, untilNote } = await load('tone');
    const log = [];
    const player = new Player('/beep.wav', () => log.push('onload'));
    const late = new Player(new Tone.ToneAudioBuffer('/beep.wav'));
    log.push(player.loaded);
    await Tone.loaded();
    log.push(player.loaded, late.loaded, Math.round(100 * player.buffer.duration));
    await new Promise((resolve) => {
      player.toDestination().set({ onstop: resolve }).start();
      log.push(player.state);
    });
    log.push(player.state);
    player.set({ loop: true, pitch: 3, autostart: true });
    await player.load('/beep.wav');
    await untilNote(player, 3);
    log.push(player.state, player.stop().state);
    player.dispose();
    return log;
  });
  expect(log).toEqual([false, 'onload', true, true, 50, 'started', 'stopped', 'onload', 'started', 'stopped']);
});

test('refuses bad arguments, reports a failed load, and can be disposed before ready', async ({ page }) => {
  await open(page);
  const messages = await page.evaluate(async () => {
    const { Tone, Player } = await load('tone');
    const attempts = [
      () => new Player(3),
      () => new Player({ playbackRate: 17 }),
      () => new Player({ fadeIn: -1 }),
      () => new Player().start(),
      () => new Player('/missing.wav').start().ready,
      () => new Player(new Tone.ToneAudioBuffer()).ready,
      () => new Player('/beep.wav').dispose().start(),
    ];
    const early = new Player('/beep.wav').start();
    const { ready } = early;
    early.dispose();
    await ready;
    return Promise.all(attempts.map(graph.refusal));
  });
  const patterns = [
    /url must/,
    /playbackRate .* -16 to 16/,
    /fadeIn .* 0 or more/,
    /url, or call load/,
    /missing\.wav/,
    /empty/,
    /disposed/,
  ];
  expect(messages).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
});

test('reads `consistency` when it is made, though its nodes come later', async ({ page }) => {
  await open(page);
  const same = await page.evaluate(async () => {
    const { Player, offline, bufferOf } = await load('tone');
    const sound = signals.mix(signals.tone(220, 24000), signals.noise(24000, 1, 0.1));
    const play = (passes, later) =>
      offline(0.25, () => {
        const consistency = { passes };
        const player = new Player({ playbackRate: 1.5, consistency }).toDestination();
        consistency.passes = later;
        player.buffer = bufferOf(sound);
        player.start(0);
      });
    const wanted = await play(4, 4);
    return [await play(4, 0), await play(0, 0)].map((heard) => heard.every((value, i) => value === wanted[i]));
  });
  expect(same).toEqual([true, false]);
});
