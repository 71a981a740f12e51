import { choicesOf, createChoice } from '../shared/controls.js';
import { byId } from '../shared/dom.js';
import { createSlider } from '../shared/slider.js';
import type { Store } from '../shared/store.js';
import { COUNT } from '../shared/units.js';
import type { Client, Job } from './client.js';
import { Plot, type Run } from './plot.js';
import { METHOD_LABELS, RANGES, TRANSFORM_LABELS, type Recipe, type Scene, type Settings } from './settings.js';
import { Task } from './task.js';

const PHASE_LABELS = { zero: 'Zero', random: 'Random', gradient: 'Gradient' };

/** Turns the scene's magnitudes into sound, and plots how that went. */
export class PhasePanel {
  readonly plot = new Plot();
  readonly task = new Task('Reconstruct', (job, pressed) => this.reconstruct(job, pressed));

  constructor(
    private readonly client: Client,
    private readonly store: Store<Settings>,
    private readonly scene: () => Scene,
  ) {
    const methods = createChoice({
      label: 'Method',
      choices: choicesOf(METHOD_LABELS),
      onInput: (method) => store.change({ method }),
    });
    const phases = createChoice({
      label: 'Starting phases',
      choices: choicesOf(PHASE_LABELS),
      onInput: (phase) => store.change({ phase }),
    });
    const iterations = store.bind('iterations', (onInput) =>
      createSlider({ label: 'Iterations', ...RANGES.iterations, notch: 10, home: 100, unit: COUNT, onInput }),
    );
    byId('recipe').append(methods.element, phases.element, iterations, this.task.element);
    store.watch(
      ({ transform, method, phase }) => {
        methods.set(method);
        methods.allow('lws', transform === 'stft');
        phases.set(phase);
        phases.allow('gradient', transform !== 'gridWavelet');
      },
      ['transform', 'method', 'phase'],
    );
  }

  get recipe(): Recipe {
    const { method, phase, iterations } = this.store.settings;
    return { method, phase, iterations };
  }

  private async reconstruct({ signal, onProgress }: Required<Job>, pressed: boolean): Promise<Float32Array> {
    const [{ recipe, plot }, scene] = [this, this.scene()];
    const detail = `${TRANSFORM_LABELS[scene.transform]}, from ${recipe.phase}`;
    const run: Run = { name: METHOD_LABELS[recipe.method], detail, reports: [], incidental: !pressed };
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
