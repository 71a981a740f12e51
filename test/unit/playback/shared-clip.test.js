import { afterEach, describe, expect, test, vi } from 'vitest';
import { members } from '../../../worklet/conductor.ts';
import { between } from '../../support/drive.js';
import { residualDb } from '../../support/measures.js';
import { playerOf } from '../../support/players.js';
import { Context } from '../../support/processors.js';
import { noise } from '../../support/signals.js';

afterEach(() => vi.restoreAllMocks());

describe('the copy of the clip', () => {
  test('is taken during the call if the clip is short', async () => {
    const clip = noise(4800);
    const given = clip.slice();
    const making = playerOf(given);
    given.fill(0);
    const player = await making;
    await player.start();
    expect(residualDb(player.play(0.1), clip)).toBeLessThan(-100);
  });

  test('lets other tasks run if it is long, and is whole', async () => {
    let clock = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (clock += 4));
    const clip = noise(60 * 48000);
    const read = [];
    const copyFromChannel = (target, _, start) => {
      target.set(clip.subarray(start, start + target.length));
      read.push(start);
    };
    const buffer = {
      sampleRate: 48000,
      numberOfChannels: 1,
      length: clip.length,
      copyFromChannel,
      getChannelData() {},
    };
    const making = playerOf(null, { buffer });
    const duringCall = read.length;
    const player = await making;
    expect(duringCall).toBeLessThan(read.length);
    await player.start(0, 57);
    expect(residualDb(between(player.play(3), 0.01), between(clip, 57.01))).toBeLessThan(-100);
  });

  test('is refused if the clip is transferred on the way', async () => {
    let clock = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (clock += 4));
    const clip = new Float32Array(60 * 48000);
    const making = playerOf(clip);
    structuredClone(clip, { transfer: [clip.buffer] });
    await expect(making).rejects.toThrow(/buffer was transferred/);
  });
});

describe.each([0.1, 50])('players of one clip of %d s', (seconds) => {
  const lastTenth = async (player) => {
    await player.start(0, seconds - 0.1);
    return between(player.play(0.1), 0.01);
  };

  test('share one copy, which lasts until the last is disposed', async () => {
    const [context, clip] = [new Context(48000), noise(seconds * 48000)];
    const [first, second] = await Promise.all([0, 1].map(() => playerOf(clip, {}, context)));
    const { clips } = [...members.values()].at(-1).conductor;
    const other = await playerOf(noise(480), {}, context);
    first.dispose();
    const making = playerOf(clip, {}, context);
    if (seconds < 1) second.dispose();
    const third = await making;
    expect([...clips.values()].map(([{ length }]) => length)).toEqual([clip.length, 480]);
    second.dispose();
    expect(residualDb(await lastTenth(third), between(clip, seconds - 0.09))).toBeLessThan(-100);
    third.dispose();
    await other.events();
    expect(clips.size).toBe(1);
  });

  test('each play it as it was when they were made', async () => {
    const [context, clip] = [new Context(48000), noise(seconds * 48000)];
    const before = await playerOf(clip, {}, context);
    const old = clip.at(-100);
    clip[clip.length - 100] = 0.9;
    const after = await playerOf(clip, {}, context);
    expect((await lastTenth(before)).at(-100)).toBeCloseTo(old, 5);
    expect((await lastTenth(after)).at(-100)).toBeCloseTo(0.9, 5);
  });
});

test('a short clip that cannot be read is refused with the reason', async () => {
  const buffer = {
    sampleRate: 48000,
    numberOfChannels: 1,
    length: 100,
    getChannelData() {},
    copyFromChannel() {
      throw new Error('The buffer is gone');
    },
  };
  await expect(playerOf(null, { buffer })).rejects.toThrow('The buffer is gone');
});
