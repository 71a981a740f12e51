import type { Params } from '../src/engine/core.js';
import type { Status } from '../src/generated/boundary.js';
import type { NodeEvent } from '../src/nodes/link/protocol.js';
import { TRAIL_AT, type PlayerCommand, type PlayerSetup } from '../src/nodes/player/player-protocol.js';
import type { StreamCommand } from '../src/nodes/stream/stream-protocol.js';
import { ClipTrack } from '../src/playback/clip/clip-track.js';
import { Deck } from '../src/playback/deck.js';
import { StreamTrack } from '../src/playback/stream/stream-track.js';
import { Transport } from '../src/playback/transport.js';
import { Conductor, members, type Member } from './conductor.js';
import { Inlet } from './inlet.js';
import { BLOCK, Processor, describeParams, type Voice } from './processor.js';
import { rehearsalSound } from './rehearsal.js';

const REHEARSED_STARTS = 7;
const REHEARSED_NOTE_FRAMES = 1024;

/** Silent until a command brings a clip or a stream. */
class PlayerVoice implements Voice<PlayerCommand>, Member {
  transport: Transport | null = null;
  conductor: Conductor | null = null;
  #deck: Deck | null = null;
  #stream: StreamTrack | null = null;
  #inlet: Inlet | null = null;
  /** How many of each event have been fired. */
  #endings = 0;
  #passes = 0;
  #drains = 0;

  constructor(
    private readonly setup: PlayerSetup,
    private readonly refresh: () => void,
    readonly answer: (command: PlayerCommand) => void,
  ) {
    members.set(setup.id, this);
  }

  rests(_input: Float32Array[], count: number): boolean {
    const { transport } = this;
    if (!transport) return true;
    // While the graph is being edited, Chromium's `currentFrame` can be that of an earlier block.
    transport.now = Math.max(transport.now, currentFrame);
    this.#deck?.core.reach(transport.now + count);
    return !this.#inlet?.owes && transport.rests(count);
  }

  process(_input: Float32Array[], output: Float32Array[], params: Params): void {
    this.transport?.process(output, params);
    this.#inlet?.giveCredit(output[0].length);
  }

  report(status: Status): void {
    if (!this.#deck) return;
    this.transport?.report();
    status.doubles.set(this.#deck.core.port.status.doubles);
    status.doubles.set(this.#deck.trail, TRAIL_AT);
  }

  obey(command: PlayerCommand): void {
    if (command.type === 'cue') this.transport?.schedule(command.cue, command.earliest ?? 0);
    else if (command.type === 'set') this.#deck?.core.set(command);
    else if (command.type === 'maps') this.#deck?.setMaps(command.maps);
    else if (command.type === 'conductor') this.conductor = new Conductor(command.port);
    else if (command.type === 'stream') this.#playStream(command);
    else this.#playClip(this.conductor?.clips.get(command.key));
  }

  takeEvent(): NodeEvent | null {
    const passes = this.#deck?.panel.head.passes ?? 0;
    // A loop that is shorter than a block fires once a block.
    if (passes !== this.#passes) {
      this.#passes = passes;
      return 'loop';
    }
    if (this.#stream && this.#stream.drains !== this.#drains) {
      this.#drains++;
      return 'drained';
    }
    if (!this.transport || this.transport.endings === this.#endings) return null;
    this.#endings++;
    return 'ended';
  }

  understudy(): PlayerVoice {
    const nothing = (): undefined => undefined;
    const voice = new PlayerVoice({ ...this.setup, id: NaN }, nothing, nothing);
    voice.#playClip(rehearsalSound(this.setup.config.plan.channels));
    // A start takes other paths than playing does, and more than one start is needed to have them optimised.
    for (let start = 0; start < REHEARSED_STARTS; start++) {
      voice.obey({ type: 'cue', cue: { action: 'start', frame: start * REHEARSED_NOTE_FRAMES, offset: 0 } });
    }
    return voice;
  }

  close(renderIsOver?: boolean): void {
    this.#inlet?.close();
    this.#deck?.release();
    members.delete(this.setup.id);
    // The page would have the conductor drop its clips, but an offline context may deliver no more messages.
    if (renderIsOver) this.conductor?.close();
  }

  #playClip(channels?: Float32Array[]): void {
    if (!channels) throw new Error('its clip is disposed');
    const deck = (this.#deck = new Deck(this.setup.config, sampleRate, { block: BLOCK }));
    this.transport = new Transport(deck, new ClipTrack(deck, channels));
  }

  #playStream(command: StreamCommand & { live: boolean }): void {
    const deck = (this.#deck = new Deck(this.setup.config, sampleRate, { oneWay: true, block: BLOCK }));
    const inlet = (this.#inlet = new Inlet(command.inlet));
    const stream = (this.#stream = new StreamTrack(deck, inlet, command.live));
    this.transport = new Transport(deck, stream);
    inlet.onOrder = (order) => {
      if (order !== 'end') stream[order]();
      this.refresh();
    };
  }
}

export class PlayerProcessor extends Processor<PlayerCommand, PlayerSetup> {
  static readonly parameterDescriptors = describeParams('player');

  constructor({ processorOptions }: { processorOptions?: PlayerSetup }) {
    super(processorOptions, (...given) => new PlayerVoice(...given));
  }
}
