export interface Sound {
  channels: Float32Array<ArrayBuffer>[];
  sampleRate: number;
}

/** A sound that Rephase accepts: 1 to 8 channels at 8 to 192 kHz. */
export interface Clip extends Sound {
  /** The user's text: show it as text. */
  name: string;
  /** What the user should know about how it was read. */
  warning?: string;
}

export function toAudioBuffer({ channels, sampleRate }: Sound): AudioBuffer {
  const buffer = new AudioBuffer({ numberOfChannels: channels.length, length: channels[0].length, sampleRate });
  channels.forEach((samples, c) => buffer.copyToChannel(samples, c));
  return buffer;
}

/** Turns a sound down to full scale, in place, if its peak is above that. Returns by how many dB. */
export function fitToFullScale({ channels }: Sound): number {
  let peak = 0;
  for (const samples of channels) for (let i = 0; i < samples.length; i++) peak = Math.max(peak, Math.abs(samples[i]));
  if (peak <= 1) return 0;
  for (const samples of channels) for (let i = 0; i < samples.length; i++) samples[i] /= peak;
  return 20 * Math.log10(peak);
}
