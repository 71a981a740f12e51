import { decodeFile } from '../media/client.js';
import { byId, onPress } from '../shared/dom.js';
import { createDropZone } from '../shared/drop-zone.js';
import { formatClock } from '../shared/format.js';
import type { Microphone } from '../shared/microphone.js';
import { guardLeaving } from '../shared/shelf.js';
import { createPageStatus, failure, idle, info, warning, type Notice, type Notices } from '../shared/status.js';
import type { History } from './history.js';
import { record } from './recorder.js';
import { MAX_SECONDS, SAMPLE_RATE } from './settings.js';
import { generate, toSpecimen, type Specimen } from './specimen.js';

/** Where the sound comes from: the example, a blank sheet, a file or the microphone. Each is a step in the history. */
export class SourcePanel {
  /** Of the last thing that was asked for. */
  notice?: Notice;
  private readonly recordButton = byId('record');
  private recording?: { stop: AbortController; microphone?: Microphone };
  /** Sounds arrive in the order in which they were asked for, so a later one never voids a recording. */
  private queue: Promise<unknown>;
  private unstored = 0;

  constructor(
    private readonly history: History,
    private readonly onRecord: () => void,
  ) {
    this.queue = history
      .open(() => generate('example'))
      .then((stored) => {
        if (stored) this.notice ??= info('Your last sound and strokes are back. This browser keeps them.');
      });
    byId('sources').prepend(createDropZone((file) => this.open(file)));
    byId('file').after(createPageStatus(() => this.describe()));
    for (const origin of ['example', 'blank'] as const)
      onPress(byId(origin), () => this.replace(Promise.resolve(generate(origin))));
    onPress(this.recordButton, () => (this.recording ? this.recording.stop.abort() : this.record()));
    guardLeaving(() => this.unstored > 0);
  }

  show({ name, samples }: Specimen): void {
    this.notice = undefined;
    byId('name').textContent = name;
    byId('details').textContent =
      `${formatClock(samples.length / SAMPLE_RATE)} · worked on in mono at ${SAMPLE_RATE / 1000} kHz`;
  }

  private describe(): Notices {
    const { recording, history } = this;
    const [microphone, flaws] = [recording?.microphone, history.present?.specimen.warning];
    return [
      microphone?.notice,
      recording &&
        info(microphone ? `Recording ${microphone.name}, for up to ${MAX_SECONDS} s…` : 'Waiting for the microphone…'),
      this.notice,
      history.shelf.notice,
      flaws ? warning(flaws) : undefined,
      idle('Draw on the spectrogram, and Rephase finds phases that turn it back into sound.'),
    ];
  }

  private replace(coming: Promise<Specimen | undefined>): void {
    this.recording?.stop.abort();
    this.queue = Promise.allSettled([coming, this.queue]).then(([outcome]) => {
      if (outcome.status === 'rejected') this.notice = failure(outcome.reason);
      else if (outcome.value) this.history.add({ specimen: outcome.value, strokes: [] });
    });
  }

  private open(file: File): void {
    this.notice = info(`Reading “${file.name}”…`);
    this.replace(decodeFile(file, MAX_SECONDS).then(toSpecimen));
  }

  private record(): void {
    const recording: NonNullable<SourcePanel['recording']> = { stop: new AbortController() };
    const { signal } = recording.stop;
    const onStart = (microphone: Microphone): void => {
      recording.microphone = microphone;
      this.recordButton.classList.add('recording');
    };
    const clip = record(signal, onStart).finally(() => recording.stop.abort());
    this.notice = undefined;
    this.onRecord();
    this.replace(clip.then((made) => made && toSpecimen(made)));
    this.setRecording(recording);
    signal.addEventListener('abort', () => this.setRecording(undefined));
    this.unstored++;
    void this.queue.then(() => this.unstored--);
  }

  private setRecording(recording: SourcePanel['recording']): void {
    this.recording = recording;
    this.recordButton.textContent = recording ? 'Stop' : 'Record';
    this.recordButton.ariaLabel = recording ? 'Stop recording' : null;
    this.recordButton.classList.remove('recording');
  }
}
