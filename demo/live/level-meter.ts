import { fixed } from '../shared/format.js';
import { createGauge } from './gauge.js';
import type { View } from './view.js';

const FLOOR_DB = -60;
const FALL_DB_PER_SECOND = 40;

/** A peak meter that rises at once and falls slowly. */
export function createLevelMeter(label: string): View {
  const gauge = createGauge(label);
  const show = (db: number): void =>
    gauge.set(1 - db / FLOOR_DB, db > FLOOR_DB ? `${fixed(db, 0)} dB` : 'silent', db >= 0);
  show(FLOOR_DB);
  return {
    element: gauge.element,
    rest: () => show(FLOOR_DB),
    watch(node) {
      const analyser = new AnalyserNode(node.context, { fftSize: 2048 });
      node.connect(analyser);
      const samples = new Float32Array(analyser.fftSize);
      let [db, drawnAt] = [FLOOR_DB, 0];
      return () => {
        analyser.getFloatTimeDomainData(samples);
        const peak = samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
        const now = node.context.currentTime;
        db = Math.max(20 * Math.log10(peak), db - FALL_DB_PER_SECOND * (now - drawnAt));
        drawnAt = now;
        show(db);
      };
    },
  };
}
