// The ways in which uncompressed files store one sample.

export type SampleReader = (view: DataView, at: number) => number;
/** `'offset'` is an integer whose silence is half way up its range, as in 8-bit WAV. */
export type Encoding = 'integer' | 'offset' | 'float' | 'alaw' | 'ulaw';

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

/** The reader for an encoding and a sample's size in bytes, if there is one. */
export function sampleReader(encoding: Encoding, bytes: number, little: boolean): SampleReader | undefined {
  if (encoding === 'integer') return integerReader(bytes, little);
  if (encoding === 'offset' && bytes === 1) return (view, at) => (view.getUint8(at) - 128) / 128;
  if (encoding === 'float' && bytes === 4) return (view, at) => view.getFloat32(at, little);
  if (encoding === 'float' && bytes === 8) return (view, at) => view.getFloat64(at, little);
  if (encoding === 'alaw' && bytes === 1) return (view, at) => aLaw(view.getUint8(at));
  if (encoding === 'ulaw' && bytes === 1) return (view, at) => muLaw(view.getUint8(at));
  return undefined;
}

/**
 * For 24 bits in 4 bytes. The format puts them high and leaves the lowest byte empty; ALSA and others put them low.
 * Returns a reader if the samples in `view` are of that second kind.
 */
export function lowBitsReader(view: DataView): SampleReader | undefined {
  let usesLowest = false;
  for (let at = 0; at + 4 <= view.byteLength; at += 4) {
    if (view.getUint8(at + 3) % 255 !== 0) return undefined;
    usesLowest ||= view.getUint8(at) !== 0;
  }
  return usesLowest ? integerReader(3, true) : undefined;
}
