// Messages through different ports can arrive blocks apart. So all the players of a context take their commands from one
// port, and those of one task go in one message. worklet/conductor.ts is the other end.
import type { Link } from '../link/link.js';
import type { Order, PlayerCommand } from './player-protocol.js';

const conductors = new WeakMap<BaseAudioContext, Conductor>();

/** @internal */
export class Conductor {
  /** The clips on the audio thread, and those that are on their way, by their keys. */
  readonly #clips = new Map<string, { holders: number; channels: Promise<Float32Array<ArrayBuffer>[] | null> }>();
  #channel: { port: MessagePort; opened: Promise<boolean> } | null = null;
  /** Players, and holders of clips. The port is closed when there are none. */
  #users = 0;
  #batch: Order[] = [];
  #transfer: Transferable[] = [];

  static of(context: BaseAudioContext): Conductor {
    const conductor = conductors.get(context) ?? new Conductor();
    conductors.set(context, conductor);
    return conductor;
  }

  /** Takes over a player's commands until it ends. An `eager` one's go at once, and alone. */
  async join(link: Link<PlayerCommand>, to: number, eager: boolean): Promise<void> {
    this.#users++;
    link.onEnd.push(() => this.#leave());
    // Another player's failure to bring the port is its own.
    while (this.#channel && !(await this.#channel.opened));
    if (!this.#channel) await this.#open(link);
    link.route = (command, transfer) => {
      const order = { to, command: command as PlayerCommand };
      if (eager) this.#channel?.port.postMessage([order], transfer);
      else this.#add(order, transfer);
    };
  }

  /** Keeps a clip until the result is called. Only its first holder has to `copy` it. */
  hold(key: string, copy: () => Promise<Float32Array<ArrayBuffer>[]>): () => void {
    const clip = this.#clips.get(key) ?? { holders: 0, channels: copy() };
    this.#clips.set(key, clip);
    clip.holders++;
    this.#users++;
    return () => {
      if (--clip.holders === 0) {
        this.#clips.delete(key);
        this.#channel?.port.postMessage([{ clip: key, channels: null }] satisfies Order[]);
      }
      this.#leave();
    };
  }

  /** Resolves when a clip that is held has been copied. */
  async copied(key: string): Promise<void> {
    await this.#clips.get(key)?.channels;
  }

  /** Moves a clip that is held to the audio thread, unless it is there. Call it after `join`. */
  async supply(key: string): Promise<void> {
    const clip = this.#clips.get(key);
    if (!clip) return;
    await (clip.channels = clip.channels.then((channels) => {
      const buffers = channels?.map(({ buffer }) => buffer);
      if (buffers) this.#channel?.port.postMessage([{ clip: key, channels }] satisfies Order[], buffers);
      return null;
    }));
  }

  async #open(link: Link<PlayerCommand>): Promise<void> {
    const { port1, port2 } = new MessageChannel();
    const opening = link.first({ type: 'conductor', port: port2 }, [port2]);
    const opened = opening.then(
      () => true,
      () => (this.#close(), false),
    );
    this.#channel = { port: port1, opened };
    await opening;
  }

  #add(order: Order, transfer: Transferable[]): void {
    if (this.#batch.length === 0) queueMicrotask(() => this.#flush());
    this.#batch.push(order);
    this.#transfer.push(...transfer);
  }

  #flush(): void {
    this.#channel?.port.postMessage(this.#batch.splice(0), this.#transfer.splice(0));
  }

  #leave(): void {
    if (--this.#users === 0) this.#close();
  }

  #close(): void {
    this.#batch = [];
    this.#transfer = [];
    this.#channel?.port.close();
    this.#channel = null;
  }
}
