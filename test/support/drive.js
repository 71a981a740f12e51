import { createEngine } from '../../src/index.ts';

/** Streams `input` through an engine in blocks. `before(at)` is called ahead of each block. */
export function stream(engine, input, block = 128, before = undefined) {
  const output = input.map((samples) => new Float32Array(samples.length));
  for (let at = 0; at < input[0].length; at += block) {
    before?.(at);
    const part = (channels) => channels.map((samples) => samples.subarray(at, at + block));
    engine.process(part(input), part(output));
  }
  return output;
}

export const monoEngine = (options) => createEngine({ sampleRate: 48000, channels: 1, ...options });

/** One channel through a fresh live engine. */
export async function shift(samples, options) {
  return stream(await monoEngine(options), [samples], 4096)[0];
}

/** The part of `x` between two times in seconds. */
export const between = (x, from, to = Infinity, sampleRate = 48000) =>
  x.subarray(Math.round(from * sampleRate), Math.round(to * sampleRate));
