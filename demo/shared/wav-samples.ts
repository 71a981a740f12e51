// The ways in which WAV files store one sample.

export type SampleReader = (view: DataView, at: number) => number;

export const PCM = 1;
export const FLOAT = 3;
const A_LAW = 6;
const MU_LAW = 7;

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
  if (bytes === 1) return (view, at) => (view.getUint8(at) - 128) / 128;
  if (bytes === 2) return (view, at) => view.getInt16(at, little) / 2 ** 15;
  if (bytes > 8) return undefined;
  if (bytes > 3) return (view, at) => view.getInt32(little ? at + bytes - 4 : at, little) / 2 ** 31;
  const [high, low] = little ? [1, 0] : [0, 2];
  return (view, at) => (256 * view.getInt16(at + high, little) + view.getUint8(at + low)) / 2 ** 23;
}

/** The reader for a format tag and a sample's size in bytes, if there is one. */
export function sampleReader(tag: number, bytes: number, little: boolean): SampleReader | undefined {
  if (tag === PCM) return integerReader(bytes, little);
  if (tag === FLOAT && bytes === 4) return (view, at) => view.getFloat32(at, little);
  if (tag === FLOAT && bytes === 8) return (view, at) => view.getFloat64(at, little);
  if (tag === A_LAW && bytes === 1) return (view, at) => aLaw(view.getUint8(at));
  if (tag === MU_LAW && bytes === 1) return (view, at) => muLaw(view.getUint8(at));
  return undefined;
}

/**
 * For 24 bits in 4 bytes. The format puts them high and leaves the lowest byte empty; ALSA and others put them low.
 * Returns a reader if the samples from `from` to `to` are of that second kind.
 */
export function lowBitsReader(view: DataView, from: number, to: number): SampleReader | undefined {
  let usesLowest = false;
  for (let at = from; at + 4 <= to; at += 4) {
    if (view.getUint8(at + 3) % 255 !== 0) return undefined;
    usesLowest ||= view.getUint8(at) !== 0;
  }
  return usesLowest ? integerReader(3, true) : undefined;
}
