import { createContext } from '../shared/audio.js';
import { fitToFullScale, toAudioBuffer, type Sound } from '../shared/clip.js';
import { createToggleButton, type Control } from '../shared/controls.js';
import { SAMPLE_RATE } from './settings.js';

/** Undefined when there is nothing to play. */
type Supply = () => Promise<Float32Array | undefined>;

/** Long enough not to click. */
const CROSSFADE = 0.03;

interface Turn {
  button: Control<boolean>;
  supply: Supply;
  /** What is sounding, and the context's time at its first sample. */
  voice?: { source: AudioBufferSourceNode; fader: GainNode; began: number };
  /** Counts the calls of `supply`. Only the last one's answer is played. */
  asked: number;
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
    const began = this.turn?.voice?.began;
    return began === undefined || !this.context ? undefined : this.context.currentTime - began;
  }

  /** A button that stays down while its sound is made and played. */
  createButton(label: string, supply: Supply): HTMLElement {
    const button: Control<boolean> = createToggleButton(label, (down) => {
      this.stop();
      if (down) void this.play((this.turn = { button, supply, asked: 0 }));
    });
    button.element.classList.add('play');
    return button.element;
  }

  stop(): void {
    const { turn } = this;
    this.turn = undefined;
    if (!turn) return;
    turn.voice?.source.stop();
    turn.button.set(false);
    turn.button.element.ariaBusy = null;
  }

  /** If `supply`'s sound is playing, the new one takes over at the same place as soon as it is made. */
  refresh(supply: Supply): void {
    if (this.turn?.supply === supply) void this.play(this.turn);
  }

  private async play(turn: Turn): Promise<void> {
    const asked = ++turn.asked;
    turn.button.element.ariaBusy = 'true';
    try {
      // At the sound's own rate, because a context has a proper resampler where a buffer source only interpolates.
      const context = (this.context ??= createContext('playback', { sampleRate: SAMPLE_RATE }));
      const [samples] = await Promise.all([turn.supply(), context.resume()]);
      if (this.turn !== turn || turn.asked !== asked) return;
      if (samples) this.sound(context, turn, samples);
      else this.stop();
    } catch (error) {
      this.onError(error);
      if (this.turn === turn) this.stop();
    }
  }

  private sound(context: AudioContext, turn: Turn, samples: Float32Array): void {
    const [old, now] = [turn.voice, context.currentTime];
    const source = new AudioBufferSourceNode(context, { buffer: toAudioBuffer(toSound(samples)) });
    const fader = new GainNode(context);
    const voice = (turn.voice = { source, fader, began: old?.began ?? now });
    if (old) {
      fader.gain.setValueAtTime(0, now).linearRampToValueAtTime(1, now + CROSSFADE);
      old.fader.gain.setValueAtTime(1, now).linearRampToValueAtTime(0, now + CROSSFADE);
      old.source.stop(now + CROSSFADE);
    }
    source.connect(fader).connect(context.destination);
    source.start(0, now - voice.began);
    source.addEventListener('ended', () => this.turn?.voice === voice && this.stop());
    turn.button.element.ariaBusy = null;
  }
}
