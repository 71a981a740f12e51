import type { IterationReport } from 'rephase/spectral';
import type { Workbench } from './workbench.js';

export type Question = keyof Workbench;
export type Input<Name extends Question> = Parameters<Workbench[Name]>[0];
export type Answer<Name extends Question> = Awaited<ReturnType<Workbench[Name]>>;

export type ToWorker =
  | { type: 'load'; samples: Float32Array }
  | { type: 'ask'; id: number; question: Question; input: unknown }
  | { type: 'cancel'; id: number };

export type FromWorker = { id: number } & (
  | { type: 'progress'; done: number; reports: IterationReport[] }
  | { type: 'answer'; answer: unknown }
  | { type: 'failure'; message: string }
);
