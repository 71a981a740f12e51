import type { Clip } from '../shared/clip.js';
import { createChoice } from '../shared/controls.js';
import { decodeFile } from '../shared/decode.js';
import { byId } from '../shared/dom.js';
import { createDropZone } from '../shared/drop-zone.js';
import type { Status } from '../shared/status.js';
import { generateVoice } from '../shared/voice.js';
import type { Source } from './source.js';

type Kind = 'microphone' | 'voice' | 'file';

/** The choice between a microphone, the generated voice and a file. */
export class SourcePicker {
  private kind: Kind = 'microphone';
  private voice?: Clip;
  private file?: Clip;
  private latestFile?: File;
  private readonly devices = byId('device', HTMLSelectElement);
  private readonly choice = createChoice<Kind>({
    label: 'Source',
    choices: [
      ['Microphone', 'microphone'],
      ['Generated voice', 'voice'],
      ['File', 'file'],
    ],
    value: this.kind,
    onInput: (kind) => {
      this.show(kind);
      this.events.onChange();
    },
  });

  constructor(
    private readonly status: Status,
    private readonly events: { onChange: () => void; onFile: () => void },
  ) {
    byId('source-choice').append(this.choice.element);
    byId('for-file').append(createDropZone((file) => void this.open(file)));
    this.devices.addEventListener('change', events.onChange);
    this.mediaDevices?.addEventListener('devicechange', () => void this.listDevices());
    void this.listDevices();
  }

  /** Undefined while the choice is a file and there is none. */
  get source(): Source | undefined {
    if (this.kind === 'microphone') return { deviceId: this.devices.value };
    return this.kind === 'file' ? this.file : (this.voice ??= generateVoice());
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

  private show(kind: Kind): void {
    this.kind = kind;
    this.choice.set(kind);
    for (const part of document.querySelectorAll<HTMLElement>('[data-source]'))
      part.hidden = part.dataset.source !== kind;
  }

  private async open(file: File): Promise<void> {
    this.latestFile = file;
    this.status.info(`Reading “${file.name}”…`);
    try {
      const clip = await decodeFile(file);
      if (file !== this.latestFile) return;
      this.file = clip;
      this.show('file');
      this.events.onFile();
    } catch (error) {
      if (file === this.latestFile) this.status.fail(error);
    }
  }
}
