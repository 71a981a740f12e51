/** The values of a shifter's `latency` that the pages offer, in seconds. */
export const LATENCIES = [0.01, 0.02, 0.045, 0.08, 0.12];

export const LATENCY_CHOICES = LATENCIES.map((seconds) => [`${1000 * seconds} ms`, seconds] as const);
