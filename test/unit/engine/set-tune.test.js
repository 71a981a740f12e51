// `setTune` on the real nodes and processors. Pitches are MIDI note numbers.
import { describe, expect, test } from 'vitest';
import { delivered } from '../../../src/nodes/link/link.ts';
import { between } from '../../support/drive.js';
import { pitchOf } from '../../support/measures.js';
import { hzOf, noteOf, risesAbove } from '../../support/pitch-track.js';
import { mockPlayer, mockShifter } from '../../support/processors.js';
import { join, tone } from '../../support/signals.js';

const SUNG = 81.3;
const only = (note) => ({ notes: [note] });
const noteIn = (output, from, to = from + 0.1) => Number(noteOf(pitchOf(between(output, from, to))).toFixed(1));

/** Each gives a node, and a function that renders its next seconds. */
const NODES = {
  async shifter(options, input) {
    const node = await mockShifter({ channels: 1, ...options });
    return [node, (seconds) => node.pull(48000 * seconds, 128, [input.subarray(node.context.frame)])[0]];
  },
  async player(options, input) {
    const node = await mockPlayer({ buffer: [input], ...options });
    await node.start();
    return [node, (seconds) => node.pull(48000 * seconds)[0]];
  },
};

describe.each(Object.keys(NODES))('a %s', (kind) => {
  const open = (options, input = tone(hzOf(SUNG), 96000)) => NODES[kind](options, input);

  test('plays a part that was given in any order, each note on time', async () => {
    const [node, play] = await open();
    await Promise.all([node.setTune(null, 0.9), node.setTune(only(83), 0.3), node.setTune(only(86), 0.6)]);
    const output = play(1.2);
    expect([0.15, 0.45, 0.75, 1.05].map((time) => noteIn(output, time))).toEqual([SUNG, 83, 86, SUNG]);
    const late = risesAbove(output, hzOf(84.5), 0.5) - 0.6;
    expect(late).toBeGreaterThan(0);
    expect(late).toBeLessThan(0.025);
    node.dispose();
  });

  test('says which setting is in force', async () => {
    const [node, play] = await open({ tune: only(80) });
    await node.setTune(only(83), 0.3);
    expect(node.tune).toEqual(only(80));
    play(0.4);
    expect(node.tune).toEqual(only(83));
    node.dispose();
  });

  test('takes a past time for now, and of two settings for one time the later', async () => {
    const [node, play] = await open();
    await node.setTune(only(78), 0.1);
    play(0.2);
    await Promise.all([node.setTune(only(80), 0.05), node.setTune(only(85), 0.5), node.setTune(only(83), 0.5)]);
    expect(node.tune).toEqual(only(80));
    const output = play(0.6);
    expect([noteIn(output, 0.1), noteIn(output, 0.45), node.tune]).toEqual([80, 83, only(83)]);
    node.dispose();
  });

  test('drops the rest of a part when tune is assigned, but not for setTune', async () => {
    const [node, play] = await open();
    await Promise.all([node.setTune(only(83), 0.3), node.setTune(only(86), 0.8), node.setTune(only(80))]);
    const first = play(0.6);
    node.tune = null;
    await delivered(node);
    expect([noteIn(first, 0.15), noteIn(first, 0.45), noteIn(play(0.6), 0.4), node.tune]).toEqual([80, 83, SUNG, null]);
    node.dispose();
  });

  test('follows a part through a silence', async () => {
    const [node, play] = await open({}, join(new Float32Array(48000), tone(hzOf(SUNG), 48000)));
    await Promise.all(Array.from({ length: 500 }, (_, n) => node.setTune(only(80 + (n % 5)), n / 600)));
    expect(noteIn(play(1.4), 1.2)).toBe(84);
    node.dispose();
  });

  test('refuses a bad setting or time by name, and keeps the part', async () => {
    const [node, play] = await open();
    await node.setTune(only(83), 0.1);
    await expect(node.setTune({ amount: 50 }, 0.1)).rejects.toThrow(/tune\.amount .* 0 to 1/);
    for (const when of [-1, NaN, Infinity, '1']) await expect(node.setTune(null, when)).rejects.toThrow(/^when must/);
    expect(() => (node.tune = { key: 'H' })).toThrow(/tune\.key/);
    expect(noteIn(play(0.4), 0.25)).toBe(83);
    node.dispose();
    await expect(node.setTune(null)).rejects.toThrow('disposed');
  });
});
