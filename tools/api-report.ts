// Compares the package's declarations with the reports in api/. With --update it rewrites the reports instead.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel, type IConfigFile } from '@microsoft/api-extractor';
import { declarationsOf } from './declarations.js';
import { ENTRIES } from './entries.js';

const update = process.argv.includes('--update');
const TYPES = 'dist/types';
const SILENT = { default: { logLevel: ExtractorLogLevel.None, addToApiReportFile: false } };

function configOf(name: string, source: string): IConfigFile {
  const declarations = resolve(source.replace(/^src/, TYPES).replace(/\.ts$/, '.d.ts'));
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

for (const [path, text] of declarationsOf(Object.values(ENTRIES))) {
  mkdirSync(dirname(resolve(TYPES, path)), { recursive: true });
  writeFileSync(resolve(TYPES, path), text);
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
