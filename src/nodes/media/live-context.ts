// Contexts that play in real time: the app's, and those that a helper makes for itself.
import { rawContext, type AnyContext } from '../link/context.js';
import { checkOpen } from '../link/load.js';

/** A context of any kind that is not offline. */
export interface LiveContext extends AnyContext {
  /** An offline context lacks this. */
  createMediaStreamSource(stream: MediaStream): object;
}

/**
 * The context under Tone's, or else the context itself, if it is live and open.
 * @internal
 */
export function checkLive(context: AnyContext): AudioContext {
  const raw = rawContext(context) as AudioContext;
  if (typeof raw.createMediaStreamSource !== 'function')
    throw new TypeError('context must be a live one, not an offline one');
  checkOpen(raw);
  return raw;
}

/**
 * Not to be awaited: a browser that wants a gesture first never answers.
 * @internal
 */
export function wake(context: AudioContext): void {
  context.resume().catch(() => undefined);
}

/**
 * Keeps a context running that the app cannot resume, since it did not make it. Where the autoplay policy or a phone
 * call has stopped it, the next gesture starts it. Returns a function that ends this.
 * @internal
 */
export function keepAwake(context: AudioContext): () => void {
  const listening = new AbortController();
  for (const type of ['click', 'keydown', 'touchend'])
    addEventListener(type, () => wake(context), { capture: true, signal: listening.signal });
  wake(context);
  return () => listening.abort();
}

/**
 * The app may have closed it already.
 * @internal
 */
export const close = (context: AudioContext): Promise<void> => context.close().catch(() => undefined);
