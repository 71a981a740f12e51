// Turns options into the lengths and tables that an engine runs on. A design is plain data, made on the calling
// thread, so that the audio thread has nothing to work out and nothing to refuse.
import { REACH, interpolatorTable } from './interpolator.js';
import type { SoundOptions } from './options.js';
import { checkThreshold, thresholdAt } from './stft/threshold.js';
import { tuningFor, type Tuning } from './tuning.js';
import { windowTables, type Geometry, type WindowTables } from './windows.js';

export interface Design extends Geometry, WindowTables {
  sampleRate: number;
  channels: number;
  latencyFrames: number;
  /** One for each pass, in units of a frame's mean magnitude. */
  thresholds: number[];
  freedom: number;
  /** tan(range / 2) */
  widest: number;
  interpolator: Float32Array;
}

/** The FFT's windowing works on eight samples at a time. */
const GRAIN = 8;
/** The window is cut by up to this share to fit a smaller FFT. */
const SQUEEZE = 0.08;

function framesWithin(seconds: number, sampleRate: number): number {
  const frames = Math.round(seconds * sampleRate);
  return frames / sampleRate > seconds ? frames - 1 : frames;
}

/** The FFT takes two or three times a power of two. */
function fftSizeFor(least: number): number {
  const power = 2 ** Math.ceil(Math.log2(least));
  return 0.75 * power >= least ? 0.75 * power : power;
}

function fitGeometry(
  tuning: Tuning,
  sampleRate: number,
  latencyFrames: number,
  lookAhead: number,
  order: number,
): Geometry {
  const samples = (ms: number): number => GRAIN * Math.max(1, Math.floor((ms * sampleRate) / 1000 / GRAIN + 1e-6));
  const room = GRAIN * Math.floor((latencyFrames - 2 * REACH) / GRAIN);
  // More look-ahead than the row plans for, or the resamplers' reach at a low sample rate, shortens the hop too.
  const wanted = samples(tuning.before + lookAhead * tuning.hop + 1.5 * tuning.after);
  const scale = Math.min(1, room / wanted);
  const [hop, before] = [samples(scale * tuning.hop), samples(scale * tuning.before)];
  const future = Math.min(samples(tuning.future), room - before - lookAhead * hop);
  const size = fftSizeFor((1 - SQUEEZE) * (samples(tuning.past) + future));
  const past = Math.min(samples(tuning.past), size - future);
  const pivot = Math.round((scale * tuning.pivot * sampleRate) / 1000);
  return { size, hop, past, future, before, after: samples(scale * tuning.after), pivot, lookAhead, order };
}

export function createDesign(
  sampleRate: number,
  channels: number,
  { latency, consistency }: Required<SoundOptions>,
): Design {
  const tuning = tuningFor(latency);
  const {
    lookAhead = tuning.lookAhead,
    passes = tuning.passes,
    order = tuning.order,
    range = tuning.range,
  } = consistency;
  const threshold = checkThreshold(consistency.threshold, { a: tuning.threshold, b: 0.5, c: 1 });
  const latencyFrames = framesWithin(latency, sampleRate);
  const geometry = fitGeometry(tuning, sampleRate, latencyFrames, lookAhead, order);
  return {
    ...geometry,
    ...windowTables(geometry, tuning),
    sampleRate,
    channels,
    latencyFrames,
    thresholds: Array.from({ length: passes }, (_, pass) => thresholdAt(threshold, pass)),
    freedom: tuning.freedom,
    widest: Math.min(1e6, Math.tan(range / 2)),
    interpolator: interpolatorTable(),
  };
}
