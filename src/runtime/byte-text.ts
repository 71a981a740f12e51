// WebAssembly as ASCII text that gzips well, for embedding in a script. Any bytes come back as they were.
//
// A byte is one character, after a prefix if it is rare. So a repeat in the bytes is a repeat in the text, which is not so in
// base64. The numbers of locals and the offsets of fields go into streams of their own, because instructions repeat far more
// often without them. And in each stream the most common bytes get the characters that are most common in a script, because
// gzip has one code for both.

/** The last two are the prefixes. */
const CHARACTERS = 'e.o,)=sc(rainlt}{:ypdu]m0;&vh1+fbw3k*[g-/xE|MS628>?<4O!IRTA_ZjPLzDW7BC@q#NFX%G~JYQVHKU^59';
const DIGITS = CHARACTERS.length - 2;
const BETWEEN = ' ';

const LOCALS = 0;
const OFFSETS = 1;
const CODE = 2;

/** The stream of the byte at `at`, after one of `last`. It is a guess from the bytes before, and need not be right. */
function streamOf(bytes: Uint8Array, at: number, last: number): number {
  if (last !== CODE) return CODE;
  // From local.get to local.tee.
  if (bytes[at - 1] >= 0x20 && bytes[at - 1] <= 0x22) return LOCALS;
  // A load or a store, and its alignment.
  return bytes[at - 2] >= 0x28 && bytes[at - 2] <= 0x3b && bytes[at - 1] < 4 ? OFFSETS : CODE;
}

function write(values: number[]): string {
  const prefixOf = (value: number): string =>
    value < DIGITS ? '' : CHARACTERS[DIGITS - 1 + Math.floor(value / DIGITS)];
  return values.map((value) => prefixOf(value) + CHARACTERS[value % DIGITS]).join('');
}

function read(text: string): number[] {
  const values = [];
  for (let at = 0; at < text.length;) {
    const digit = CHARACTERS.indexOf(text[at++]);
    values.push(digit < DIGITS ? digit : DIGITS * (digit - DIGITS + 1) + CHARACTERS.indexOf(text[at++]));
  }
  return values;
}

/** For each stream, the text holds the bytes that occur in it, most common first, and then its places in that list. */
export function bytesToText(bytes: Uint8Array): string {
  const streams: number[][] = [[], [], []];
  for (let at = 0, stream = CODE; at < bytes.length; stream = streamOf(bytes, ++at, stream))
    streams[stream].push(bytes[at]);
  const parts = streams.flatMap((stream) => {
    const counts = new Uint32Array(256);
    for (const byte of stream) counts[byte]++;
    const list = [...new Set(stream)].sort((a, b) => counts[b] - counts[a] || a - b);
    return [list, stream.map((byte) => list.indexOf(byte))];
  });
  return parts.map(write).join(BETWEEN);
}

export function textToBytes(text: string): Uint8Array<ArrayBuffer> {
  const parts = text.split(BETWEEN).map(read);
  const taken = [0, 0, 0];
  const bytes = new Uint8Array(parts[1].length + parts[3].length + parts[5].length);
  for (let at = 0, stream = CODE; at < bytes.length; stream = streamOf(bytes, ++at, stream))
    bytes[at] = parts[2 * stream][parts[2 * stream + 1][taken[stream]++]];
  return bytes;
}
