import type { Run } from './run.js';

const TICK_MS = 250;
/** Two seconds for a new context to start. Counted in ticks, so that a page that was blocked does not use them up. */
const TICKS_TO_START = 8;
/** Ten seconds for a clock that stands still although the context says that it runs. */
const TICKS_TO_MOVE = 40;

/** Fails the run when a live context stops, or does not start: its probes would never be played. */
export function watchContext(run: Run, context: BaseAudioContext): void {
  const stopped = (): void => {
    const advice =
      context.state === 'closed' ? '' : ': call context.resume() after a click or a key, and measure again';
    run.fail(new Error(`context is ${context.state}${advice}`));
  };
  run.listen(context, 'statechange', () => {
    if (context.state !== 'running') stopped();
  });

  let [time, stillTicks] = [context.currentTime, 0];
  const timer = setInterval(() => {
    stillTicks = context.currentTime === time ? stillTicks + 1 : 0;
    time = context.currentTime;
    if (context.state !== 'running' && stillTicks >= TICKS_TO_START) stopped();
    else if (stillTicks >= TICKS_TO_MOVE) run.fail(new Error("context's clock stands still: check the output device"));
  }, TICK_MS);
  run.defer(() => clearInterval(timer));
}
