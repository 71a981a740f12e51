import { element, onPress } from '../shared/dom.js';
import { messageOf } from '../shared/errors.js';
import { createStatus, failure, info, type Notice } from '../shared/status.js';
import type { Job } from './client.js';

/** Long work behind a button that turns into Cancel, with a progress bar and a status line. It keeps its result. */
export class Task<Result> {
  private readonly button = element('button', { type: 'button' });
  private readonly progress = element('progress');
  private notice?: Notice;
  /** The button's row, which has room for more. */
  readonly buttons = element('div', { className: 'row' }, this.button);
  readonly element = element(
    'div',
    { className: 'task' },
    this.buttons,
    this.progress,
    createStatus(() => [this.notice]),
  );
  private running?: AbortController;
  private latest?: Promise<Result | undefined>;

  constructor(
    private readonly label: string,
    /** `pressed` tells whether the task's own button started it. */
    private readonly work: (job: Required<Job>, pressed: boolean) => Promise<Result>,
  ) {
    this.progress.ariaLabel = `${label}: progress`;
    this.setRunning(undefined);
    onPress(this.button, () => {
      const cancels = this.running !== undefined;
      this.forget();
      if (cancels) this.notice = info('Cancelled.');
      else this.latest = this.run(true);
    });
  }

  /** Whether the work is running or done. */
  get started(): boolean {
    return this.latest !== undefined;
  }

  /** Starts the work unless it is running or done. Undefined if it fails or is cancelled. */
  result(): Promise<Result | undefined> {
    return (this.latest ??= this.run(false));
  }

  /** For when the work's inputs have changed. */
  forget(): void {
    this.running?.abort();
    this.setRunning(undefined);
    this.latest = undefined;
    this.notice = undefined;
  }

  private setRunning(running: AbortController | undefined): void {
    this.running = running;
    this.button.textContent = running ? 'Cancel' : this.label;
    this.progress.style.visibility = running ? 'visible' : 'hidden';
    this.progress.value = 0;
  }

  private async run(pressed: boolean): Promise<Result | undefined> {
    const running = new AbortController();
    this.setRunning(running);
    this.notice = undefined;
    try {
      const result = await this.work(
        { signal: running.signal, onProgress: (done) => (this.progress.value = done) },
        pressed,
      );
      this.setRunning(undefined);
      return result;
    } catch (error) {
      if (running.signal.aborted) return undefined;
      this.forget();
      this.notice = failure(`That did not work: ${messageOf(error)}`);
      return undefined;
    }
  }
}
