import { createFileWorker, type FileWorker, type OpenFile } from '../media/client.js';
import { FORMATS, isCompressed, type FormatName } from '../media/formats.js';
import { createChoice } from '../shared/controls.js';
import { byId, download } from '../shared/dom.js';
import { formatClock } from '../shared/format.js';
import { createStatus, messageOf } from '../shared/status.js';
import type { Store } from '../shared/store.js';
import type { Overview } from './overview.js';
import { loopOf, rangeOf, soundOf, spanOf, type Settings } from './settings.js';

function describe(file: OpenFile, settings: Settings): string {
  const { speed, reversed, skipPauses, format } = settings;
  const { start, end } = spanOf(settings, file);
  const what = `${loopOf(settings, file) ? 'The loop, once' : 'The whole file'}${reversed ? ', backwards' : ''}`;
  const length = `${formatClock((end - start) / speed)} at this speed${skipPauses ? ', less its pauses' : ''}`;
  const mixed = isCompressed(format) && file.channels > 2 ? ', mixed down to stereo' : '';
  return `${what}: ${length}, at ${format === 'opus' ? 48 : file.sampleRate / 1000} kHz${mixed}.`;
}

export class ExportPanel {
  private readonly button = byId('render');
  private readonly progress = byId('progress', HTMLProgressElement);
  private readonly status = createStatus();
  private subject?: [OpenFile, Overview];
  /** A worker of its own, so that playing goes on, and Cancel can simply end it. */
  private running?: FileWorker;

  constructor(private readonly store: Store<Settings>) {
    const choices = Object.entries(FORMATS).map(([name, { label }]) => [label, name as FormatName] as const);
    byId('format').append(store.bind('format', (onInput) => createChoice({ label: 'Format', choices, onInput })));
    byId('export').append(this.status.element);
    this.setRunning(undefined);
    this.button.addEventListener('click', () => {
      if (this.running) {
        this.setRunning(undefined);
        this.status.info('Export cancelled.');
      } else if (this.subject) void this.run(...this.subject);
    });
  }

  /** Sets what the next export will be. One that is running carries on. */
  show(file: OpenFile, overview: Overview): void {
    this.subject = [file, overview];
    byId('export-plan').textContent = describe(file, this.store.settings);
  }

  private setRunning(running: FileWorker | undefined): void {
    this.running?.close();
    this.running = running;
    this.button.textContent = running ? 'Cancel' : 'Export';
    this.progress.style.visibility = running ? 'visible' : 'hidden';
    this.progress.value = 0;
  }

  private async run(file: OpenFile, overview: Overview): Promise<void> {
    const { settings } = this.store;
    const { reversed, format } = settings;
    const span = spanOf(settings, file);
    // A freeze has no end, so it is left out.
    const sound = soundOf({ ...settings, frozen: false, reversed: false });
    const conversion = { range: rangeOf(span, file), reversed, sound, format, peak: overview.peakOf(span) };
    const worker = createFileWorker();
    this.setRunning(worker);
    this.status.clear();
    try {
      await worker.ask('open', file.blob);
      const onProgress = (done: number): void => void (this.progress.value = done);
      const { blob, loweredDb } = await worker.ask('convert', conversion, { onProgress });
      const name = `${file.name.replace(/\.\w{1,5}$/, '')}-rephase.${FORMATS[format].extension}`;
      download(blob, name);
      const note = loweredDb >= 0.05 ? `, turned down by ${loweredDb.toFixed(1)} dB so that it does not clip` : '';
      this.status.info(`Exported “${name}”${note}.`);
    } catch (error) {
      if (this.running === worker) this.status.fail(`Cannot export “${file.name}”: ${messageOf(error)}`);
    }
    if (this.running === worker) this.setRunning(undefined);
  }
}
