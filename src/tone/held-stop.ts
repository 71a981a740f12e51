import type { BaseContext } from 'tone';

/**
 * In Tone a start or a stop cancels any stop after it, and a processor cannot take back a cue.
 * So a stop waits here until Tone's clock, which runs ahead of the sound, reaches it.
 */
export class HeldStop {
  private held?: { time: number };

  constructor(
    private readonly context: BaseContext,
    private readonly stop: (time: number) => void,
  ) {}

  schedule(time: number): void {
    this.settle(time);
    const held = (this.held = { time });
    const release = (): void => {
      if (this.held === held) this.settle(time);
    };
    const wait = time - this.context.now();
    if (wait > 0) this.context.setTimeout(release, wait);
    else release();
  }

  /** Makes way for a command at `time`: a stop up to then goes ahead of it, and a later one is dropped. */
  settle(time: number): void {
    if (this.held && this.held.time <= time) this.stop(this.held.time);
    this.held = undefined;
  }
}
