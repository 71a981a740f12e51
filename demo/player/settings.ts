import type { FormatName } from '../media/formats.js';
import type { Range, Shape } from '../media/track.js';
import { flag, oneOf, within, type LinkFormat } from '../shared/link.js';
import { clamp, roundTo } from '../shared/numbers.js';
import { TIMBRE_READERS, UNCHANGED, timbreOf, type Timbre } from '../shared/timbre.js';

/** In seconds of the file. */
export interface Span {
  start: number;
  end: number;
}

export interface Settings extends Timbre {
  speed: number;
  reversed: boolean;
  frozen: boolean;
  skipPauses: boolean;
  /** Whether the pitch follows the speed. */
  tape: boolean;
  material: keyof typeof MATERIALS;
  looping: boolean;
  loopStart: number;
  loopEnd: number;
  /** The length of the file that the loop was set in, or 0. A link has no file, so this is how its loop knows it. */
  length: number;
  training: boolean;
  trainFrom: number;
  trainTo: number;
  trainStep: number;
  trainPasses: number;
  format: FormatName;
}

export const MATERIALS = { auto: 'Anything', music: 'A song', voice: 'One voice' };
export const RANGES = {
  speed: { min: 0.25, max: 4, step: 0.01 },
  time: { min: 0, max: 1e6, step: 0.01 },
  trainStep: { min: 0.01, max: 1, step: 0.01 },
  trainPasses: { min: 1, max: 99, step: 1 },
};
export const SHORTEST_LOOP = 0.02;
export const NO_LOOP = { looping: false, loopStart: 0, loopEnd: 0, length: 0, training: false };

export const LINK: LinkFormat<Settings> = {
  initial: {
    ...UNCHANGED,
    ...NO_LOOP,
    speed: 1,
    reversed: false,
    frozen: false,
    skipPauses: false,
    tape: false,
    material: 'auto',
    trainFrom: 0.6,
    trainTo: 1,
    trainStep: 0.05,
    trainPasses: 1,
    format: 'wav',
  },
  readers: {
    ...TIMBRE_READERS,
    speed: within(RANGES.speed),
    reversed: flag,
    skipPauses: flag,
    tape: flag,
    material: oneOf(['auto', 'music', 'voice']),
    looping: flag,
    loopStart: within(RANGES.time),
    loopEnd: within(RANGES.time),
    length: within(RANGES.time),
    training: flag,
    trainFrom: within(RANGES.speed),
    trainTo: within(RANGES.speed),
    trainStep: within(RANGES.trainStep),
    trainPasses: within(RANGES.trainPasses),
    format: oneOf(['wav', 'float', 'mp3', 'opus']),
  },
  mend: ({ loopStart, loopEnd, length }) =>
    loopEnd <= length && loopEnd - loopStart >= Math.min(length, SHORTEST_LOOP) - 1e-6 && loopEnd > 0 ? {} : NO_LOOP,
};

export const durationOf = ({ frames, sampleRate }: Shape): number => frames / sampleRate;

/** The duration on the loop's 10 ms grid, rounded up so that a loop can reach the last sample. */
export const lengthOf = (file: Shape): number => roundTo(Math.ceil(100 * durationOf(file) - 1e-6) / 100, 0.01);

/** Browsers may differ by a packet on the length of one file. */
export const hasLoopFor = ({ length, loopStart }: Settings, file: Shape): boolean =>
  length > 0 && Math.abs(length - lengthOf(file)) < 0.05 && loopStart < durationOf(file);

/** The loop's edges, whether it is on or not. */
export function edgesOf(settings: Settings, file: Shape): Span {
  if (!hasLoopFor(settings, file)) return { start: 0, end: durationOf(file) };
  return { start: settings.loopStart, end: Math.min(settings.loopEnd, durationOf(file)) };
}

export const loopOf = (settings: Settings, file: Shape): Span | false =>
  settings.looping && hasLoopFor(settings, file) && edgesOf(settings, file);

/** What plays: the loop, or else the whole file. */
export const spanOf = (settings: Settings, file: Shape): Span =>
  loopOf(settings, file) || { start: 0, end: durationOf(file) };

export function rangeOf({ start, end }: Span, { frames, sampleRate }: Shape): Range {
  const [from, to] = [start, end].map((seconds) => clamp(Math.round(seconds * sampleRate), 0, frames));
  return { from, to };
}

/** The options of a player. A tape that stood still would be silent, so a freeze is never in tape mode. */
export function soundOf(settings: Settings) {
  const { speed, reversed, frozen, skipPauses, tape, material } = settings;
  return {
    ...timbreOf(settings),
    rate: frozen ? 0 : reversed ? -speed : speed,
    skipPauses,
    preservePitch: frozen || !tape,
    material,
  };
}
