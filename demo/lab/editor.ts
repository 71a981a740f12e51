import { createSwitch } from '../shared/controls.js';
import { byId } from '../shared/dom.js';
import { formatSemitones } from '../shared/format.js';
import { createSlider } from '../shared/slider.js';
import { createChoices } from './choices.js';
import { Pen } from './pen.js';
import { TRANSFORM_LABELS, type Scene, type Stroke, type Tool } from './settings.js';

/** The controls around the spectrogram, and the history of its edits. */
export class Editor {
  readonly pen = new Pen((stroke) => this.edit([...this.scene.strokes, stroke]));
  scene: Scene = { transform: 'stft', semitones: 0, strokes: [] };
  private history: Stroke[][] = [];
  private tool: Tool = 'paint';
  /** A thin brush paints a pure tone, and a thin eraser would miss its mark. */
  private readonly sizes = { paint: 1, erase: 3 };
  private readonly size = createSlider({
    label: 'Brush size',
    min: 1,
    max: 24,
    step: 1,
    value: this.sizes.paint,
    format: (size) => `${size} st`,
    onInput: (size) => this.setBrush(this.tool, size),
  });
  private readonly transposition = createSlider({
    label: 'Transpose',
    min: -12,
    max: 12,
    step: 0.5,
    value: 0,
    format: formatSemitones,
    onInput: (semitones) => this.change({ semitones }),
  });

  constructor(private readonly onChange: (scene: Scene) => void) {
    const transform = createChoices('Transform', TRANSFORM_LABELS, this.scene.transform, (name) =>
      this.change({ transform: name, semitones: 0 }),
    );
    const tools = createChoices<Tool>('Brush', { paint: 'Paint', erase: 'Erase' }, this.tool, (tool) =>
      this.setBrush(tool, this.sizes[tool]),
    );
    const onsets = createSwitch('Onset marks', (on) => (byId('onsets').hidden = !on));
    onsets.set(true);
    byId('tools').prepend(transform.element, tools.element, this.size.element);
    byId('transposition').append(this.transposition.element);
    byId('readout').before(onsets.element);
    byId('undo').addEventListener('click', () => this.undo());
    byId('reset').addEventListener('click', () => this.edit([]));
    addEventListener('keydown', (event) => {
      if (event.key !== 'z' || event.shiftKey || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.undo();
    });
    this.setBrush(this.tool, this.sizes.paint);
  }

  /** For a new sound. Only the transform stays. */
  startOver(seconds: number): void {
    this.history = [];
    this.pen.setDuration(seconds);
    this.change({ strokes: [], semitones: 0, gains: undefined });
  }

  change(changes: Partial<Scene>): void {
    this.scene = { ...this.scene, ...changes };
    const { transform, semitones, strokes } = this.scene;
    this.transposition.set(semitones);
    byId('transposition', HTMLFieldSetElement).disabled = transform !== 'cwt';
    byId('undo', HTMLButtonElement).disabled = this.history.length === 0;
    byId('reset', HTMLButtonElement).disabled = strokes.length === 0;
    this.onChange(this.scene);
  }

  private setBrush(tool: Tool, size: number): void {
    this.tool = tool;
    this.sizes[tool] = size;
    this.size.set(size);
    this.pen.setBrush(tool, size);
  }

  private edit(strokes: Stroke[]): void {
    this.history.push(this.scene.strokes);
    this.change({ strokes });
  }

  private undo(): void {
    const strokes = this.history.pop();
    if (strokes) this.change({ strokes });
  }
}
