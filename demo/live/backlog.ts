import { byId } from '../shared/dom.js';
import { createStatus } from '../shared/status.js';
import { createGauge } from './gauge.js';

/** The gauge of how far the output is behind, and the notice that it can fall no further. */
export function mountBacklog() {
  const [gauge, notice] = [createGauge('Backlog'), createStatus()];
  byId('backlog').append(gauge.element, notice.element);
  let full = false;
  return {
    announceFull(): void {
      full = true;
      notice.warn('The backlog is full, so the speed is held at 1× and nothing is lost. Speed up or go live.');
    },
    show(seconds: number, limit: number): void {
      // Not at the limit itself: without shared memory the figure trails the event.
      if (full && seconds < limit - 0.25) {
        full = false;
        notice.clear();
      }
      gauge.set(seconds / limit, seconds > 0 ? `${seconds.toFixed(1)} s` : 'live', full);
    },
  };
}
