import { fileURLToPath } from 'node:url';
import type { Alias } from 'vite';

/** Lets the demo and the tests import the package by its public names, straight from the source. */
export const ALIASES: Alias[] = [
  { find: /^rephase(\/\w+)?$/, replacement: `${fileURLToPath(new URL('../src', import.meta.url))}$1/index.ts` },
];

export const ISOLATION_HEADERS = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
