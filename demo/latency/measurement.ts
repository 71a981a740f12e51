import { measureLatency, type LatencyOptions, type LatencyResult, type LatencyTrial } from 'rephase';
import { createContext } from '../shared/audio.js';
import { element, onPress } from '../shared/dom.js';
import { createFigures } from '../shared/figures.js';
import { fixed, formatMilliseconds, formatPercent } from '../shared/format.js';
import { createStatus, failure, idle, info, warning, type Notice } from '../shared/status.js';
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
  let notice: Notice | undefined;
  const status = createStatus(() => [notice, idle('Not measured yet.')]);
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
    notice = undefined;
    figures.set({});
    plot.show([], 'pending');
    onResult(null);
  }

  /** Returns what there is to say of it. */
  function show(result: LatencyResult): Notice {
    const Underruns = String(result.reported.underruns ?? 'Not told');
    onResult(result);
    plot.show(result.trials, result.status === 'measured' ? 'valid' : 'failed');
    if (result.status !== 'measured') {
      figures.set({ Underruns });
      return warning(texts[result.status]);
    }
    const [Median, Jitter] = [formatMilliseconds(result.median), `${fixed(1000 * result.jitter, 2)} ms`];
    figures.set({ Median, Jitter, Confidence: formatPercent(result.confidence), Underruns });
    const heard = result.trials.filter((trial) => trial.status === 'measured').length;
    const news = `${Median}, from ${heard} of ${TRIALS} trials.`;
    if (result.jitter <= STEADY_JITTER) return info(news);
    return warning(`${news} The delay changed between them, as it does on a busy device.`);
  }

  async function measure(signal: AbortSignal): Promise<LatencyResult> {
    const context = createContext('play-and-record', { latencyHint: 'interactive' });
    signal.addEventListener('abort', () => void context.close());
    notice = info(texts.preparing);
    const path = await prepare(context);
    signal.throwIfAborted();
    const trials: LatencyTrial[] = [];
    notice = info('Measuring…');
    const onTrial = (trial: LatencyTrial): void => {
      trials.push(trial);
      if (!signal.aborted) plot.show(trials, 'pending');
    };
    return measureLatency(context, { ...path, trials: TRIALS, signal, onTrial });
  }

  async function start(): Promise<void> {
    reset();
    const { signal } = (running = new AbortController());
    button.textContent = 'Cancel';
    // The browser's question about the microphone may never be answered.
    const cancelled = new Promise<never>((_, reject) => signal.addEventListener('abort', reject));
    try {
      notice = show(await Promise.race([measure(signal), cancelled]));
    } catch (error) {
      if (signal.aborted) return;
      plot.show([], 'failed');
      notice = failure(error);
    } finally {
      if (!signal.aborted) rest();
    }
  }

  onPress(button, () => (running ? reset() : void start()));
  panel.append(element('div', { className: 'stack' }, button, status), figures.element, plot.element);
  return {
    start,
    reset,
    get running() {
      return running !== undefined;
    },
    /** What is wrong with the last measurement, if anything is. */
    get trouble() {
      return notice?.kind === 'info' ? undefined : notice;
    },
  };
}
