// Compares the declarations in dist/ with the reports in api/. With --update it rewrites the reports instead.
import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel, type IConfigFile } from '@microsoft/api-extractor';
import { ENTRIES } from './entries.js';

const update = process.argv.includes('--update');
const SILENT = { default: { logLevel: ExtractorLogLevel.None, addToApiReportFile: false } };

function configOf(name: string, source: string): IConfigFile {
  const declarations = resolve(source.replace(/^src/, 'dist/types').replace(/\.ts$/, '.d.ts'));
  const compilerOptions = { target: 'es2022', module: 'esnext', moduleResolution: 'bundler', types: [] };
  return {
    projectFolder: resolve(),
    mainEntryPointFilePath: declarations,
    compiler: { overrideTsconfig: { compilerOptions, files: [declarations] } },
    newlineKind: 'lf',
    apiReport: {
      enabled: true,
      reportFileName: name,
      reportFolder: resolve('api'),
      reportTempFolder: resolve('node_modules/.cache/api'),
      // An option that a public type inherits is public, even though the type that declares it has no public name.
      includeForgottenExports: true,
    },
    // The rest is advice on TSDoc and release tags, which this project does not use.
    messages: { extractorMessageReporting: SILENT, tsdocMessageReporting: SILENT },
  };
}

mkdirSync('api', { recursive: true });
for (const [name, source] of Object.entries(ENTRIES)) {
  const config = ExtractorConfig.prepare({
    configObject: configOf(name, source),
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
  });
  const { succeeded, apiReportChanged } = Extractor.invoke(config, {
    localBuild: update,
    printApiReportDiff: !update,
    messageCallback(message) {
      message.handled = ['console-preamble', 'console-compiler-version-notice'].includes(message.messageId);
    },
  });
  if (succeeded) continue;
  process.exitCode = 1;
  if (apiReportChanged) console.error(`The API of ${source} has changed. If you meant that, run \`npm run api\`.`);
}
