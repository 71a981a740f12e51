import { createFileWorker, type FileWorker, type OpenFile } from '../media/client.js';
import { FORMATS, isCompressed, rateFor, type FormatName } from '../media/formats.js';
import { createChoice } from '../shared/controls.js';
import { byId, onPress } from '../shared/dom.js';
import { download } from '../shared/download.js';
import { messageOf } from '../shared/errors.js';
import { formatClock } from '../shared/format.js';
import { createStatus, failure, info, type Notice } from '../shared/status.js';
import { guardLeaving } from '../shared/shelf.js';
import type { Store } from '../shared/store.js';
import type { Overview } from './overview.js';
import { loopOf, rangeOf, soundOf, spanOf, type Settings } from './settings.js';

function describe(file: OpenFile, settings: Settings): string {
  const { speed, reversed, skipPauses, format } = settings;
  const { start, end } = spanOf(settings, file);
  const what = `${loopOf(settings, file) ? 'The loop, once' : 'The whole file'}${reversed ? ', backwards' : ''}`;
  const length = `${formatClock((end - start) / speed)} at this speed${skipPauses ? ', less its pauses' : ''}`;
  const mixed = isCompressed(format) && file.channels > 2 ? ', mixed down to stereo' : '';
  return `${what}: ${length}, at ${rateFor(format, file.sampleRate) / 1000} kHz${mixed}.`;
}

/** The file's name with what was changed, as in song-rephase_-2st_0.75x_4.8-9.6s. */
function stemOf(file: OpenFile, settings: Settings): string {
  const { semitones, speed, formant, preserveFormants, tape, material, reversed, skipPauses, format } = settings;
  const signed = (value: number): string => `${value > 0 ? '+' : ''}${value}`;
  const loop = loopOf(settings, file);
  const parts = [
    `${file.name.replace(/\.\w{1,5}$/, '')}-rephase`,
    semitones !== 0 && `${signed(semitones)}st`,
    speed !== 1 && `${speed}x`,
    loop && `${loop.start}-${Number(loop.end.toFixed(2))}s`,
    (preserveFormants || formant !== 0) && `formant${preserveFormants ? '-kept' : ''}${formant ? signed(formant) : ''}`,
    tape && 'tape',
    material !== 'auto' && material,
    reversed && 'reversed',
    skipPauses && 'no-pauses',
    format === 'float' && 'float',
  ];
  return parts.filter(Boolean).join('_');
}

export class ExportPanel {
  private readonly button = byId('render');
  private readonly progress = byId('progress', HTMLProgressElement);
  private notice?: Notice;
  private subject?: [OpenFile, Overview];
  /** A worker of its own, so that playing goes on, and Cancel can simply end it. */
  private running?: FileWorker;

  constructor(private readonly store: Store<Settings>) {
    const choices = Object.entries(FORMATS).map(([name, { label }]) => [label, name as FormatName] as const);
    byId('format').append(store.bind('format', (onInput) => createChoice({ label: 'Format', choices, onInput })));
    byId('export').append(createStatus(() => [this.notice]));
    this.setRunning(undefined);
    guardLeaving(() => this.running !== undefined);
    onPress(this.button, () => {
      if (this.running) {
        this.setRunning(undefined);
        this.notice = info('Export cancelled.');
      } else if (this.subject) void this.run(...this.subject);
    });
  }

  /** Sets what the next export will be. One that is running carries on. */
  show(file: OpenFile, overview: Overview): void {
    if (file !== this.subject?.[0]) this.notice = undefined;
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
    this.notice = undefined;
    try {
      await worker.ask('open', file.blob);
      const onProgress = (done: number): void => void (this.progress.value = done);
      const { blob, loweredDb } = await worker.ask('convert', conversion, { onProgress });
      const name = download(blob, stemOf(file, settings), FORMATS[format].extension);
      const note = loweredDb >= 0.05 ? `, turned down by ${loweredDb.toFixed(1)} dB so that it does not clip` : '';
      this.notice = info(`Exported “${name}”${note}.`);
    } catch (error) {
      if (this.running === worker) this.notice = failure(`Cannot export “${file.name}”: ${messageOf(error)}`);
    }
    if (this.running === worker) this.setRunning(undefined);
  }
}
