// How each kind of value is shown, and read back from what a user types.
import { fixed, formatClock, formatPercent, formatRate } from './format.js';

export interface Unit {
  format: (value: number) => string;
  /** NaN for what it cannot read. */
  parse: (text: string) => number;
  /** What to type, for the message about a text that could not be read. */
  example: string;
}

/** Evens out keyboards and languages: wide digits, any kind of dash, a decimal comma, spaces and capitals. */
const tidy = (text: string): string =>
  text.normalize('NFKC').toLowerCase().replace(/\s/g, '').replace(/[−–—]/g, '-').replace(',', '.');

/** Reads a number followed by one of the suffixes, and divides it by that suffix's count to the unit. */
const reader = (suffixes: Record<string, number>) => (text: string) => {
  const [, number, suffix] = /^([+-]?(?:\d+\.?\d*|\.\d+))(.*)$/.exec(tidy(text)) ?? [];
  const found = Object.entries(suffixes).find(([names]) => names.split('|').includes(suffix));
  return found ? Number(number) / found[1] : NaN;
};

const readSeconds = reader({ '|s|sec': 1, ms: 1000 });

export const SEMITONES: Unit = {
  format: (value) => `${value > 0 ? '+' : ''}${fixed(value, 2)} st`,
  parse: reader({ '|st|semitone|semitones': 1, 'c|ct|cent|cents|¢': 100 }),
  example: '−3, 2.5 or 40 cents',
};

export const RATE: Unit = { format: formatRate, parse: reader({ '|x|×': 1, '%': 100 }), example: '0.75 or 75%' };

/** The range of a value that is shown in `PERCENT`. */
export const SHARE = { min: 0, max: 1, step: 0.01 };
export const PERCENT: Unit = { format: formatPercent, parse: reader({ '|%': 100 }), example: '50%' };

export const MILLISECONDS: Unit = {
  format: (seconds) => `${Math.round(1000 * seconds)} ms`,
  parse: reader({ '|ms': 1000, s: 1 }),
  example: '50 ms',
};

export const HERTZ: Unit = {
  format: (hertz) => `${Number(hertz.toFixed(1))} Hz`,
  parse: reader({ '|hz': 1 }),
  example: '220 Hz',
};

export const COUNT: Unit = { format: String, parse: reader({ '': 1 }), example: '4' };

export const CLOCK: Unit = {
  format: formatClock,
  parse(text) {
    const clock = tidy(text);
    if (!/^(\d+:){1,2}[0-5]?\d(\.\d*)?$/.test(clock)) return readSeconds(clock);
    return clock.split(':').reduce((seconds, part) => 60 * seconds + Number(part), 0);
  },
  example: '1:05.25 or 65.25',
};
