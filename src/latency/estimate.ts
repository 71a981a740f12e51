// From recordings to figures. Nothing here knows of Web Audio.
import { findEnvelope } from './envelope.js';
import { BURST_SECONDS, type ProbeKind } from './probe.js';
import type { LatencyTrial, Summary } from './result.js';
import { largest, quantile, sum } from './series.js';
import { findWaveform } from './waveform.js';

/** What was sent and what came back, sample for sample from the start of a probe. */
export interface Take {
  sent: Float32Array;
  heard: Float32Array;
}

/** −100 dB */
const SILENCE = 1e-5;
const RUMBLE_HZ = 200;
/** Trials this near to the median bear it out. A shifter made of delay lines wanders by about as much. */
const AGREEMENT_SECONDS = 0.02;

/** Takes out bad samples, offset, hum and rumble. Both sides get the same filter, so it adds no delay. */
function clean(samples: Float32Array, sampleRate: number): Float64Array {
  const cleaned = new Float64Array(samples).map((value) => (Number.isFinite(value) ? value : 0));
  const step = 1 - Math.exp((-2 * Math.PI * RUMBLE_HZ) / sampleRate);
  for (let pass = 0; pass < 2; pass++) {
    let low = cleaned[0];
    for (let i = 0; i < cleaned.length; i++) {
      low += step * (cleaned[i] - low);
      cleaned[i] -= low;
    }
  }
  return cleaned;
}

export function estimateTrial(take: Take, kind: ProbeKind, sampleRate: number, maxLatency: number): LatencyTrial {
  const [sent, heard] = [clean(take.sent, sampleRate), clean(take.heard, sampleRate)];
  const length = kind === 'burst' ? BURST_SECONDS * sampleRate : take.sent.findLastIndex((value) => value !== 0) + 1;
  const exact = findWaveform(sent.subarray(0, length), heard, sampleRate);
  // Never in a room, where any knock has an envelope.
  const arrival = exact ?? (kind === 'burst' ? findEnvelope(sent, heard, sampleRate) : null);
  if (arrival && arrival.lag <= Math.ceil(maxLatency * sampleRate)) {
    const method = exact ? 'waveform' : 'envelope';
    return { status: 'measured', method, latency: arrival.lag / sampleRate, confidence: arrival.confidence };
  }
  const status = largest(heard.map(Math.abs)) < SILENCE ? 'silent' : 'noise';
  return { status, method: null, latency: null, confidence: 0 };
}

/** Gives a figure only if most of the trials bear it out. */
export function summarize(trials: LatencyTrial[]): Summary {
  const measured = trials.filter((trial) => trial.status === 'measured');
  const latencies = Float64Array.from(measured, (trial) => trial.latency);
  const median = quantile(latencies, 0.5);
  const middle = measured.find((trial) => trial.latency === median);
  const near = measured.filter((trial) => Math.abs(trial.latency - median) <= AGREEMENT_SECONDS);
  // A matched waveform proves itself. An envelope could be any sound's, unless nearly all agree.
  const enough =
    middle?.method === 'waveform' ? measured.length > trials.length / 2 : near.length >= 0.75 * trials.length;
  if (!middle || !enough) {
    const status = trials.every((trial) => trial.status === 'silent') ? 'silent' : 'noise';
    return { status, method: null, median: null, jitter: null, confidence: 0, trials };
  }
  const offsets = latencies.map((latency) => latency - median);
  const mean = sum(offsets) / offsets.length;
  const jitter = Math.sqrt(sum(offsets.map((offset) => (offset - mean) ** 2)) / offsets.length);
  const confidence = sum(Float64Array.from(near, (trial) => trial.confidence)) / trials.length;
  return { status: 'measured', method: middle.method, median, jitter, confidence, trials };
}
