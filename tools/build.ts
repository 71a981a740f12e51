// Builds dist/: an ES module for each entry point, the worklet as a file, and the declarations.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { build } from 'vite';
import { workletSource } from '../src/generated/worklet.js';
import { NOTICE } from './notice.js';

await build({
  configFile: false,
  build: {
    target: 'es2022',
    minify: false,
    lib: { entry: { index: 'src/index.ts' }, formats: ['es'] },
    rolldownOptions: { external: ['tone', 'standardized-audio-context'], output: { postBanner: NOTICE } },
  },
});
writeFileSync('dist/worklet.js', workletSource);
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tools/tsconfig.types.json'], {
  stdio: 'inherit',
});
