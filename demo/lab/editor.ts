import { choicesOf, createChoice, createSwitch } from '../shared/controls.js';
import { byId } from '../shared/dom.js';
import { createSlider } from '../shared/slider.js';
import type { Store } from '../shared/store.js';
import { SEMITONES } from '../shared/units.js';
import { Pen } from './pen.js';
import {
  RANGES,
  TRANSFORM_LABELS,
  USUAL_RECIPES,
  type Scene,
  type Settings,
  type Stroke,
  type Tool,
} from './settings.js';

/** The controls around the spectrogram, and the history of its edits. */
export class Editor {
  readonly pen = new Pen((stroke) => this.edit([...this.scene.strokes, stroke]));
  scene: Scene = { transform: 'stft', semitones: 0, strokes: [] };
  private history: Stroke[][] = [];
  private hasSound = false;
  private tool: Tool = 'paint';
  /** A thin brush paints a pure tone, and a thin eraser would miss its mark. */
  private readonly sizes = { paint: 1, erase: 3 };
  private readonly size = createSlider({
    label: 'Brush size',
    min: 1,
    max: 24,
    step: 1,
    home: this.sizes.paint,
    unit: { ...SEMITONES, format: (size) => `${size} st` },
    onInput: (size) => this.setBrush(this.tool, size),
  });

  /** `onChange` is first called by `startOver`. */
  constructor(
    store: Store<Settings>,
    private readonly onChange: (scene: Scene) => void,
  ) {
    const transform = store.bind('transform', () =>
      createChoice({
        label: 'Transform',
        choices: choicesOf(TRANSFORM_LABELS),
        onInput: (name) => store.change({ transform: name, semitones: 0, ...USUAL_RECIPES[name] }),
      }),
    );
    const transposition = store.bind('semitones', (onInput) =>
      createSlider({ label: 'Transpose', ...RANGES.semitones, home: 0, unit: SEMITONES, onInput }),
    );
    const tools = createChoice<Tool>({
      label: 'Brush',
      choices: choicesOf({ paint: 'Paint', erase: 'Erase' }),
      onInput: (tool) => this.setBrush(tool, this.sizes[tool]),
    });
    tools.set(this.tool);
    const onsets = createSwitch('Onset marks', (on) => (byId('onsets').hidden = !on));
    onsets.set(true);
    byId('tools').prepend(transform, tools.element, this.size.element);
    byId('transposition').append(transposition);
    byId('readout').before(onsets.element);
    byId('undo').addEventListener('click', () => this.undo());
    byId('reset').addEventListener('click', () => this.edit([]));
    addEventListener('keydown', (event) => {
      if (event.key !== 'z' || event.shiftKey || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.undo();
    });
    this.setBrush(this.tool, this.sizes.paint);
    store.watch(({ transform, semitones }) => this.change({ transform, semitones }), ['transform', 'semitones']);
  }

  /** For a new sound. The transform and the transposition stay. */
  startOver(seconds: number): void {
    this.hasSound = true;
    this.history = [];
    this.pen.setDuration(seconds);
    this.change({ strokes: [], gains: undefined });
  }

  change(changes: Partial<Scene>): void {
    this.scene = { ...this.scene, ...changes };
    const { transform, strokes } = this.scene;
    byId('transposition', HTMLFieldSetElement).disabled = transform !== 'cwt';
    byId('undo', HTMLButtonElement).disabled = this.history.length === 0;
    byId('reset', HTMLButtonElement).disabled = strokes.length === 0;
    if (this.hasSound) this.onChange(this.scene);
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
