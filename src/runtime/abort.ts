import { describe } from './check.js';

/** The option that every factory takes. */
export interface AbortOptions {
  /**
   * Aborts the making. The call then rejects with the signal's reason, an AbortError unless you gave another, and frees
   * what it has made. After the call has resolved, the signal has no effect. Default: none.
   */
  signal?: AbortSignal;
}

/** Refuses anything but a signal or `undefined`, and throws the reason of one that has aborted. */
export function checkSignal(signal: AbortSignal | undefined): void {
  if (signal !== undefined && !(signal as Partial<AbortSignal> | null)?.throwIfAborted) {
    throw new TypeError(`signal must be an AbortSignal, not ${describe(signal)}`);
  }
  signal?.throwIfAborted();
}

/**
 * Rejects as soon as the signal aborts, since a step such as asking for the microphone cannot be stopped and may never
 * end. What is made after that goes to `undo`.
 */
export function abortable<Made>(
  { signal }: AbortOptions,
  make: () => Promise<Made>,
  undo?: (made: Made) => void,
): Promise<Made> {
  return new Promise((resolve, reject) => {
    checkSignal(signal);
    const abort = (): void => reject(signal?.reason as Error);
    signal?.addEventListener('abort', abort);
    void make()
      .then((made) => (signal?.aborted ? undo?.(made) : resolve(made)), reject)
      .finally(() => signal?.removeEventListener('abort', abort));
  });
}

/** An `undo` for whatever has `dispose`. */
export const dispose = (made: { dispose(): void }): void => made.dispose();
