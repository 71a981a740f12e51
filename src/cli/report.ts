// All that the command says while it works. It goes to standard error, since standard output may carry the sound.
import { statOf, type Task } from './tasks.js';

const DRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** A file's name may hold characters that a terminal would obey. */
const printable = (text: string): string =>
  text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);

export function say(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ''}rephase: ${printable(message)}\n`);
}

/** One bar for all the files, each weighed by its size. It is drawn only on a terminal. */
export class ProgressBar {
  readonly #files: Map<Task, { weight: number; share: number; seconds: number }>;
  #finished = 0;
  #drawnAt = -Infinity;

  constructor(tasks: Task[]) {
    this.#files = new Map(tasks.map((task) => [task, { weight: statOf(task.from)?.size || 1, share: 0, seconds: 0 }]));
  }

  update(task: Task, share: number, seconds: number): void {
    Object.assign(this.#files.get(task) as object, { share, seconds });
    if (!process.stderr.isTTY || performance.now() < this.#drawnAt + DRAW_MS) return;
    this.#drawnAt = performance.now();
    process.stderr.write(CLEAR_LINE + this.#line((process.stderr.columns || 80) - 1));
  }

  finish(task: Task): void {
    this.#finished++;
    this.update(task, 1, 0);
  }

  clear(): void {
    if (this.#drawnAt > -Infinity) process.stderr.write(CLEAR_LINE);
  }

  #line(columns: number): string {
    const files = [...this.#files.values()];
    const sum = (valueOf: (file: (typeof files)[number]) => number): number =>
      files.reduce((total, file) => total + valueOf(file), 0);
    const done = sum(({ weight, share }) => weight * share) / sum(({ weight }) => weight);
    const seconds = sum((file) => file.seconds);
    // A pipe that does not state its length.
    if (done === 0 && seconds > 0) return `${Math.floor(seconds)} s converted`.slice(0, columns);
    const count = files.length > 1 ? `  ${this.#finished} of ${files.length} files` : '';
    const label = ` ${String(Math.floor(100 * done)).padStart(3)}%${count}`;
    const width = Math.max(0, Math.min(40, columns - label.length - 2));
    return `[${'#'.repeat(Math.floor(done * width)).padEnd(width, '-')}]${label}`.slice(0, columns);
  }
}
