import { choicesOf, createChoice, createSwitch } from '../shared/controls.js';
import { byId } from '../shared/dom.js';
import { followKeys } from '../shared/keys.js';
import { roundTo } from '../shared/numbers.js';
import { createSlider } from '../shared/slider.js';
import type { Store } from '../shared/store.js';
import { SEMITONES } from '../shared/units.js';
import type { History } from './history.js';
import { Pen } from './pen.js';
import {
  RANGES,
  TRANSFORM_LABELS,
  USUAL_RECIPES,
  type Point,
  type Settings,
  type Stroke,
  type Tool,
} from './settings.js';

/** The controls around the spectrogram. */
export class Editor {
  readonly pen = new Pen((stroke) => this.draw(stroke));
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

  constructor(
    private readonly store: Store<Settings>,
    private readonly history: History,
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
    const [undo, redo] = [(): void => history.move(-1), (): void => history.move(1)];
    byId('undo').addEventListener('click', undo);
    byId('redo').addEventListener('click', redo);
    byId('reset').addEventListener('click', () => this.setStrokes(() => []));
    followKeys({ 'Ctrl+z': undo, 'Ctrl+Shift+z': redo, 'Ctrl+y': redo });
    this.setBrush(this.tool, this.sizes.paint);
    store.watch((settings) => (byId('transposition', HTMLFieldSetElement).disabled = settings.transform !== 'cwt'));
  }

  /** Call it when the history has moved. */
  show(): void {
    const { history } = this;
    byId('undo', HTMLButtonElement).disabled = !history.canMove(-1);
    byId('redo', HTMLButtonElement).disabled = !history.canMove(1);
    byId('reset', HTMLButtonElement).disabled = !history.present?.strokes.length;
  }

  private setBrush(tool: Tool, size: number): void {
    this.tool = tool;
    this.sizes[tool] = size;
    this.size.set(size);
    this.pen.setBrush(tool, size);
  }

  /** Rounded, so that the code for it is short. */
  private draw({ tool, radius, points }: Stroke): void {
    const rounded = ({ time, pitch }: Point, semitones = 0): Point => ({
      time: roundTo(time, 1e-4),
      pitch: roundTo(pitch - semitones, 0.01),
    });
    const stroke = {
      tool,
      radius: rounded(radius),
      points: points.map((point) => rounded(point, this.store.settings.semitones)),
    };
    this.setStrokes((strokes) => [...strokes, stroke]);
  }

  private setStrokes(change: (strokes: Stroke[]) => Stroke[]): void {
    const sheet = this.history.present;
    if (sheet) this.history.add({ ...sheet, strokes: change(sheet.strokes) });
  }
}
