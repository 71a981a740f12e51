import { durationOf, fitToFullScale, type Clip } from '../shared/clip.js';
import { createChoice } from '../shared/controls.js';
import { byId, download } from '../shared/dom.js';
import { formatClock } from '../shared/format.js';
import { createStatus, messageOf } from '../shared/status.js';
import { writeWav } from '../shared/wav-writer.js';
import { renderClip } from './export.js';
import type { Settings } from './settings.js';

export class ExportPanel {
  private readonly button = byId('render');
  private readonly progress = byId('progress', HTMLProgressElement);
  private readonly status = createStatus();
  private bits: 16 | 32 = 16;
  private subject?: [Clip, Settings];
  private running?: AbortController;

  constructor() {
    const format = createChoice<16 | 32>({
      label: 'Samples',
      choices: [
        ['16-bit', 16],
        ['32-bit float', 32],
      ],
      value: this.bits,
      onInput: (bits) => (this.bits = bits),
    });
    byId('format').append(format.element);
    byId('export').append(this.status.element);
    this.button.addEventListener('click', () => {
      if (this.running) this.running.abort();
      else if (this.subject) void this.run(...this.subject);
    });
  }

  /** Sets what the next export will be. One that is running carries on. */
  show(clip: Clip, settings: Settings): void {
    this.subject = [clip, settings];
    const { loop, speed, reversed } = settings;
    const length = formatClock((loop ? loop.end - loop.start : durationOf(clip)) / speed);
    const what = `${loop ? 'The loop, once' : 'The whole file'}${reversed ? ', backwards' : ''}`;
    byId('export-plan').textContent = `${what}: ${length} at this speed.`;
  }

  private setRunning(running: AbortController | undefined): void {
    this.running = running;
    this.button.textContent = running ? 'Cancel' : 'Export WAV';
    this.progress.hidden = !running;
    this.progress.value = 0;
  }

  private async run(clip: Clip, settings: Settings): Promise<void> {
    const { status, bits } = this;
    const running = new AbortController();
    this.setRunning(running);
    status.clear();
    try {
      const onProgress = (done: number): void => void (this.progress.value = done);
      const sound = await renderClip(clip, settings, { signal: running.signal, onProgress });
      const lowered = bits === 16 ? fitToFullScale(sound) : 0;
      const name = `${clip.name.replace(/\.\w{1,5}$/, '')}-rephase.wav`;
      download(writeWav(sound, bits), name);
      const note = lowered >= 0.05 ? `, turned down by ${lowered.toFixed(1)} dB so that it does not clip` : '';
      status.info(`Exported “${name}”${note}.`);
    } catch (error) {
      if (running.signal.aborted) status.info('Export cancelled.');
      else status.fail(`Cannot export “${clip.name}”: ${messageOf(error)}`);
    } finally {
      this.setRunning(undefined);
    }
  }
}
