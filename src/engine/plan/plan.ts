// Turns options into the lengths and tables that an engine runs on. A plan is plain data, made on the calling
// thread, so that the audio thread has nothing to work out and nothing to refuse.
import { REACH } from '../../generated/boundary.js';
import { checkThreshold, thresholdAt } from '../../lws/threshold.js';
import { planLong, type LongPlan } from './long.js';
import type { Fixed } from './options.js';
import { presetFor, type Preset } from './presets.js';
import { GRAIN, fftSizeFor, windowTables, type FrameLengths, type WindowTables } from './windows.js';

export interface Plan extends FrameLengths, WindowTables, Partial<LongPlan> {
  sampleRate: number;
  channels: number;
  latencyFrames: number;
  /** The engine samples that are needed on each side of a frame's centre. */
  readPast: number;
  readFuture: number;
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
  /** The furthest that a sweep moves a bin's turn from its seed, and the same in hurried speech. */
  widest: number;
  widestHurried: number;
}

/** The window is cut by up to this share to fit a smaller FFT. */
const SQUEEZE = 0.08;
/** The `range` for hurried speech, whose frames fit together worst. */
const HURRIED_RANGE = 2.2;
/** Three periods of a low voice. A longer window would blur what it says. */
const ENVELOPE_SECONDS = 0.03;

function framesWithin(seconds: number, sampleRate: number): number {
  const frames = Math.round(seconds * sampleRate);
  return frames / sampleRate > seconds ? frames - 1 : frames;
}

/** A turn that moves no further than this keeps its angle within `range`. From a right angle on, it only bounds the gain. */
const leewayFor = (range: number): number => (range < Math.PI / 2 ? Math.sin(range) : Math.min(4, Math.tan(range / 2)));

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
  const { lookAhead = preset.lookAhead, passes = 1, order = preset.order, range } = consistency;
  const threshold = checkThreshold(consistency.threshold, { a: preset.threshold, b: 0.5, c: 1 });
  const latencyFrames = framesWithin(latency, sampleRate);
  // In whole vectors, as the limiter holds it back.
  const peek = 4 * Math.max(1, Math.round((preset.peek * sampleRate) / 4000));
  const lengths = fitLengths(preset, sampleRate, latencyFrames - peek, lookAhead, order);
  const tables = windowTables(lengths, preset);
  const lead = lengths.before + lookAhead * lengths.hop + REACH;
  const room = latencyFrames - peek - lead - REACH;
  const long =
    material === 'voice' ? null : preset.long && planLong(preset.long, sampleRate, lengths, tables.analysis, room);
  return {
    ...lengths,
    ...tables,
    readPast: lengths.past,
    readFuture: lengths.future,
    ...long,
    sampleRate,
    channels,
    latencyFrames,
    envelopeSize: fftSizeFor(ENVELOPE_SECONDS * sampleRate),
    lead: lead + lengths.pivot,
    unfinished: Math.ceil((lengths.before + lengths.after) / lengths.hop) - 1 + lookAhead,
    peek,
    limit,
    material,
    thresholds: Array.from({ length: passes }, (_, pass) => thresholdAt(threshold, pass)),
    freedom: preset.freedom,
    widest: leewayFor(range ?? preset.range),
    widestHurried: leewayFor(range ?? HURRIED_RANGE),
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
