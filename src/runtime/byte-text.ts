// Bytes as ASCII text, for embedding WebAssembly in a script. A byte is one character, after a prefix if it is in the upper
// two thirds. So a repeat in the bytes is a repeat in the text, and it gzips within 2 % of the bytes themselves.
// Base64 gzips a third larger, and hexadecimal a tenth.

const PREFIXES = '{|';
const DIGITS = 86;
const FIRST_DIGIT = 35;
/** Added to every byte, so that the one that begins each SIMD instruction, 253, needs no prefix. */
const SHIFT = 4;

export function bytesToText(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => {
    const value = (byte + SHIFT) % 256;
    return PREFIXES.charAt(Math.floor(value / DIGITS) - 1) + String.fromCharCode(FIRST_DIGIT + (value % DIGITS));
  }).join('');
}

export function textToBytes(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(
    text.match(/[{|]?./g) ?? [],
    (word) => DIGITS * (PREFIXES.indexOf(word[0]) + 1) + word.charCodeAt(word.length - 1) - FIRST_DIGIT - SHIFT,
  );
}
