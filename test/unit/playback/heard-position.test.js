import { afterEach, describe, expect, test, vi } from 'vitest';
import { playerOf } from '../../support/players.js';
import { Context } from '../../support/processors.js';
import { tone } from '../../support/signals.js';

afterEach(() => vi.unstubAllGlobals());

const CLIP = tone(440, 4 * 48000);
/** 90 blocks in all, as over Bluetooth. */
const speaker = () => Object.assign(new Context(48000), { state: 'running', baseLatency: 0.04, outputLatency: 0.2 });

// prettier-ignore
test.each([
  ['a start and a pause', {}, (p) => [p.start(0.1, 0), p.pause(0.5003), p.start(0.6)]],
  ['seeks', { rate: 0.7 }, (p) => [p.start(), p.seek(3, 0.3001), p.seek(1, 0.4001), p.seek(2, 0.45)]],
  ['a short loop', { rate: 1.5, loop: { start: 1, end: 1.0731 } }, (p) => [p.start(0, 0.9)]],
  ['a loop backwards', { rate: -1, loop: { start: 1, end: 1.2001 } }, (p) => [p.start(0, 1.5)]],
  ['the end', { rate: 2 }, (p) => [p.start(0, 3)]],
  ['a time map', { timeMap: [[0.2, 0.5], [1, 0.7]] }, (p) => [p.start()]],
  ['a ramp of the rate', {}, (p) => [(p.rate.curve = (time) => 2 - 3 * time), p.start(0, 1)]],
])('heardPosition is what position was an output latency ago, through %s', async (_, options, script) => {
  vi.stubGlobal('crossOriginIsolated', true);
  const player = await playerOf(CLIP, options, speaker());
  await Promise.all(script(player));
  const positions = [];
  for (let block = 0; block < 500; block++) {
    player.pull(128);
    positions.push(player.position);
    // A jump that falls between two blocks may count for either.
    const past = [positions[block - 90], positions[block - 89]];
    const jumps = Math.abs(past[1] - past[0]) > 0.02;
    if (block >= 90 && !jumps) expect(Math.abs(player.heardPosition - past[0])).toBeLessThan(0.001);
  }
});

describe.each([true, false])('with shared memory %s, heardPosition', (shared) => {
  test('follows a change of the latency, and catches up after a pause or a suspension', async () => {
    vi.stubGlobal('crossOriginIsolated', shared);
    const context = speaker();
    const player = await playerOf(CLIP, {}, context);
    const heardAfter = async (seconds) => (player.play(seconds), await player.events(), player.heardPosition);
    await player.start(0, 1);
    expect(await heardAfter(0.2)).toBeCloseTo(1, 6);
    expect(await heardAfter(0.8)).toBeCloseTo(1.76, 6);
    context.outputLatency = 0.06;
    expect(player.heardPosition).toBeCloseTo(1.9, 6);
    context.state = 'suspended';
    expect(player.heardPosition).toBeCloseTo(2, 6);
    context.state = 'running';
    await player.pause(1.1);
    expect(await heardAfter(0.15)).toBeCloseTo(2.05, 6);
    expect(await heardAfter(0.1)).toBe(player.position);
  });
});
