// How a signal is cut into frames. The STFT and the vocoder share these options.
import { checkChoice, checkInteger, isFloat32Array } from '../runtime/check.js';

/** Each shape at sample `t` of `length`. Hann and Hamming are periodic, as in librosa and PyTorch. */
const SHAPES = {
  sine: (t: number, length: number) => Math.sin((Math.PI * (t + 0.5)) / length),
  hann: (t: number, length: number) => 0.5 - 0.5 * Math.cos((2 * Math.PI * t) / length),
  hamming: (t: number, length: number) => 0.54 - 0.46 * Math.cos((2 * Math.PI * t) / length),
};

/** How a signal is cut into frames. */
export interface FramingOptions {
  /** The samples in a frame (`n_fft`): from 16 to 32768. Powers of two are the fastest. Default 1024. */
  size?: number;
  /** The samples from one frame to the next (`hop_length`), from 1 to the window's length. Default: a quarter of the window. */
  hop?: number;
  /**
   * A shape, or the window's own samples. Default 'hann'. A shorter one is padded with zeros. The sine window is
   * sin(π(t + ½) / length).
   */
  window?: keyof typeof SHAPES | Float32Array;
  /** The length of a named window (`win_length`), from 2 to `size`. Default `size`. */
  windowLength?: number;
  /**
   * What the cells are divided by: nothing ('none', the default), the square root of the size ('size', as by PyTorch's
   * `normalized=True`), the window's sum ('sum', as by SciPy), or the square root of the sum of its squares ('energy').
   */
  normalize?: 'none' | 'size' | 'sum' | 'energy';
}

/** Checked options, as plain data. */
export interface Framing {
  size: number;
  hop: number;
  /** Padded with zeros to `size`, and already divided as `normalize` says. */
  window: Float32Array;
}

export const FRAMING_KEYS = ['size', 'hop', 'window', 'windowLength', 'normalize'];

/** A sample with less than this share of the largest window power is not recovered accurately in single precision. */
const LEAST_POWER = 1e-3;

export function binsOf({ size }: Framing): number {
  return (size >> 1) + 1;
}

/** The summed squares of the windows of frames `first` to `last` at sample `t`, where frame 0 starts at sample 0. */
export function windowPower({ size, hop, window }: Framing, t: number, first = -Infinity, last = Infinity): number {
  let power = 0;
  const end = Math.min(last, Math.floor(t / hop));
  for (let frame = Math.max(first, Math.ceil((t - size + 1) / hop)); frame <= end; frame++) {
    power += window[t - frame * hop] ** 2;
  }
  return power;
}

/** The window power far from any edge, which repeats every hop. */
export function steadyPower(framing: Framing): Float64Array {
  const power = new Float64Array(framing.hop);
  for (let t = 0; t < framing.size; t++) power[t % framing.hop] += framing.window[t] ** 2;
  return power;
}

export function leastPower(framing: Framing): number {
  return LEAST_POWER * steadyPower(framing).reduce((a, b) => Math.max(a, b));
}

/** The least-squares synthesis window of Griffin and Lim (1984), over the size that an inverse FFT multiplies by. */
export function synthesisWindow(framing: Framing): Float32Array {
  const power = steadyPower(framing);
  return framing.window.map((value, t) => value / (framing.size * power[t % framing.hop]));
}

function windowOf({ window = 'hann', windowLength }: FramingOptions, size: number): Float32Array {
  if (!isFloat32Array(window)) {
    const shape = SHAPES[checkChoice('window', window, ['sine', 'hann', 'hamming'])];
    const length = checkInteger('windowLength', windowLength ?? size, 2, size);
    return new Float32Array(length).map((_, t) => shape(t, length));
  }
  checkInteger('window.length', window.length, 2, size);
  if (windowLength !== undefined && windowLength !== window.length) {
    throw new RangeError(`windowLength must be left out or equal window.length, which is ${window.length}`);
  }
  const peak = window.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  if (peak >= 1e-6 && peak <= 1e6) return window;
  throw new RangeError(`window must hold finite numbers with a peak from 1e-6 to 1e6, not ${peak}`);
}

/** Dividing the window divides every cell, and the synthesis window then makes up for it. */
function normalized(window: Float32Array, size: number, normalize: FramingOptions['normalize'] = 'none'): Float32Array {
  const divisor = {
    none: 1,
    size: Math.sqrt(size),
    sum: window.reduce((sum, value) => sum + value, 0),
    energy: Math.sqrt(window.reduce((sum, value) => sum + value ** 2, 0)),
  }[checkChoice('normalize', normalize, ['none', 'size', 'sum', 'energy'])];
  if (divisor <= 0) throw new RangeError(`window must have a positive sum for normalize: 'sum', not ${divisor}`);
  return window.map((value) => value / divisor);
}

/** `extent` is the part of a frame that is placed on the signal: all of it, or only a window that lies at its start. */
export function checkFraming(options: FramingOptions, windowFirst = false): Framing & { extent: number } {
  const size = checkInteger('size', options.size ?? 1024, 16, 32768);
  const shape = normalized(windowOf(options, size), size, options.normalize);
  const hop = checkInteger('hop', options.hop ?? Math.max(1, shape.length >> 2), 1, shape.length);
  const extent = windowFirst ? shape.length : size;
  const framing = { size, hop, extent, window: new Float32Array(size) };
  framing.window.set(shape, (extent - shape.length) >> 1);
  const least = leastPower(framing);
  // The signal starts at the centre of frame 0, where there are no earlier frames to help.
  for (let t = extent >> 1; t < (extent >> 1) + hop; t++) {
    if (windowPower(framing, t, 0) >= least) continue;
    throw new RangeError(
      `window and hop cannot be inverted: a hop of ${hop} leaves samples that no window covers; use a smaller hop`,
    );
  }
  return framing;
}
