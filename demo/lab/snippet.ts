import type { QuantizeOptions } from 'rephase/spectral';
import { AWAIT_CLICK, literal } from '../shared/code-panel.js';
import { CODEC_OPTIONS, OPTIONS, SAMPLE_RATE, type Recipe, type Scene, type TransformName } from './settings.js';

const create = (name: TransformName): string =>
  `await ${name}(${literal({ sampleRate: SAMPLE_RATE, ...OPTIONS[name] })})`;

const mixing = (gains: number[]): string => `const splitter = ${create('gridWavelet')};
const { mix } = await nmf(splitter.analyze(samples), { components: ${gains.length} });
const mixed = splitter.synthesize(mix(${literal(gains)}));

`;

function rebuilding({ gains, transform, semitones, strokes }: Scene, recipe: Recipe): string {
  const analysed = `magnitude(transform.analyze(${gains ? 'mixed' : 'samples'}))`;
  const moved = semitones === 0 ? analysed : `transform.transpose(${analysed}, ${literal({ semitones })})`;
  const edits = strokes.length > 0 ? '// Paint and erase here: magnitudes.rows[band][cell] = level.\n' : '';
  return `const transform = ${create(transform)};
const magnitudes = ${moved};
${edits}const { signal } = await reconstruct(transform, magnitudes, ${literal(recipe)});`;
}

export function snippet(scene: Scene, recipe: Recipe, bits: QuantizeOptions): string {
  const { gains, transform } = scene;
  const names = new Set([transform, 'decode', 'magnitude', 'quantize', 'reconstruct', 'stft']);
  if (gains) names.add('nmf').add('gridWavelet');
  return `import { ${[...names].sort().join(', ')} } from 'rephase/spectral';

// Two seconds of a 440 Hz tone. Put your own mono sound at ${SAMPLE_RATE / 1000} kHz in its place.
const samples = Float32Array.from({ length: ${2 * SAMPLE_RATE} }, (_, i) => Math.sin((2 * Math.PI * 440 * i) / ${SAMPLE_RATE}) / 2);

${gains ? mixing(gains) : ''}${rebuilding(scene, recipe)}

// Few bits. The other methods are direct and free.
const codec = await stft(${literal(CODEC_OPTIONS)});
const quantized = quantize(codec.analyze(samples), ${literal(bits)});
const decoded = await decode(codec, quantized, { method: 'range-constrained' });

${AWAIT_CLICK}
const context = new AudioContext({ sampleRate: ${SAMPLE_RATE} });
const buffer = context.createBuffer(1, signal.length, ${SAMPLE_RATE});
buffer.copyToChannel(signal, 0); // or decoded.signal
const source = new AudioBufferSourceNode(context, { buffer });
source.connect(context.destination);
source.start();
`;
}
