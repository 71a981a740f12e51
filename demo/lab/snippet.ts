import type { QuantizeOptions } from 'rephase/spectral';
import { AWAIT_CLICK, literal } from '../shared/code-panel.js';
import exampleModule from './example.ts?raw';
import {
  CODEC_OPTIONS,
  OPTIONS,
  PAINTED,
  SAMPLE_RATE,
  TONES,
  paintLevelOf,
  type Recipe,
  type Scene,
  type TransformName,
} from './settings.js';
import type { Specimen } from './specimen.js';
import brushModule from './worker/brush.ts?raw';

/** The body of a module's last function. The copied code is then the very code that the page runs. */
const bodyOf = (module: string): string =>
  module
    .slice(module.lastIndexOf('): void {') + '): void {'.length, module.lastIndexOf('}'))
    .replace(/^ {2}/gm, '')
    .trim();

const create = (name: TransformName): string =>
  `await ${name}(${literal({ sampleRate: SAMPLE_RATE, ...OPTIONS[name] })})`;

/** Another sound gets another name, and the same one the same. */
export function sourceNameOf({ samples }: Specimen): string {
  const sum = samples.reduce((hash, value) => (Math.imul(hash, 31) + Math.round(32768 * value)) >>> 0, 0);
  return `lab-source-${sum.toString(36)}`;
}

function source(specimen: Specimen): string {
  if (specimen.origin === 'user') {
    return `// “Save its sound file” gives you this file. Put it beside the page.
const response = await fetch('${sourceNameOf(specimen)}.wav');
const sound = await new OfflineAudioContext(1, 1, sampleRate).decodeAudioData(await response.arrayBuffer());
const samples = sound.getChannelData(0);`;
  }
  const silence = `const samples = new Float32Array(${specimen.samples.length});`;
  return specimen.origin === 'blank' ? silence : `${silence}\n${bodyOf(exampleModule)}`;
}

/** Puts the strokes on the magnitudes. `names` are those of two constants in the code before. */
function painting(
  { strokes, transform, semitones }: Scene,
  { samples }: Specimen,
  names: [transform: string, magnitudes: string],
): string {
  return `

// The strokes, in seconds and MIDI notes, and the brush that puts them on the magnitudes.
const strokes = [
${strokes.map((stroke) => `  ${literal(stroke)},\n`).join('')}];
const [tone, level, semitones] = [${literal(TONES[transform])}, ${paintLevelOf(samples)}, ${semitones}];
const [bands, rows] = [${names[0]}.bands(samples.length), ${names[1]}.rows];
${bodyOf(brushModule)}`;
}

/** Makes `mixed`, from the components of the painted sound. */
function mixing({ strokes }: Scene, gains: number[], specimen: Specimen): string {
  const painted = `const painter = ${create(PAINTED.transform)};
const sheet = magnitude(painter.analyze(samples));${painting({ strokes, transform: PAINTED.transform, semitones: 0 }, specimen, ['painter', 'sheet'])}
const painted = await reconstruct(painter, sheet, { iterations: ${PAINTED.iterations} });

`;
  return `${strokes.length > 0 ? painted : ''}const splitter = ${create('gridWavelet')};
const { mix } = await nmf(splitter.analyze(${strokes.length > 0 ? 'painted.signal' : 'samples'}), { components: ${gains.length} });
const mixed = splitter.synthesize(mix(${literal(gains)}));

`;
}

function rebuilding(scene: Scene, recipe: Recipe, specimen: Specimen): string {
  const { gains, transform, semitones, strokes } = scene;
  const analysed = `magnitude(transform.analyze(${gains ? 'mixed' : 'samples'}))`;
  const moved = semitones === 0 ? analysed : `transform.transpose(${analysed}, ${literal({ semitones })})`;
  const edits = strokes.length > 0 && !gains ? painting(scene, specimen, ['transform', 'magnitudes']) : '';
  return `const transform = ${create(transform)};
const magnitudes = ${moved};${edits}
const rebuilt = await reconstruct(transform, magnitudes, ${literal(recipe)});`;
}

export function snippet(specimen: Specimen, scene: Scene, recipe: Recipe, bits: QuantizeOptions): string {
  const { gains, transform, strokes } = scene;
  const names = new Set([transform, 'decode', 'magnitude', 'quantize', 'reconstruct', 'stft']);
  if (gains) names.add('nmf').add('gridWavelet');
  if (gains && strokes.length > 0) names.add(PAINTED.transform);
  return `import { ${[...names].sort().join(', ')} } from 'rephase/spectral';

const sampleRate = ${SAMPLE_RATE};
${source(specimen)}

${gains ? mixing(scene, gains, specimen) : ''}${rebuilding(scene, recipe, specimen)}

// Few bits. The other methods are direct and free.
const codec = await stft(${literal(CODEC_OPTIONS)});
const quantized = quantize(codec.analyze(samples), ${literal(bits)});
const decoded = await decode(codec, quantized, { method: 'range-constrained' });

${AWAIT_CLICK}
const { signal } = { rebuilt, decoded }.rebuilt; // or .decoded
const context = new AudioContext({ sampleRate });
const buffer = context.createBuffer(1, signal.length, sampleRate);
buffer.copyToChannel(signal, 0);
const gain = 1 / signal.reduce((peak, value) => Math.max(peak, Math.abs(value)), 1);
const source = new AudioBufferSourceNode(context, { buffer });
source.connect(new GainNode(context, { gain })).connect(context.destination);
source.start();
`;
}
