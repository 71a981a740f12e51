import { ClipTrack } from '../src/engine/clip-track.js';
import { Playback } from '../src/engine/playback.js';
import { createControls, type Controls } from '../src/engine/source.js';
import { StreamTrack } from '../src/engine/stream-track.js';
import { Stretcher } from '../src/engine/stretcher.js';
import type { Track } from '../src/engine/track.js';
import { PLAYER_RATES, type NodeEvent, type PlayerCommand, type PlayerSetup } from '../src/nodes/protocol.js';
import { Inlet } from './inlet.js';
import { Processor, bindParams, describeParams, type Params, type Voice } from './processor.js';

/** Silent until its first command brings a clip or a stream. */
class PlayerVoice implements Voice<PlayerCommand> {
  private readonly controls: Controls;
  private playback: Playback | null = null;
  private clip: ClipTrack | null = null;
  private inlet: Inlet | null = null;
  private endings = 0;

  constructor(private readonly setup: PlayerSetup) {
    this.controls = createControls(setup.settings);
  }

  process(_input: Float32Array[], output: Float32Array[], params: Params): void {
    if (!this.playback) return;
    bindParams(this.controls, params);
    this.playback.now = currentFrame;
    this.playback.process(output);
    this.inlet?.giveCredit(output[0].length);
  }

  report(status: Float64Array): void {
    this.playback?.report(status);
  }

  obey(command: PlayerCommand): void {
    const { design } = this.setup;
    const step = design.sampleRate / sampleRate;
    switch (command.type) {
      case 'clip':
        this.clip = new ClipTrack(command.channels, design.sampleRate, this.controls, step);
        return this.load(this.clip);
      case 'stream':
        this.inlet = new Inlet(command.inlet);
        return this.load(new StreamTrack(this.inlet.ring, this.inlet.ended, design, this.controls, step));
      case 'cue':
        return this.playback?.schedule(command.cue);
      case 'loop':
        return this.clip?.setLoop(command.loop);
      case 'preserveFormants':
        this.controls.preserveFormants = command.value;
    }
  }

  takeEvent(): NodeEvent | null {
    if (!this.playback || this.playback.endings === this.endings) return null;
    this.endings++;
    return 'ended';
  }

  close(): void {
    this.inlet?.close();
  }

  private load(track: Track): void {
    const { module, design } = this.setup;
    const stretcher = new Stretcher(module, design, track, this.controls, sampleRate / design.sampleRate);
    this.playback = new Playback(stretcher, track, sampleRate);
  }
}

export class PlayerProcessor extends Processor<PlayerCommand> {
  static readonly parameterDescriptors = describeParams(PLAYER_RATES, ['semitones', 'rate', 'formant']);

  constructor({ processorOptions }: { processorOptions: PlayerSetup }) {
    super(processorOptions, () => new PlayerVoice(processorOptions));
  }
}
