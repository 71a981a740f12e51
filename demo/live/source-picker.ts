import { decodeFile } from '../media/client.js';
import type { Clip } from '../shared/clip.js';
import { choicesOf, createChoice } from '../shared/controls.js';
import { byId } from '../shared/dom.js';
import { createDropZone } from '../shared/drop-zone.js';
import { createMicrophoneMenu } from '../shared/microphone.js';
import { failure, info, type Notice } from '../shared/status.js';
import type { Store } from '../shared/store.js';
import { generateVoice } from '../shared/voice.js';
import type { Settings } from './settings.js';
import type { Source } from './source.js';

/** A file is looped from memory, so only this many seconds of it are read. The Player takes any length. */
const LONGEST_FILE = 300;

/** The choice between a microphone, the generated voice and a file. */
export class SourcePicker {
  /** Of the file that is being read, or that could not be. */
  notice?: Notice;
  private voice?: Clip;
  private file?: Clip;
  private latestFile?: File;

  constructor(
    private readonly store: Store<Settings>,
    private readonly events: { onChange: () => void; onFile: () => void },
  ) {
    const choices = choicesOf({ microphone: 'Microphone', voice: 'Example', file: 'File' });
    byId('source-choice').append(
      store.bind('source', (onInput) => createChoice({ label: 'Source', choices, onInput })),
    );
    store.watch(({ source }) => this.show(source), ['source']);
    byId('for-file').append(createDropZone((file) => void this.open(file)));
    byId('for-microphone').append(createMicrophoneMenu(events.onChange));
  }

  /** Undefined while the choice is a file and there is none. */
  get source(): Source | undefined {
    const kind = this.store.settings.source;
    if (kind === 'microphone') return kind;
    return kind === 'file' ? this.file : (this.voice ??= generateVoice());
  }

  private show(kind: Settings['source']): void {
    for (const part of document.querySelectorAll<HTMLElement>('[data-source]'))
      part.hidden = part.dataset.source !== kind;
    this.notice = undefined;
    this.events.onChange();
  }

  private async open(file: File): Promise<void> {
    this.latestFile = file;
    this.notice = info(`Reading “${file.name}”…`);
    try {
      const clip = await decodeFile(file, LONGEST_FILE);
      if (file !== this.latestFile) return;
      this.file = clip;
      this.notice = undefined;
      this.store.change({ source: 'file' });
      this.events.onFile();
    } catch (error) {
      if (file === this.latestFile) this.notice = failure(error);
    }
  }
}
