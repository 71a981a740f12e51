import { byId } from '../shared/dom.js';
import { download, stampOf } from '../shared/download.js';
import { Shelf } from '../shared/shelf.js';

/** This shape is stored. */
export interface Take {
  /** A WAV file. */
  sound: Blob;
  made: Date;
}

/** The last take, to replay and to download. It is still there after a reload. */
export class TakePanel {
  readonly shelf = new Shelf<Take>('live-take');
  private readonly player = byId('replay', HTMLAudioElement);
  private readonly save = byId('save', HTMLButtonElement);
  private take?: Take;
  /** A take that has been stopped, until its file is written. */
  private coming?: Promise<unknown>;

  /** `onReplay` is called when the take starts or stops playing. */
  constructor(onReplay: () => void) {
    for (const type of ['play', 'pause', 'emptied']) this.player.addEventListener(type, onReplay);
    this.save.addEventListener('click', () => void this.download());
    void this.shelf.take().then((take) => this.take ?? this.show(take));
  }

  get replaying(): boolean {
    return !this.player.paused;
  }

  hush(): void {
    this.player.pause();
  }

  /** From now on Download means the take that is on its way. If that comes to nothing, the last one stays. */
  expect(coming: Promise<Take | undefined>): void {
    this.player.inert = true;
    this.coming = coming.then((take) => {
      if (take) void this.shelf.put(take);
      this.show(take ?? this.take);
    });
  }

  private show(take: Take | undefined): void {
    if (!take) return;
    this.take = take;
    URL.revokeObjectURL(this.player.src);
    this.player.src = URL.createObjectURL(take.sound);
    this.player.inert = this.save.disabled = false;
  }

  private async download(): Promise<void> {
    await this.coming;
    if (this.take) download(this.take.sound, `rephase-voice_${stampOf(this.take.made)}`, 'wav');
  }
}
