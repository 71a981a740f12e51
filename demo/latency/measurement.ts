import { measureLatency, type LatencyOptions, type LatencyResult, type LatencyTrial } from 'rephase';
import { createContext } from '../shared/audio.js';
import { element } from '../shared/dom.js';
import { createFigures } from '../shared/figures.js';
import { fixed, formatMilliseconds, formatPercent } from '../shared/format.js';
import { createStatus, messageOf } from '../shared/status.js';
import { createTrialPlot } from './trial-plot.js';

const TRIALS = 7;
/** Above this, the median alone would mislead. */
const STEADY_JITTER = 0.002;

export interface Measurement {
  label: string;
  /** What to say until `prepare` is done, and when there is no number. */
  texts: Record<'preparing' | 'silent' | 'noise', string>;
  /** Makes what is to be measured. Closing the context frees it. */
  prepare: (context: AudioContext) => Promise<LatencyOptions>;
  /** Null when the result on show is withdrawn. */
  onResult: (result: LatencyResult | null) => void;
}

/** Fills a panel with a button that measures or cancels, the figures and the plot. */
export function mountMeasurement(panel: HTMLElement, { label, texts, prepare, onResult }: Measurement) {
  const button = element('button', { type: 'button', className: 'primary' }, label);
  const status = createStatus('Not measured yet.');
  const figures = createFigures(['Median', 'Jitter', 'Confidence', 'Underruns']);
  const plot = createTrialPlot(TRIALS);
  let running: AbortController | undefined;

  function rest(): void {
    running?.abort();
    running = undefined;
    button.textContent = label;
  }

  function reset(): void {
    rest();
    status.clear();
    figures.set({});
    plot.show([], 'pending');
    onResult(null);
  }

  /** Returns what went wrong, if anything did. */
  function show(result: LatencyResult): string | undefined {
    const Underruns = String(result.reported.underruns ?? 'Not told');
    onResult(result);
    plot.show(result.trials, result.status === 'measured' ? 'valid' : 'failed');
    if (result.status !== 'measured') {
      figures.set({ Underruns });
      status.warn(texts[result.status]);
      return texts[result.status];
    }
    const [Median, Jitter] = [formatMilliseconds(result.median), `${fixed(1000 * result.jitter, 2)} ms`];
    figures.set({ Median, Jitter, Confidence: formatPercent(result.confidence), Underruns });
    const heard = result.trials.filter((trial) => trial.status === 'measured').length;
    const news = `${Median}, from ${heard} of ${TRIALS} trials.`;
    if (result.jitter <= STEADY_JITTER) status.info(news);
    else status.warn(`${news} The delay changed between them, as it does on a busy device.`);
    return undefined;
  }

  async function measure(signal: AbortSignal): Promise<LatencyResult> {
    const context = createContext('play-and-record', { latencyHint: 'interactive' });
    signal.addEventListener('abort', () => void context.close());
    status.info(texts.preparing);
    const path = await prepare(context);
    signal.throwIfAborted();
    const trials: LatencyTrial[] = [];
    status.info('Measuring…');
    const onTrial = (trial: LatencyTrial): void => {
      trials.push(trial);
      if (!signal.aborted) plot.show(trials, 'pending');
    };
    return measureLatency(context, { ...path, trials: TRIALS, signal, onTrial });
  }

  /** Resolves to what went wrong, if anything did. */
  async function start(): Promise<string | undefined> {
    reset();
    const { signal } = (running = new AbortController());
    button.textContent = 'Cancel';
    // The browser's question about the microphone may never be answered.
    const cancelled = new Promise<never>((_, reject) => signal.addEventListener('abort', reject));
    try {
      return show(await Promise.race([measure(signal), cancelled]));
    } catch (error) {
      if (signal.aborted) return undefined;
      plot.show([], 'failed');
      status.fail(error);
      return messageOf(error);
    } finally {
      if (!signal.aborted) rest();
    }
  }

  button.addEventListener('click', () => (running ? reset() : void start()));
  panel.append(element('div', { className: 'stack' }, button, status.element), figures.element, plot.element);
  return { start, reset };
}
