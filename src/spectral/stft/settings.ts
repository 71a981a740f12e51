// The STFT's options, and the conventions by which they place frames on a signal.
import type { AbortOptions } from '../../runtime/abort.js';
import { checkChoice, checkInteger, checkNumber, describe } from '../../runtime/check.js';
import {
  FRAMING_KEYS,
  type Framing,
  type FramingOptions,
  checkFraming,
  leastPower,
  windowPower,
} from '../../lws/framing.js';

/** The options of `stft`. With `size: 2048`, the defaults give the cells of `librosa.stft`. */
export interface StftOptions extends FramingOptions, AbortOptions {
  /** What lies beyond the signal's ends: 'zeros' (the default, as in librosa) or 'reflect' (as in PyTorch). */
  padding?: 'zeros' | 'reflect';
  /**
   * Where frame m lies. With `true` (the default) it is centred on sample m·hop, and with `false` it starts there. With
   * 'hop' it is centred on the middle of hop m, as in HiFi-GAN, which pads each end by (size − hop) / 2.
   */
  center?: boolean | 'hop';
  /**
   * 'keep' (the default) gives every frame that fits in the padded signal. 'drop' leaves out the last, as Whisper does.
   * 'pad' adds one if samples are left over, as SciPy does.
   */
  lastFrame?: 'keep' | 'drop' | 'pad';
  /**
   * Where a window that is shorter than `size` lies in its frame: in the 'middle', as in librosa and PyTorch, or at the
   * 'start', as in SciPy. Default 'middle', or 'start' with SciPy's pair of `normalize: 'sum'` and `lastFrame: 'pad'`.
   */
  windowAt?: 'middle' | 'start';
  /**
   * How `synthesize` treats the ends. 'least-squares' (the default) also uses what the frames say about reflected
   * samples, and fades out samples that the windows barely cover. 'overlap-add' does neither, as in PyTorch and librosa.
   */
  inverse?: 'least-squares' | 'overlap-add';
  /** In hertz, from 1 to 10⁷. Only `bands` uses it. The default of 1 gives times in samples. */
  sampleRate?: number;
}

/** Checked options, as plain data. */
export interface StftSettings extends Framing, Required<Pick<StftOptions, 'padding' | 'lastFrame' | 'inverse'>> {
  /** The samples of a frame that are placed on the signal. Zeros after a window at the frame's start are not. */
  extent: number;
  /** The samples of padding before the signal, where frame 0 starts. As many follow it. */
  lead: number;
  /** Whether `analyze` may add frames to the usual count, so that its inverse is exact. */
  extends: boolean;
  sampleRate: number;
}

export const STFT_KEYS = [
  ...FRAMING_KEYS,
  'padding',
  'center',
  'lastFrame',
  'windowAt',
  'inverse',
  'sampleRate',
  'signal',
];

function leadOf({ extent, hop }: Pick<StftSettings, 'extent' | 'hop'>, center: unknown): number {
  if (center === 'hop') return (extent - hop) >> 1;
  if (typeof center === 'boolean') return center ? extent >> 1 : 0;
  throw new RangeError(`center must be true, false or "hop", not ${describe(center)}`);
}

export function checkStftOptions(options: StftOptions): StftSettings {
  const { center = true } = options;
  const lastFrame = checkChoice('lastFrame', options.lastFrame ?? 'keep', ['keep', 'drop', 'pad']);
  const usualPlace = options.normalize === 'sum' && lastFrame === 'pad' ? 'start' : 'middle';
  const windowAt = checkChoice('windowAt', options.windowAt ?? usualPlace, ['middle', 'start']);
  const framing = checkFraming(options, windowAt === 'start');
  return {
    ...framing,
    padding: checkChoice('padding', options.padding ?? 'zeros', ['zeros', 'reflect']),
    lastFrame,
    inverse: checkChoice('inverse', options.inverse ?? 'least-squares', ['least-squares', 'overlap-add']),
    lead: leadOf(framing, center),
    extends: center === true && lastFrame === 'keep',
    sampleRate: checkNumber('sampleRate', options.sampleRate ?? 1, 1, 1e7),
  };
}

/** The count that other tools give, but at least 1. */
export function usualFrames({ extent, hop, lead, lastFrame }: StftSettings, length: number): number {
  const hops = (length + 2 * lead - extent) / hop;
  return Math.max(1, { keep: 1 + Math.floor(hops), drop: Math.floor(hops), pad: 1 + Math.ceil(hops) }[lastFrame]);
}

/** The usual count, or more if the last samples would lie only under the very end of a window. */
export function framesOf(settings: StftSettings, length: number): number {
  let frames = usualFrames(settings, length);
  if (!settings.extends) return frames;
  const least = leastPower(settings);
  const end = settings.lead + length;
  for (let t = end - Math.min(length, settings.size); t < end; t++) {
    while (windowPower(settings, t, 0, frames - 1) < least) frames++;
  }
  return frames;
}

/** The length of the signal that `count` frames fit exactly. */
export function lengthOf({ extent, hop, lead, lastFrame }: StftSettings, count: number): number {
  return count === 0 ? 0 : (lastFrame === 'drop' ? count : count - 1) * hop + extent - 2 * lead;
}

/** A position, from the start of frame 0, that every signal with `count` or more frames reaches. */
export function surelyBefore(settings: StftSettings, count: number): number {
  return settings.lead + (count > 1 ? lengthOf(settings, count - 1) : 0);
}

/** The length of a signal that has come as `count` frames in chunks. It must be `length`, if the user gave one. */
export function checkEnd(settings: StftSettings, count: number, length: number | undefined): number {
  const implied = lengthOf(settings, count);
  if (length === undefined || checkInteger('length', length, 0) === implied) return implied;
  if (count === usualFrames(settings, length) || count === framesOf(settings, length)) return length;
  throw new RangeError(`length must suit the ${count} frames that were given, as ${implied} does, not ${length}`);
}
