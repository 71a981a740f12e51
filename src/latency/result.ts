/** @inline */
interface Found {
  /** The probe came back, and its delay was measured. */
  status: 'measured';
  /**
   * How the probe was found. `'waveform'` is by cross-correlation, and exact to the sample. `'envelope'` is by the rise
   * and fall of its power, for a chain that changes the waveform.
   *
   * By waveform, the delay is that of the first peak, positive or negative, that stands six standard deviations above
   * chance and reaches a tenth of the highest. So the direct sound is found even when an echo is louder. By envelope,
   * it is the time between the centres of the noise's power, refined by the click if that comes back clearly.
   */
  method: 'waveform' | 'envelope';
}

/** @inline */
interface NotFound {
  /** `'silent'`: nothing came back. `'noise'`: sound came back, but not the probe within `maxLatency`. */
  status: 'silent' | 'noise';
  /** Null, since the probe was not found. */
  method: null;
}

/** @inline */
interface Delay {
  /** The probe's delay in seconds, or null if it was not found. */
  latency: number;
}

/** The outcome of playing one probe. */
export type LatencyTrial = ((Found & Delay) | (NotFound & { [Key in keyof Delay]: null })) & {
  /** How far the match stands above chance, from 0 to 1. It is a score, not a probability. */
  confidence: number;
};

/**
 * What the browser says of itself. Each figure is null where the browser, or a wrapper of its context, does not tell.
 *
 * @inline
 */
export interface Reported {
  /** The context's `baseLatency`: the seconds from its destination to the system's audio. */
  baseLatency: number | null;
  /**
   * The context's `outputLatency`: the seconds from the system's audio to the speaker. Always null in Firefox on Linux.
   * Reading it there can freeze the page.
   */
  outputLatency: number | null;
  /** The latency of the microphone's track, in seconds. Null when measuring `through` a node. */
  inputLatency: number | null;
  /** How often the output ran dry during the measurement. */
  underruns: number | null;
}

/** @inline */
interface Figures {
  /**
   * The median delay of the trials that were measured, in seconds. Of two middle ones it is the lower. A result needs
   * more than half of the trials, and by envelope three quarters within 20 ms of the median.
   */
  median: number;
  /** The standard deviation of those delays, in seconds. */
  jitter: number;
}

/** @inline */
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
