interface Found {
  /** The probe came back, and its delay was measured. */
  status: 'measured';
  /**
   * How the probe was found. `'waveform'` is by cross-correlation, and exact to the sample. `'envelope'` is by the rise
   * and fall of its power, for a chain that changes the waveform.
   */
  method: 'waveform' | 'envelope';
}

interface NotFound {
  /** `'silent'`: nothing came back. `'noise'`: sound came back, but not the probe within `maxLatency`. */
  status: 'silent' | 'noise';
  /** Null, since the probe was not found. */
  method: null;
}

interface Delay {
  /** The probe's delay in seconds, or null if it was not found. */
  latency: number;
}

/** The outcome of playing one probe. */
export type LatencyTrial = ((Found & Delay) | (NotFound & { [Key in keyof Delay]: null })) & {
  /** How far the match stands above chance, from 0 to 1. It is a score, not a probability. */
  confidence: number;
};

/** What the browser says of itself. Each figure is null where the browser, or a wrapper of its context, does not tell. */
export interface Reported {
  /** The context's `baseLatency`: the seconds from its destination to the system's audio. */
  baseLatency: number | null;
  /** The context's `outputLatency`: the seconds from the system's audio to the speaker. Always null in Firefox on Linux. */
  outputLatency: number | null;
  /** The latency of the microphone's track, in seconds. Null when measuring `through` a node. */
  inputLatency: number | null;
  /** How often the output ran dry during the measurement. */
  underruns: number | null;
}

interface Figures {
  /** The median delay of the trials that were measured, in seconds. */
  median: number;
  /** The standard deviation of those delays, in seconds. */
  jitter: number;
}

export type Summary = ((Found & Figures) | (NotFound & { [Key in keyof Figures]: null })) & {
  /** From 0 to 1: the mean of the trials' own, with 0 for each that failed or lies far from the median. */
  confidence: number;
  /** Every trial, in the order in which they were played. */
  trials: LatencyTrial[];
};

/** What `measureLatency` found. Unless `status` is `'measured'`, `median` and `jitter` are null. */
export type LatencyResult = Summary & {
  /** The context's sample rate, in Hz. */
  sampleRate: number;
  /** The browser's own figures, to compare with the measured one. */
  reported: Reported;
};
