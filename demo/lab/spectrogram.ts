import { byId, element } from '../shared/dom.js';
import { createStatus, failure, type Notice } from '../shared/status.js';
import type { Client } from './client.js';
import { multiples, place } from './drawing.js';
import { noteName } from '../shared/notes.js';
import { HIGHEST, LOWEST, depthOf } from './axis.js';
import type { Scene } from './settings.js';

const TIME_STEPS = [0.1, 0.25, 0.5, 1, 2, 5];
const MOST_TIME_LABELS = 6;

/** The picture, with its axes, onset marks and playhead. */
export class Spectrogram {
  private problem?: Notice;
  private readonly sheet = byId('sheet');
  private readonly playhead = byId('playhead');
  private readonly canvas = byId('picture', HTMLCanvasElement);
  private readonly marks = byId('onsets');
  /** A new object for each sound. */
  private sound = { seconds: 1 };
  /** The latest scene, until the worker has been asked for it. */
  private wanted?: Scene;

  /** `onDrawn` is called when the picture has caught up with the scene. */
  constructor(
    private readonly client: Client,
    private readonly onDrawn: () => void,
  ) {
    const labels = multiples(12, LOWEST, HIGHEST).map((pitch) =>
      place(element('span', {}, noteName(pitch)), { top: depthOf(pitch) }),
    );
    byId('notes').append(...labels);
    byId('spectrogram').after(createStatus(() => [this.problem]));
  }

  /** Empties the sheet for a new sound. */
  startOver(seconds: number): void {
    this.sound = { seconds };
    this.canvas.width = 1;
    this.marks.replaceChildren();
    const step = TIME_STEPS.find((size) => seconds / size <= MOST_TIME_LABELS) ?? seconds;
    // None at the very end, where it would stick out.
    const labels = multiples(step, 0, 0.95 * seconds).map((time) =>
      place(element('span', {}, `${Number(time.toFixed(2))} s`), { left: time / seconds }),
    );
    byId('times').replaceChildren(...labels);
  }

  /** Scenes that come while one is being drawn are skipped, but for the last. */
  show(scene: Scene): void {
    this.wanted = scene;
    if (this.sheet.ariaBusy !== 'true') void this.catchUp();
  }

  showPosition(seconds: number | undefined): void {
    this.playhead.hidden = seconds === undefined;
    if (seconds !== undefined) place(this.playhead, { left: Math.min(1, seconds / this.sound.seconds) });
  }

  private async catchUp(): Promise<void> {
    this.sheet.ariaBusy = 'true';
    for (let scene = this.wanted; scene; scene = this.wanted) {
      this.wanted = undefined;
      this.problem = await this.draw(scene).then(() => undefined, failure);
    }
    this.sheet.ariaBusy = 'false';
    this.onDrawn();
  }

  private async draw(scene: Scene): Promise<void> {
    const { sound, canvas, marks } = this;
    const { image, onsets } = await this.client.ask('picture', scene);
    if (sound !== this.sound) return;
    Object.assign(canvas, { width: image.width, height: image.height });
    canvas.getContext('2d')?.putImageData(image, 0, 0);
    marks.replaceChildren(...onsets.map((time) => place(element('i'), { left: time / sound.seconds })));
    marks.ariaLabel = `Onsets, in seconds: ${onsets.map((time) => time.toFixed(2)).join(', ') || 'none'}`;
  }
}
