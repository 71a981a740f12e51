import {
  detectOnsets,
  magnitude,
  nmf,
  reconstruct,
  type Factorization,
  type IterationOptions,
  type QuantizeOptions,
} from 'rephase/spectral';
import { PAINTED, SAMPLE_RATE, TONES, paintLevelOf, type Recipe, type Scene, type Stroke } from '../settings.js';
import { applyStrokes } from './brush.js';
import { decodeAll } from './codec.js';
import { describeComponents, type Component } from './components.js';
import { drawPicture } from './picture.js';
import { TRANSFORMS, gainAt, onsetTransform } from './transforms.js';

/** Keeps the value that was made last, for as long as it is asked for with the same inputs. */
class Latest<Value> {
  private kept?: { inputs: unknown[]; value: Value };

  get(inputs: unknown[], create: () => Value): Value {
    if (!this.kept?.inputs.every((input, i) => input === inputs[i])) this.kept = { inputs, value: create() };
    return this.kept.value;
  }
}

/** One sound, and all that the page can ask about it. */
export class Workbench {
  private readonly level: number;
  private factorization?: Factorization;
  /** Those of the whole sound. A component's would include the faint traces of the others. */
  private onsets?: number[];
  private readonly mixed = new Latest<Float32Array>();
  private readonly analysed = new Latest<Float32Array[]>();

  constructor(private readonly samples: Float32Array) {
    this.level = paintLevelOf(samples);
  }

  async picture(scene: Scene) {
    const { bands, rows, length } = await this.edit(scene);
    const grid = await onsetTransform();
    return {
      image: drawPicture(
        rows,
        bands,
        length / SAMPLE_RATE,
        (hertz) => 1.5 * this.level * gainAt(scene.transform, hertz),
      ),
      onsets: (this.onsets ??= detectOnsets(grid, magnitude(grid.analyze(this.samples)))),
    };
  }

  async reconstruct({ scene, recipe }: { scene: Scene; recipe: Partial<Recipe> }, job: IterationOptions) {
    const { transform, rows, length } = await this.edit(scene);
    return reconstruct(transform, { rows, length }, { ...recipe, ...job });
  }

  async separate(
    { components, strokes }: { components: number; strokes: Stroke[] },
    { signal, onProgress }: IterationOptions,
  ): Promise<Component[]> {
    const painted = {
      scene: { transform: PAINTED.transform, semitones: 0, strokes },
      recipe: { iterations: PAINTED.iterations },
    };
    const sound = strokes.length > 0 ? (await this.reconstruct(painted, { signal })).signal : this.samples;
    const transform = await TRANSFORMS.gridWavelet();
    this.factorization = await nmf(transform.analyze(sound), { components, signal, onProgress });
    return describeComponents(this.factorization, transform);
  }

  decode(bits: QuantizeOptions, job: IterationOptions) {
    return decodeAll(this.samples, bits, job);
  }

  /** Undefined when the sound is whole. */
  private async mix(gains: Scene['gains']): Promise<Float32Array | undefined> {
    const { factorization } = this;
    if (!gains || !factorization) return undefined;
    const transform = await TRANSFORMS.gridWavelet();
    return this.mixed.get([factorization, gains.join()], () => transform.synthesize(factorization.mix(gains)));
  }

  private async edit({ gains, transform: name, semitones, strokes }: Scene) {
    const mixed = await this.mix(gains);
    const [sound, transform] = [mixed ?? this.samples, await TRANSFORMS[name]()];
    const { length } = sound;
    const analysed = this.analysed.get([sound, transform], () => magnitude(transform.analyze(sound)).rows);
    const rows =
      semitones === 0
        ? analysed.map((row) => row.slice())
        : (await TRANSFORMS.cwt()).transpose({ rows: analysed, length }, { semitones }).rows;
    const bands = transform.bands(length);
    // Components already hold the strokes.
    if (!mixed) applyStrokes(rows, bands, { strokes, tone: TONES[name], level: this.level, semitones });
    return { transform, bands, length, rows };
  }
}
