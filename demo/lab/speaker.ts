import { createContext } from '../shared/audio.js';
import { fitToFullScale, toAudioBuffer, type Sound } from '../shared/clip.js';
import { createToggleButton, type Control } from '../shared/controls.js';
import { SAMPLE_RATE } from './settings.js';

/** Undefined when there is nothing to play. */
type Supply = () => Promise<Float32Array | undefined>;

interface Turn {
  button: Control<boolean>;
  source?: AudioBufferSourceNode;
  began?: number;
}

/** Turned down if it would clip, as it may after edits or coarse bits. */
export function toSound(samples: Float32Array): Sound {
  const sound = { channels: [samples.slice()], sampleRate: SAMPLE_RATE };
  fitToFullScale(sound);
  return sound;
}

/** Plays one sound at a time. */
export class Speaker {
  private context?: AudioContext;
  private turn?: Turn;

  constructor(private readonly onError: (error: unknown) => void) {}

  /** Seconds into the sound, while there is one. */
  get position(): number | undefined {
    const began = this.turn?.began;
    return began === undefined || !this.context ? undefined : this.context.currentTime - began;
  }

  /** A button that stays down while its sound is made and played. */
  createButton(label: string, supply: Supply): HTMLElement {
    const button: Control<boolean> = createToggleButton(label, (down) => {
      this.stop();
      if (down) void this.play({ button }, supply);
    });
    button.element.classList.add('play');
    return button.element;
  }

  stop(): void {
    const { turn } = this;
    this.turn = undefined;
    if (!turn) return;
    turn.source?.stop();
    turn.button.set(false);
    turn.button.element.ariaBusy = null;
  }

  private async play(turn: Turn, supply: Supply): Promise<void> {
    this.turn = turn;
    turn.button.element.ariaBusy = 'true';
    try {
      // At the sound's own rate, because a context has a proper resampler where a buffer source only interpolates.
      const context = (this.context ??= createContext('playback', { sampleRate: SAMPLE_RATE }));
      const [samples] = await Promise.all([supply(), context.resume()]);
      if (samples && this.turn === turn) await this.sound(context, turn, samples);
    } catch (error) {
      this.onError(error);
    }
    if (this.turn === turn) this.stop();
  }

  private sound(context: AudioContext, turn: Turn, samples: Float32Array): Promise<unknown> {
    const buffer = toAudioBuffer(toSound(samples));
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start();
    Object.assign(turn, { source, began: context.currentTime });
    turn.button.element.ariaBusy = null;
    return new Promise((resolve) => source.addEventListener('ended', resolve));
  }
}
