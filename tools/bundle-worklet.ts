import { build, type Rolldown } from 'vite';
import { NOTICE } from './notice.js';

/** One classic script with no exports: standardized-audio-context wraps a worklet's text in a function. */
export async function bundleWorklet(): Promise<string> {
  const [{ output }] = (await build({
    configFile: false,
    logLevel: 'warn',
    build: { write: false, target: 'es2022', lib: { entry: 'worklet/index.ts', formats: ['iife'], name: 'rephase' } },
  })) as Rolldown.RolldownOutput[];
  return `${NOTICE}\n${output[0].code}`;
}
