import { createControls, type Controls } from '../src/engine/controls.js';
import { Pipeline } from '../src/engine/pipeline.js';
import { ClipSource } from '../src/engine/sources/clip-source.js';
import type { Cue } from '../src/engine/sources/cues.js';
import type { PlayableSource } from '../src/engine/sources/playable-source.js';
import { StreamSource } from '../src/engine/sources/stream-source.js';
import { Transport } from '../src/engine/sources/transport.js';
import { PLAYER_RATES, type PlayerCommand, type PlayerSetup } from '../src/nodes/player-protocol.js';
import type { NodeEvent } from '../src/nodes/protocol.js';
import type { WriterOrder } from '../src/nodes/stream-protocol.js';
import { framesBehind } from './ensemble.js';
import { Inlet } from './inlet.js';
import { Processor, bindParams, describeParams, type Params, type Voice } from './processor.js';
import { rehearsalSound } from './rehearsal.js';

const REHEARSED_STARTS = 8;
const REHEARSED_NOTE_FRAMES = 2560;

/** The clips of this context's players, by key, until the player that was given one closes. */
const clips = new Map<number, Float32Array[]>();

/** Silent until its first command brings a clip or a stream. */
class PlayerVoice implements Voice<PlayerCommand> {
  private readonly controls: Controls;
  private pipeline: Pipeline | null = null;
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
  ) {
    this.controls = createControls(setup.settings);
  }

  process(_input: Float32Array[], output: Float32Array[], params: Params): void {
    if (!this.transport) return;
    bindParams(this.controls, params);
    // While the graph is being edited, Chromium's `currentFrame` can be that of an earlier block.
    this.transport.now = Math.max(this.transport.now, currentFrame);
    this.transport.process(output);
    this.inlet?.giveCredit(output[0].length);
  }

  report(status: Float64Array): void {
    this.transport?.report(status);
  }

  obey(command: PlayerCommand): void {
    const { plan } = this.setup;
    const step = plan.sampleRate / sampleRate;
    switch (command.type) {
      case 'clip':
        this.clip = new ClipSource(this.channelsOf(command), plan.sampleRate, this.controls, step);
        return this.load(this.clip);
      case 'stream':
        this.inlet = new Inlet(command.inlet);
        this.stream = new StreamSource(this.inlet, plan, this.controls, step, command.live);
        this.inlet.onOrder = (order) => this.follow(order);
        return this.load(this.stream);
      case 'cue':
        return this.schedule(command.cue, command.task);
      case 'skipPauses': {
        const track = this.clip ?? this.stream;
        if (track) track.skipPauses = command.value;
        return;
      }
      case 'tune':
        this.controls.tune = command.value;
        return;
      case 'preserveFormants':
        this.controls.preserveFormants = command.value;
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
      voice.schedule({ action: 'start', frame: currentFrame + start * REHEARSED_NOTE_FRAMES, offset: 0 });
    }
    return voice;
  }

  close(): void {
    this.inlet?.close();
    this.pipeline?.release();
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

  private load(track: PlayableSource): void {
    const { module, plan } = this.setup;
    track.skipPauses = this.setup.skipPauses;
    this.pipeline = new Pipeline(module, plan, track, this.controls, sampleRate / plan.sampleRate);
    this.transport = new Transport(this.pipeline, track, sampleRate);
  }
}

export class PlayerProcessor extends Processor<PlayerCommand, PlayerSetup> {
  static readonly parameterDescriptors = describeParams(PLAYER_RATES, ['semitones', 'rate', 'formant']);

  constructor({ processorOptions }: { processorOptions?: PlayerSetup }) {
    super(processorOptions, (setup, refresh) => new PlayerVoice(setup, refresh));
  }
}
