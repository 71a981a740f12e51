import { expect, test } from '@playwright/test';
import { tone } from '../support/signals.js';
import { writeWav } from '../support/wav.js';
import { open } from './open.js';

test.beforeEach(async ({ page }, testInfo) => {
  const path = testInfo.outputPath('beep.wav');
  writeWav(path, tone(440, 24000), 48000);
  await page.route('**/beep.wav', (route) => route.fulfill({ path }));
  await open(page);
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
  ['mutes', { mute: true }, (p) => p.start(0), [_, _, _, _, _, _]],
  [
    'follows the Transport',
    {},
    (p) => p.sync().start(0).context.transport.start(0.5, 0.5).stop(1.5),
    [_, 2, 4, _, _, _],
  ],
];

test('plays what it is told to in Tone.Offline, without awaiting ready', async ({ page }) => {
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

test('loads an address, a loading buffer or another sound, and says when it has stopped', async ({ page }) => {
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
  const messages = await page.evaluate(async () => {
    const { Tone, Player } = await load('tone');
    const attempts = [
      () => new Player(3),
      () => new Player({ playbackRate: 17 }),
      () => new Player({ fadeIn: 1 }),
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
    /fadeIn is unknown/,
    /url, or call load/,
    /missing\.wav/,
    /empty/,
    /disposed/,
  ];
  expect(messages).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
});
