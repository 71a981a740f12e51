// Builds WAV files byte by byte, in the forms that real programs write.

function integer(value, size, big) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)));
  return big ? bytes.subarray(0, size).reverse() : bytes.subarray(0, size);
}

function chunk(name, body, { big = false, size = body.length, pad = true } = {}) {
  return Buffer.concat([Buffer.from(name), integer(size, 4, big), body, Buffer.alloc(pad ? body.length % 2 : 0)]);
}

function encode(value, { tag, bytes, bits, big, low }) {
  if (tag === 3) {
    const float = Buffer.from((bytes === 4 ? Float32Array : Float64Array).of(value).buffer);
    return big ? float.reverse() : float;
  }
  const whole = BigInt(Math.round(value * 2 ** (bits - 1)));
  if (low) return integer(low === 'signed' ? whole : BigInt.asUintN(bits, whole), bytes, big);
  return integer(bytes === 1 ? whole + 128n : whole << BigInt(8 * bytes - bits), bytes, big);
}

function formatChunk(count, { sampleRate, tag, bytes, bits, big, extensible }) {
  const fields = [
    [extensible ? 0xfffe : tag, 2],
    [count, 2],
    [sampleRate, 4],
    [sampleRate * count * bytes, 4],
    [count * bytes, 2],
    [extensible ? 8 * bytes : bits, 2],
  ];
  if (extensible) fields.push([22, 2], [bits, 2], [0, 4], [tag, 4], [0, 2], [0x10, 2]);
  const guidTail = Buffer.from(extensible ? '800000aa00389b71' : '', 'hex');
  return chunk('fmt ', Buffer.concat([...fields.map(([value, size]) => integer(value, size, big)), guidTail]), { big });
}

/** `data` replaces the encoded samples, `size` is what the data chunk claims, `before` and `after` are more chunks. */
export function buildWav(channels, options = {}) {
  const { container = 'RIFF', bits = 16, before = [], after = [] } = options;
  const big = container === 'RIFX';
  const form = { sampleRate: 8000, tag: 1, bits, bytes: Math.ceil(bits / 8), big, ...options };
  const data =
    options.data ?? Buffer.concat([...channels[0]].flatMap((_, i) => channels.map((x) => encode(x[i], form))));
  const wide = container === 'RF64';
  const sizes = Buffer.concat([integer(0, 8), integer(data.length, 8), integer(channels[0].length, 8), integer(0, 4)]);
  const body = Buffer.concat([
    Buffer.from('WAVE'),
    ...(wide ? [chunk('ds64', sizes)] : []),
    ...before,
    formatChunk(channels.length, form),
    chunk('data', data, { big, size: options.size ?? (wide ? 0xffffffff : data.length) }),
    ...after,
  ]);
  return chunk(container, body, { big, size: wide ? 0xffffffff : body.length });
}

export const text = (name, length, options) => chunk(name, Buffer.alloc(length, 'x'), options);

/** Options of `buildWav`, with the `count` of channels and their `length` where those matter. */
export const FORMS = {
  '8-bit': { bits: 8 },
  '12-bit': { bits: 12, count: 4 },
  '16-bit': {},
  '20-bit': { bits: 20 },
  '24-bit, with an odd size': { bits: 24, count: 3, length: 5, after: [text('LIST', 26)] },
  '32-bit': { bits: 32 },
  '64-bit integer': { bits: 64 },
  float: { tag: 3, bits: 32 },
  '64-bit extensible float': { tag: 3, bits: 64, extensible: true },
  '24 bits high in 32': { bits: 24, bytes: 4, extensible: true },
  '24 bits low in 32': { bits: 24, bytes: 4, extensible: true, low: 'unsigned' },
  '24 bits low in 32, with their sign': { bits: 24, bytes: 4, low: 'signed' },
  5.1: { count: 6, extensible: true, sampleRate: 44100 },
  'RIFX 16-bit': { container: 'RIFX' },
  'RIFX 24-bit': { container: 'RIFX', bits: 24 },
  'RIFX extensible 32-bit': { container: 'RIFX', bits: 32, extensible: true },
  'RIFX float': { container: 'RIFX', tag: 3, bits: 32 },
  'RF64, with a chunk after its data': { container: 'RF64', after: [text('LIST', 40)] },
  broadcast: { bits: 24, before: [text('bext', 602), text('JUNK', 467)], after: [text('ID3 ', 1427)] },
  'an odd chunk without its padding': { before: [text('JUNK', 7, { pad: false })] },
  'streamed by FFmpeg': { size: 0xffffffff },
  'streamed by SoX': { size: 0x7ffff000 },
  'streamed by SoX, in frames of 6 bytes': { size: 0x7fffeffc, bits: 24 },
  'streamed with a size of 0': { size: 0 },
  'four frames at 192 kHz': { length: 4, sampleRate: 192000 },
  'one frame': { length: 1, count: 1 },
};
