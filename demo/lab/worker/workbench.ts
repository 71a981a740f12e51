import {
  detectOnsets,
  magnitude,
  nmf,
  reconstruct,
  type Factorization,
  type IterationOptions,
  type QuantizeOptions,
} from 'rephase/spectral';
import { clamp, peakOf } from '../../shared/numbers.js';
import { SAMPLE_RATE, type Recipe, type Scene } from '../settings.js';
import { withStrokes } from './brush.js';
import { decodeAll } from './codec.js';
import { describeComponents, type Component } from './components.js';
import { drawPicture } from './picture.js';
import { LENSES, onsetTransform, type Lens } from './transforms.js';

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
  /** The amplitude of a painted tone: like that of the sound's own partials. */
  private readonly level: number;
  private factorization?: Factorization;
  /** Those of the whole sound. A component's would include the faint traces of the others. */
  private onsets?: number[];
  private readonly mixed = new Latest<Float32Array>();
  private readonly analysed = new Latest<Float32Array[]>();

  constructor(private readonly samples: Float32Array) {
    this.level = clamp(peakOf(samples) / 3 || 0.2, 0.005, 0.25);
  }

  async picture(scene: Scene) {
    const { lens, bands, rows, length } = await this.edit(scene);
    const grid = await onsetTransform();
    return {
      image: drawPicture(rows, bands, lens, length / SAMPLE_RATE, 1.5 * this.level),
      onsets: (this.onsets ??= detectOnsets(grid, magnitude(grid.analyze(this.samples)))),
    };
  }

  async reconstruct({ scene, recipe }: { scene: Scene; recipe: Recipe }, job: IterationOptions) {
    const { lens, rows, length } = await this.edit(scene);
    return reconstruct(lens.transform, { rows, length }, { ...recipe, ...job });
  }

  async separate(components: number, { signal, onProgress }: IterationOptions): Promise<Component[]> {
    const lens = await LENSES.gridWavelet();
    this.factorization = await nmf(lens.transform.analyze(this.samples), { components, signal, onProgress });
    return describeComponents(this.factorization, lens);
  }

  decode(bits: QuantizeOptions, job: IterationOptions) {
    return decodeAll(this.samples, bits, job);
  }

  private async mix(gains: Scene['gains']): Promise<Float32Array> {
    const { factorization } = this;
    if (!gains || !factorization) return this.samples;
    const { transform } = await LENSES.gridWavelet();
    return this.mixed.get([factorization, gains.join()], () => transform.synthesize(factorization.mix(gains)));
  }

  private async edit({ gains, transform, semitones, strokes }: Scene) {
    const sound = await this.mix(gains);
    const lens: Lens = await LENSES[transform]();
    const { length } = sound;
    let rows = this.analysed.get([sound, lens], () => magnitude(lens.transform.analyze(sound)).rows);
    if (semitones !== 0) rows = (await LENSES.cwt()).transform.transpose({ rows, length }, { semitones }).rows;
    const bands = lens.transform.bands(length);
    return { lens, bands, length, rows: withStrokes(rows, bands, lens, strokes, this.level) };
  }
}
