import { type Plugin, runnerImport } from 'vite';
import { bundleCommand, bundleGlobal } from './bundle-programs.js';
import { declarationsOf } from './declarations.js';

/** Adds what the package ships beside its modules: the worklet as a file to host, the script for a tag, the command, and the type declarations. */
export const packageFiles = (entries: string[]): Plugin => ({
  name: 'rephase:package-files',
  async generateBundle() {
    // Not a static import, or the dev server would restart whenever the worklet is generated again.
    const { module } = await runnerImport<{ workletSource: string }>('./src/generated/worklet.ts');
    const emit = (fileName: string, source: string): string => this.emitFile({ type: 'asset', fileName, source });
    emit('worklet.js', module.workletSource);
    emit('worklet.d.ts', '// A script to host and name in `workletUrl`, not to import.\nexport {};\n');
    emit('rephase.global.js', await bundleGlobal());
    emit('cli.js', await bundleCommand());
    for (const [path, text] of declarationsOf(entries)) emit(`types/${path}`, text);
  },
});
