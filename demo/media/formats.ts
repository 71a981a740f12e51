// The formats that the demo writes.

export const FORMATS = {
  wav: { label: 'WAV', extension: 'wav', codec: 'pcm-s16' },
  float: { label: 'Float WAV', extension: 'wav', codec: 'pcm-f32' },
  mp3: { label: 'MP3', extension: 'mp3', codec: 'mp3' },
  opus: { label: 'Opus', extension: 'ogg', codec: 'opus' },
} as const;

export type FormatName = keyof typeof FORMATS;

const MP3_RATES = [8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000];

/** The rate that a sound is written at: its own if the format has that, or else one that keeps as much of it as can be. */
export function rateFor(format: FormatName, sampleRate: number): number {
  if (format !== 'mp3') return format === 'opus' ? 48000 : sampleRate;
  return MP3_RATES.find((rate) => rate >= sampleRate) ?? (sampleRate % 44100 === 0 ? 44100 : 48000);
}

/** A compressed format holds at most two channels here: the encoders take no more. */
export const isCompressed = (format: FormatName): boolean => FORMATS[format].extension !== 'wav';
