import type { MelOptions } from './mel.js';

/**
 * Options for `mel`. Spread one, and add whatever you gave the other tool that was not its default.
 *
 * @inline
 */
export interface MelPresets {
  /**
   * `librosa.feature.melspectrogram`. Add `log: 'db'` for `power_to_db` of that, which keeps the top 80 dB. That is
   * with a reference of 1: `ref=np.max` throws the level away, so add it back before you reconstruct. The hop stays 512
   * with another window length.
   */
  readonly librosa: Readonly<MelOptions>;
  /** `torchaudio.transforms.MelSpectrogram`, whose hop is half its window. Add `log: 'db'` for `AmplitudeToDB` of that. */
  readonly torchaudio: Readonly<MelOptions>;
  /** NVIDIA's Tacotron 2, and WaveGlow. */
  readonly tacotron: Readonly<MelOptions>;
  /** HiFi-GAN at 22050 Hz. */
  readonly hifigan: Readonly<MelOptions>;
  /** Whisper. Add `bands: 128` for large-v3. */
  readonly whisper: Readonly<MelOptions>;
  /** Vocos at 24 kHz. */
  readonly vocos: Readonly<MelOptions>;
}

function createPresets(): MelPresets {
  const slaney = { scale: 'slaney', norm: 'slaney', padding: 'reflect' } as const;
  const htk = { scale: 'htk', norm: 'none', padding: 'reflect' } as const;
  const speech = { size: 1024, hop: 256, power: 1, log: 'ln' } as const;
  const tacotron = { ...slaney, ...speech, sampleRate: 22050, bands: 80, maxFrequency: 8000 };
  const presets: MelPresets = {
    librosa: { ...slaney, sampleRate: 22050, size: 2048, hop: 512, bands: 128, padding: 'zeros', topDb: 80 },
    torchaudio: { ...htk, sampleRate: 16000, size: 400, hop: 200, bands: 128 },
    tacotron,
    hifigan: { ...tacotron, center: 'hop' },
    whisper: { ...slaney, sampleRate: 16000, size: 400, hop: 160, bands: 80, log: 'whisper', lastFrame: 'drop' },
    vocos: { ...htk, ...speech, sampleRate: 24000, bands: 100, floor: 1e-7 },
  };
  Object.values(presets).forEach(Object.freeze);
  return Object.freeze(presets);
}

/** The mel features of other tools and models, with their own defaults. They are frozen. */
export const melPresets = /* @__PURE__ */ createPresets();
