/** `'waveform'` is by cross-correlation, to the sample. `'envelope'` is by power, for a chain that changes the waveform. */
export type Method = 'waveform' | 'envelope';

interface Found {
  status: 'measured';
  method: Method;
}

interface NotFound {
  /** `'silent'`: nothing came back. `'noise'`: sound came back, but not the probe within `maxLatency`. */
  status: 'silent' | 'noise';
  method: null;
}

/** One probe's outcome. `latency` is in seconds, and `confidence` from 0 to 1. */
export type LatencyTrial = ((Found & { latency: number }) | (NotFound & { latency: null })) & { confidence: number };

/** What the browser says of itself, in seconds. Null where it, or a wrapper of its context, does not tell. */
export interface Reported {
  baseLatency: number | null;
  outputLatency: number | null;
  /** The microphone track's. Null through a node. */
  inputLatency: number | null;
  /** How often the output ran dry during the measurement. */
  underruns: number | null;
}

interface Figures {
  /** The median of the trials that were measured, in seconds. */
  median: number;
  /** Their standard deviation, in seconds. */
  jitter: number;
}

export type Summary = ((Found & Figures) | (NotFound & Record<keyof Figures, null>)) & {
  /** From 0 to 1: the mean of the trials' own, with 0 for each that failed or lies far from the median. */
  confidence: number;
  trials: LatencyTrial[];
};

/** What `measureLatency` found. Unless `status` is `'measured'`, `median` and `jitter` are null. */
export type LatencyResult = Summary & { sampleRate: number; reported: Reported };
