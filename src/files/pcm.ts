// Uncompressed sound, as a file's bytes and as one array a channel. An error's message is the rest of a sentence about the file.
import { sampleReader, sampleWriter, type SampleForm, type SampleReader } from './samples.js';

/** How a file stores its frames. It is plain data, so it can be sent to a worker. */
export interface Pcm extends SampleForm {
  sampleRate: number;
  channels: number;
}

/** A sound that is stored in a way that only another decoder can read. */
export class OtherCodec extends Error {
  constructor(
    readonly format: string,
    readonly sampleRate: number,
  ) {
    super(`it is ${format}`);
  }
}

/** Refuses what `decodePcm` cannot read. `container` is the format's name, for the user. */
export function checkPcm(pcm: Pcm, container: string): void {
  const { sampleRate, channels, bytes } = pcm;
  if (channels === 0 || !(sampleRate > 0)) throw new Error(`its header gives ${channels} channels at ${sampleRate} Hz`);
  if (bytes === 0) throw new Error('its header gives its samples no size');
  if (!sampleReader(pcm)) throw new OtherCodec(`${container} with ${8 * bytes}-bit samples`, sampleRate);
}

export const frameBytesOf = ({ channels, bytes }: Pcm): number => channels * bytes;

/** Decodes the whole frames in `view`. */
export function decodePcm(view: DataView, pcm: Pcm): Float32Array<ArrayBuffer>[] {
  const [read, stride] = [sampleReader(pcm) as SampleReader, frameBytesOf(pcm)];
  return Array.from({ length: pcm.channels }, (_, c) => {
    const samples = new Float32Array(Math.floor(view.byteLength / stride));
    for (let i = 0, at = c * pcm.bytes; i < samples.length; i++, at += stride) samples[i] = read(view, at);
    return samples;
  });
}

/** Encodes in little-endian order, with `bits` of precision. Whatever is beyond full scale is clipped, unless it is a float. */
export function encodePcm(channels: Float32Array[], pcm: Pcm, bits: number): Uint8Array<ArrayBuffer> {
  const [write, stride] = [sampleWriter(pcm, bits), frameBytesOf(pcm)];
  const view = new DataView(new ArrayBuffer(stride * channels[0].length));
  channels.forEach((samples, c) => {
    for (let i = 0, at = c * pcm.bytes; i < samples.length; i++, at += stride) write(view, at, samples[i]);
  });
  return new Uint8Array(view.buffer);
}
