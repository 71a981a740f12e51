import { textOf } from '../../src/files/bytes.js';
import { OtherCodec } from '../../src/files/pcm.js';
import { isWav } from '../../src/files/wav-reader.js';
import { formatClock } from '../shared/format.js';
import { openAiff, openCaf } from './apple.js';
import { viewOf } from './bytes.js';
import { openContainer } from './container.js';
import { reverse } from './reverse.js';
import { BLOCK_FRAMES, lacksDecoder, silence, type Channels, type Range, type Shape, type Track } from './track.js';
import { openWav } from './wav.js';

const MAX_CHANNELS = 8;
/** Above this a float file is not a hot mix but on another scale, and would be a blast of noise in headphones. */
const LOUDEST = 4;
/** How many blocks of a float file, evenly spread, are looked at for its scale. */
const PROBES = 32;
/** Formats that are known by their first bytes, so that a refusal can name them. */
const FOREIGN = Object.entries({
  'Windows Media (WMA)': /^0&\xb2u/,
  'a MIDI score': /^MThd/,
  AMR: /^#!AMR/,
  'Monkey’s Audio': /^MAC /,
  WavPack: /^wvpk/,
  'Sun AU': /^\.snd/,
  Wave64: /^riff\./,
  'an AVI video': /^RIFF.{4}AVI /s,
  DSD: /^(DSD |FRM8)/,
});

export interface FileInfo extends Shape {
  format: string;
  /** What the user should know, each as the rest of a sentence that starts with the file's name. */
  flaws: string[];
}

async function openTrack(file: Blob): Promise<Track> {
  if (file.size === 0) throw new Error('the file is empty');
  const head = await viewOf(file, 0, 12);
  const text = textOf(head);
  if (isWav(head)) return openWav(file, head);
  if (/^FORM.{4}AIF[FC]/s.test(text)) return openAiff(file, head);
  if (text.startsWith('caff')) return openCaf(file);
  const foreign = FOREIGN.find(([, pattern]) => pattern.test(text));
  if (foreign) throw lacksDecoder(foreign[0]);
  return openContainer(file);
}

/** The largest finite sample of any channel. */
export function peakOf(block: Channels, from = 0, to = block[0].length): number {
  let peak = 0;
  for (const samples of block) {
    for (let i = from; i < to; i++) {
      const size = Math.abs(samples[i]);
      if (size > peak && size < Infinity) peak = size;
    }
  }
  return peak;
}

async function gainFor(track: Track): Promise<number> {
  let peak = 0;
  const stride = Math.max(BLOCK_FRAMES, Math.ceil(track.frames / PROBES));
  for (let from = 0; track.float && from < track.frames; from += stride) {
    for await (const block of track.blocks(from, Math.min(track.frames, from + BLOCK_FRAMES)))
      peak = Math.max(peak, peakOf(block));
  }
  return peak > LOUDEST ? 1 / peak : 1;
}

/** A file of any length, read a part at a time. Its samples are finite and of a safe size. */
export class AudioFile {
  private readonly met = { notNumbers: false, clipped: false };

  private constructor(
    private readonly track: Track,
    private readonly gain: number,
  ) {}

  /** An error's message gives the cause, as the rest of a sentence. */
  static async open(file: Blob): Promise<AudioFile> {
    const track = await openTrack(file).catch((error: unknown) => {
      throw error instanceof OtherCodec ? lacksDecoder(error.format, error.sampleRate) : error;
    });
    if (track.frames === 0) throw new Error('it holds no samples');
    if (track.channels > MAX_CHANNELS)
      throw new Error(`it has ${track.channels} channels, and Rephase takes at most ${MAX_CHANNELS}`);
    return new AudioFile(track, await gainFor(track));
  }

  /** Its flaws grow as more of the file is read. */
  get info(): FileInfo {
    const { format, sampleRate, channels, frames, truncated } = this.track;
    const damage = this.track.damage?.() ?? [];
    const flaws = [
      damage.length > 0 &&
        `is damaged, first at ${formatClock(damage.reduce((a, b) => Math.min(a, b)))}, and is silent wherever it could not be decoded`,
      truncated && `is cut short: only its first ${formatClock(frames / sampleRate)} is there`,
      this.gain < 1 && `is far above full scale, and was turned down by ${(-20 * Math.log10(this.gain)).toFixed(0)} dB`,
      this.met.notNumbers && 'has samples that are not numbers, which were silenced',
      this.met.clipped && 'has a few samples far above the rest, which were clipped',
    ];
    return { format, sampleRate, channels, frames, flaws: flaws.filter((flaw) => flaw !== false) };
  }

  async *blocks(range: Range, reversed = false): AsyncGenerator<Channels> {
    if (reversed) yield* reverse((part) => this.read(part), range, this.track.jitter);
    else for await (const block of this.track.blocks(range.from, range.to)) yield this.tame(block);
  }

  async read(range: Range): Promise<Channels> {
    const whole = silence(this.track.channels, range.to - range.from);
    let at = 0;
    for await (const block of this.blocks(range)) {
      block.forEach((samples, c) => whole[c].set(samples, at));
      at += block[0].length;
    }
    return whole;
  }

  /** NaN or Infinity would stick in the browser's own nodes, and a damaged packet can decode to a blast. */
  private tame(block: Channels): Channels {
    for (const samples of block) {
      for (let i = 0; i < samples.length; i++) {
        const value = (samples[i] *= this.gain);
        if (Math.abs(value) <= LOUDEST) continue;
        const finite = Number.isFinite(value);
        this.met[finite ? 'clipped' : 'notNumbers'] = true;
        samples[i] = finite ? Math.sign(value) : 0;
      }
    }
    return block;
  }
}
