// The formats that the demo writes.

export const FORMATS = {
  wav: { label: 'WAV', extension: 'wav', codec: 'pcm-s16' },
  float: { label: 'Float WAV', extension: 'wav', codec: 'pcm-f32' },
  mp3: { label: 'MP3', extension: 'mp3', codec: 'mp3' },
  opus: { label: 'Opus', extension: 'ogg', codec: 'opus' },
} as const;

export type FormatName = keyof typeof FORMATS;

/** A compressed format holds at most two channels here: the encoders take no more. */
export const isCompressed = (format: FormatName): boolean => FORMATS[format].extension !== 'wav';
