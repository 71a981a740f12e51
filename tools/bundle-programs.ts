// Bundles the two files of the package that run by themselves, and so share no code with its modules.
import { type BuildOptions, type Rolldown, build } from 'vite';
import { ENTRIES } from './entries.js';
import { NOTICE } from './notice.js';
import { TARGET } from './target.js';

async function bundle(options: BuildOptions): Promise<string> {
  const [{ output }] = (await build({
    configFile: false,
    logLevel: 'warn',
    build: { write: false, ...options },
  })) as Rolldown.RolldownOutput[];
  return output[0].code;
}

const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** The main entry as a classic script that sets `Rephase`. It is ASCII, since such a script is read in its page's encoding. */
export async function bundleGlobal(): Promise<string> {
  const code = await bundle({ target: TARGET, lib: { entry: ENTRIES.index, name: 'Rephase', formats: ['iife'] } });
  return `${NOTICE}\n${code.replace(/[\x80-\uffff]/g, escape)}`;
}

/** The command. It has its own copy of the engine, and none of the nodes, so that it and its workers start soon. */
export async function bundleCommand(): Promise<string> {
  const code = await bundle({
    target: 'node20',
    minify: false,
    lib: { entry: 'src/cli/main.ts', formats: ['es'] },
    rolldownOptions: { external: /^node:/ },
  });
  return `#!/usr/bin/env node\n${code}`;
}
