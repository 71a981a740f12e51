import { createSwitch } from '../shared/controls.js';
import { byId, element } from '../shared/dom.js';
import { formatRate } from '../shared/format.js';
import { createNumberField, type NumberOptions } from '../shared/number-field.js';
import { clamp, roundTo } from '../shared/numbers.js';
import type { Store } from '../shared/store.js';
import { COUNT, RATE } from '../shared/units.js';
import { RANGES, type Settings } from './settings.js';

type Name = 'trainFrom' | 'trainTo' | 'trainStep' | 'trainPasses';

/** Moves the speed towards a goal as the loop repeats. Returns the function to call after each pass. */
export function mountTrainer(store: Store<Settings>, onStart: () => void): () => void {
  const news = element('p', { className: 'hint' });
  let passes = 0;

  function show({ training, speed, trainTo, trainPasses }: Settings): void {
    if (!training) news.textContent = 'Starts slowly, and goes a step faster as the loop repeats.';
    else if (speed === trainTo) news.textContent = `You are at your goal of ${formatRate(speed)}.`;
    else news.textContent = `Pass ${passes + 1} of ${trainPasses} at ${formatRate(speed)}.`;
  }
  function train(training: boolean): void {
    passes = 0;
    if (training) onStart();
    store.change(training ? { training, speed: store.settings.trainFrom } : { training });
  }
  const field = (name: Name, options: Omit<NumberOptions, 'onInput'>): HTMLElement =>
    store.bind(name, (set) => {
      const onInput = (value: number): void => {
        set(value);
        if (name === 'trainFrom' && store.settings.training) train(true);
      };
      return createNumberField({ ...options, onInput });
    });

  byId('trainer').append(
    store.bind('training', () => createSwitch('Train on the loop', train)),
    element(
      'div',
      { className: 'quartet' },
      field('trainFrom', { label: 'From', ...RANGES.speed, unit: RATE }),
      field('trainTo', { label: 'To', ...RANGES.speed, unit: RATE }),
      field('trainStep', { label: 'Step', ...RANGES.trainStep, unit: RATE }),
      field('trainPasses', { label: 'Passes', ...RANGES.trainPasses, unit: COUNT }),
    ),
    news,
  );
  store.watch(show);

  return () => {
    const { training, speed, trainTo, trainStep, trainPasses } = store.settings;
    if (!training) return;
    if (++passes < trainPasses) return show(store.settings);
    passes = 0;
    store.change({ speed: roundTo(clamp(trainTo, speed - trainStep, speed + trainStep), RANGES.speed.step) });
  };
}
