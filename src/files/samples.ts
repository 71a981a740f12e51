// The ways in which uncompressed files store one sample.

export type SampleReader = (view: DataView, at: number) => number;
type SampleWriter = (view: DataView, at: number, value: number) => void;
/** `'offset'` is an integer whose silence is half way up its range, as in 8-bit WAV. */
export type Encoding = 'integer' | 'offset' | 'float' | 'alaw' | 'ulaw';

export interface SampleForm {
  encoding: Encoding;
  bytes: number;
  little: boolean;
  /** See `hasLowBits`. */
  lowBits?: boolean;
}

// Both laws are those of ITU-T G.711: a sign, three bits of exponent and four of mantissa.
function aLaw(byte: number): number {
  const code = byte ^ 0x55;
  const [exponent, mantissa] = [(code >> 4) & 7, code & 15];
  const size = exponent === 0 ? 2 * mantissa + 1 : (2 * mantissa + 33) << (exponent - 1);
  return (code & 0x80 ? size : -size) / 4096;
}

function muLaw(byte: number): number {
  const code = ~byte;
  const size = ((2 * (code & 15) + 33) << ((code >> 4) & 7)) - 33;
  return (code & 0x80 ? -size : size) / 8192;
}

/** Bits that do not fill their bytes are the high ones, so only the bytes matter. */
function integerReader(bytes: number, little: boolean): SampleReader | undefined {
  if (bytes === 1) return (view, at) => view.getInt8(at) / 128;
  if (bytes === 2) return (view, at) => view.getInt16(at, little) / 2 ** 15;
  if (bytes > 8) return undefined;
  if (bytes > 3) return (view, at) => view.getInt32(little ? at + bytes - 4 : at, little) / 2 ** 31;
  const [high, low] = little ? [1, 0] : [0, 2];
  return (view, at) => (256 * view.getInt16(at + high, little) + view.getUint8(at + low)) / 2 ** 23;
}

/** The reader for a form, if there is one. */
export function sampleReader({ encoding, bytes, little, lowBits }: SampleForm): SampleReader | undefined {
  if (encoding === 'integer') return integerReader(lowBits ? 3 : bytes, little);
  if (encoding === 'offset' && bytes === 1) return (view, at) => (view.getUint8(at) - 128) / 128;
  if (encoding === 'float' && bytes === 4) return (view, at) => view.getFloat32(at, little);
  if (encoding === 'float' && bytes === 8) return (view, at) => view.getFloat64(at, little);
  if (encoding === 'alaw' && bytes === 1) return (view, at) => aLaw(view.getUint8(at));
  if (encoding === 'ulaw' && bytes === 1) return (view, at) => muLaw(view.getUint8(at));
  return undefined;
}

/**
 * For 24 bits in 4 bytes. The format puts them high and leaves the lowest byte empty; ALSA and others put them low.
 * Tells whether the samples in `view` are of that second kind.
 */
export function hasLowBits(view: DataView): boolean {
  let usesLowest = false;
  for (let at = 0; at + 4 <= view.byteLength; at += 4) {
    if (view.getUint8(at + 3) % 255 !== 0) return false;
    usesLowest ||= view.getUint8(at) !== 0;
  }
  return usesLowest;
}

/** Writes the byte that a law decodes to the nearest value. */
function lawWriter(law: (byte: number) => number): SampleWriter {
  const bytes = Array.from({ length: 256 }, (_, byte) => byte).sort((a, b) => law(a) - law(b));
  const halfWays = bytes.slice(1).map((byte, i) => (law(byte) + law(bytes[i])) / 2);
  return (view, at, value) => {
    let rank = 0;
    for (let step = 128; step > 0; step >>= 1) if (value >= halfWays[rank + step - 1]) rank += step;
    view.setUint8(at, bytes[rank]);
  };
}

/** Writes a little-endian sample into zeroed bytes. An integer is rounded to `bits`, with no dither, so silence stays silent. */
export function sampleWriter({ encoding, bytes }: SampleForm, bits: number): SampleWriter {
  if (encoding === 'alaw' || encoding === 'ulaw') return lawWriter(encoding === 'alaw' ? aLaw : muLaw);
  if (encoding === 'float' && bytes === 4) return (view, at, value) => view.setFloat32(at, value, true);
  if (encoding === 'float') return (view, at, value) => view.setFloat64(at, value, true);
  const spare = Math.max(0, 32 - bits);
  const full = 2 ** (31 - spare);
  /** In the high bits of 32. */
  const whole = (value: number): number => Math.max(-full, Math.min(full - 1, Math.round(value * full))) << spare;
  if (encoding === 'offset') return (view, at, value) => view.setUint8(at, (whole(value) >> 24) + 128);
  if (bytes === 2) return (view, at, value) => view.setInt16(at, whole(value) >> 16, true);
  if (bytes > 3) return (view, at, value) => view.setInt32(at + bytes - 4, whole(value), true);
  return (view, at, value) => {
    const high = whole(value);
    view.setUint8(at, high >> 8);
    view.setInt16(at + 1, high >> 16, true);
  };
}
