import { decodeFile } from '../media/client.js';
import type { Clip } from '../shared/clip.js';
import { choicesOf, createChoice } from '../shared/controls.js';
import { byId } from '../shared/dom.js';
import { createDropZone } from '../shared/drop-zone.js';
import type { Status } from '../shared/status.js';
import type { Store } from '../shared/store.js';
import { generateVoice } from '../shared/voice.js';
import type { Settings } from './settings.js';
import type { Source } from './source.js';

/** A file is looped from memory, so only this many seconds of it are read. The Player takes any length. */
const LONGEST_FILE = 300;

/** The choice between a microphone, the generated voice and a file. */
export class SourcePicker {
  private voice?: Clip;
  private file?: Clip;
  private latestFile?: File;
  private readonly devices = byId('device', HTMLSelectElement);

  constructor(
    private readonly store: Store<Settings>,
    private readonly status: Status,
    private readonly events: { onChange: () => void; onFile: () => void },
  ) {
    const choices = choicesOf({ microphone: 'Microphone', voice: 'Example', file: 'File' });
    byId('source-choice').append(
      store.bind('source', (onInput) => createChoice({ label: 'Source', choices, onInput })),
    );
    store.watch(({ source }) => this.show(source), ['source']);
    byId('for-file').append(createDropZone((file) => void this.open(file)));
    this.devices.addEventListener('change', events.onChange);
    this.mediaDevices?.addEventListener('devicechange', () => void this.listDevices());
    void this.listDevices();
  }

  /** Undefined while the choice is a file and there is none. */
  get source(): Source | undefined {
    const kind = this.store.settings.source;
    if (kind === 'microphone') return { deviceId: this.devices.value };
    return kind === 'file' ? this.file : (this.voice ??= generateVoice());
  }

  /** Browsers name the devices only once the user has allowed one. */
  async listDevices(): Promise<void> {
    const all = (await this.mediaDevices?.enumerateDevices().catch(() => [])) ?? [];
    const chosen = this.devices.value;
    const options = all
      .filter(({ kind, deviceId }) => kind === 'audioinput' && deviceId !== '' && deviceId !== 'default')
      .map(
        ({ label, deviceId }, i) => new Option(label || `Microphone ${i + 1}`, deviceId, false, deviceId === chosen),
      );
    this.devices.replaceChildren(new Option('System default', ''), ...options);
  }

  /** An insecure page has none. */
  private get mediaDevices(): MediaDevices | undefined {
    return navigator.mediaDevices;
  }

  private show(kind: Settings['source']): void {
    for (const part of document.querySelectorAll<HTMLElement>('[data-source]'))
      part.hidden = part.dataset.source !== kind;
    this.events.onChange();
  }

  private async open(file: File): Promise<void> {
    this.latestFile = file;
    this.status.info(`Reading “${file.name}”…`);
    try {
      const clip = await decodeFile(file, LONGEST_FILE);
      if (file !== this.latestFile) return;
      this.file = clip;
      this.store.change({ source: 'file' });
      this.events.onFile();
    } catch (error) {
      if (file === this.latestFile) this.status.fail(error);
    }
  }
}
