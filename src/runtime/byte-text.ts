// Bytes as ASCII text, for embedding WebAssembly in a script. A byte is one character, after a prefix if it is in the upper
// two thirds. So a repeat in the bytes is a repeat in the text, and it gzips within 2 % of the bytes themselves.
// Base64 gzips a third larger, and hexadecimal a tenth.

/** The two characters after the digits are the prefixes. */
const DIGITS = 86;
const FIRST_DIGIT = 35;
/** Added to every byte, so that the one that begins each SIMD instruction, 253, needs no prefix. */
const SHIFT = 4;

export function bytesToText(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => {
    const value = (byte + SHIFT) % 256;
    const prefix = value < DIGITS ? '' : String.fromCharCode(FIRST_DIGIT + DIGITS + Math.floor(value / DIGITS) - 1);
    return prefix + String.fromCharCode(FIRST_DIGIT + (value % DIGITS));
  }).join('');
}

export function textToBytes(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let count = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - FIRST_DIGIT;
    if (digit < DIGITS) bytes[count++] += digit - SHIFT;
    else bytes[count] = DIGITS * (digit - DIGITS + 1);
  }
  return bytes.subarray(0, count);
}
