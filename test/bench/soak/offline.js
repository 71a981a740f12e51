// Hours of sound through one engine, which is examined at the start, every hour and at the end.
import { createEngine } from '../../../src/index.ts';
import { centroid, cents, levelDb, peak, pitchOf, powerSpectrum, shifted } from '../../support/measures.js';
import { addBeep, random, tone } from '../../support/signals.js';
import { programme } from './programme.js';

const RATE = 48000;
const BLOCK = 128;
const HOUR = 3600;
const SHIFT = 7;
/** How far each figure may move from its value at the start. Spurs may fall freely. */
const LIMITS = { delay: 0.5, shiftedDelay: 5, cents: 0.1, levelDb: 0.1, spursDb: 3 };

/** Runs `channels` through the engine in place, a block at a time, and returns the first. */
function run(engine, channels, beforeBlock) {
  for (let at = 0; at < channels[0].length; at += BLOCK) {
    beforeBlock?.();
    const block = channels.map((samples) => samples.subarray(at, at + BLOCK));
    engine.process(block, block);
  }
  return channels[0];
}

const runMono = (engine, samples) => run(engine, [samples.slice(), samples.slice()]);

/** In samples, by the energy of short beeps that fall at different places in the hop. */
function delayAt(engine, semitones) {
  engine.semitones = semitones;
  runMono(engine, new Float32Array(2 * RATE));
  const beeps = Array.from({ length: 16 }, (_, i) => addBeep(new Float32Array(RATE / 4), 2000 + 37 * i, 96, 3000));
  return beeps.reduce((sum, beep) => sum + centroid(runMono(engine, beep)) - centroid(beep), 0) / beeps.length;
}

/** All the power further than 30 Hz from the tone, in dB of the rest. */
function spursDb(samples, hz) {
  const power = powerSpectrum(samples);
  const sums = [0, 0];
  power.forEach((value, k) => (sums[Number(Math.abs((k * RATE) / 2 / power.length - hz) > 30)] += value));
  return 10 * Math.log10(sums[1] / sums[0]);
}

function examine(engine) {
  Object.assign(engine, { formant: 0, wet: 1, preserveFormants: false });
  const delays = { delay: delayAt(engine, 0), shiftedDelay: delayAt(engine, SHIFT) };
  const [heard, hz] = [runMono(engine, tone(440, 2 * RATE)).subarray(RATE), shifted(440, SHIFT)];
  return { ...delays, cents: cents(pitchOf(heard), hz), levelDb: levelDb(heard), spursDb: spursDb(heard, hz) };
}

/** Plays for `seconds` under glides and jumps, and returns the peak. `rate` stays 1: catching up would erase a drift. */
function wear(engine, seconds, next) {
  const sound = [1, 2].map((seed) => programme(7 * RATE, seed));
  let most = 0;
  for (let second = 0; second < seconds; second++) {
    const target = 48 * next() - 24;
    const pull = next() < 0.2 ? 1 : 0.02 * next();
    Object.assign(engine, { formant: 24 * next() - 12, wet: Math.min(1, 2 * next()), preserveFormants: next() < 0.5 });
    const channels = sound.map((samples) => samples.slice((second % 7) * RATE, ((second % 7) + 1) * RATE));
    run(engine, channels, () => (engine.semitones += pull * (target - engine.semitones)));
    most = Math.max(most, ...channels.map(peak));
  }
  return most;
}

export async function soakOffline(duration) {
  const engine = await createEngine({ sampleRate: RATE, channels: 2 });
  const next = random(1);
  const checks = [];
  const check = (seconds) => {
    checks.push(examine(engine));
    const figures = Object.values(checks.at(-1)).map((value) => value.toFixed(3));
    console.log([seconds, ...figures, (process.memoryUsage.rss() / 2 ** 20).toFixed(0)].join('\t'));
  };
  console.log(['seconds', ...Object.keys(LIMITS), 'MB'].join('\t'));
  check(0);
  let most = 0;
  for (let done = 0; done < duration; done += HOUR) {
    most = Math.max(most, wear(engine, Math.min(HOUR, duration - done), next));
    check(Math.min(duration, done + HOUR));
  }

  const [first] = checks;
  const drifts = Object.entries(LIMITS).map(([name, limit]) => {
    const changes = checks.map((figures) => figures[name] - first[name]);
    const worst = Math.max(...(name === 'spursDb' ? changes : changes.map(Math.abs)));
    return [worst <= limit, `${name} moved by ${worst.toFixed(3)} (at most ${limit})`];
  });
  const { overruns, underruns, badSamples } = engine.stats();
  return [
    [
      Math.abs(first.delay - engine.latencyFrames) < 0.5,
      `the delay began as the stated ${engine.latencyFrames} samples`,
    ],
    [
      Math.abs(first.cents) < 1 && Math.abs(first.levelDb) < 1 && first.spursDb < -30,
      'the tone began in tune, level and clean',
    ],
    ...drifts,
    [most < 16, `the output peaked at ${most.toFixed(2)}`],
    [
      overruns + underruns + badSamples === 0,
      `${overruns} overruns, ${underruns} underruns, ${badSamples} bad samples`,
    ],
  ];
}
