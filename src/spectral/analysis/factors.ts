// Itakura-Saito factorisation of a power spectrogram, V ≈ floor + W·H, with smooth activations. The cost is
// Σ d(v | floor + wh) + λ·Σ d(h[n−1] | h[n]), where d(x | y) = x/y − ln(x/y) − 1. Each update minimises a function that
// lies above the cost and touches it at the present point, so the cost never rises (Févotte, 2011).
import { Workspace } from '../../runtime/wasm.js';
import type { Kernels } from '../../generated/nmf-kernels.js';
import { seededRandom } from '../random.js';
import { type Steps, eachRun } from '../steps.js';
import type { Coefficients, Floats } from '../transform.js';

/** In units of the mean power. The divergence has no scale, so without a floor digital silence would rule it. */
const FLOOR = 1e-6;
/** Keeps every factor, and so every product of two, within the normal range of single precision. */
const LEAST = 1e-15;
/** The products of a cell and a component to form between two chances to pause. */
const SLICE = 200_000;

export interface FactorSettings {
  components: number;
  smoothing: number;
  seed: number;
}

function* meanPower({ re, im }: Coefficients): Steps<number> {
  let sum = 0;
  yield* eachRun(re, (band, first, end) => {
    for (let i = first; i < end; i++) sum += re[band][i] ** 2 + im[band][i] ** 2;
  });
  return sum / (re.length * re[0].length) || 1;
}

export class Factors {
  private readonly space: Workspace<Kernels>;
  private readonly bands: number;
  private readonly columns: number;
  /** The columns rounded up to whole vectors. The extra ones have no activation and the floor's power, so no cost. */
  private readonly stride: number;
  /** The mean power. */
  private unit = 1;
  /** V, a row a band. W, a row a band. H and its two sums over the bands, a row a component. One band's gradient. */
  private readonly at: Record<'power' | 'weights' | 'activations' | 'pulls' | 'pushes' | 'pull' | 'push', number>;

  constructor(
    module: WebAssembly.Module,
    private readonly cells: Coefficients,
    private readonly settings: FactorSettings,
  ) {
    this.space = new Workspace(module, Infinity);
    this.bands = cells.re.length;
    this.columns = cells.re[0].length;
    this.stride = 4 * Math.ceil(this.columns / 4);
    const rows = (count: number) => this.space.reserve(4 * count * this.stride);
    this.at = {
      power: rows(this.bands),
      weights: this.space.reserve(4 * this.bands * settings.components),
      activations: rows(settings.components),
      pulls: rows(settings.components),
      pushes: rows(settings.components),
      pull: rows(1),
      push: rows(1),
    };
  }

  /** Reads the power, and starts from random factors whose product has each band's mean. */
  *prepare(): Steps {
    const { cells, columns } = this;
    const unit = (this.unit = yield* meanPower(cells));
    const { components, seed } = this.settings;
    const random = seededRandom(seed);
    for (let k = 0; k < components; k++) {
      const activation = this.row('activations', k);
      for (let i = 0; i < columns; i++) activation[i] = 0.5 + random();
      yield;
    }
    for (let band = 0; band < this.bands; band++) {
      const [power, re, im] = [this.row('power', band).fill(FLOOR), cells.re[band], cells.im[band]];
      let sum = 0;
      for (let i = 0; i < columns; i++) sum += power[i] += (re[i] ** 2 + im[i] ** 2) / unit;
      const weights = this.weightsOf(band);
      for (let k = 0; k < components; k++) weights[k] = ((0.5 + random()) * sum) / columns / components;
      yield;
    }
  }

  /** Updates W and then H. Returns the cost between the two, for each cell. */
  *improve(): Steps<number> {
    const { space, at, stride } = this;
    const { components } = this.settings;
    for (const sums of [at.pulls, at.pushes]) space.view(sums, components * stride).fill(0);
    const bandsASlice = Math.ceil(SLICE / (components * stride));
    let cost = 0;
    for (let band = 0; band < this.bands; band++) {
      cost += this.improveBand(band);
      if (band % bandsASlice === 0) yield;
    }
    for (let k = 0; k < components; k++) {
      cost += this.improveActivation(k);
      this.normalize(k);
      yield;
    }
    return cost / (this.bands * this.columns);
  }

