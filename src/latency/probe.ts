// The sounds that are sent. Every trial has its own, so that a late return of one is never taken for the next.

/** A chirp carries through a room. A burst of noise stops resembling itself at any change of pitch, as a chirp does not. */
export type ProbeKind = 'chirp' | 'burst';

export interface Probe {
  sound: Float32Array<ArrayBuffer>;
  /** From its start to the start of the next. */
  frames: number;
}

export const BURST_SECONDS = 0.04;
/** A click follows the burst. A shifter keeps an attack in place but stretches what follows, so a short sound times it best. */
export const CLICK_AT_SECONDS = 0.16;
const CLICK_SECONDS = 0.0015;
const CHIRP_SECONDS = 0.15;
const LOWEST_HZ = 200;
const HIGHEST_HZ = 14000;
/** Room for a return that a shifter has smeared. */
const TAIL_SECONDS = 0.03;
const LONGEST_GAP_SECONDS = 0.25;

/** From 0 to 1, and far apart for trials that are near: multiples of the golden ratio. */
const scatter = (trial: number): number => (trial * 0.618034) % 1;

/** `wave` with a raised-cosine fade over the share `edge` at each end. */
function faded(length: number, edge: number, wave: (i: number) => number): Float32Array<ArrayBuffer> {
  return Float32Array.from({ length }, (_, i) => {
    const fade = Math.min(1, Math.min(i + 0.5, length - i - 0.5) / (edge * length));
    return Math.sin((Math.PI / 2) * fade) ** 2 * wave(i);
  });
}

/** Linear, since a change of pitch or clock turns an exponential chirp into an earlier copy of itself. */
function chirp(trial: number, sampleRate: number, level: number): Float32Array<ArrayBuffer> {
  const length = Math.round(CHIRP_SECONDS * (1 + scatter(trial)) * sampleRate);
  const band = [LOWEST_HZ / sampleRate, Math.min(HIGHEST_HZ / sampleRate, 0.45)];
  const [from, to] = trial % 2 === 0 ? band : band.reverse();
  return faded(length, 0.1, (i) => level * Math.cos(2 * Math.PI * i * (from + ((to - from) * i) / (2 * length))));
}

/** Random signs, so that its power is exactly its fade's. The generator is Park and Miller's (1988). */
function burst(trial: number, sampleRate: number, level: number): Float32Array<ArrayBuffer> {
  const modulus = 2 ** 31 - 1;
  let state = 1 + Math.floor(scatter(trial + 1) * (modulus - 1));
  const sign = (): number => ((state = (state * 48271) % modulus) > modulus / 2 ? level : -level);
  const [length, clickAt, clickLength] = [BURST_SECONDS, CLICK_AT_SECONDS, CLICK_SECONDS].map((seconds) =>
    Math.round(seconds * sampleRate),
  );
  const sound = new Float32Array(clickAt + clickLength);
  sound.set(faded(length, 0.25, sign));
  sound.set(faded(clickLength, 0.5, sign), clickAt);
  return sound;
}

export interface ProbePlan {
  trials: number;
  maxLatency: number;
  level: number;
}

/** The gaps are uneven, so that neither a rhythm nor a delay beyond `maxLatency` gives trials that agree. */
export function createProbes(kind: ProbeKind, sampleRate: number, { trials, maxLatency, level }: ProbePlan): Probe[] {
  return Array.from({ length: trials }, (_, trial) => {
    const sound = (kind === 'chirp' ? chirp : burst)(trial, sampleRate, level);
    const wait = maxLatency + TAIL_SECONDS + LONGEST_GAP_SECONDS * scatter(trial);
    return { sound, frames: sound.length + Math.ceil(wait * sampleRate) };
  });
}
