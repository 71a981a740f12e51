// A context whose clock stands still until a test moves it, so that a busy machine changes no result.
import { elapse, offline } from './graph.js';

const [RATE, BLOCK, SECONDS] = [48000, 128, 60];

/** `advance(seconds)` renders at least that much, and resolves when the clock has stopped again. */
export async function stepped() {
  // Firefox cannot suspend an offline context. A live one may overshoot each step, and is as still between them.
  if (!OfflineAudioContext.prototype.suspend) {
    const context = new AudioContext({ sampleRate: RATE, latencyHint: 0 });
    await context.resume();
    await context.suspend();
    const advance = async (seconds) => {
      await Promise.all([elapse(context, seconds), context.resume()]);
      await context.suspend();
    };
    return { context, advance };
  }
  const context = offline(SECONDS);
  let frame = 0;
  async function advance(seconds) {
    const begun = frame > 0;
    frame += BLOCK * Math.ceil((seconds * RATE) / BLOCK);
    const stopped = context.suspend((frame - 0.5) / RATE);
    void (begun ? context.resume() : context.startRendering());
    await stopped;
  }
  return { context, advance };
}

/**
 * Calls `send`, and lets the messages that it posts through one at a time, with `between` after each. Every message must
 * be answered, which is how its arrival is known: `send` returns one promise for each command.
 */
export async function oneAtATime(send, between) {
  const { postMessage } = MessagePort.prototype;
  const held = [];
  MessagePort.prototype.postMessage = function (...message) {
    held.push(() => postMessage.apply(this, message));
  };
  const unanswered = new Set(send());
  for (const answer of unanswered) void answer.then(() => unanswered.delete(answer));
  await new Promise((resolve) => setTimeout(resolve));
  MessagePort.prototype.postMessage = postMessage;
  for (const post of held) {
    post();
    await Promise.race(unanswered);
    await between();
  }
  await Promise.all(unanswered);
}
