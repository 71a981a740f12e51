import { createTap, type TapNode } from 'rephase';
import { createFileWorker } from '../media/client.js';
import { byId, onPress, setText } from '../shared/dom.js';
import { messageOf } from '../shared/errors.js';
import { formatClock } from '../shared/format.js';
import { RECORDED_MUTED } from '../shared/microphone.js';
import { guardLeaving } from '../shared/shelf.js';
import { failure, info, warning, type Notice } from '../shared/status.js';
import type { Run } from './run.js';
import type { Take, TakePanel } from './take.js';

/** How long the worker may be held up before sound is lost, in seconds. */
const BUFFERED = 20;
const POLL_MS = 20;

/** One recording, from its first sound until its file is written. */
class Session {
  readonly take: Promise<Take | undefined>;
  /** How it went, once it is written. */
  outcome?: Notice;
  /** Whether the tap is closed. */
  cut = false;
  /** When it began and when the user stopped it, by the context's clock. */
  readonly began: number;
  stopped?: number;
  private gap = false;
  private muted = false;

  constructor(
    readonly run: Run,
    private readonly tap: TapNode,
  ) {
    this.began = tap.context.currentTime;
    run.graph.output.connect(tap);
    this.take = this.write();
    run.keepFor(this.take);
  }

  /** The seconds of input from before the stop that have not come out yet. */
  get owed(): number {
    const { context, backlog, choir } = this.run.graph;
    return (this.stopped ?? Infinity) + backlog + (choir?.lead.latency ?? 0) - context.currentTime;
  }

  cutNow(): void {
    if (this.cut) return;
    this.cut = true;
    this.gap = this.tap.stats().overruns > 0;
    this.tap.dispose();
  }

  private async write(): Promise<Take | undefined> {
    const [worker, made, { stream, context }] = [createFileWorker(), new Date(), this.tap];
    const poll = setInterval(() => {
      this.muted ||= this.stopped === undefined && this.run.microphone?.muted === true;
      if (this.owed <= 0) this.cutNow();
    }, POLL_MS);
    try {
      const request = { stream, sampleRate: context.sampleRate, channels: 2 };
      const { sound, peak } = await worker.ask('record', request, { transfer: [stream.port] });
      this.outcome = this.judge(peak);
      return { sound, made };
    } catch (error) {
      this.cutNow();
      this.outcome = failure(`Nothing was recorded: ${messageOf(error)}`);
      return undefined;
    } finally {
      clearInterval(poll);
      worker.close();
    }
  }

  private judge(peak: number): Notice {
    if (this.muted) return RECORDED_MUTED;
    if (peak === 0) return warning('The recording is silent. Check that the microphone is switched on.');
    if (this.gap) return warning('The device was too busy, so the recording has a gap.');
    const lowered =
      peak > 1.01 ? `, and turned down by ${(20 * Math.log10(peak)).toFixed(1)} dB so as not to clip` : '';
    return info(`Recorded${lowered}. This browser keeps it until you record again.`);
  }
}

export interface RecorderEvents {
  /** Starts the sound if it is off. Undefined if it did not start. */
  run: () => Promise<Run | undefined>;
  onStop: () => void;
}

/** The Record button. A take holds all that went in while it was on, so one that is behind goes on until that is out. */
export class Recorder {
  private readonly button = byId('record');
  private session?: Session;
  private preparing = false;
  private problem?: Notice;

  constructor(
    private readonly takes: TakePanel,
    private readonly events: RecorderEvents,
  ) {
    onPress(this.button, () => this.press());
    guardLeaving(() => this.busy);
  }

  /** Whether there is a take that is not written yet. */
  get busy(): boolean {
    return this.session !== undefined && !this.session.outcome;
  }

  get notice(): Notice | undefined {
    const { session } = this;
    if (!session || session.outcome) return this.problem ?? session?.outcome;
    if (session.stopped === undefined) return info('Recording…');
    return info(session.cut ? 'Saving the take…' : `Recording the last ${Math.ceil(session.owed)} s of the backlog…`);
  }

  /** Drops the news of a take that is finished. */
  forget(): void {
    this.problem = undefined;
    if (!this.busy) this.session = undefined;
  }

  stop(): void {
    const { session } = this;
    if (!session || session.stopped !== undefined) return;
    session.stopped = session.run.graph.context.currentTime;
    this.takes.expect(session.take);
    this.events.onStop();
  }

  /** Updates the button, which counts the seconds. */
  show(): void {
    const session = this.session?.cut === false ? this.session : undefined;
    const counting = session && session.stopped === undefined;
    const time = counting && formatClock(session.run.graph.context.currentTime - session.began).slice(0, -3);
    setText(this.button, time ? `Stop ${time}` : this.isBehind ? 'Cut short' : 'Record');
    this.button.ariaLabel = time ? 'Stop recording' : null;
    this.button.classList.toggle('recording', session !== undefined);
  }

  /** Whether a take that has been stopped has long enough to go for anyone to want to cut it. */
  private get isBehind(): boolean {
    const { session } = this;
    return session?.stopped !== undefined && !session.cut && session.owed > 0.5;
  }

  private press(): void {
    if (this.isBehind) this.session?.cutNow();
    else if (this.busy && this.session?.stopped === undefined) this.stop();
    else if (!this.preparing) void this.record();
    this.show();
  }

  private async record(): Promise<void> {
    this.preparing = true;
    this.takes.hush();
    try {
      const [run] = await Promise.all([this.events.run(), this.session?.take]);
      const tap = run && (await createTap(run.graph.context, { channels: 2, maxBuffered: BUFFERED }));
      this.forget();
      if (tap && !run.ended) this.session = new Session(run, tap);
    } catch (error) {
      this.problem = failure(`Nothing was recorded: ${messageOf(error)}`);
    } finally {
      this.preparing = false;
    }
  }
}
