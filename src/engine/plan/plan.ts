// Turns options into the lengths and tables that an engine runs on. A plan is plain data, made on the calling
// thread, so that the audio thread has nothing to work out and nothing to refuse.
import { REACH } from '../../generated/boundary.js';
import { checkThreshold, thresholdAt } from '../../lws/threshold.js';
import type { Fixed } from './options.js';
import { presetFor, type Preset } from './presets.js';
import { windowTables, type FrameLengths, type WindowTables } from './windows.js';

export interface Plan extends FrameLengths, WindowTables {
  sampleRate: number;
  channels: number;
  latencyFrames: number;
  /** Of the FFT that finds the envelope. */
  envelopeSize: number;
  /** Engine samples from the output's position to the pivot of the frame that is made when it runs dry. */
  lead: number;
  /** How many of the frames that have been made still reach past the finished part of the output. */
  unfinished: number;
  /** How far the limiter sees ahead, at the source's sample rate. It is part of the latency even with no limiter. */
  peek: number;
  limit: boolean;
  material: Fixed['material'];
  /** One for each pass, in units of a frame's mean magnitude. */
  thresholds: number[];
  freedom: number;
  /** tan(range / 2) */
  widest: number;
}

/** The FFT's windowing works on eight samples at a time. */
const GRAIN = 8;
/** The window is cut by up to this share to fit a smaller FFT. */
const SQUEEZE = 0.08;
/** Three periods of a low voice. A longer window would blur what it says. */
const ENVELOPE_SECONDS = 0.03;

function framesWithin(seconds: number, sampleRate: number): number {
  const frames = Math.round(seconds * sampleRate);
  return frames / sampleRate > seconds ? frames - 1 : frames;
}

/** The FFT takes two or three times a power of two. */
function fftSizeFor(least: number): number {
  const power = 2 ** Math.ceil(Math.log2(least));
  return 0.75 * power >= least ? 0.75 * power : power;
}

function fitLengths(
  preset: Preset,
  sampleRate: number,
  latencyFrames: number,
  lookAhead: number,
  order: number,
): FrameLengths {
  const samples = (ms: number): number => GRAIN * Math.max(1, Math.floor((ms * sampleRate) / 1000 / GRAIN + 1e-6));
  const room = GRAIN * Math.floor((latencyFrames - 2 * REACH) / GRAIN);
  // More look-ahead than the row plans for, or the resamplers' reach at a low sample rate, shortens the hop too.
  const wanted = samples(preset.before + lookAhead * preset.hop + 1.5 * preset.after);
  const scale = Math.min(1, room / wanted);
  const [hop, before] = [samples(scale * preset.hop), samples(scale * preset.before)];
  const future = Math.min(samples(preset.future), room - before - lookAhead * hop);
  const size = fftSizeFor((1 - SQUEEZE) * (samples(preset.past) + future));
  const past = Math.min(samples(preset.past), size - future);
  const pivot = Math.round((scale * preset.pivot * sampleRate) / 1000);
  return { size, hop, past, future, before, after: samples(scale * preset.after), pivot, lookAhead, order };
}

function workOut(sampleRate: number, channels: number, { latency, consistency, material, limit }: Fixed): Plan {
  const preset = presetFor(latency, material === 'music');
  const {
    lookAhead = preset.lookAhead,
    passes = preset.passes,
    order = preset.order,
    range = preset.range,
  } = consistency;
  const threshold = checkThreshold(consistency.threshold, { a: preset.threshold, b: 0.5, c: 1 });
  const latencyFrames = framesWithin(latency, sampleRate);
  // In whole vectors, as the limiter holds it back.
  const peek = 4 * Math.max(1, Math.round((preset.peek * sampleRate) / 4000));
  const lengths = fitLengths(preset, sampleRate, latencyFrames - peek, lookAhead, order);
  return {
    ...lengths,
    ...windowTables(lengths, preset),
    sampleRate,
    channels,
    latencyFrames,
    envelopeSize: fftSizeFor(ENVELOPE_SECONDS * sampleRate),
    lead: lengths.before + lookAhead * lengths.hop + REACH + lengths.pivot,
    unfinished: Math.ceil((lengths.before + lengths.after) / lengths.hop) - 1 + lookAhead,
    peek,
    limit,
    material,
    thresholds: Array.from({ length: passes }, (_, pass) => thresholdAt(threshold, pass)),
    freedom: preset.freedom,
    widest: Math.min(1e6, Math.tan(range / 2)),
  };
}

/** An app makes many nodes of a few kinds, and a plan takes milliseconds. */
const recent = new Map<string, Plan>();
const MOST_RECENT = 8;

/** Equal arguments may get the same plan, so never change one. */
export function createPlan(sampleRate: number, channels: number, fixed: Fixed): Plan {
  const key = JSON.stringify([sampleRate, channels, fixed]);
  const plan = recent.get(key) ?? workOut(sampleRate, channels, fixed);
  if (recent.size === MOST_RECENT && !recent.has(key)) recent.clear();
  recent.set(key, plan);
  return plan;
}
