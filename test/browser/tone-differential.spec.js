import { expect, test } from '@playwright/test';
import { TONES, openWithTone } from './tone-versions.js';

/** For a longer search: TONE_SCRIPTS=300 npx playwright test tone-differential */
const SCRIPTS = Number(process.env.TONE_SCRIPTS ?? 9);

for (const [version, tone] of TONES.entries()) {
  for (const [kind, clock] of ['offline', 'live'].entries()) {
    test(`random scripts sound and report as on Tone.Player, on ${tone}'s ${clock} clock`, async ({
      page,
      browserName,
    }) => {
      test.skip(clock === 'live' && browserName === 'firefox', 'Firefox cannot suspend an offline render');
      test.setTimeout(60_000 + 3000 * SCRIPTS);
      await openWithTone(page, tone);
      const { results, name } = await page.evaluate(
        async ([first, count, clock]) => {
          const { Tone, compare } = await load('tone-scripts');
          const results = [];
          for (let seed = first; seed < first + count; seed++) results.push(await compare(seed, clock));
          return { results, name: `tone-${Tone.version}` };
        },
        [3000 * (2 * version + kind), SCRIPTS, clock],
      );
      expect(name.startsWith('tone-15.1.')).toBe(tone === 'tone-15.1');
      expect(results.map(({ difference }) => difference).filter(Boolean)).toEqual([]);
      const mean = (key) => results.reduce((sum, result) => sum + result[key], 0) / SCRIPTS;
      expect(mean('sounded')).toBeGreaterThan(0.25);
      expect(mean('stops')).toBeGreaterThan(2);
    });
  }
}
