import { INTERRUPTED, PROCESSOR_FAILED } from '../shared/audio.js';
import { MICROPHONE_LOST, type Microphone } from '../shared/microphone.js';
import { failure, info, warning, type Notice, type Notices } from '../shared/status.js';
import { Graph } from './graph.js';
import type { Settings } from './settings.js';
import { connectSource, type Connection, type Source } from './source.js';

const FULL = warning('The backlog is full, so the speed is held at 1× and nothing is lost. Speed up or go live.');
const WAITING = warning('So that your backlog is not lost, the change waits until you are live. Speed up or go live.');
const POLL_MS = 100;

/** What there is between Start and Stop: a source, and the graph that it plays into. */
export class Run {
  readonly graph: Graph;
  /** Resolves when the source is playing, or the run has ended. */
  readonly started: Promise<void>;
  ended = false;
  private connection?: Connection;
  private hushed = false;
  private user?: Promise<unknown>;
  private readonly poll: ReturnType<typeof setInterval>;

  /** `onFailure` is called only until the run has ended. */
  constructor(
    private readonly source: Source,
    private settings: Settings,
    private readonly onFailure: (reason: Notice) => void,
  ) {
    this.graph = new Graph(source === 'microphone', () => this.fail(`${PROCESSOR_FAILED} Press Start to try again.`));
    this.poll = setInterval(() => this.graph.choir?.shouldYield(this.settings) && this.follow(), POLL_MS);
    this.started = this.begin().catch(this.fail);
  }

  get microphone(): Microphone | undefined {
    return this.connection?.microphone;
  }

  /** What is amiss with the sound. */
  get troubles(): Notices {
    const { graph, settings } = this;
    const waits = graph.choir && graph.choir.lead.backlog > 0 && !graph.choir.isMadeFor(settings);
    return [graph.paused && INTERRUPTED, this.microphone?.notice, waits && WAITING, graph.backlogIsFull && FULL];
  }

  get news(): Notice {
    const { connection, source } = this;
    if (!connection)
      return info(source === 'microphone' ? 'Waiting for permission to use the microphone…' : 'Starting…');
    if (!connection.microphone) return connection.flaw ?? info(connection.news);
    const advice = this.settings.monitor
      ? 'Speakers can howl: keep your headphones on.'
      : 'Press Record, or turn on “Hear myself”.';
    return info(`${connection.news} ${advice}`);
  }

  /** `hushed` silences the speakers alone. */
  follow(settings = this.settings, hushed = this.hushed): void {
    [this.settings, this.hushed] = [settings, hushed];
    this.graph.update(settings, hushed).catch(this.fail);
  }

  goLive(): void {
    this.graph.goLive(this.settings).catch(this.fail);
  }

  /** The graph outlives the run until `user` settles, so that a take can have the rest of the backlog. */
  keepFor(user: Promise<unknown>): void {
    this.user = user;
  }

  /** Silences the speakers and releases the microphone at once. */
  end(): void {
    this.ended = true;
    clearInterval(this.poll);
    this.connection?.close();
    if (this.user) this.follow({ ...this.settings, frozen: false }, true);
    void Promise.resolve(this.user).then(() => this.graph.close());
  }

  private readonly fail = (error: unknown): void => {
    if (!this.ended) this.onFailure(failure(error));
  };

  private async begin(): Promise<void> {
    await this.graph.update(this.settings, this.hushed);
    if (this.ended) return;
    this.connection = await connectSource(this.source, this.graph.input);
    this.microphone?.node.addEventListener('ended', () =>
      this.fail(`${MICROPHONE_LOST.text} Check it, and press Start.`),
    );
  }
}
