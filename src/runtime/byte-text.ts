// WebAssembly as ASCII text that gzips well, for embedding in a script. Any bytes come back as they were.
//
// A byte is one character, after a prefix if it is in the upper two thirds. So a repeat in the bytes is a repeat in the
// text, which is not so in base64. The numbers of locals and the offsets of fields go into streams of their own, because
// instructions repeat far more often without them. That saves a tenth.

/** The two characters after the digits are the prefixes. */
const DIGITS = 86;
const FIRST_DIGIT = 35;
/** Added to every byte, so that the one that begins each SIMD instruction, 253, needs no prefix. */
const SHIFT = 4;
const BETWEEN_STREAMS = ' ';

const CODE = 0;
const LOCALS = 1;
const OFFSETS = 2;

/** The stream of the byte at `at`, after one of `last`. It is a guess from the bytes before, and need not be right. */
function streamOf(bytes: Uint8Array, at: number, last: number): number {
  if (last !== CODE) return CODE;
  // From local.get to local.tee.
  if (bytes[at - 1] >= 0x20 && bytes[at - 1] <= 0x22) return LOCALS;
  // A load or a store, and its alignment.
  return bytes[at - 2] >= 0x28 && bytes[at - 2] <= 0x3b && bytes[at - 1] < 4 ? OFFSETS : CODE;
}

export function bytesToText(bytes: Uint8Array): string {
  const streams = ['', '', ''];
  for (let at = 0, stream = CODE; at < bytes.length; stream = streamOf(bytes, ++at, stream)) {
    const value = (bytes[at] + SHIFT) % 256;
    if (value >= DIGITS) streams[stream] += String.fromCharCode(FIRST_DIGIT + DIGITS + Math.floor(value / DIGITS) - 1);
    streams[stream] += String.fromCharCode(FIRST_DIGIT + (value % DIGITS));
  }
  return streams.join(BETWEEN_STREAMS);
}

export function textToBytes(text: string): Uint8Array<ArrayBuffer> {
  const streams = text.split(BETWEEN_STREAMS);
  const read = [0, 0, 0];
  const bytes = new Uint8Array(text.length);
  let at = 0;
  for (let stream = CODE; read[stream] < streams[stream].length;) {
    const digit = streams[stream].charCodeAt(read[stream]++) - FIRST_DIGIT;
    if (digit >= DIGITS) bytes[at] = DIGITS * (digit - DIGITS + 1);
    else {
      bytes[at] += digit - SHIFT;
      stream = streamOf(bytes, ++at, stream);
    }
  }
  return bytes.subarray(0, at);
}
