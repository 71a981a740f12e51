// Builds dist/: an ES module for each entry point, the chunks that they share, the worklet as a file, and the declarations.
import { writeFileSync } from 'node:fs';
import { build } from 'vite';
import { workletSource } from '../src/generated/worklet.js';
import { writeDeclarations } from './declarations.js';
import { NOTICE } from './notice.js';

const ENTRIES = { index: 'src/index.ts', tone: 'src/tone/index.ts', spectral: 'src/spectral/index.ts' };

await build({
  configFile: false,
  logLevel: 'warn',
  build: {
    target: 'es2022',
    minify: false,
    lib: { entry: ENTRIES, formats: ['es'] },
    rolldownOptions: { external: ['tone'], output: { postBanner: NOTICE, chunkFileNames: 'shared-[hash].js' } },
  },
});
writeFileSync('dist/worklet.js', workletSource);
writeFileSync('dist/worklet.d.ts', '// A script to host and name in `workletUrl`, not to import.\nexport {};\n');
writeDeclarations(Object.values(ENTRIES), 'dist/types');
