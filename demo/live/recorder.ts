import { createTap, type TapNode } from 'rephase';
import { createFileWorker } from '../media/client.js';
import { byId, download, setText } from '../shared/dom.js';
import { formatClock } from '../shared/format.js';
import { messageOf, type Status } from '../shared/status.js';

/** How long the worker may be held up before sound is lost, in seconds. */
const BUFFERED = 20;

interface Session {
  tap?: TapNode;
  /** By the context's clock. */
  began?: number;
  lost?: boolean;
}

export interface RecorderEvents {
  /** Starts the sound if it is off, and resolves to the node to record. Undefined if it did not start. */
  source: () => Promise<AudioNode | undefined>;
  /** The take has started or stopped playing. */
  onReplay: () => void;
}

/** Records to a WAV file in a worker, and keeps the last take to replay and to download. */
export class Recorder {
  private readonly button = byId('record');
  private readonly player = byId('replay', HTMLAudioElement);
  private readonly save = byId('save', HTMLButtonElement);
  private session?: Session;

  constructor(
    private readonly status: Status,
    private readonly events: RecorderEvents,
  ) {
    this.button.addEventListener('click', () => (this.session ? this.stop() : void this.record()));
    for (const type of ['play', 'pause', 'emptied']) this.player.addEventListener(type, events.onReplay);
  }

  get replaying(): boolean {
    return !this.player.paused;
  }

  /** Ends the take and keeps it. Call it before the context closes. */
  stop(): void {
    const { session } = this;
    this.session = undefined;
    if (session?.tap) session.lost = session.tap.stats().overruns > 0;
    session?.tap?.dispose();
    this.show();
  }

  /** Updates the button, which counts the seconds. */
  show(): void {
    const { tap, began } = this.session ?? {};
    const time = tap && began !== undefined ? formatClock(tap.context.currentTime - began).slice(0, -3) : undefined;
    setText(this.button, time ? `Stop ${time}` : 'Record');
    this.button.ariaLabel = time ? 'Stop recording' : null;
    this.button.classList.toggle('recording', time !== undefined);
  }

  private async record(): Promise<void> {
    this.player.pause();
    const source = await this.events.source();
    if (!source || this.session) return;
    const session: Session = (this.session = {});
    const worker = createFileWorker();
    const { context } = source;
    try {
      const tap = await createTap(context, { channels: 2, maxBuffered: BUFFERED });
      if (this.session !== session) {
        tap.dispose();
        return;
      }
      Object.assign(session, { tap: source.connect(tap), began: context.currentTime });
      this.status.info('Recording…');
      const request = { stream: tap.stream, sampleRate: context.sampleRate, channels: 2 };
      this.keep(await worker.ask('record', request, { transfer: [tap.stream.port] }));
      if (session.lost) this.status.warn('The device was too busy, so the recording has a gap.');
      else this.status.info('Recorded. Replay it or download it. The next recording takes its place.');
    } catch (error) {
      if (session.tap ?? this.session === session) this.status.fail(`Nothing was recorded: ${messageOf(error)}`);
    } finally {
      if (this.session === session) this.stop();
      worker.close();
    }
  }

  private keep(take: Blob): void {
    URL.revokeObjectURL(this.player.src);
    this.player.src = URL.createObjectURL(take);
    this.player.inert = false;
    this.save.disabled = false;
    this.save.onclick = () => download(take, 'rephase-voice.wav');
  }
}
