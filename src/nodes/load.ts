import { describe } from '../runtime/check.js';
import { workletSource } from '../generated/worklet.js';

export interface LoadOptions {
  /** Where you host the file `rephase/worklet`. Needed only if the page's Content-Security-Policy forbids `blob:` scripts. */
  workletUrl?: string | URL;
}

const loads = new WeakMap<BaseAudioContext, Promise<void>>();

async function addModule(worklet: AudioWorklet, workletUrl: string | undefined): Promise<void> {
  const url = workletUrl ?? URL.createObjectURL(new Blob([workletSource], { type: 'text/javascript' }));
  try {
    await worklet.addModule(url);
  } catch (cause) {
    const advice = workletUrl
      ? `Check that workletUrl, ${workletUrl}, serves the file rephase/worklet as JavaScript, and that the page's Content-Security-Policy allows it.`
      : 'If the page has a Content-Security-Policy, add blob: to its script-src, or host the file rephase/worklet and pass its address as workletUrl.';
    throw new Error(`Rephase could not load its worklet. ${advice}`, { cause });
  } finally {
    if (!workletUrl) URL.revokeObjectURL(url);
  }
}

function checkOpen(context: BaseAudioContext): void {
  if (context.state === 'closed') throw new Error('context is closed');
}

/** Loads the processors into a context, once. A failed load can be tried again. */
export async function loadWorklet(context: BaseAudioContext, { workletUrl }: LoadOptions): Promise<void> {
  const given: unknown = workletUrl;
  if (given !== undefined && !(given instanceof URL) && (typeof given !== 'string' || given === '')) {
    throw new TypeError(`workletUrl must be a URL or a string that holds one, not ${describe(given)}`);
  }
  checkOpen(context);
  const worklet = context.audioWorklet as AudioWorklet | undefined;
  if (!worklet)
    throw new Error(
      'Rephase needs an AudioWorklet, which browsers offer only to secure pages. Use https or localhost.',
    );
  const load = loads.get(context) ?? addModule(worklet, workletUrl?.toString());
  loads.set(context, load);
  try {
    await load;
  } catch (error) {
    loads.delete(context);
    throw error;
  } finally {
    // If it closed meanwhile, that is the reason to give.
    checkOpen(context);
  }
}

/** Forgets a load that turned out to be of the wrong file. */
export function forgetWorklet(context: BaseAudioContext): void {
  loads.delete(context);
}
