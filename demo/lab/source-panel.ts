import { decodeFile } from '../media/client.js';
import type { Clip } from '../shared/clip.js';
import { byId } from '../shared/dom.js';
import { createDropZone } from '../shared/drop-zone.js';
import { formatClock } from '../shared/format.js';
import { createStatus } from '../shared/status.js';
import { generateDuet, generateSilence } from './example.js';
import { record } from './recorder.js';
import { MAX_SECONDS, SAMPLE_RATE } from './settings.js';
import { toSpecimen, type Specimen } from './specimen.js';

/** Where the sound comes from: the example, a blank sheet, a file or the microphone. The last one asked for wins. */
export class SourcePanel {
  private readonly status = createStatus(
    'Draw on the spectrogram, and Rephase finds phases that turn it back into sound.',
  );
  private readonly recordButton = byId('record');
  private recording?: AbortController;
  private requests = 0;

  constructor(private readonly events: { onLoad: (specimen: Specimen) => void; onRecord: () => void }) {
    byId('sources').prepend(createDropZone((file) => this.open(file)));
    byId('file').after(this.status.element);
    byId('example').addEventListener('click', () => this.loadExample());
    byId('blank').addEventListener('click', () => this.load({ name: 'Blank sheet', samples: generateSilence() }));
    this.recordButton.addEventListener('click', () => {
      this.status.clear();
      if (this.recording) this.recording.abort();
      else this.record();
    });
  }

  loadExample(): void {
    this.load({ name: 'Bass and chimes', samples: generateDuet() });
  }

  /** Makes earlier requests void, and returns this one's number. */
  private supersede(): number {
    this.recording?.abort();
    return ++this.requests;
  }

  private load(specimen: Specimen): void {
    this.supersede();
    byId('name').textContent = specimen.name;
    const length = formatClock(specimen.samples.length / SAMPLE_RATE);
    byId('details').textContent = `${length} · worked on in mono at ${SAMPLE_RATE / 1000} kHz`;
    if (specimen.warning) this.status.warn(specimen.warning);
    else this.status.clear();
    this.events.onLoad(specimen);
  }

  private async receive(request: number, clip: Promise<Clip>): Promise<void> {
    try {
      const specimen = await toSpecimen(await clip);
      if (request === this.requests) this.load(specimen);
    } catch (error) {
      const withdrawn = error instanceof DOMException && error.name === 'AbortError';
      if (request === this.requests && !withdrawn) this.status.fail(error);
    }
  }

  private open(file: File): void {
    void this.receive(this.supersede(), decodeFile(file, MAX_SECONDS));
    this.status.info(`Reading “${file.name}”…`);
  }

  private record(): void {
    const request = this.supersede();
    const recording = new AbortController();
    this.events.onRecord();
    this.setRecording(recording);
    this.status.info('Waiting for the microphone…');
    const onStart = (): void => {
      this.recordButton.classList.add('recording');
      this.status.info(`Recording, for up to ${MAX_SECONDS} s…`);
    };
    // At once, because the browser's question may never be answered.
    recording.signal.addEventListener('abort', () => this.setRecording(undefined));
    void this.receive(request, record(recording.signal, onStart)).then(() => recording.abort());
  }

  private setRecording(recording: AbortController | undefined): void {
    this.recording = recording;
    this.recordButton.textContent = recording ? 'Stop' : 'Record';
    this.recordButton.ariaLabel = recording ? 'Stop recording' : null;
    this.recordButton.classList.remove('recording');
  }
}
