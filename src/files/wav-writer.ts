// The header of a WAV file: plain RIFF, or RF64 where 32 bits cannot hold the size (EBU Tech 3306).
import { frameBytesOf } from './pcm.js';
import { EXTENSIBLE, TAGS, UNKNOWN_SIZE, type WavForm } from './wav-reader.js';

/** The most sound that plain RIFF can hold behind any header that is written here, in bytes. */
export const LARGEST_RIFF = 2 ** 32 - 128;
/** What follows the format's tag in the GUID of an extensible header. */
const GUID_TAIL = [0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71];

const text = (name: string): number[] => Array.from(name, (character) => character.charCodeAt(0));
const number = (value: number, bytes: number): number[] =>
  Array.from({ length: bytes }, (_, i) => Math.floor(value / 256 ** i) % 256);
const chunk = (name: string, body: number[]): number[] => [...text(name), ...number(body.length, 4), ...body];

/** The form in which to write a sound that came in another: the same depth, little-endian, and with no byte to spare. */
export function writable({ sampleRate, channels, encoding, speakers, ...form }: WavForm): WavForm {
  // In WAV, an integer of one byte is of another encoding.
  const bits = encoding === 'integer' && form.bits > 8 ? form.bits : 8 * form.bytes;
  return { sampleRate, channels, encoding, speakers, bits, bytes: Math.ceil(bits / 8), little: true };
}

function formatChunk(form: WavForm): number[] {
  const { sampleRate, channels, bits, bytes, speakers } = form;
  const [tag, frameBytes] = [TAGS[form.encoding], frameBytesOf(form)];
  const shape = [
    ...number(channels, 2),
    ...number(sampleRate, 4),
    ...number(sampleRate * frameBytes, 4),
    ...number(frameBytes, 2),
  ];
  if (speakers === undefined)
    return chunk('fmt ', [...number(tag, 2), ...shape, ...number(bits, 2), ...(tag === TAGS.integer ? [] : [0, 0])]);
  const extension = [...number(bits, 2), ...number(speakers, 4), ...number(tag, 4), ...GUID_TAIL];
  return chunk('fmt ', [
    ...number(EXTENSIBLE, 2),
    ...shape,
    ...number(8 * bytes, 2),
    ...number(extension.length, 2),
    ...extension,
  ]);
}

/**
 * All that comes before `size` bytes of sound. Infinity is a size that is not known. A `roomy` header has one length for any
 * size, so it can be written again at the end. Sound of an odd size must be followed by a zero.
 */
export function wavHeader(form: WavForm, size: number, roomy = false): Uint8Array {
  const fits = size <= LARGEST_RIFF;
  const large = !fits && size < Infinity;
  const frames = size / frameBytesOf(form);
  const stated = (value: number): number[] => number(fits ? value : UNKNOWN_SIZE, 4);
  const fact = TAGS[form.encoding] === TAGS.integer ? [] : chunk('fact', stated(frames));
  const rest = [...formatChunk(form), ...fact, ...text('data'), ...stated(size)];
  const total = 4 + (large || roomy ? 36 : 0) + rest.length + size + (size % 2);
  const first = large
    ? chunk('ds64', [...number(total, 8), ...number(size, 8), ...number(frames, 8), ...number(0, 4)])
    : roomy
      ? chunk('JUNK', number(0, 28))
      : [];
  return Uint8Array.from([...text(large ? 'RF64' : 'RIFF'), ...stated(total), ...text('WAVE'), ...first, ...rest]);
}
