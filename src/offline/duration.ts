// The `duration` option, which stands for a rate once the input's length is known.
import { FASTEST } from '../engine/controls.js';
import { checkSampleRate } from '../engine/plan/options.js';
import { checkNumber } from '../runtime/check.js';
import type { ConversionOptions } from './conversion.js';

export function checkDurationIsAlone(options: Partial<ConversionOptions>): void {
  const other = (['rate', 'timeMap', 'skipPauses'] as const).find((name) => (options[name] ?? false) !== false);
  if (other) throw new TypeError(`duration cannot be given together with ${other}, which sets the length too`);
}

/** The rate at which `length` frames take `duration` seconds, to the nearest frame. The output may have `mostFrames`. */
export function rateFor(length: number, duration: number, sampleRate: number, mostFrames = Infinity): number {
  checkSampleRate(sampleRate);
  const [shortest, longest] = [length / FASTEST / sampleRate, length > 0 ? mostFrames / sampleRate : 0];
  const frames = Math.round(checkNumber('duration', duration, shortest, longest) * sampleRate);
  return length > 0 ? Math.min(FASTEST, length / frames) : 1;
}
