// The rows of the tables: each is an engine at one delay.
import { rephase, rubberBand, signalsmith, soundTouch } from './peers.js';

export const DELAYS = [10, 20, 30, 45, 60, 80, 120];
/** In place of a delay: the default of a render, which has none. */
export const RENDER = 'render';
export const SIGNALSMITH = 'Signalsmith Stretch';

const rowOf = (family, delayMs, engine, name = family) => ({ family, name, delayMs, engine });

const ours = (family, delayMs, options) =>
  rowOf(family, delayMs, rephase({ latency: delayMs === RENDER ? undefined : delayMs / 1000, ...options }));

export const rephaseAt = (delayMs) => ours('Rephase', delayMs);

export const rephaseFor = (material, delayMs) => ours(`Rephase, ${material}`, delayMs, { material });

/** Without the consistency update. */
export const seedOnlyAt = (delayMs) => ours('Rephase, seed only', delayMs, { consistency: { passes: 0 } });

export const signalsmithAt = (delayMs) => rowOf(SIGNALSMITH, delayMs, signalsmith(delayMs < 120 && delayMs));

/** The peers whose delay cannot be chosen, and so is measured. */
export async function otherPeers() {
  const rows = [];
  for (const [family, engine, name] of [
    ['Rubber Band', rubberBand({ short: true }), 'Rubber Band R2, short'],
    ['Rubber Band', rubberBand({ finer: true, short: true }), 'Rubber Band R3, short'],
    ['Rubber Band', rubberBand({ finer: true }), 'Rubber Band R3'],
    ['SoundTouchJS', soundTouch()],
  ]) {
    rows.push(rowOf(family, await engine.delayMs(), engine, name));
  }
  return rows;
}
