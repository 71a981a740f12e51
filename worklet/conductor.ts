// The audio thread's end of src/nodes/player/conductor.ts. A batch is obeyed between two blocks, so its players all see one time.
import type { Order, PlayerCommand } from '../src/nodes/player/player-protocol.js';
import type { Transport } from '../src/playback/transport.js';

/** A player, as a conductor knows it. */
export interface Member {
  readonly transport: Transport | null;
  /** The conductor that it was last reached from. */
  conductor: Conductor | null;
  /** Obeys a command, and answers it through the player's own port. */
  answer(command: PlayerCommand): void;
}

/** The players on this thread, by their ids. */
export const members = new Map<number, Member>();

export class Conductor {
  /** The clips that its players share, by their keys. */
  readonly clips = new Map<string, Float32Array[]>();

  constructor(private readonly port: MessagePort) {
    port.onmessage = ({ data }: MessageEvent<Order[]>) => this.#deliver(data);
  }

  close(): void {
    this.clips.clear();
    this.port.onmessage = null;
    this.port.close();
  }

  #deliver(batch: Order[]): void {
    const earliest = agreeOnFrame(batch);
    for (const order of batch) {
      if ('clip' in order) {
        if (order.channels) this.clips.set(order.clip, order.channels);
        else this.clips.delete(order.clip);
        continue;
      }
      // A player that has been disposed meanwhile is passed over.
      const member = members.get(order.to);
      if (!member) continue;
      member.conductor = this;
      member.answer(order.command.type === 'cue' ? { ...order.command, earliest } : order.command);
    }
  }
}

/** The first frame at which all of a batch's players can obey those of its cues that are due. */
function agreeOnFrame(batch: Order[]): number {
  const cued = batch.flatMap((order) => {
    if ('clip' in order || order.command.type !== 'cue') return [];
    const transport = members.get(order.to)?.transport;
    return transport ? [{ transport, cue: order.command.cue }] : [];
  });
  // A player that has run no block yet does not know the time.
  const now = cued.reduce((latest, { transport }) => Math.max(latest, transport.now), 0);
  return cued.reduce((frame, { transport, cue }) => {
    transport.now = now;
    const earliest = transport.earliestFor(cue);
    return cue.frame < earliest ? Math.max(frame, earliest) : frame;
  }, now);
}
