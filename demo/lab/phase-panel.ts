import { byId } from '../shared/dom.js';
import { createSlider } from '../shared/slider.js';
import { createChoices } from './choices.js';
import type { Client, Job } from './client.js';
import { Plot, type Run } from './plot.js';
import { METHOD_LABELS, TRANSFORM_LABELS, type Recipe, type Scene, type TransformName } from './settings.js';
import { Task } from './task.js';

const PHASE_LABELS = { zero: 'Zero', random: 'Random', gradient: 'Gradient' };

/** What `reconstruct` would choose by itself. */
const DEFAULTS: Record<TransformName, Omit<Recipe, 'iterations'>> = {
  stft: { method: 'lws', phase: 'zero' },
  cwt: { method: 'fast-griffin-lim', phase: 'gradient' },
  gridWavelet: { method: 'fast-griffin-lim', phase: 'random' },
};

/** Turns the scene's magnitudes into sound, and plots how that went. */
export class PhasePanel {
  readonly plot = new Plot();
  readonly task = new Task('Reconstruct', (job) => this.reconstruct(job));
  recipe: Recipe = { ...DEFAULTS.stft, iterations: 100 };
  private readonly method = createChoices('Method', METHOD_LABELS, this.recipe.method, (method) =>
    this.change({ method }),
  );
  private readonly phase = createChoices('Starting phases', PHASE_LABELS, this.recipe.phase, (phase) =>
    this.change({ phase }),
  );

  constructor(
    private readonly client: Client,
    private scene: Scene,
    private readonly onChange: () => void,
  ) {
    const iterations = createSlider({
      label: 'Iterations',
      min: 0,
      max: 1000,
      step: 10,
      value: this.recipe.iterations,
      format: String,
      onInput: (count) => this.change({ iterations: count }),
    });
    byId('recipe').append(this.method.element, this.phase.element, iterations.element, this.task.element);
  }

  show(scene: Scene): void {
    const { transform } = scene;
    const changes = transform === this.scene.transform ? {} : DEFAULTS[transform];
    this.scene = scene;
    this.method.allow('lws', transform === 'stft');
    this.phase.allow('gradient', transform === 'cwt');
    this.change(changes);
  }

  private change(changes: Partial<Recipe>): void {
    this.recipe = { ...this.recipe, ...changes };
    this.method.set(this.recipe.method);
    this.phase.set(this.recipe.phase);
    this.task.forget();
    this.onChange();
  }

  private async reconstruct({ signal, onProgress }: Required<Job>): Promise<Float32Array> {
    const { scene, recipe, plot } = this;
    const detail = `${TRANSFORM_LABELS[scene.transform]}, from ${recipe.phase}`;
    const run: Run = { name: METHOD_LABELS[recipe.method], detail, reports: [] };
    const watch: Job['onProgress'] = (done, reports) => {
      run.reports.push(...reports);
      plot.update();
      onProgress(done, reports);
    };
    plot.add(run);
    try {
      const result = await this.client.ask('reconstruct', { scene, recipe }, { signal, onProgress: watch });
      if (run.reports.length === 0) run.note = 'silence';
      return result.signal;
    } catch (error) {
      run.note = signal.aborted ? 'cancelled' : 'failed';
      throw error;
    } finally {
      plot.update();
    }
  }
}