  /** The columns of W, in the units of the cells' power, and the rows of H. */
  result(): { spectra: Floats[]; activations: Floats[] } {
    const each = <Value>(make: (k: number) => Value) =>
      Array.from({ length: this.settings.components }, (_, k) => make(k));
    return {
      spectra: each((k) => Float32Array.from({ length: this.bands }, (_, band) => this.unit * this.weightsOf(band)[k])),
      activations: each((k) => this.row('activations', k).slice(0, this.columns)),
    };
  }

  /** Gives back the memory. Nothing may be called afterwards. */
  release(): void {
    this.space.release();
  }

  /** Updates a row of W, adds its part to the sums for H, and returns its divergence. */
  private improveBand(band: number): number {
    const { at, stride } = this;
    const { kernels } = this.space;
    const weights = this.weightsOf(band);
    const power = at.power + 4 * band * stride;
    const findGradient = () =>
      kernels.gradientParts(weights.byteOffset, at.activations, weights.length, FLOOR, power, at.pull, at.push, stride);
    findGradient();
    for (let k = 0; k < weights.length; k++) {
      const activation = at.activations + 4 * k * stride;
      const ratio = kernels.inner(at.pull, activation, stride) / kernels.inner(at.push, activation, stride);
      weights[k] = Math.max(LEAST, weights[k] * Math.sqrt(ratio));
    }
    findGradient();
    for (let k = 0; k < weights.length; k++) {
      const [pulls, pushes] = [at.pulls + 4 * k * stride, at.pushes + 4 * k * stride];
      kernels.combine(pulls, 1, pulls, weights[k], at.pull, stride);
      kernels.combine(pushes, 1, pushes, weights[k], at.push, stride);
    }
    return kernels.divergence(power, at.push, stride);
  }

  /** Updates a row of H from left to right, and returns the penalty that it had. */
  private improveActivation(k: number): number {
    const [h, pulls, pushes] = [this.row('activations', k), this.row('pulls', k), this.row('pushes', k)];
    const { smoothing } = this.settings;
    const last = this.columns - 1;
    let penalty = 0;
    for (let i = 0; i <= last; i++) {
      if (i < last) penalty += h[i] / h[i + 1] - Math.log(h[i] / h[i + 1]) - 1;
      // Minimises c/h + a·h + b·ln h. The logarithms of the two neighbours' penalties cancel, except at the ends.
      const c = pulls[i] * h[i] ** 2 + (i > 0 ? smoothing * h[i - 1] : 0);
      const a = pushes[i] + (i < last ? smoothing / h[i + 1] : 0);
      const b = smoothing * (Number(i > 0) - Number(i < last));
      h[i] = Math.max(LEAST, (Math.sqrt(b * b + 4 * a * c) - b) / (2 * a));
    }
    return smoothing * penalty;
  }

  /** Gives an activation a mean of 1, which changes neither the model nor the penalty. */
  private normalize(k: number): void {
    const h = this.row('activations', k);
    const mean = h.reduce((sum, value) => sum + value) / this.columns;
    for (let i = 0; i < this.columns; i++) h[i] /= mean;
    const weights = this.space.view(this.at.weights, this.bands * this.settings.components);
    for (let i = k; i < weights.length; i += this.settings.components) weights[i] *= mean;
  }

  private row(matrix: keyof Factors['at'], index: number): Float32Array {
    return this.space.view(this.at[matrix] + 4 * index * this.stride, this.stride);
  }

  private weightsOf(band: number): Float32Array {
    const { components } = this.settings;
    return this.space.view(this.at.weights + 4 * band * components, components);
  }
}
