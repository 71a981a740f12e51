import { expect, test } from 'vitest';
import * as units from '../../../demo/shared/units.ts';

test.for([
  ['SEMITONES', ' −3,5 ST ', -3.5],
  ['SEMITONES', '–２', -2],
  ['SEMITONES', '+40 cents', 0.4],
  ['RATE', '.75x', 0.75],
  ['RATE', '75\u00a0%', 0.75],
  ['PERCENT', '50', 0.5],
  ['MILLISECONDS', '0.2 s', 0.2],
  ['CLOCK', '1:05,25', 65.25],
  ['CLOCK', '1:00:02', 3602],
  ['CLOCK', '250ms', 0.25],
  ...['', '3 dB', '1.2.3', '1,000.5', '1e3', '3/4', 'constructor'].map((text) => ['SEMITONES', text, NaN]),
  ...['1:75', ':5', '1:2:3:4', '1.5:00'].map((text) => ['CLOCK', text, NaN]),
])('%s reads “%s” as %d', ([name, text, value]) => {
  expect(units[name].parse(text)).toBe(value);
});

test.for([
  ['SEMITONES', -12.07],
  ['RATE', 0.51],
  ['PERCENT', 0.35],
  ['MILLISECONDS', 0.05],
  ['CLOCK', 3725.01],
])('%s reads back what it shows', ([name, value]) => {
  expect(units[name].parse(units[name].format(value))).toBeCloseTo(value, 9);
});
