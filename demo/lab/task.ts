import { element } from '../shared/dom.js';
import { createStatus, messageOf } from '../shared/status.js';
import type { Job } from './client.js';

/** Long work behind a button that turns into Cancel, with a progress bar and a status line. It keeps its result. */
export class Task<Result> {
  private readonly button = element('button', { type: 'button' });
  private readonly progress = element('progress');
  private readonly status = createStatus();
  /** The button's row, which has room for more. */
  readonly buttons = element('div', { className: 'row' }, this.button);
  readonly element = element('div', { className: 'task' }, this.buttons, this.progress, this.status.element);
  private running?: AbortController;
  private latest?: Promise<Result | undefined>;

  constructor(
    private readonly label: string,
    private readonly work: (job: Required<Job>) => Promise<Result>,
  ) {
    this.progress.ariaLabel = `${label}: progress`;
    this.setRunning(undefined);
    this.button.addEventListener('click', () => {
      const cancels = this.running !== undefined;
      this.forget();
      if (cancels) this.status.info('Cancelled.');
      else void this.result();
    });
  }

  /** Starts the work unless it is running or done. Undefined if it fails or is cancelled. */
  result(): Promise<Result | undefined> {
    return (this.latest ??= this.run());
  }

  /** For when the work's inputs have changed. */
  forget(): void {
    this.running?.abort();
    this.setRunning(undefined);
    this.latest = undefined;
    this.status.clear();
  }

  private setRunning(running: AbortController | undefined): void {
    this.running = running;
    this.button.textContent = running ? 'Cancel' : this.label;
    this.progress.style.visibility = running ? 'visible' : 'hidden';
    this.progress.value = 0;
  }

  private async run(): Promise<Result | undefined> {
    const running = new AbortController();
    this.setRunning(running);
    this.status.clear();
    try {
      const result = await this.work({ signal: running.signal, onProgress: (done) => (this.progress.value = done) });
      this.setRunning(undefined);
      return result;
    } catch (error) {
      if (running.signal.aborted) return undefined;
      this.forget();
      this.status.fail(`That did not work: ${messageOf(error)}`);
      return undefined;
    }
  }
}
