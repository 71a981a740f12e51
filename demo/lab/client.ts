import type { IterationReport } from 'rephase/spectral';
import { Asker, type Job as AnyJob } from '../shared/questions.js';
import type { Answers } from './worker/main.js';

export type Job = AnyJob<IterationReport>;
/** The page's end of the worker. */
export type Client = Asker<Answers, IterationReport>;

export const createClient = (): Client =>
  new Asker(new Worker(new URL('./worker/main.ts', import.meta.url), { type: 'module' }), 'The Lab’s worker');
