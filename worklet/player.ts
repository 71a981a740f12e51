import { Core, type Params } from '../src/engine/core.js';
import { ClipSource } from '../src/playback/clip/clip-source.js';
import type { Cue } from '../src/playback/cues.js';
import { StreamSource } from '../src/playback/stream/stream-source.js';
import { Transport } from '../src/playback/transport.js';
import type { Status } from '../src/generated/boundary.js';
import type { PlayerCommand, PlayerSetup } from '../src/nodes/player/player-protocol.js';
import type { NodeEvent } from '../src/nodes/link/protocol.js';
import type { WriterOrder } from '../src/nodes/stream/stream-protocol.js';
import { framesBehind } from './ensemble.js';
import { Inlet } from './inlet.js';
import { BLOCK, Processor, describeParams, type Voice } from './processor.js';
import { rehearsalSound } from './rehearsal.js';

const REHEARSED_STARTS = 7;
const REHEARSED_NOTE_FRAMES = 1024;

/** The clips of this context's players, by key, until the player that was given one closes. */
const clips = new Map<number, Float32Array[]>();

/** Silent until its first command brings a clip or a stream. */
class PlayerVoice implements Voice<PlayerCommand> {
  private core: Core | null = null;
  private transport: Transport | null = null;
  private clip: ClipSource | null = null;
  private stream: StreamSource | null = null;
  private inlet: Inlet | null = null;
  private ownKey = NaN;
  private endings = 0;
  private passes = 0;
  private drains = 0;

  constructor(
    private readonly setup: PlayerSetup,
    private readonly refresh: () => void,
  ) {}

  rests(_input: Float32Array[], count: number): boolean {
    const { transport } = this;
    if (!transport) return true;
    // While the graph is being edited, Chromium's `currentFrame` can be that of an earlier block.
    transport.now = Math.max(transport.now, currentFrame);
    this.core?.reach(transport.now + count);
    return !this.inlet?.owes && transport.rests(count);
  }

  process(_input: Float32Array[], output: Float32Array[], params: Params): void {
    this.transport?.process(output, params);
    this.inlet?.giveCredit(output[0].length);
  }

  report(status: Status): void {
    this.transport?.report();
    if (this.core) status.doubles.set(this.core.port.status.doubles);
  }

  obey(command: PlayerCommand): void {
    if (command.type === 'cue') return this.schedule(command.cue, command.task);
    if (command.type === 'set') return this.core?.set(command);
    const { module, plan, settings } = this.setup;
    const step = plan.sampleRate / sampleRate;
    const role = { oneWay: command.type === 'stream', outputRatio: sampleRate / plan.sampleRate, block: BLOCK };
    const core = (this.core = new Core(module, plan, settings, { holder: 'player', ...role }));
    if (command.type === 'clip') {
      this.clip = new ClipSource(core, plan, step, this.channelsOf(command));
      this.transport = new Transport(core, this.clip, sampleRate);
    } else {
      this.inlet = new Inlet(command.inlet);
      this.inlet.onOrder = (order) => this.follow(order);
      this.stream = new StreamSource(core, plan, step, this.inlet, command.live);
      this.transport = new Transport(core, this.stream, sampleRate);
    }
  }

  takeEvent(): NodeEvent | null {
    // A loop that is shorter than a block fires once a block.
    if (this.clip && this.clip.passes !== this.passes) {
      this.passes = this.clip.passes;
      return 'loop';
    }
    if (this.stream && this.stream.drains !== this.drains) {
      this.drains++;
      return 'drained';
    }
    if (!this.transport || this.transport.endings === this.endings) return null;
    this.endings++;
    return 'ended';
  }

  understudy(): PlayerVoice {
    const voice = new PlayerVoice(this.setup, () => undefined);
    voice.obey({ type: 'clip', key: NaN, channels: rehearsalSound(this.setup.plan.channels) });
    // A start takes other paths than playing does, and more than one start is needed to have them optimised.
    for (let start = 0; start < REHEARSED_STARTS; start++) {
      voice.schedule({ action: 'start', frame: start * REHEARSED_NOTE_FRAMES, offset: 0 });
    }
    return voice;
  }

  close(): void {
    this.inlet?.close();
    this.core?.release();
    clips.delete(this.ownKey);
  }

  private channelsOf({ key, channels }: { key: number; channels?: Float32Array[] }): Float32Array[] {
    if (channels) clips.set((this.ownKey = key), channels);
    const shared = clips.get(key);
    if (!shared) throw new Error('its clip is disposed');
    return shared;
  }

  private schedule(cue: Cue, task?: number): void {
    const { transport } = this;
    if (!transport) return;
    // Before its first block a player does not know the time.
    if (task === undefined || transport.now === 0) return transport.schedule(cue, 0);
    const frame = transport.frameFor(cue);
    const behind = framesBehind(task, cue, frame);
    // One that is not sounding yet has no fade to wait for, so its seek waits for the others'.
    transport.schedule(
      behind < 0 && cue.action === 'seek' ? { ...cue, frame: frame - behind } : cue,
      Math.max(0, behind),
    );
  }

  private follow(order: WriterOrder): void {
    if (order !== 'end') this.stream?.[order]();
    this.refresh();
  }
}

export class PlayerProcessor extends Processor<PlayerCommand, PlayerSetup> {
  static readonly parameterDescriptors = describeParams('player');

  constructor({ processorOptions }: { processorOptions?: PlayerSetup }) {
    super(processorOptions, (setup, refresh) => new PlayerVoice(setup, refresh));
  }
}
