import { estimateTrial, summarize } from '../../../src/latency/estimate.ts';
import { createProbes } from '../../../src/latency/probe.ts';
import { energy } from '../../support/measures.js';
import { join, random } from '../../support/signals.js';

/** Measures `path`, a function of all that is sent and of a probe's power while it sounds, as the recorder would. */
export function simulate(kind, path, { sampleRate = 48000, trials = 3, maxLatency = 0.3 } = {}) {
  const probes = createProbes(kind, sampleRate, { trials, maxLatency, level: 0.25 });
  const parts = probes.map(({ sound, frames }) => join(sound, new Float32Array(frames - sound.length)));
  const heard = path(join(...parts), energy(probes[0].sound) / probes[0].sound.filter(Boolean).length);
  let at = 0;
  const takes = parts.map((sent) => ({ sent, heard: heard.subarray(at, (at += sent.length)) }));
  return summarize(takes.map((take) => estimateTrial(take, kind, sampleRate, maxLatency)));
}

export const delayed = (x, frames, gain = 1) => x.map((_, i) => (i < frames ? 0 : gain * x[i - frames]));

/** Gaussian noise of this power, white or through a one-pole low-pass. */
export function hiss(length, power, seed, pole = 0) {
  const next = random(seed);
  let last = 0;
  return new Float32Array(length).map(() => {
    const white = Math.sqrt(-2 * power * Math.log(next())) * Math.cos(2 * Math.PI * next());
    return (last = pole * last + Math.sqrt(1 - pole ** 2) * white);
  });
}
