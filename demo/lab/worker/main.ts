// Answers the page's questions. Long work pauses every few milliseconds, so several can run, and be cancelled.
import type { IterationReport } from 'rephase/spectral';
import { answerQuestions } from '../../shared/questions.js';
import { Workbench } from './workbench.js';

/** Questions after `load` are about its sound. */
export type Answers = Workbench & { load: (samples: Float32Array) => void };

let workbench = new Workbench(new Float32Array());

answerQuestions<IterationReport>((question: keyof Answers, input, { signal, onProgress }) => {
  if (question === 'load') return void (workbench = new Workbench(input));
  // Passes can take microseconds, so their reports travel together with the progress.
  const reports: IterationReport[] = [];
  return workbench[question](input, {
    signal,
    onIteration: (report) => reports.push(report),
    onProgress: (done) => onProgress(done, reports.splice(0)),
  });
});
