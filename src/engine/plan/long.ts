// The lengths and tables of the long frames, which resolve the low band. docs/algorithm.md says how they are used.
import { REACH } from '../../generated/boundary.js';
import type { LongPreset } from './presets.js';
import { GRAIN, bell, fftSizeFor, type FrameLengths } from './windows.js';

type Shape = Pick<FrameLengths, 'size' | 'past' | 'future'> & { analysis: Float32Array };

export interface LongPlan {
  /** Engine samples for each sample of the low band. */
  factor: number;
  /** The long frame and the short one, both in the low band's samples. The long one is played for all of the short one. */
  long: Shape & Pick<FrameLengths, 'hop' | 'before' | 'after'> & { sampleRate: number; synthesis: Float32Array };
  lowShort: Shape;
  /** The engine samples that are needed on each side of a frame's centre. */
  readPast: number;
  readFuture: number;
}

/** The low band's sample rate is the nearest to this that a power of two gives. */
const LOW_RATE = 3000;

const roundUp = (length: number): number => GRAIN * Math.ceil(length / GRAIN);

/** `room` is how many engine samples the latency leaves ahead of a frame's centre. Returns null if those are too few. */
export function planLong(
  preset: LongPreset,
  sampleRate: number,
  short: FrameLengths,
  shortWindow: Float32Array,
  room: number,
): LongPlan | null {
  const factor = 2 ** Math.round(Math.log2(sampleRate / LOW_RATE));
  const perMs = sampleRate / factor / 1000;
  const past = roundUp(preset.past * perMs);
  // The low-pass reaches further still.
  const future = Math.min(roundUp(preset.future * perMs), GRAIN * Math.floor((room / factor - REACH) / GRAIN));
  const lowFuture = roundUp(short.future / factor);
  const lowPast = short.size / factor - lowFuture;
  const before = lowPast + 2 * GRAIN;
  const after = lowFuture + 2 * GRAIN;
  if (future <= after || past <= before) return null;

  const size = fftSizeFor(past + future);
  const shapeOf = (reach: number): number => Math.max(1, (reach / perMs / preset.width) ** 2);
  const analysis = bell(past, future, shapeOf(past), shapeOf(future));
  return {
    factor,
    long: {
      sampleRate: sampleRate / factor,
      size,
      hop: Math.round(short.hop / factor),
      past,
      future,
      before,
      after,
      analysis,
      synthesis: analysis.slice(past - before, past + after).map((height) => factor / size / height),
    },
    lowShort: {
      size: lowPast + lowFuture,
      past: lowPast,
      future: lowFuture,
      analysis: new Float32Array(lowPast + lowFuture).map(
        (_, i) => shortWindow[short.past + (i - lowPast) * factor] ?? 0,
      ),
    },
    readPast: (past + REACH + 2) * factor,
    readFuture: (future + REACH - 1) * factor,
  };
}
