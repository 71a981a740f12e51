// Firefox hands a processor whatever an AudioParam was set to. The standard, and Chromium, clamp it and replace NaN.
import { expect } from '@playwright/test';
import { open, test } from './open.js';

const CASES = [
  ['shifter', 'semitones', 700, 'maxValue'],
  ['shifter', 'semitones', -1e30, 'minValue'],
  ['shifter', 'wet', 100, 'maxValue'],
  ['shifter', 'formant', 1e9, 'maxValue'],
  ['shifter', 'rate', -3, 'minValue'],
  ['shifter', 'rate', NaN, 'defaultValue'],
  ['player', 'semitones', 700, 'maxValue'],
  ['player', 'rate', 1e9, 'maxValue'],
  ['player', 'rate', NaN, 'defaultValue'],
];

test('a wild parameter sounds as its nearest valid value does, and the node recovers', async ({ page }) => {
  await open(page);
  for (const [kind, name, wild, valid] of CASES) {
    const result = await page.evaluate(
      async ([kind, name, wild, valid]) => {
        const sound = async (valueOf) => {
          const context = graph.offline(1);
          const input = [signals.tone(440, 5 * 48000)];
          const node = await (kind === 'shifter'
            ? rephase.createShifter(context, { semitones: 7, channels: 1 })
            : rephase.createPlayer(context, { semitones: 7, buffer: input }));
          if (kind === 'shifter') graph.play(context, input).connect(node);
          else await node.start();
          const value = valueOf(node[name]);
          // NaN cannot be set, but a connected signal can bring it.
          if (Number.isNaN(value)) graph.play(context, [new Float32Array(12800).fill(NaN)]).connect(node[name]);
          else node[name].setValueAtTime(node[name].value, 0.3).setValueAtTime(value, 0.1);
          node.connect(context.destination);
          return (await graph.rendered(context))[0];
        };
        const [heard, expected] = [await sound(() => Number(wild)), await sound((param) => param[valid])];
        return {
          same: heard.every((value, i) => Math.abs(value - expected[i]) < 1e-4),
          hz: measures.pitchOf(heard.subarray(36000)),
        };
      },
      [kind, name, String(wild), valid],
    );
    expect(result, `${kind}.${name} = ${wild}`).toEqual({ same: true, hz: expect.closeTo(659.26, 0) });
  }
});
